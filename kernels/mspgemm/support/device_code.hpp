#pragma once

// For code that serves the host as well as a device.

#include <Kokkos_Macros.hpp>

#if defined(__CUDA_ARCH__) || defined(__HIP_DEVICE_COMPILE__) || defined(__SYCL_DEVICE_ONLY__)
#define MSPGEMM_IMPL_ON_DEVICE
#define MSPGEMM_IMPL_OUT_OF_LINE_ON_HOST
#else
#define MSPGEMM_IMPL_OUT_OF_LINE_ON_HOST [[gnu::noinline]]
#endif

#define MSPGEMM_IMPL_PRAGMA(...) _Pragma(#__VA_ARGS__)

#ifdef __NVCC_DIAG_PRAGMA_SUPPORT__
#define MSPGEMM_IMPL_HUSH(...) MSPGEMM_IMPL_PRAGMA(nv_diagnostic push) MSPGEMM_IMPL_PRAGMA(nv_diag_suppress __VA_ARGS__)
#define MSPGEMM_IMPL_END_HUSH MSPGEMM_IMPL_PRAGMA(nv_diagnostic pop)
#else
#define MSPGEMM_IMPL_HUSH(...)
#define MSPGEMM_IMPL_END_HUSH
#endif

/// Unrolls the loop that follows. nvcc does not know the pragma, but hands it on to the host's compiler.
#define MSPGEMM_IMPL_UNROLL(COUNT) MSPGEMM_IMPL_HUSH(1675) MSPGEMM_IMPL_PRAGMA(GCC unroll COUNT) MSPGEMM_IMPL_END_HUSH

/// These enclose device-safe templates that the tuned path also uses with host functions, such as a user's semiring.
/// nvcc would object to each such use, though no device runs it. Define MSPGEMM_IMPL_ONLY_DEVICES, in a file whose
/// calls all run on a device, to have it check them too.
#ifdef MSPGEMM_IMPL_ONLY_DEVICES
#define MSPGEMM_IMPL_BEGIN_ANY_CALLEE
#define MSPGEMM_IMPL_END_ANY_CALLEE
#else
#define MSPGEMM_IMPL_BEGIN_ANY_CALLEE MSPGEMM_IMPL_HUSH(20011, 20013, 20014, 20015)
#define MSPGEMM_IMPL_END_ANY_CALLEE MSPGEMM_IMPL_END_HUSH
#endif
