#include <mspgemm/io/read.hpp>
#include <mspgemm/io/shared_file.hpp>

#include "support/files.hpp"
#include "support/graphs.hpp"
#include "support/seeds.hpp"

namespace mspgemm::test {
namespace {

using IdPairs = std::vector<std::pair<graph::VertexId, graph::VertexId>>;

void add_pairs(const graph::EdgeList& list, IdPairs& pairs) {
  for (std::size_t e = 0; e < list.edges.extent(0); ++e) pairs.emplace_back(list.edges(e).from, list.edges(e).to);
}

IdPairs read_in_shares(const std::string& path, std::size_t shares, const io::ReadOptions& options = {}) {
  const io::SharedFile file = io::SharedFile::open(path, options).value();
  IdPairs pairs;
  for (std::size_t share = 0; share < shares; ++share) add_pairs(file.read(graph::Space(), share, shares), pairs);
  file.check_total(pairs.size());
  return pairs;
}

/// Lines of many lengths, with comments and blank ones among them.
std::string lines_of(Dice& dice, const IdPairs& pairs) {
  std::string text;
  for (const auto& [from, to] : pairs) {
    if (dice.one_in(9)) text += dice.one_in(2) ? "\n" : "% 1 2 " + std::string(dice.magnitude(1, 9000), '3') + "\n";
    text += std::to_string(from) + " " + std::to_string(to) + " 0.5\n";
  }
  return text;
}

TEST(SharedFile, TheSharesAreTheEdgesInAnySavingOfPlainText) {
  const Folder folder;
  for (std::uint64_t seed = 0; seed < 12; ++seed) {
    Dice dice(seed);
    IdPairs pairs(seed == 0 ? 30000 : dice.magnitude(1, 300));
    for (auto& pair : pairs) pair = {dice.magnitude(1, 100000), dice.magnitude(1, 100000)};
    const std::string head = seed % 2 == 0
                                 ? "# made up\nfrom to weight\n"
                                 : "%%MatrixMarket matrix coordinate real general\n% made up\n100000 100000 " +
                                       std::to_string(pairs.size()) + "\n";
    const std::string text = head + lines_of(dice, pairs);
    const std::string windows = replace_all(text, '\n', "\r\n");
    for (const std::string& saved : {text, windows, replace_all(text, '\n', "\r"), text.substr(0, text.size() - 1),
                                     "\xef\xbb\xbf" + windows + "\x1a"}) {
      for (const std::size_t shares : {1, 2, 3, 7, 400})
        EXPECT_TRUE(read_in_shares(folder.save(saved), shares) == pairs)
            << "seed " << seed << ", " << shares << " shares";
    }
  }
}

TEST(SharedFile, ABadLineHasItsNumberInTheWholeFileWhereverTheSharesEnd) {
  const Folder folder;
  for (const char* end : {"\n", "\r\n", "\r"}) {
    const std::string path = folder.save(replace_all("from to\n1 2\n\n2 3\n3 4\n4 x\n5 y\n", '\n', end));
    for (std::size_t shares = 1; shares < 40; ++shares)
      EXPECT_TRUE(throws<io::InputError>([&] { read_in_shares(path, shares); }, {path + ": line 6"}));
  }
}

TEST(SharedFile, RefusesALongLineAndAWrongCount) {
  const Folder folder;
  io::ReadOptions options;
  options.max_line_bytes = 100;
  const std::string lengthy = folder.save(replace_all(std::string(1000, '\n'), '\n', "1 2\n2 3\n") + "3 4 " +
                                          std::string(20000, '5') + "\n6 7\n");
  const std::string market = folder.save("%%MatrixMarket matrix coordinate pattern general\n3 3 3\n1 2\n2 3\n", "m");
  for (const std::size_t shares : {1, 2, 5}) {
    EXPECT_TRUE(
        throws<io::InputError>([&] { read_in_shares(lengthy, shares, options); }, {"line 2001", "longer than 100"}));
    EXPECT_TRUE(throws<io::InputError>([&] { read_in_shares(market, shares); }, {"line 2", "promises 3", "has 2"}));
  }
}

TEST(SharedFile, GivesEachNoteOnce) {
  const Folder folder;
  std::vector<std::string> notes;
  io::ReadOptions options;
  options.note = [&](const std::string& note) { notes.push_back(note); };
  read_in_shares(folder.save("from to\n1 2\n2 3\n"), 3, options);
  ASSERT_EQ(notes.size(), 1U);
  EXPECT_NE(notes[0].find("skipped the heading"), std::string::npos);
}

TEST(SharedFile, LeavesAllOtherInputToTheWholeReader) {
  const Folder folder;
  const std::vector<std::string> savings = savings_of("1 2\n2 3\n");
  // From the seventh on they are wide or zipped.
  for (std::size_t s = 0; s < savings.size(); ++s)
    EXPECT_EQ(io::SharedFile::open(folder.save(savings[s])).has_value(), s < 6) << s;
  for (const char* text :
       {"", "no edges\n", "%%MatrixMarket matrix array real general\n1 1\n5\n", "a b\nb c\n", "3 2\n1 2\n2 3\n",
        "3 2\n2\n1 3\n2\n", "p edge 2 1\ne 1 2\n", "id,from,to\n1,2,3\n", "1 2 3 4\n2 1 3\n3 1 2\n4 1\n"})
    EXPECT_FALSE(io::SharedFile::open(folder.save(text))) << text;
  for (const std::string& path : {std::string("-"), folder / "missing", folder / "."})
    EXPECT_FALSE(io::SharedFile::open(path)) << path;
}

}  // namespace
}  // namespace mspgemm::test
