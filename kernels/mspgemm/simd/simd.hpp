#pragma once

#include <mspgemm/simd/avx2.hpp>
#include <mspgemm/simd/avx512.hpp>
#include <mspgemm/simd/portable.hpp>

namespace mspgemm::impl {

/// The widest path that the compiler's flags, and so Kokkos's architecture, allow.
#if defined(__AVX512F__)
using Simd = simd::Avx512;
#elif defined(__AVX2__)
using Simd = simd::Avx2;
#else
using Simd = simd::Portable;
#endif

/// The lanes of the columns [begin, end) that have their bit set, a vector at a time: `visit(position, keys, lanes)`,
/// until it returns false.
template <class Ordinal, class Visit>
[[gnu::always_inline]] inline void probe_columns(const BitmapWord* bitmap, const Ordinal* columns, std::size_t begin,
                                                 std::size_t end, const Visit& visit) {
  for (std::size_t q = begin; q < end; q += Simd::width) {
    const auto lanes = Simd::first(end - q);
    const auto keys = Simd::load(columns + q, lanes, 0);
    if (!visit(q, keys, Simd::probe(bitmap, keys, lanes))) return;
  }
}

}  // namespace mspgemm::impl
