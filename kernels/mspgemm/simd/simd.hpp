#pragma once

#include <mspgemm/simd/avx2.hpp>
#include <mspgemm/simd/avx512.hpp>
#include <mspgemm/simd/portable.hpp>

namespace mspgemm::impl::MSPGEMM_IMPL_ISA {

/// The widest path that the compiler's flags, and so Kokkos's architecture, allow.
#if MSPGEMM_IMPL_PATH >= MSPGEMM_IMPL_AVX512F
using Simd = simd::Avx512;
#elif MSPGEMM_IMPL_PATH == MSPGEMM_IMPL_AVX2
using Simd = simd::Avx2;
#else
using Simd = simd::Portable;
#endif

}  // namespace mspgemm::impl::MSPGEMM_IMPL_ISA
