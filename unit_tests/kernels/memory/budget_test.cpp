#include <sys/resource.h>
#include <unistd.h>

#include <fstream>
#include <mspgemm/masked_spgemm.hpp>

#include "support/machines.hpp"
#include "support/schemes.hpp"
#include "support/sparse.hpp"
#include "support/tools.hpp"

namespace mspgemm::test {
namespace {

// CTest also runs this with 272 threads.
TEST(Budget, HoldsTheAccumulatorsOfAllThreads) {
  const OnMachine machine(knl_flat());
  const Operands in(random_rows(6000, 60000, {40}, 1), random_rows(6000, 300, {12}, 2),
                    random_rows(300, 60000, {40}, 3));
  const Reals expected = reference(in.m, in.a, in.b);
  for_each_scheme([&](Options options) {
    if (options.phases == Phases::Two) return;
    Report report;
    options.report = &report;
    options.memory_budget = 3 << 20;
    EXPECT_EQ(unpack(masked_spgemm(in.M, in.A, in.B, options)), expected);
    EXPECT_LE(report.workspace_bytes, options.memory_budget);
    EXPECT_EQ(report.budget_bytes, options.memory_budget);
  });
}

TEST(Budget, MakesAutoCountFirstUnderAComplementWithAHugeBound) {
  // Every row of B has the same 50 columns, so the bound is 60 times the result.
  const Reals b{100000, std::vector<Reals::Row>(60, random_rows(1, 100000, {50}, 1).rows[0])};
  const Operands in(random_rows(200, 100000, {5}, 2), random_rows(200, 60, {60}, 3), b);
  Report report;
  Options options;
  options.mask = MaskMode::Complement;
  options.report = &report;
  masked_spgemm(in.M, in.A, in.B, options);
  EXPECT_EQ(report.phases, 1);
  options.memory_budget = 2 << 20;
  const Listener listener;
  EXPECT_EQ(unpack(masked_spgemm(in.M, in.A, in.B, options)), reference(in.m, in.a, in.b, true));
  EXPECT_EQ(report.phases, 2);
  // Huge pages pad an allocation by up to 4 MiB, which is never touched.
  EXPECT_LE(report.workspace_bytes, options.memory_budget);
  EXPECT_LT(listener->peak_bytes, 7000000);
}

/// A product of 4 million entries, or 48 MB.
struct LargeResult {
  Operands in{empty(2000, 2000), random_rows(2000, 1, {1}, 1), random_rows(1, 2000, {2000}, 2)};
  std::size_t run(const Options& options) const { return masked_spgemm(in.M, in.A, in.B, options).nnz(); }
};

TEST(Budget, AResultLargerThanTheMachineIsRefusedBeforeItIsAllocated) {
  const LargeResult product;
  const OnMachine machine({"pack:1 " + node(32 << 20) + "core:2 pu:1"});
  const Listener listener;
  for_each_scheme(
      [&](const Options& options) {
        EXPECT_TRUE(throws<OutOfMemory>([&] { product.run(options); }, {"4000000 entries", "33554432 bytes"}));
      },
      MaskMode::Complement);
  EXPECT_LT(listener->peak_bytes, 1 << 20);
}

// Sanitizers and emulators need address space of their own, so only optimised native builds run the Large suites.
TEST(LargeBudget, AFailedAllocationThrowsAndLeaksNothing) {
  const Operands in(empty(4000, 4000), random_rows(4000, 1, {1}, 1), random_rows(1, 4000, {4000}, 2));
  Options options;
  options.mask = MaskMode::Complement;
  ASSERT_EQ(masked_spgemm(in.M, in.A, in.B, options).nnz(), 16000000U);
  // This keeps the limit itself above C's size, so that C is not refused beforehand.
  const impl::Buffer taken("test", 200 << 20);
  std::size_t pages = 0;
  std::ifstream("/proc/self/statm") >> pages;
  rlimit before{};
  getrlimit(RLIMIT_AS, &before);
  // Room for the 64 MB of C's columns, but not for the 128 MB of its values.
  const rlimit tight{pages * sysconf(_SC_PAGESIZE) + (100 << 20), before.rlim_max};
  const Listener listener;
  setrlimit(RLIMIT_AS, &tight);
  const auto outcome =
      throws<OutOfMemory>([&] { masked_spgemm(in.M, in.A, in.B, options); }, {"could not allocate", "mspgemm::matrix"});
  setrlimit(RLIMIT_AS, &before);
  EXPECT_TRUE(outcome);
  EXPECT_EQ(listener->live_bytes, 0);
  EXPECT_EQ(listener->open_regions, 0);
  EXPECT_EQ(masked_spgemm(in.M, in.A, in.B, options).nnz(), 16000000U);
}

}  // namespace
}  // namespace mspgemm::test
