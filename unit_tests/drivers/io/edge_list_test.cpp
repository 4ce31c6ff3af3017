#include <mspgemm/io/read.hpp>

#include "support/files.hpp"
#include "support/graphs.hpp"

namespace mspgemm::test {
namespace {

Pairs edges_in(const std::string& bytes, const io::ReadOptions& options = {}) {
  return pairs_of(io::read_edges(graph::Space(), Folder().save(bytes), options));
}

testing::AssertionResult edges_refused(const std::string& bytes, const std::vector<std::string>& parts,
                                       const io::ReadOptions& options = {}) {
  return throws<io::InputError>([&] { edges_in(bytes, options); }, parts);
}

std::string as_lines(const Pairs& pairs, const std::string& form) {
  std::string text;
  for (const auto& [u, v] : pairs)
    text += replace_all(replace_all(form, 'U', std::to_string(u)), 'V', std::to_string(v)) + "\n";
  return text;
}

TEST(EdgeList, IsReadInEverySavingAndAcrossPieces) {
  Pairs pairs = random_pairs(100000, 22000, 1, 12345);
  for (std::uint64_t id = 1; id < UINT64_MAX / 10; id = 10 * id + 7) pairs.emplace_back(id, UINT64_MAX - id + 1);
  for (const std::string& bytes : savings_of("# comment\n" + as_lines(pairs, "U\tV")))
    EXPECT_TRUE(edges_in(bytes) == pairs);
}

TEST(EdgeList, IsReadInEveryFormOfLine) {
  const Pairs pairs = random_pairs(5000, 60, 2);
  for (const char* form :
       {"U V", "  U   V  ", "U,V", "U;V;", "U, V, 0.5", "U;V;0,5", R"("U","V")", "U V {}", "U V {'weight': 3}",
        "U\tV\t1\t1234567890", "U V # note", "U,V,,\n,,,", "% note\nU V", "U.0,V.0", "+U +V", "00U 0V"}) {
    EXPECT_EQ(edges_in(as_lines(pairs, form)), pairs) << form;
  }
}

TEST(EdgeList, HeadingsAreSkippedWithANote) {
  std::vector<std::string> notes;
  io::ReadOptions options;
  options.note = [&](const std::string& note) { notes.push_back(note); };
  EXPECT_EQ(edges_in("Friends in 2024\nsep=,\n\"Source\",\"Target\"\n1,2\n", options), (Pairs{{1, 2}}));
  ASSERT_EQ(notes.size(), 3U);
  EXPECT_NE(notes[2].find("line 3"), std::string::npos);
  EXPECT_EQ(edges_in("Table 1\n2024\n% sym unweighted\n% 1 2 2\n1 2\n"), (Pairs{{1, 2}}));
}

TEST(EdgeList, WholeNumbersMayBeWrittenAsFloats) {
  EXPECT_EQ(edges_in("1e+05 1.2e+07\n3.0 1.0E7\n1.230000000000000000e+02 0.000000e+00\n"),
            (Pairs{{100000, 12000000}, {3, 10000000}, {123, 0}}));
}

TEST(EdgeList, ABadLineIsNamed) {
  EXPECT_TRUE(edges_refused("1 2\n3\n", {"input: line 2", "two vertex ids"}));
  EXPECT_TRUE(edges_refused("1 2\r\n\r\nfrom to\r\n", {"line 3", "'from'"}));
  for (const char* first : {"NaN,2", "n/a\t2", "\t2", "2 x"})
    EXPECT_TRUE(edges_refused(first + std::string("\n1 2\n"), {"line 1"}));
  EXPECT_TRUE(edges_refused("1,2\n#N/A,3\n", {"line 2", "'#N/A,3'", "--skip-missing"}));
  for (const char* id : {"-1", "1.5", "18446744073709551616", "1.2E+11", "1.23457e+06", "1.23E+08", "1e-05",
                         "9.007199254740993000e+15", "0x10", "3a"})
    EXPECT_TRUE(edges_refused("1 2\n1 " + std::string(id) + "\n", {"line 2", id}));
  const std::string many = as_lines(Pairs(70000, {1, 2}), "U V");
  EXPECT_TRUE(edges_refused(many + "x y\n" + many + "z z\n", {"line 70001", "'x'"}));
}

TEST(EdgeList, AThousandsSeparatorIsRefused) { EXPECT_TRUE(edges_refused("1,234\t5,678\n", {"thousands separator"})); }

TEST(Input, ThatIsNoTextIsNamed) {
  EXPECT_TRUE(edges_refused("", {"empty"}));
  EXPECT_TRUE(edges_refused("# nothing\n", {"no edges"}));
  EXPECT_TRUE(edges_refused("PK\x03\x04....", {"zip"}));
  EXPECT_TRUE(edges_refused(std::string("1 2\n\0\0\0", 7), {"binary"}));
  const Folder folder;
  EXPECT_TRUE(
      throws<io::InputError>([&] { io::read_edges(graph::Space(), folder / "absent"); }, {"absent", "No such file"}));
  EXPECT_TRUE(throws<io::InputError>([&] { io::read_edges(graph::Space(), folder / "."); }, {"directory"}));
}

TEST(Input, AGzipFileThatEndsEarlyIsAnError) {
  const std::string whole = gzip(as_lines(random_pairs(5000, 3000, 3), "U V"));
  for (const std::size_t size : {std::size_t{5}, whole.size() / 2, whole.size() - 8, whole.size() - 1})
    EXPECT_TRUE(edges_refused(whole.substr(0, size), {"cut short"}));
  std::string damaged = whole;
  damaged[damaged.size() - 6] ^= 1;
  EXPECT_TRUE(edges_refused(damaged, {"damaged"}));
}

TEST(Input, LimitsRefuseAndCanBeRaised) {
  const std::string long_line = "1 2 " + std::string(2 << 20, 'x') + "\n";
  EXPECT_TRUE(edges_refused(long_line, {"line 1", "--max-line-bytes"}));
  io::ReadOptions options;
  options.max_line_bytes = 3 << 20;
  EXPECT_EQ(edges_in(long_line, options), (Pairs{{1, 2}}));
  options.max_expanded_bytes = 1 << 20;
  EXPECT_TRUE(edges_refused(gzip(long_line), {"--max-expanded-bytes"}, options));
}

}  // namespace
}  // namespace mspgemm::test
