#pragma once

#ifdef __AVX512F__

#include <mspgemm/simd/avx2.hpp>

namespace mspgemm::impl::simd {

/// The operations of `Portable` in AVX-512F, which Knights Landing has. Later extensions are used where enabled.
struct Avx512 {
  static constexpr const char* name = "avx512";
  static constexpr std::size_t width = 16;
  static constexpr std::size_t window_bits = 1024;

  using Vector = __m512i;
  using Lanes = __mmask16;

  static Lanes first(std::size_t count) { return static_cast<Lanes>((1U << (count < width ? count : width)) - 1); }
  static Lanes all() { return 0xffff; }
  static unsigned bits(Lanes lanes) { return lanes; }

  static Vector splat(std::int32_t value) { return _mm512_set1_epi32(value); }
  static Vector counting_from(std::int32_t value) {
    return _mm512_add_epi32(splat(value), _mm512_setr_epi32(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15));
  }

  template <class Integer>
  static Vector load(const Integer* source, Lanes lanes, std::int32_t padding) {
    if constexpr (sizeof(Integer) == 4) {
      return _mm512_mask_loadu_epi32(splat(padding), lanes, source);
    } else {
      const Vector low = _mm512_mask_loadu_epi64(splat(padding), static_cast<__mmask8>(lanes), source);
      const Vector high = _mm512_mask_loadu_epi64(splat(padding), static_cast<__mmask8>(lanes >> 8U), source + 8);
      return _mm512_permutex2var_epi32(low, _mm512_add_epi32(counting_from(0), counting_from(0)), high);
    }
  }
  template <class Integer>
  static Vector load(const Integer* source) {
    return load(source, all(), 0);
  }
  static void store(void* target, Vector v) { _mm512_storeu_si512(target, v); }

  // Compressing straight to memory is very slow on Knights Landing and Zen 4.
  static void compress(void* target, Vector v, Lanes lanes) { store(target, _mm512_mask_compress_epi32(v, lanes, v)); }

  static Lanes nonzero(Vector v) { return _mm512_test_epi32_mask(v, v); }
  static Vector increment(Vector counts, Lanes lanes) {
    return _mm512_mask_sub_epi32(counts, lanes, counts, splat(-1));
  }

  // Sixteen binary searches side by side.
  static Lanes find(Vector table, Vector keys, Vector& positions) {
    Vector at = splat(7);
    for (const int step : {4, 2, 1}) {
      const Lanes right = _mm512_cmplt_epi32_mask(_mm512_permutexvar_epi32(at, table), keys);
      at = _mm512_mask_add_epi32(_mm512_sub_epi32(at, splat(step)), right, at, splat(step));
    }
    positions = increment(at, _mm512_cmplt_epi32_mask(_mm512_permutexvar_epi32(at, table), keys));
    return _mm512_cmpeq_epi32_mask(_mm512_permutexvar_epi32(positions, table), keys);
  }

  static Lanes probe(const BitmapWord* bitmap, Vector keys, Lanes lanes) {
    return _mm512_test_epi32_mask(gather(bitmap, _mm512_srli_epi32(keys, 5), lanes), _mm512_rolv_epi32(splat(1), keys));
  }

  static Lanes intersects(const std::uint32_t* sets, Vector keys, Lanes lanes, std::uint32_t set) {
    return _mm512_test_epi32_mask(gather(sets, keys, lanes), splat(static_cast<std::int32_t>(set)));
  }

  static Lanes probe_window(const BitmapWord* bitmap, std::size_t first_word, Vector keys, Lanes lanes) {
    const Vector index = _mm512_sub_epi32(_mm512_srli_epi32(keys, 5), splat(static_cast<std::int32_t>(first_word)));
    const Vector words = _mm512_permutex2var_epi32(load(bitmap + first_word), index, load(bitmap + first_word + width));
    return _mm512_mask_test_epi32_mask(lanes, words, _mm512_rolv_epi32(splat(1), keys));
  }

  static std::uint64_t count_common(const BitmapWord* x, const BitmapWord* const* rows, std::size_t count,
                                    std::size_t blocks) {
#if defined(__AVX512VPOPCNTDQ__) || defined(__AVX512BW__)
    Vector total = splat(0);
    for (std::size_t r = 0; r < count; ++r) {
      for (std::size_t w = 0; w < blocks * block_words; w += width) {
        total = _mm512_add_epi64(total, popcount_words(_mm512_and_si512(load(x + w), load(rows[r] + w))));
      }
    }
    return _mm512_reduce_add_epi64(total);
#else
    return Avx2::count_common(x, rows, count, blocks);
#endif
  }

  template <std::size_t Count>
  static void add_lanes(double* sums, const double* terms, std::uint64_t lanes) {
    for (std::size_t l = 0; l < Count; l += 8) {
      const __m512d sum = _mm512_loadu_pd(sums + l);
      const auto eight = static_cast<__mmask8>(lanes >> l);
      _mm512_storeu_pd(sums + l, _mm512_mask_add_pd(sum, eight, sum, _mm512_loadu_pd(terms + l)));
    }
  }

 private:
  static Vector gather(const std::uint32_t* words, Vector index, Lanes lanes) {
    // A gather waits for the old contents of its target. The compiler drops the zeroing if it sees a full mask.
    __asm__("" : "+k"(lanes));
    return _mm512_mask_i32gather_epi32(splat(0), lanes, index, words, 4);
  }

#if defined(__AVX512VPOPCNTDQ__)
  static Vector popcount_words(Vector v) { return _mm512_popcnt_epi64(v); }
#elif defined(__AVX512BW__)
  static Vector popcount_words(Vector v) {
    const Vector table = _mm512_broadcast_i32x4(Avx2::nibble_popcounts());
    const Vector nibble = _mm512_set1_epi8(0x0f);
    const Vector low = _mm512_shuffle_epi8(table, _mm512_and_si512(v, nibble));
    const Vector high = _mm512_shuffle_epi8(table, _mm512_and_si512(_mm512_srli_epi32(v, 4), nibble));
    return _mm512_sad_epu8(_mm512_add_epi8(low, high), splat(0));
  }
#endif
};

}  // namespace mspgemm::impl::simd

#endif
