#pragma once

#include <string>

namespace mspgemm::cli {

/// Kokkos, started for one of our programs: quiet, and with its threads pinned unless the user has said how.
class Runtime {
 public:
  /// 0 threads leaves the number to the environment.
  explicit Runtime(int wanted);
  ~Runtime();
  Runtime(const Runtime&) = delete;
  Runtime& operator=(const Runtime&) = delete;

  /// Before Kokkos starts, brings the thread count within what it and OpenMP can give. Returns what was asked for, by
  /// the argument or else by the environment, or 0.
  static int settle_threads(int wanted);

  static int threads();
  static const char* backend();
  static const char* simd();
  static std::string kokkos_version();
};

}  // namespace mspgemm::cli
