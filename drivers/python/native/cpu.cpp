// The module that says which of the others this CPU can run. It is compiled for any CPU.

#include <nanobind/nanobind.h>

namespace {

/// For each path, it asks for the instructions that CMakeLists.txt allows there.
int count_runnable_paths() {
#ifdef __x86_64__
  if (!__builtin_cpu_supports("avx2") || !__builtin_cpu_supports("fma") || !__builtin_cpu_supports("bmi") ||
      !__builtin_cpu_supports("bmi2") || !__builtin_cpu_supports("popcnt"))
    return 1;
  const bool has_avx512 = __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512cd") &&
                          __builtin_cpu_supports("avx512bw") && __builtin_cpu_supports("avx512dq") &&
                          __builtin_cpu_supports("avx512vl");
  return has_avx512 ? 3 : 2;
#else
  return 1;
#endif
}

}  // namespace

// NOLINTNEXTLINE(performance-unnecessary-value-param): nanobind's signature
NB_MODULE(_cpu, module) {
  module.attr("version") = MSPGEMM_PACKAGE_VERSION;
  module.attr("runnable_paths") = count_runnable_paths();
}
