#include <mspgemm/masked_spgemm.hpp>

#include "support/schemes.hpp"
#include "support/sparse.hpp"
#include "support/tools.hpp"

namespace mspgemm::test {
namespace {

TEST(Report, AccountsForEveryRowAndProduct) {
  const Operands in = mixed_operands(51);
  const auto products =
      static_cast<std::uint64_t>(sum_of(reference_counts(empty(in.m.rows.size(), in.m.columns), in.a, in.b, true)));
  const Crs<double> Bt = pack(transpose(in.b));
  for_each_scheme_and_mode([&](Options options) {
    Report report;
    options.report = &report;
    masked_spgemm(in.M, in.A, in.B, options);
    Report::Share total;
    for (const auto& [accumulator, share] : report.accumulators)
      total = {total.rows + share.rows, total.products + share.products};
    EXPECT_EQ(total.rows, in.m.rows.size());
    EXPECT_EQ(total.products, products);
    EXPECT_EQ(report.products, products);
    EXPECT_EQ(report.phases, options.phases == Phases::One ? 1 : 2);
    EXPECT_EQ(report.accumulators.count(name(options.algorithm)), options.algorithm == Algorithm::Auto ? 0U : 1U);
    EXPECT_GT(report.workspace_bytes, 0U);
    masked_spgemm(in.M, in.A, transposed(Bt), options);
    EXPECT_EQ(report.products, products);
  });
}

TEST(KokkosTools, SeeALabelOnEveryKernelRegionAndAllocation) {
  const Operands in = mixed_operands(52);
  const Listener listener;
  testing::internal::CaptureStdout();
  testing::internal::CaptureStderr();
  for_each_scheme_and_mode([&](const Options& options) {
    Handle handle(options);
    Crs<double> C = masked_spgemm(in.M, in.A, in.B, options);
    masked_spgemm_reduce(in.M, in.A, in.B, PlusTimes<double>{}, options);
    masked_spgemm_symbolic(Space(), handle, in.M, in.A, in.B, C);
    masked_spgemm_numeric(Space(), handle, in.M, in.A, in.B, C);
  });
  EXPECT_EQ(testing::internal::GetCapturedStdout() + testing::internal::GetCapturedStderr(), "");
  for (const auto& labels : {listener->kernels, listener->regions, listener->allocations}) {
    EXPECT_GE(labels.size(), 5U);
    for (const std::string& label : labels) EXPECT_EQ(label.rfind("mspgemm::", 0), 0U) << label;
  }
  EXPECT_EQ(listener->kernels.count("mspgemm::product::numeric::heapdot"), 1U);
  EXPECT_EQ(listener->regions.count("mspgemm::symbolic_phase"), 1U);
  EXPECT_EQ(listener->open_regions, 0);
  EXPECT_EQ(listener->live_bytes, 0);
}

#if defined(KOKKOS_ENABLE_OPENMP) && KOKKOS_VERSION >= 40000
TEST(ExecutionSpace, AnInstanceIsUsedAsItIsGiven) {
  const Operands in(random_rows(3000, 300, {40}, 1), random_rows(3000, 300, {12}, 2), random_rows(300, 300, {30}, 3));
  const int threads = (Space().concurrency() + 1) / 2;
  Report report;
  Options options;
  options.report = &report;
  EXPECT_EQ(unpack(masked_spgemm(Kokkos::OpenMP(threads), in.M, in.A, in.B, options)), reference(in.m, in.a, in.b));
  EXPECT_EQ(report.workers, threads);
}
#endif

}  // namespace
}  // namespace mspgemm::test
