#pragma once

#include <mspgemm/simd/avx2.hpp>
#include <mspgemm/simd/avx512.hpp>
#include <mspgemm/simd/portable.hpp>

namespace mspgemm::impl {

/// Pads a table of columns: it sorts last and is no column.
inline constexpr std::int32_t table_padding = INT32_MAX;

namespace MSPGEMM_IMPL_ISA {

/// The widest path that the compiler's flags, and so Kokkos's architecture, allow.
#if MSPGEMM_IMPL_PATH >= MSPGEMM_IMPL_AVX512F
using Simd = simd::Avx512;
#elif MSPGEMM_IMPL_PATH == MSPGEMM_IMPL_AVX2
using Simd = simd::Avx2;
#else
using Simd = simd::Portable;
#endif

}  // namespace MSPGEMM_IMPL_ISA
}  // namespace mspgemm::impl
