#pragma once

#include <mspgemm/simd/keyed_sums.hpp>
#include <mspgemm/support/device_code.hpp>

#if MSPGEMM_IMPL_PATH >= MSPGEMM_IMPL_AVX2

#include <array>
#include <mspgemm/support/bits.hpp>

namespace mspgemm::impl::MSPGEMM_IMPL_ISA::simd {

/// For each set of 8 lanes, their numbers, one to a byte.
inline constexpr std::array<std::uint64_t, 256> lane_lists = [] {
  std::array<std::uint64_t, 256> lists{};
  for (unsigned set = 0; set < lists.size(); ++set) {
    for (unsigned lane = 8; lane-- > 0;) {
      if (((set >> lane) & 1U) != 0) lists[set] = lists[set] << 8U | lane;
    }
  }
  return lists;
}();

/// The operations of `Portable` in AVX2.
struct Avx2 {
  static constexpr const char* name = "avx2";
  static constexpr std::size_t width = 8;
  static constexpr std::size_t window_bits = 512;

  using Vector = __m256i;
  /// All ones in the lanes of the set.
  using Lanes = __m256i;

  static Lanes first(std::size_t count) {
    return _mm256_cmpgt_epi32(splat(count < 256 ? count : 255), counting_from(0));
  }
  static Lanes all() { return splat(-1); }
  static unsigned bits(Lanes lanes) { return _mm256_movemask_ps(_mm256_castsi256_ps(lanes)); }

  static Vector splat(std::int32_t value) { return _mm256_set1_epi32(value); }
  static Vector counting_from(std::int32_t value) {
    return _mm256_add_epi32(splat(value), _mm256_setr_epi32(0, 1, 2, 3, 4, 5, 6, 7));
  }

  template <class Integer>
  static Vector load(const Integer* source, Lanes lanes, std::int32_t padding) {
    const Vector rest = _mm256_andnot_si256(lanes, splat(padding));
    if constexpr (sizeof(Integer) == 4) {
      return _mm256_or_si256(rest, _mm256_maskload_epi32(reinterpret_cast<const int*>(source), lanes));
    } else {
      const auto* wide = reinterpret_cast<const long long*>(source);
      const Vector low = _mm256_maskload_epi64(wide, _mm256_cvtepi32_epi64(_mm256_castsi256_si128(lanes)));
      const Vector high = _mm256_maskload_epi64(wide + 4, _mm256_cvtepi32_epi64(_mm256_extracti128_si256(lanes, 1)));
      return _mm256_or_si256(rest, narrow(low, high));
    }
  }
  template <class Integer>
  static Vector load(const Integer* source) {
    const auto* vectors = reinterpret_cast<const Vector*>(source);
    if constexpr (sizeof(Integer) == 4) {
      return _mm256_loadu_si256(vectors);
    } else {
      return narrow(_mm256_loadu_si256(vectors), _mm256_loadu_si256(vectors + 1));
    }
  }
  static void store(void* target, Vector v) { _mm256_storeu_si256(static_cast<Vector*>(target), v); }

  static void compress(void* target, Vector v, Lanes lanes) {
    const auto list = static_cast<long long>(lane_lists[bits(lanes)]);
    store(target, _mm256_permutevar8x32_epi32(v, _mm256_cvtepu8_epi32(_mm_cvtsi64_si128(list))));
  }

  static Lanes nonzero(Vector v) { return _mm256_xor_si256(_mm256_cmpeq_epi32(v, splat(0)), all()); }
  static Lanes among(Vector keys, Lanes lanes, std::int32_t least, std::int32_t count) {
    const Vector distances = _mm256_sub_epi32(keys, splat(least));
    return _mm256_and_si256(lanes, _mm256_cmpeq_epi32(_mm256_min_epu32(distances, splat(count - 1)), distances));
  }
  static Lanes less(Vector x, Vector y) { return _mm256_cmpgt_epi32(y, x); }
  static Lanes equal(Vector x, Vector y) { return _mm256_cmpeq_epi32(x, y); }
  static Vector replace(Vector v, Lanes lanes, Vector other) { return _mm256_blendv_epi8(v, other, lanes); }
  static Lanes having(Vector v, std::uint32_t bit) {
    return _mm256_cmpeq_epi32(_mm256_and_si256(v, splat(bit)), splat(bit));
  }
  static std::uint64_t top_bits(const void* bytes) {
    const auto half = [bytes](int h) -> std::uint64_t {
      return static_cast<std::uint32_t>(
          _mm256_movemask_epi8(_mm256_loadu_si256(static_cast<const Vector*>(bytes) + h)));
    };
    return half(0) | half(1) << 32U;
  }
  static Vector increment(Vector counts, Lanes lanes) { return _mm256_sub_epi32(counts, lanes); }

  // Eight binary searches side by side.
  static Lanes find(Vector table, Vector keys, Vector& positions) {
    const auto is_right_of = [&](Vector at) {
      return _mm256_cmpgt_epi32(keys, _mm256_permutevar8x32_epi32(table, at));
    };
    Vector at = _mm256_or_si256(_mm256_and_si256(is_right_of(splat(3)), splat(4)), splat(1));
    at = _mm256_xor_si256(_mm256_xor_si256(at, splat(1)), _mm256_and_si256(is_right_of(at), splat(2)));
    positions = increment(at, is_right_of(at));
    return _mm256_cmpeq_epi32(_mm256_permutevar8x32_epi32(table, positions), keys);
  }

  template <std::size_t Bits>
  class Window {
   public:
    explicit Window(const BitmapWord* words) : words_(words) {}

    Lanes probe(Vector keys, Lanes lanes) const {
      const Vector words = _mm256_castps_si256(look_up<Bits>(words_, keys));
      const Vector signs = _mm256_sllv_epi32(words, _mm256_andnot_si256(keys, splat(31)));
      return _mm256_and_si256(_mm256_srai_epi32(signs, 31), lanes);
    }

   private:
    const BitmapWord* words_;
  };

  static std::uint64_t count_common(const BitmapWord* x, const BitmapWord* const* rows, std::size_t count,
                                    std::size_t blocks) {
    const Vector table = _mm256_broadcastsi128_si256(nibble_popcounts());
    const auto popcount_bytes = [&](const BitmapWord* left, const BitmapWord* right) {
      const Vector v = _mm256_and_si256(load(left), load(right));
      const Vector nibble = _mm256_set1_epi8(0x0f);
      return _mm256_add_epi8(_mm256_shuffle_epi8(table, _mm256_and_si256(v, nibble)),
                             _mm256_shuffle_epi8(table, _mm256_and_si256(_mm256_srli_epi32(v, 4), nibble)));
    };
    Vector total = splat(0);
    for (std::size_t r = 0; r < count; ++r) {
      for (std::size_t w = 0; w < blocks * block_words; w += block_words) {
        const Vector bytes =
            _mm256_add_epi8(popcount_bytes(x + w, rows[r] + w), popcount_bytes(x + w + width, rows[r] + w + width));
        total = _mm256_add_epi64(total, _mm256_sad_epu8(bytes, splat(0)));
      }
    }
    std::array<std::uint64_t, 4> parts{};
    store(parts.data(), total);
    return parts[0] + parts[1] + parts[2] + parts[3];
  }

  template <std::size_t Count>
  static void add_lanes(double* sums, const double* terms, std::uint64_t lanes) {
    const Vector set = _mm256_set1_epi64x(static_cast<long long>(lanes));
    MSPGEMM_IMPL_UNROLL(8)
    for (std::size_t l = 0; l < Count; l += 4) {
      const auto shift = static_cast<long long>(63 - l);
      const Vector signs = _mm256_sllv_epi64(set, _mm256_setr_epi64x(shift, shift - 1, shift - 2, shift - 3));
      const __m256d chosen =
          _mm256_blendv_pd(_mm256_setzero_pd(), _mm256_loadu_pd(terms + l), _mm256_castsi256_pd(signs));
      _mm256_storeu_pd(sums + l, _mm256_add_pd(_mm256_loadu_pd(sums + l), chosen));
    }
  }

  // Bringing the doubles to their lanes would take longer than this loop.
  static void multiply_add(double* sums, double factor, const double* values, Lanes /*stored*/, Vector positions,
                           Lanes hits) {
    std::array<std::uint32_t, width> places;
    store(places.data(), positions);
    for (std::uint64_t rest = bits(hits); rest != 0; rest &= rest - 1)
      add_fused<double>(sums[lowest_bit(rest)], factor, values[places[lowest_bit(rest)]]);
  }

  template <class Sum>
  using KeyedSums = Avx2KeyedSums<Sum>;

  static __m128i nibble_popcounts() { return _mm_setr_epi8(0, 1, 1, 2, 1, 2, 2, 3, 1, 2, 2, 3, 2, 3, 3, 4); }

 private:
  /// A permute looks into 256 bits, and each further bit of a key chooses between two halves.
  template <std::size_t Bits>
  static __m256 look_up(const BitmapWord* words, Vector keys) {
    if constexpr (Bits == 256) {
      return _mm256_castsi256_ps(_mm256_permutevar8x32_epi32(load(words), _mm256_srli_epi32(keys, 5)));
    } else {
      const __m256 upper = _mm256_castsi256_ps(_mm256_slli_epi32(keys, __builtin_clz(Bits / 2)));
      return _mm256_blendv_ps(look_up<Bits / 2>(words, keys), look_up<Bits / 2>(words + word_of(Bits / 2), keys),
                              upper);
    }
  }

  static Vector narrow(Vector low, Vector high) {
    const __m256 evens = _mm256_shuffle_ps(_mm256_castsi256_ps(low), _mm256_castsi256_ps(high), 0x88);
    return _mm256_permute4x64_epi64(_mm256_castps_si256(evens), 0xd8);
  }
};

}  // namespace mspgemm::impl::MSPGEMM_IMPL_ISA::simd

#endif
