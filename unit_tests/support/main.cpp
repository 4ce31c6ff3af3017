#include <gtest/gtest.h>

#include <Kokkos_Core.hpp>
#include <cstdlib>
#include <mspgemm/require_cpu.hpp>

// A sanitizer's report then ends in a signal, on which a seeded case says how to repeat it.
// NOLINTBEGIN(bugprone-reserved-identifier, readability-identifier-naming)
extern "C" const char* __asan_default_options() { return "abort_on_error=1"; }
extern "C" const char* __ubsan_default_options() { return "abort_on_error=1:print_stacktrace=1"; }
// The OpenMP runtime is not instrumented, and tells of its synchronisation through its Archer tool. Kokkos's own
// barrier is made of fences, which the thread sanitizer cannot see, so a team's broadcast and a scan are let pass.
extern "C" const char* __tsan_default_options() {
  return "ignore_noninstrumented_modules=1:halt_on_error=1:abort_on_error=1";
}
extern "C" const char* __tsan_default_suppressions() {
  return "race_top:HostThreadTeamMember*team_broadcast\nrace:Kokkos::parallel_scan";
}
// NOLINTEND(bugprone-reserved-identifier, readability-identifier-naming)

int main(int argc, char** argv) {
  setenv("MSPGEMM_AUDIT", "1", 0);
  testing::GTEST_FLAG(death_test_style) = "threadsafe";
  testing::InitGoogleTest(&argc, argv);
  const Kokkos::ScopeGuard guard(argc, argv);
  if (RUN_ALL_TESTS() != 0) return 1;
  const testing::UnitTest& tests = *testing::UnitTest::GetInstance();
  constexpr int all_were_skipped = 77;
  return tests.successful_test_count() != 0 ? 0 : tests.skipped_test_count() != 0 ? all_were_skipped : 1;
}
