#pragma once

// The Kokkos calls that need no templates, so that their callers compile without Kokkos's headers.

#include <cstddef>

namespace mspgemm::impl {

/// Labelled memory in Kokkos::HostSpace, or null.
void* allocate_host(const char* label, std::size_t bytes);
void free_host(void* allocation);

/// A Kokkos Tools region that lasts as long as this object. Kokkos has its own only from 4.1.
class ProfilingRegion {
 public:
  explicit ProfilingRegion(const char* label);
  ~ProfilingRegion();
  ProfilingRegion(const ProfilingRegion&) = delete;
  ProfilingRegion& operator=(const ProfilingRegion&) = delete;
};

}  // namespace mspgemm::impl
