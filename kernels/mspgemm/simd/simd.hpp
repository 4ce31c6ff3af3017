#pragma once

#include <mspgemm/simd/avx2.hpp>
#include <mspgemm/simd/avx512.hpp>
#include <mspgemm/simd/portable.hpp>

namespace mspgemm::impl {

/// The widest path that the compiler's flags, and so Kokkos's architecture, allow.
#if defined(__AVX512F__) && defined(__BMI2__)
using Simd = simd::Avx512;
#elif defined(__AVX2__)
using Simd = simd::Avx2;
#else
using Simd = simd::Portable;
#endif

}  // namespace mspgemm::impl
