#pragma once

// Dot products of dense vectors, four sums at a time.

#include <array>
#include <cstring>
#include <mspgemm/simd/hints.hpp>
#include <mspgemm/simd/intrinsics.hpp>

namespace mspgemm::impl::MSPGEMM_IMPL_ISA::simd {

/// The widest vector of floats or doubles. The casts keep the bits; nvcc refuses `reinterpret_cast` for that.
template <class T>
struct Reals {
  static constexpr std::size_t bytes = MSPGEMM_IMPL_PATH >= MSPGEMM_IMPL_AVX512F ? 64
                                       : MSPGEMM_IMPL_PATH == MSPGEMM_IMPL_AVX2  ? 32
                                                                                 : 16;
  static constexpr std::size_t width = bytes / sizeof(T);
  static constexpr bool is_float = sizeof(T) == 4;
  using Vector [[gnu::vector_size(bytes)]] = T;

  [[gnu::always_inline]] static Vector load(const T* source) {
    Vector v;
    std::memcpy(&v, source, sizeof v);
    return v;
  }

  /// Reads only the first `count` lanes, which are fewer than all, and gives zeros in the others.
  [[gnu::always_inline]] static Vector load(const T* source, std::size_t count) {
#if MSPGEMM_IMPL_PATH >= MSPGEMM_IMPL_AVX512F
    if constexpr (is_float) {
      return _mm512_maskz_loadu_ps(static_cast<__mmask16>((1U << count) - 1), source);
    } else {
      return _mm512_maskz_loadu_pd(static_cast<__mmask8>((1U << count) - 1), source);
    }
#elif MSPGEMM_IMPL_PATH == MSPGEMM_IMPL_AVX2
    const __m256i lanes = _mm256_cmpgt_epi32(_mm256_set1_epi32(static_cast<int>(count * sizeof(T) / 4)),
                                             _mm256_setr_epi32(0, 1, 2, 3, 4, 5, 6, 7));
    return Vector(_mm256_maskload_ps(reinterpret_cast<const float*>(source), lanes));
#else
    if constexpr (is_float) {
      return Vector{source[0], count > 1 ? source[1] : 0, count > 2 ? source[2] : 0, 0};
    } else {
      return Vector{source[0], 0};
    }
#endif
  }

  /// Exchanges each even lane with the next.
  [[gnu::always_inline]] static Vector swap_pairs(Vector v) {
#if MSPGEMM_IMPL_PATH >= MSPGEMM_IMPL_AVX512F
    return Vector(_mm512_shuffle_epi32(__m512i(v), _MM_PERM_ENUM(pair_swap)));
#elif MSPGEMM_IMPL_PATH == MSPGEMM_IMPL_AVX2
    return Vector(_mm256_shuffle_epi32(__m256i(v), pair_swap));
#else
    Vector swapped = v;
    for (std::size_t l = 0; l < width; ++l) swapped[l] = v[l ^ 1U];
    return swapped;
#endif
  }

  [[gnu::always_inline]] static T total(Vector v) {
#if MSPGEMM_IMPL_PATH >= MSPGEMM_IMPL_AVX2
    using Quarter [[gnu::vector_size(16)]] = T;
    const auto halved = __m256d(half(v));
    const Quarter rest = Quarter(_mm256_castpd256_pd128(halved)) + Quarter(_mm256_extractf128_pd(halved, 1));
#else
    const Vector rest = v;
#endif
    T sum = rest[0];
    for (std::size_t l = 1; l < 16 / sizeof(T); ++l) sum += rest[l];
    return sum;
  }

  /// Stores the sum of the lanes of each. All four are added in the same order.
  [[gnu::always_inline]] static void store_sums(T* sums, Vector a, Vector b, Vector c, Vector d) {
#if MSPGEMM_IMPL_PATH >= MSPGEMM_IMPL_AVX2
    if constexpr (is_float) {
      const __m256 all = half(fold<double>(fold<float>(a, b), fold<float>(c, d)));
      _mm_storeu_ps(sums, _mm_add_ps(_mm256_castps256_ps128(all), _mm256_extractf128_ps(all, 1)));
    } else {
      const __m256d left = half(fold<double>(a, b));
      const __m256d right = half(fold<double>(c, d));
      _mm256_storeu_pd(sums,
                       _mm256_add_pd(_mm256_blend_pd(left, right, 0xc), _mm256_permute2f128_pd(left, right, 0x21)));
    }
#else
    sums[0] = sum_in_pairs(a), sums[1] = sum_in_pairs(b), sums[2] = sum_in_pairs(c), sums[3] = sum_in_pairs(d);
#endif
  }

 private:
  static constexpr int pair_swap = is_float ? 0xb1 : 0x4e;

#if MSPGEMM_IMPL_PATH >= MSPGEMM_IMPL_AVX2
  /// In each 128 bits, adds the upper half of either vector to its lower, and takes `Item`s from the two in turn. The
  /// instructions for a horizontal sum are slower.
  template <class Item>
  [[gnu::always_inline]] static Vector fold(Vector a, Vector b) {
    const auto add = [](auto low, auto high) { return Vector(low) + Vector(high); };
#if MSPGEMM_IMPL_PATH >= MSPGEMM_IMPL_AVX512F
    const auto x = __m512i(a), y = __m512i(b);
    return sizeof(Item) == 4 ? add(_mm512_unpacklo_epi32(x, y), _mm512_unpackhi_epi32(x, y))
                             : add(_mm512_unpacklo_epi64(x, y), _mm512_unpackhi_epi64(x, y));
#else
    const auto x = __m256i(a), y = __m256i(b);
    return sizeof(Item) == 4 ? add(_mm256_unpacklo_epi32(x, y), _mm256_unpackhi_epi32(x, y))
                             : add(_mm256_unpacklo_epi64(x, y), _mm256_unpackhi_epi64(x, y));
#endif
  }

  /// 256 bits with the same sum.
  [[gnu::always_inline]] static auto half(Vector v) {
#if MSPGEMM_IMPL_PATH >= MSPGEMM_IMPL_AVX512F
    using Half [[gnu::vector_size(32)]] = T;
    const auto wide = __m512d(v);
    return Half(_mm512_castpd512_pd256(wide)) + Half(_mm512_extractf64x4_pd(wide, 1));
#else
    return v;
#endif
  }
#else
  [[gnu::always_inline]] static T sum_in_pairs(Vector v) {
    const Vector pairs = v + swap_pairs(v);
    return is_float ? pairs[0] + pairs[width - 1] : pairs[0];
  }
#endif
};

/// Sets `sums` to four dot products of `length` reals each; or to two of complex numbers, which are pairs of those.
/// A single `x` serves all. The vectors `soon` are fetched between the loads, which is quicker than all at once.
template <bool IsComplex, class T, std::size_t XCount, std::size_t Count>
[[gnu::always_inline]] inline void dot_products(const std::array<const T*, XCount>& x,
                                                const std::array<const T*, Count>& y,
                                                const std::array<const T*, Count>& soon, std::size_t length, T* sums) {
  using Ops = Reals<T>;
  using Vector = typename Ops::Vector;
  static_assert(Count == (IsComplex ? 2 : 4));
  // NOLINTBEGIN(modernize-avoid-c-arrays): std::array would drop the attribute
  Vector own[4] = {};
  const auto add = [&](std::size_t t, auto... count) __attribute__((always_inline)) {
    MSPGEMM_IMPL_UNROLL(4)
    for (std::size_t n = 0; n < Count; ++n) {
      prefetch(soon[n] + t);
      const Vector left = Ops::load(x[n % XCount] + t, count...);
      const Vector right = Ops::load(y[n] + t, count...);
      own[IsComplex ? 2 * n : n] += left * right;
      if constexpr (IsComplex) own[2 * n + 1] += left * Ops::swap_pairs(right);
    }
  };
  // NOLINTEND(modernize-avoid-c-arrays)
  std::size_t t = 0;
  for (; t + Ops::width <= length; t += Ops::width) add(t);
  if (t != length) add(t, length - t);
  // A vector need not start where a cache line does.
  for (const T* const next : soon) prefetch(next + length - 1);
  if constexpr (IsComplex) {
    Vector signs{};
    for (std::size_t l = 0; l < Ops::width; ++l) signs[l] = l % 2 == 0 ? 1 : -1;
    own[0] *= signs;
    own[2] *= signs;
  }
  Ops::store_sums(sums, own[0], own[1], own[2], own[3]);
}

}  // namespace mspgemm::impl::MSPGEMM_IMPL_ISA::simd
