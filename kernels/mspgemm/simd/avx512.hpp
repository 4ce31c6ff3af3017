#pragma once

#include <mspgemm/simd/avx2.hpp>

#if MSPGEMM_IMPL_PATH >= MSPGEMM_IMPL_AVX512F

namespace mspgemm::impl::MSPGEMM_IMPL_ISA::simd {

/// The operations of `Portable` in AVX-512F, which Knights Landing has. Later extensions are used where enabled.
struct Avx512 {
  static constexpr const char* name = "avx512";
  static constexpr std::size_t width = 16;
  static constexpr std::size_t window_bits = 1024;

  using Vector = __m512i;
  using Lanes = __mmask16;

  static Lanes first(std::size_t count) { return _bzhi_u32(~0U, count < 256 ? count : 255); }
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
  static Lanes among(Vector keys, Lanes lanes, std::int32_t least, std::int32_t count) {
    return _mm512_mask_cmplt_epu32_mask(lanes, _mm512_sub_epi32(keys, splat(least)), splat(count));
  }
  static Lanes less(Vector x, Vector y) { return _mm512_cmplt_epi32_mask(x, y); }
  static Lanes equal(Vector x, Vector y) { return _mm512_cmpeq_epi32_mask(x, y); }
  static Vector replace(Vector v, Lanes lanes, Vector other) { return _mm512_mask_mov_epi32(v, lanes, other); }
  static Lanes having(Vector v, std::uint32_t bit) { return _mm512_test_epi32_mask(v, splat(bit)); }
  static std::uint64_t top_bits(const void* bytes) { return Avx2::top_bits(bytes); }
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

  template <std::size_t Bits>
  class Window {
   public:
    explicit Window(const BitmapWord* words) {
      for (std::size_t r = 0; r < registers_.size(); ++r) registers_[r].words = load(words + r * width);
    }

    Lanes probe(Vector keys, Lanes lanes) const {
      return _mm512_mask_test_epi32_mask(lanes, look_up<Bits>(0, keys), _mm512_rolv_epi32(splat(1), keys));
    }

   private:
    /// A permute looks into two registers, and each further bit of a key chooses between two halves.
    template <std::size_t Part>
    Vector look_up(std::size_t r, Vector keys) const {
      if constexpr (Part == window_bits) {
        return _mm512_permutex2var_epi32(registers_[r].words, _mm512_srli_epi32(keys, 5), registers_[r + 1].words);
      } else {
        return _mm512_mask_blend_epi32(_mm512_test_epi32_mask(keys, splat(Part / 2)), look_up<Part / 2>(r, keys),
                                       look_up<Part / 2>(r + Part / window_bits, keys));
      }
    }

    struct Register {
      Vector words;
    };
    std::array<Register, Bits / block_bits> registers_;
  };

  static std::uint64_t count_common(const BitmapWord* x, const BitmapWord* const* rows, std::size_t count,
                                    std::size_t blocks) {
#if MSPGEMM_IMPL_PATH >= MSPGEMM_IMPL_AVX512BW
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

  static void multiply_add(double* sums, double factor, const double* values, Lanes stored, Vector positions,
                           Lanes hits) {
    const __m512d low = _mm512_maskz_loadu_pd(static_cast<__mmask8>(stored), values);
    const __m512d high = _mm512_maskz_loadu_pd(static_cast<__mmask8>(stored >> 8U), values + 8);
    const auto add_half = [&](double* half, __m256i places, unsigned lanes) {
      const __m512d terms = _mm512_permutex2var_pd(low, _mm512_cvtepu32_epi64(places), high);
      _mm512_storeu_pd(half, _mm512_mask3_fmadd_pd(_mm512_set1_pd(factor), terms, _mm512_loadu_pd(half),
                                                   static_cast<__mmask8>(lanes)));
    };
    add_half(sums, _mm512_castsi512_si256(positions), hits);
    add_half(sums + 8, _mm512_extracti64x4_epi64(positions, 1), hits >> 8U);
  }

  template <class Sum>
  using KeyedSums = Avx512KeyedSums<Sum>;

 private:
#if MSPGEMM_IMPL_PATH == MSPGEMM_IMPL_AVX512POPCNT
  static Vector popcount_words(Vector v) { return _mm512_popcnt_epi64(v); }
#elif MSPGEMM_IMPL_PATH == MSPGEMM_IMPL_AVX512BW
  static Vector popcount_words(Vector v) {
    const Vector table = _mm512_broadcast_i32x4(Avx2::nibble_popcounts());
    const Vector nibble = _mm512_set1_epi8(0x0f);
    const Vector low = _mm512_shuffle_epi8(table, _mm512_and_si512(v, nibble));
    const Vector high = _mm512_shuffle_epi8(table, _mm512_and_si512(_mm512_srli_epi32(v, 4), nibble));
    return _mm512_sad_epu8(_mm512_add_epi8(low, high), splat(0));
  }
#endif
};

}  // namespace mspgemm::impl::MSPGEMM_IMPL_ISA::simd

#endif
