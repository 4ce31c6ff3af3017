#include <mspgemm/io/write.hpp>

#include "support/files.hpp"
#include "support/graphs.hpp"
#include "support/sparse.hpp"

namespace mspgemm::test {
namespace {

TEST(Write, AMatrixReadsBackExactly) {
  std::mt19937_64 random(1);
  const auto any_double = [&](double /*value*/) {
    return std::ldexp(std::uniform_real_distribution<>(-1, 1)(random), static_cast<int>(random() % 2090) - 1070);
  };
  const Reals matrix = with_values(random_rows(50, 70, {0, 3, 40}, 1), any_double);
  const Folder folder;
  for (const char* name : {"c.mtx", "c.mtx.gz"}) {
    io::OutputFile file(folder / name);
    io::write_matrix(file, pack(matrix));
    EXPECT_EQ(unpack(std::get<Crs<double>>(io::read_matrix(Space(), folder / name))), matrix);
  }
  EXPECT_EQ(load(folder / "c.mtx.gz").substr(0, 2), "\x1f\x8b");
}

TEST(Write, TablesUseTheGraphsOwnIds) {
  const graph::Graph graph = graph_of({{900000000, 7}, {7, 3}});
  const Folder folder;
  io::OutputFile edges(folder / "edges");
  io::write_edges(edges, graph);
  EXPECT_EQ(load(folder / "edges"), "# u\tv\n3\t7\n7\t900000000\n");
  io::OutputFile scores(folder / "scores");
  io::write_vertex_values(scores, graph, "score", std::vector{0.1, 2.0, 0.0});
  EXPECT_EQ(load(folder / "scores"), "# vertex\tscore\n3\t0.1\n7\t2\n900000000\t0\n");
}

TEST(OutputFile, AppearsWholeOrNotAtAll) {
  const Folder folder;
  const std::string path = folder.save("old", "out");
  {
    io::OutputFile abandoned(path);
    abandoned.write(std::string(1 << 20, 'x'));
    EXPECT_EQ(load(path), "old");
  }
  EXPECT_EQ(load(path), "old");
  EXPECT_EQ(folder.files(), 1);
}

TEST(OutputFile, KeepsALinkAndPermissions) {
  namespace fs = std::filesystem;
  const Folder folder;
  const fs::perms own = fs::perms::owner_read | fs::perms::owner_write;
  fs::permissions(folder.save("old", "target"), own);
  fs::create_symlink("target", folder / "link");
  io::OutputFile file(folder / "link");
  file.write("new");
  file.commit();
  EXPECT_TRUE(fs::is_symlink(folder / "link"));
  EXPECT_EQ(load(folder / "target"), "new");
  EXPECT_EQ(fs::status(folder / "target").permissions(), own);
}

TEST(OutputFile, ABadPathIsRefusedAtOnce) {
  const Folder folder;
  EXPECT_TRUE(throws<io::OutputError>([&] { const io::OutputFile file(folder / "absent/out"); },
                                      {"absent/out", "No such file"}));
  EXPECT_TRUE(throws<io::OutputError>([&] { const io::OutputFile file(folder / "."); }, {"directory"}));
  EXPECT_EQ(folder.files(), 0);
}

}  // namespace
}  // namespace mspgemm::test
