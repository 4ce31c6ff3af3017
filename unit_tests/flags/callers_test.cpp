#include <cmath>
#include <mspgemm/handle.hpp>

#include "flags/caller.hpp"
#include "support/families.hpp"
#include "support/sparse.hpp"

namespace mspgemm::test {
namespace {

bool can_run(const Caller& caller) {
  if (&caller == &avx512_caller) return __builtin_cpu_supports("avx512bw") && __builtin_cpu_supports("avx512vl");
  return &caller != &avx2_caller || __builtin_cpu_supports("avx2");
}

std::vector<const Caller*> callers(bool that_can_run = true) {
  std::vector<const Caller*> found;
  for (const Caller* caller : {&fast_math_caller, &baseline_caller, &avx2_caller, &avx512_caller}) {
    if (can_run(*caller) == that_can_run) found.push_back(caller);
  }
  return found;
}

TEST(Callers, EachGetsRightProductsOnItsOwnVectorPath) {
  using impl::Choice;
  const Operands in = mixed_operands(1);
  const Reals sums = reference(in.m, in.a, in.b);
  const Reals least = reference<double>(
      in.m, in.a, in.b, false, [](double x, double y) { return std::min(x, y); }, std::plus<>());
  for (const Caller* caller : callers()) {
    for (const Choice choice : {Choice::Skip, Choice::Registers, Choice::Filter, Choice::Search, Choice::Pull}) {
      SCOPED_TRACE(std::string(caller->name) + " preferring " + name(choice));
      const impl::PreferredChoice preferred(choice);
      Report report;
      Options options;
      options.report = &report;
      options.phases = Phases::Two;
      EXPECT_EQ(unpack(caller->plus_times(in.M, in.A, in.B, options)), sums);
      EXPECT_STREQ(report.simd, caller->simd);
      EXPECT_EQ(unpack(caller->min_plus(in.M, in.A, in.B, options)), least);
      EXPECT_EQ(caller->count(in.M, in.A, in.B, options), sum_of(reference_counts(in.m, in.a, in.b)));
    }
    EXPECT_EQ(caller->block_sum(in.A), 8.0 * static_cast<double>(in.a.size())) << caller->name;
  }
}

TEST(Callers, OneHandleServesThemInTurn) {
  const Operands in = mixed_operands(2);
  const impl::PreferredChoice preferred(impl::Choice::Registers);
  // With no room for a record of the products, a numeric call runs the plan that the handle keeps.
  for (const std::size_t budget : {0, 1000}) {
    Options options;
    options.memory_budget = budget;
    options.expected_calls = 1000;
    Handle handle(options);
    Crs<double> C;
    callers().back()->symbolic(handle, in.M, in.A, in.B, C);
    for (int turn = 0; turn < 2; ++turn) {
      for (const Caller* caller : callers()) {
        std::fill_n(C.values.data(), C.nnz(), -99);
        caller->numeric(handle, in.M, in.A, in.B, C);
        EXPECT_EQ(unpack(C), reference(in.m, in.a, in.b)) << caller->name;
      }
    }
  }
}

TEST(Callers, OneWithFastMathTakesNoNanFromAnother) {
  const Operands in(identity(1), {2, {{{0, 1}, {1, NAN}}}}, {1, {{{0, 1}}, {{0, 1}}}});
  EXPECT_TRUE(std::isnan(baseline_caller.min_plus(in.M, in.A, in.B, {}).values(0)));
}

TEST(Callers, ThoseBuiltForAvx2GetVectorsInTheApplicationsToo) {
  const graph::Graph graph = graph_of(windmill(30, 12));
  for (const Caller* caller : callers()) {
    SCOPED_TRACE(caller->name);
    Report report;
    Options options;
    options.report = &report;
    const bool has_vectors = std::string(caller->simd) != "portable" || MSPGEMM_IMPL_LIBRARY_PATH != 0;
    const auto expect_path = [&] { EXPECT_EQ(std::string(report.simd).substr(0, 3), has_vectors ? "avx" : "por"); };
    EXPECT_EQ(caller->triangles(graph, options), 30 * 220);
    expect_path();
    EXPECT_EQ(caller->truss_edges(graph, 12, options), 30U * 66);
    expect_path();
    EXPECT_NEAR(caller->betweenness(graph, options)[0], 330.0 * 319 / 2, 1e-6);
    expect_path();
  }
}

TEST(CallersDeathTest, OneThatTheCpuCannotRunGetsAMessage) {
  if (callers(false).empty()) GTEST_SKIP() << "this CPU runs every caller";
  const Operands in = mixed_operands(3);
  const impl::PreferredChoice preferred(impl::Choice::Filter);
  for (const Caller* caller : callers(false)) {
    EXPECT_EXIT(caller->plus_times(in.M, in.A, in.B, {}), testing::ExitedWithCode(1), "built for a CPU with avx");
  }
}

}  // namespace
}  // namespace mspgemm::test
