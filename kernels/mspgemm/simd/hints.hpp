#pragma once

#include <Kokkos_Macros.hpp>

namespace mspgemm::impl {

/// Device code leaves it out.
KOKKOS_FORCEINLINE_FUNCTION void prefetch([[maybe_unused]] const void* address) {
#if !defined(__CUDA_ARCH__) && !defined(__HIP_DEVICE_COMPILE__) && !defined(__SYCL_DEVICE_ONLY__)
  __builtin_prefetch(address);
  // Without a side effect, GCC drops the calls to a function that only prefetches.
  __asm__ volatile("");
#endif
}

/// Keeps the loop around it scalar. The compiler would use gathers, which on many CPUs are several times slower.
inline void stay_scalar() { __asm__ volatile(""); }

}  // namespace mspgemm::impl
