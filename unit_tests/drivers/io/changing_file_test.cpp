// Files that another program changes while they are read.

#include <mspgemm/io/read.hpp>

#include "support/folder.hpp"
#include "support/graphs.hpp"
#include "support/tools.hpp"

namespace mspgemm::test {
namespace {

class ChangingFile : public testing::Test {
 protected:
  static constexpr std::size_t edges = 50000;
  static std::string text() {
    std::string text = "from to\n";
    for (std::size_t e = 0; e < edges; ++e) text += std::to_string(e) + " 7\n";
    return text;
  }

  /// Gives the file another size once the reader has taken the old one.
  testing::AssertionResult is_refused_at(std::size_t size, const std::string& cause) const {
    const Listener listener;
    Listener::heard->on_allocation = [&](const std::string& label) {
      if (label == "mspgemm::io::text") std::filesystem::resize_file(path, size);
    };
    return throws<io::InputError>([&] { io::read_edges(graph::Space(), path); }, {path, cause});
  }

  Folder folder;
  std::string path = folder.save(text());
};

TEST_F(ChangingFile, IsRefusedIfItIsCutShort) { EXPECT_TRUE(is_refused_at(5000, "cut short")); }

TEST_F(ChangingFile, IsRefusedIfItGrows) { EXPECT_TRUE(is_refused_at(text().size() + 1, "changed while")); }

TEST_F(ChangingFile, IsWholeIfItIsCutWhileItIsParsed) {
  io::ReadOptions options;
  options.note = [&](const std::string& /*note*/) { std::filesystem::resize_file(path, 0); };
  EXPECT_EQ(io::read_edges(graph::Space(), path, options).edges.extent(0), edges);
  EXPECT_EQ(load(path), "");
}

}  // namespace
}  // namespace mspgemm::test
