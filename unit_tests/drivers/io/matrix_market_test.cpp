#include <mspgemm/io/read.hpp>

#include "support/files.hpp"
#include "support/graphs.hpp"
#include "support/sparse.hpp"

namespace mspgemm::test {
namespace {

using Complex = Kokkos::complex<double>;

std::string coordinate(const std::string& rest) { return "%%MatrixMarket matrix coordinate " + rest; }

template <class Value = double>
Sparse<Value> matrix_in(const std::string& bytes, const io::ReadOptions& options = {}) {
  return unpack(std::get<graph::Matrix<Value>>(io::read_matrix(Space(), Folder().save(bytes), options)));
}

testing::AssertionResult matrix_refused(const std::string& bytes, const std::vector<std::string>& parts) {
  return throws<io::InputError>([&] { io::read_matrix(Space(), Folder().save(bytes)); }, parts);
}

TEST(MatrixMarket, IsReadInEverySavingAndOrder) {
  const Reals expected = random_rows(300, 500, {0, 1, 17, 9}, 1);
  std::vector<std::string> lines;
  for (std::size_t i = 0; i < expected.rows.size(); ++i) {
    for (const auto& [j, value] : expected.rows[i])
      lines.push_back(std::to_string(i + 1) + " " + std::to_string(j + 1) + " " + std::to_string(value) + "\n");
  }
  std::shuffle(lines.begin(), lines.end(), std::mt19937(1));
  std::string text = coordinate("real general\n% note\n300 500 " + std::to_string(lines.size()) + "\n");
  for (const std::string& line : lines) text += line;
  for (const std::string& bytes : savings_of(text)) EXPECT_EQ(matrix_in(bytes), expected);
}

TEST(MatrixMarket, TakesAnyCaseBlankLinesAndOnePercentSign) {
  EXPECT_EQ(matrix_in("  %%MatrixMarket Matrix COORDINATE Real GENERAL\n\n2 2 1\n\n2 1 4\n"),
            (Reals{2, {{}, {{0, 4}}}}));
  const graph::Graph graph = graph::make_graph(
      Space(),
      io::read_edges(Space(), Folder().save("%MatrixMarket matrix coordinate pattern symmetric\n5 5 1\n2 1\n")));
  EXPECT_EQ(neighbours_of(graph), (Neighbours{{1, {2}}, {2, {1}}, {3, {}}, {4, {}}, {5, {}}}));
}

TEST(MatrixMarket, MirrorsEachSymmetry) {
  EXPECT_EQ(matrix_in(coordinate("real symmetric\n2 2 2\n1 1 5\n2 1 3\n")), (Reals{2, {{{0, 5}, {1, 3}}, {{0, 3}}}}));
  EXPECT_EQ(matrix_in<std::int64_t>(coordinate("integer skew-symmetric\n2 2 1\n2 1 3\n")),
            (Sparse<std::int64_t>{2, {{{1, -3}}, {{0, 3}}}}));
  EXPECT_EQ(matrix_in<Complex>(coordinate("complex hermitian\n2 2 1\n2 1 3 4\n")),
            (Sparse<Complex>{2, {{{1, {3, -4}}}, {{0, {3, 4}}}}}));
}

TEST(MatrixMarket, ReadsArraysByColumns) {
  EXPECT_EQ(matrix_in("%%MatrixMarket matrix array real general\n2 2\n1\n3\n0\n4\n"),
            (Reals{2, {{{0, 1}, {1, 0}}, {{0, 3}, {1, 4}}}}));
  EXPECT_EQ(matrix_in("%%MatrixMarket matrix array real symmetric\n2 2\n1\n3\n4\n"),
            (Reals{2, {{{0, 1}, {1, 3}}, {{0, 3}, {1, 4}}}}));
  EXPECT_EQ(matrix_in("%%MatrixMarket matrix array real skew-symmetric\n2 2\n3\n"), (Reals{2, {{{1, -3}}, {{0, 3}}}}));
}

TEST(MatrixMarket, ReadsEveryFormOfNumber) {
  EXPECT_EQ(matrix_in(coordinate("pattern general\n2 2 1\n1 2\n")), (Reals{2, {{{1, 1}}, {}}}));
  const std::vector<std::pair<const char*, double>> forms = {{"-.25", -0.25},  {"3.", 3},           {"+2e0", 2},
                                                             {"1.5D+02", 150}, {"-Inf", -INFINITY}, {"1e-400", 0}};
  for (const auto& [text, value] : forms)
    EXPECT_EQ(matrix_in(coordinate("real general\n1 1 1\n1 1 ") + text).rows[0][0].second, value) << text;
  EXPECT_TRUE(std::isnan(matrix_in(coordinate("real general\n1 1 1\n1 1 NaN")).rows[0][0].second));
  EXPECT_EQ(matrix_in<std::int64_t>(coordinate("integer general\n1 1 1\n1 1 9007199254740993")).rows[0][0].second,
            9007199254740993);
}

TEST(MatrixMarket, FaultsAreNamedWithTheirLine) {
  EXPECT_TRUE(matrix_refused(coordinate("pattern general\n2 2 1\n0 1\n"), {"line 3", "row index", "from 1 to 2"}));
  EXPECT_TRUE(matrix_refused(coordinate("pattern general\n2 2 1\n1 3\n"), {"line 3", "column index"}));
  EXPECT_TRUE(matrix_refused(coordinate("pattern general\n3 3 2\n1 1\n"), {"promises 2", "has 1"}));
  EXPECT_TRUE(matrix_refused(coordinate("pattern general\n3 3 2\n1 1\n2 2\n3 3\n"), {"promises 2", "has 3"}));
  EXPECT_TRUE(matrix_refused(coordinate("real general\n1 1 1\n1 1\n"), {"line 3", "missing"}));
  EXPECT_TRUE(matrix_refused(coordinate("real general\n1 1 1\n1 1 1,5\n"), {"line 3", "'1,5'"}));
  EXPECT_TRUE(matrix_refused(coordinate("integer general\n1 1 1\n1 1 1.5\n"), {"line 3", "integer"}));
  EXPECT_TRUE(matrix_refused(coordinate("real symmetric\n2 3 0\n"), {"line 2", "symmetric"}));
  EXPECT_TRUE(matrix_refused(coordinate("quaternion general\n1 1 0\n"), {"line 1", "'quaternion'"}));
  EXPECT_TRUE(matrix_refused(coordinate("real general\n"), {"size line"}));
  EXPECT_TRUE(matrix_refused("1 2\n", {"banner"}));
  EXPECT_TRUE(throws<io::InputError>(
      [] { io::read_edges(Space(), Folder().save(coordinate("real general\n2 3 0\n"))); }, {"2x3", "square"}));
}

TEST(MatrixMarket, ClaimsAreNotBelieved) {
  EXPECT_TRUE(matrix_refused(coordinate("real general\n2000000000 2000000000 0\n"), {"--max-dimension"}));
  EXPECT_TRUE(matrix_refused(coordinate("real general\n2 2 9000000000000000000\n"), {"promises 9000000000000000000"}));
  EXPECT_TRUE(matrix_refused("%%MatrixMarket matrix array real general\n1000000 2000000000\n1\n", {"has 1"}));
  EXPECT_EQ(matrix_in(coordinate("pattern general\n1 2147483647 1\n1 2147483647\n")),
            (Reals{INT32_MAX, {{{INT32_MAX - 1, 1}}}}));
}

TEST(MatrixMarket, PublicFilesMatchSciPy) {
  const std::string folder = MSPGEMM_TEST_DATA "/matrix-market/";
  if (!std::filesystem::exists(folder)) GTEST_SKIP() << "MSPGEMM_TEST_DATA has no matrix-market folder";
  struct Expected {
    std::string name;
    int rows, columns;
    std::size_t entries;
    Complex sum;
  };
  const std::vector<Expected> files = {{"west0067", 67, 67, 294, 34.3087486},
                                       {"west0067_jumbled", 67, 67, 294, 34.3087486},
                                       {"comments_west0067", 67, 67, 295, NAN},
                                       {"lp_afiro", 27, 51, 102, 44.37},
                                       {"LFAT5", 14, 14, 46, 12581499.9073662},
                                       {"karate", 34, 34, 156, 156.0},
                                       {"skew_fp64", 6, 6, 20, NAN},
                                       {"full", 3, 3, 9, 4.497},
                                       {"complex", 3, 3, 9, {4.497, 5.212}},
                                       {"full_symmetric", 4, 4, 16, 282.2043402194977},
                                       {"empty", 3, 4, 0, 0.0}};
  for (const Expected& file : files) {
    SCOPED_TRACE(file.name);
    const auto check = [&](const auto& matrix) {
      EXPECT_EQ(std::tuple(matrix.numRows(), matrix.numCols(), matrix.nnz()),
                std::tuple(file.rows, file.columns, file.entries));
      const double error = Kokkos::abs(Complex(1) * sum_of(unpack(matrix)) - file.sum);
      EXPECT_TRUE(std::isnan(file.sum.real()) ? !std::isfinite(error) : error < 1e-6) << error;
    };
    std::visit(check, io::read_matrix(Space(), folder + file.name + ".mtx"));
  }
}

}  // namespace
}  // namespace mspgemm::test
