#pragma once

// For our own programs and the Python package, which start Kokkos themselves. The library never does.

#include <Kokkos_Core.hpp>
#include <algorithm>
#include <climits>
#include <cstdlib>
#include <string>

namespace mspgemm::impl {

/// Kokkos's OpenMP back end has room for no more.
inline constexpr int most_kokkos_threads = 512;
/// The one setting of the threads that every version of Kokkos reads.
inline constexpr const char* kokkos_threads_variable = "KOKKOS_NUM_THREADS";

/// 0 unless the variable starts with a positive number.
inline int threads_in_environment(const char* name) {
  const char* const value = std::getenv(name);
  return value != nullptr ? static_cast<int>(std::clamp<long>(std::strtol(value, nullptr, 10), 0, INT_MAX)) : 0;
}

/// Sets the environment, and the calling thread's OpenMP, to a number of threads that Kokkos can start with. Returns
/// the number that was asked for, by `wanted` or else by the environment; or 0 for all.
inline int settle_threads(int wanted) {
  if (wanted == 0) wanted = threads_in_environment(kokkos_threads_variable);
  int threads = wanted;
#ifdef KOKKOS_ENABLE_OPENMP
  if (wanted == 0) wanted = threads_in_environment("OMP_NUM_THREADS");
  // Kokkos fails to start if OpenMP gives it fewer threads than it asked for.
  const int most = omp_get_max_active_levels() == 0 ? 1 : std::min(most_kokkos_threads, omp_get_thread_limit());
  threads = std::min(wanted != 0 ? wanted : omp_get_max_threads(), most);
  omp_set_dynamic(0);
  omp_set_num_threads(threads);
#endif
  if (threads != 0) setenv(kokkos_threads_variable, std::to_string(threads).c_str(), 1);
  return wanted;
}

}  // namespace mspgemm::impl
