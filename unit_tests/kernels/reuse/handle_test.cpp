#include <mspgemm/masked_spgemm.hpp>

#include "support/schemes.hpp"
#include "support/sparse.hpp"
#include "support/tools.hpp"

namespace mspgemm::test {
namespace {

TEST(Handle, RefillsOnePatternWithNewValues) {
  const Operands first = mixed_operands(41);
  const Operands second(first.m, with_values(first.a, [](double x) { return x + 1; }),
                        with_values(first.b, [](double x) { return 2 - x; }));
  for (const MaskMode mode : {MaskMode::Keep, MaskMode::Complement}) {
    const bool complement = mode == MaskMode::Complement;
    const std::array<Reals, 2> expected = {reference(first.m, first.a, first.b, complement),
                                           reference(second.m, second.a, second.b, complement)};
    const auto check = [&](Options options) {
      if (options.phases == Phases::Two) options.inputs = Inputs::Trusted;
      Handle handle(options);
      Crs<double> C;
      masked_spgemm_symbolic(Space(), handle, first.M, first.A, first.B, C);
      EXPECT_EQ(unpack(C), with_values(expected[0], [](double /*value*/) { return 0.0; }));
      for (const int turn : {0, 1, 0, 1}) {
        const Operands& in = turn == 0 ? first : second;
        masked_spgemm_numeric(Space(), handle, in.M, in.A, in.B, C);
        EXPECT_EQ(unpack(C), expected.at(turn));
      }
    };
    for_each_scheme(check, mode);
  }
}

TEST(Handle, KeepsARecordOnlyWithinTheBudget) {
  const Operands in(random_rows(200, 100, {60}, 1), random_rows(200, 100, {30}, 2), random_rows(100, 100, {30}, 3));
  for (const std::size_t budget : {std::size_t{1} << 19U, std::size_t{1} << 24U}) {
    Report report;
    Options options;
    options.memory_budget = budget;
    options.expected_calls = 1000;
    options.report = &report;
    Handle handle(options);
    Crs<double> C;
    masked_spgemm_symbolic(Space(), handle, in.M, in.A, in.B, C);
    for (int turn = 0; turn < 2; ++turn) masked_spgemm_numeric(Space(), handle, in.M, in.A, in.B, C);
    EXPECT_EQ(unpack(C), reference(in.m, in.a, in.b));
    EXPECT_EQ(report.accumulators.count("tape"), budget >> 24U);
    EXPECT_LE(report.workspace_bytes, budget);
  }
}

TEST(Handle, RecordsRowsThatOnlyTheSymbolicCallDivided) {
  // One row is heavy under the complement, and not under C as a plain mask, where a product costs less.
  const Reals b = random_rows(100, 300, {150}, 1);
  const Reals m = random_rows(40, 300, {10}, 2);
  Reals a = random_rows(40, 100, {1}, 3);
  a.rows[17] = random_rows(1, 100, {85}, 4).rows[0];
  const Operands in(m, a, b);
  for (const int team_size : {1, 4}) {
    Report report;
    Options options;
    options.mask = MaskMode::Complement;
    options.team_size = team_size;
    options.expected_calls = 1000;
    options.report = &report;
    Handle handle(options);
    Crs<double> C;
    masked_spgemm_symbolic(Space(), handle, in.M, in.A, in.B, C);
    EXPECT_GT(report.shared_rows, 0U);
    masked_spgemm_numeric(Space(), handle, in.M, in.A, in.B, C);
    EXPECT_EQ(report.accumulators.count("tape"), 1U);
    EXPECT_EQ(unpack(C), reference(m, a, b, true));
  }
}

TEST(Handle, TakesAMatrixOfNoRowsWithOrWithoutARowMap) {
  const std::array<Crs<double>, 2> forms = {pack(empty(0, 0)), Crs<double>()};
  for (const std::size_t first : {0, 1}) {
    Handle handle;
    for (const Crs<double>& none : {forms[first], forms[1 - first]})
      EXPECT_EQ(unpack(masked_spgemm(handle, none, none, none)), empty(0, 0));
  }
}

TEST(Handle, TakesUnsortedAndTransposedOperands) {
  const Operands in = mixed_operands(42);
  Reals a = in.a;
  for (Reals::Row& row : a.rows) std::reverse(row.begin(), row.end());
  const Crs<double> A = pack(a);
  const Crs<double> Bt = pack(transpose(in.b));
  Handle handle;
  Crs<double> C;
  masked_spgemm_symbolic(Space(), handle, in.M, A, transposed(Bt), C);
  for (const double factor : {1.0, 3.0, -2.0}) {
    const Reals b = with_values(in.b, [&](double x) { return factor * x; });
    masked_spgemm_numeric(Space(), handle, in.M, A, transposed(pack(transpose(b))), C);
    EXPECT_EQ(unpack(C), reference(in.m, in.a, b));
  }
}

TEST(Handle, MayWriteOverTheValuesThatItReads) {
  const Reals a = random_rows(30, 30, {30}, 1);
  const Crs<double> A = pack(a);
  Handle handle;
  Crs<double> C;
  masked_spgemm_symbolic(Space(), handle, A, A, A, C);
  for (int turn = 0; turn < 3; ++turn) {
    const Reals before = unpack(A);
    masked_spgemm_numeric(Space(), handle, A, A, A, A);
    EXPECT_EQ(unpack(A), reference(before, before, before));
  }
}

TEST(Handle, NeedsASymbolicCallAndSurvivesAFailedOne) {
  const Operands in = mixed_operands(43);
  Handle handle;
  Crs<double> C;
  EXPECT_TRUE(throws<std::invalid_argument>([&] { masked_spgemm_numeric(Space(), handle, in.M, in.A, in.B, C); },
                                            {"masked_spgemm_symbolic"}));
  masked_spgemm_symbolic(Space(), handle, in.M, in.A, in.B, C);
  EXPECT_THROW(masked_spgemm_symbolic(Space(), handle, in.M, in.A, in.A, C), std::invalid_argument);
  EXPECT_TRUE(throws<std::invalid_argument>([&] { masked_spgemm_numeric(Space(), handle, in.M, in.A, in.B, in.M); },
                                            {"operand C"}));
  masked_spgemm_numeric(Space(), handle, in.M, in.A, in.B, C);
  EXPECT_EQ(unpack(C), reference(in.m, in.a, in.b));
}

TEST(Workspace, ServesAnyProductsInTurnAndIsAllocatedOnce) {
  const Operands in = mixed_operands(44);
  const std::array<Reals, 2> expected = {reference(in.m, in.a, in.b, false), reference(in.m, in.a, in.b, true)};
  Workspace workspace;
  const auto run = [&](Options options) {
    options.workspace = &workspace;
    EXPECT_EQ(unpack(masked_spgemm(in.M, in.A, in.B, options)), expected.at(complements(options) ? 1 : 0));
  };
  for_each_scheme_and_mode(run);
  EXPECT_GT(workspace.bytes(), 0U);
  const Listener listener;
  for_each_scheme_and_mode(run);
  EXPECT_EQ(listener->allocations.count("mspgemm::workspace::accumulators"), 0U);
  workspace.release();
  run({});
  EXPECT_EQ(listener->allocations.count("mspgemm::workspace::accumulators"), 1U);
}

}  // namespace
}  // namespace mspgemm::test
