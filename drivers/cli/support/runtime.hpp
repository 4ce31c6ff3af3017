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

  static int threads();
  static const char* backend();
  static const char* simd();
  static std::string kokkos_version();
};

}  // namespace mspgemm::cli
