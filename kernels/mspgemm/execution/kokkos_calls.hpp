#pragma once

// The Kokkos calls that need no templates, so that their callers compile without Kokkos's headers.

#include <cstddef>
#include <cstdint>

namespace mspgemm::impl {

/// Tell Kokkos Tools of host memory that Kokkos did not allocate.
void announce_allocation(const char* label, const void* data, std::size_t bytes);
void announce_release(const char* label, const void* data, std::size_t bytes);

/// While it lives, Kokkos Tools see a kernel on the serial device: work that the calling thread does itself.
class SerialKernel {
 public:
  explicit SerialKernel(const char* label);
  ~SerialKernel();
  SerialKernel(const SerialKernel&) = delete;
  SerialKernel& operator=(const SerialKernel&) = delete;

 private:
  std::uint64_t id_ = 0;
};

/// While it lives, OpenMP starts every thread that Kokkos asks for, whatever OMP_DYNAMIC says. Kokkos takes that for
/// granted, and a team would wait for ever for a missing member.
class AllThreadsStart {
 public:
  AllThreadsStart();
  ~AllThreadsStart();
  AllThreadsStart(const AllThreadsStart&) = delete;
  AllThreadsStart& operator=(const AllThreadsStart&) = delete;

 private:
  bool was_dynamic_;
};

/// Whether the calling thread is inside an OpenMP parallel region, even one of a single thread.
bool is_in_parallel_region();

/// A Kokkos Tools region that lasts as long as this object. Kokkos has its own only from 4.1.
class ProfilingRegion {
 public:
  explicit ProfilingRegion(const char* label);
  ~ProfilingRegion();
  ProfilingRegion(const ProfilingRegion&) = delete;
  ProfilingRegion& operator=(const ProfilingRegion&) = delete;
};

}  // namespace mspgemm::impl
