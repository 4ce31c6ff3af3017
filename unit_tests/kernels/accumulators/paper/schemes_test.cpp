#include "support/schemes.hpp"

#include <mspgemm/masked_spgemm.hpp>

#include "support/sparse.hpp"

namespace mspgemm::test {
namespace {

TEST(PaperSchemes, HeapIsRightAtAnyNInspect) {
  const Operands in = mixed_operands(21);
  const Reals expected = reference(in.m, in.a, in.b);
  Options options;
  options.algorithm = Algorithm::Heap;
  for (const int inspect : {0, 1, 2, 7, 1000}) {
    options.heap_inspect = inspect;
    EXPECT_EQ(unpack(masked_spgemm(in.M, in.A, in.B, options)), expected) << inspect;
  }
}

TEST(PaperSchemes, HashIsRightAtAnyLoadFactorAndItsTableFollowsIt) {
  const Operands in(random_rows(8, 5000, {1, 2, 4, 2048}, 1), random_rows(8, 30, {10}, 2),
                    random_rows(30, 5000, {200}, 3));
  Report report;
  Options options;
  options.algorithm = Algorithm::Hash;
  options.report = &report;
  for (const MaskMode mode : {MaskMode::Keep, MaskMode::Complement}) {
    options.mask = mode;
    std::size_t bytes = 0;
    for (const double load : {1.0, 0.25, 0.03}) {
      options.hash_load_factor = load;
      EXPECT_EQ(unpack(masked_spgemm(in.M, in.A, in.B, options)), reference(in.m, in.a, in.b, complements(options)));
      EXPECT_GT(report.workspace_bytes, std::exchange(bytes, report.workspace_bytes));
    }
  }
}

TEST(PaperSchemes, OptionsOutOfRangeAreNamed) {
  const Crs<double> I = pack(identity(2));
  const auto expect_refusal = [&](auto member, auto value, const char* message) {
    Options options;
    options.*member = value;
    EXPECT_TRUE(throws<std::invalid_argument>([&] { masked_spgemm(I, I, I, options); }, {message}));
  };
  expect_refusal(&Options::heap_inspect, -1, "heap_inspect");
  expect_refusal(&Options::hash_load_factor, 0.0, "hash_load_factor");
  expect_refusal(&Options::hash_load_factor, 1.5, "hash_load_factor");
  expect_refusal(&Options::team_size, 65, "team_size");
  expect_refusal(&Options::max_threads, -2, "max_threads");
  expect_refusal(&Options::algorithm, static_cast<Algorithm>(99), "not an Algorithm");
}

// Rows × columns would be 10^10 dot products, which the test's time limit does not allow.
TEST(PaperSchemes, InnersComplementFollowsTheEntries) {
  const Operands in(empty(100000, 100000), identity(100000), identity(100000));
  Options options;
  options.algorithm = Algorithm::Inner;
  options.mask = MaskMode::Complement;
  EXPECT_EQ(unpack(masked_spgemm(in.M, in.A, in.B, options)), in.a);
}

TEST(PaperSchemes, LongComplementedRowsAreSorted) {
  const Operands in(random_rows(4, 20000000, {3}, 1), random_rows(4, 40, {1, 2, 40}, 2),
                    random_rows(40, 20000000, {20, 21, 41, 300}, 3));
  const Reals expected = reference(in.m, in.a, in.b, true);
  for_each_scheme(
      [&](const Options& options) { EXPECT_EQ(unpack(masked_spgemm(in.M, in.A, in.B, options)), expected); },
      MaskMode::Complement);
}

}  // namespace
}  // namespace mspgemm::test
