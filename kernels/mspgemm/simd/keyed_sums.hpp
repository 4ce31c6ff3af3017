#pragma once

// For each of a few keys, the sum of the terms whose column it is, on each vector path. A `Sum` is a float or a double,
// or a std::uint32_t that counts the terms. Keys and columns have 31 bits, and may be in any order.

#include <algorithm>
#include <array>
#include <cstdint>
#include <cstring>
#include <mspgemm/simd/fused.hpp>
#include <mspgemm/support/device_code.hpp>
#include <type_traits>

namespace mspgemm::impl::MSPGEMM_IMPL_ISA::simd {

template <class Sum>
class PortableKeyedSums {
 public:
  static constexpr std::size_t lanes = 4;

  /// Reads `count` keys, at most `lanes`. What the spare lanes give means nothing.
  template <class Integer>
  void start(const Integer* keys, std::size_t count) {
    *this = {};
    for (std::size_t l = 0; l < count; ++l) keys_[l] = static_cast<std::int32_t>(keys[l]);
  }

  /// Adds `factor` times the first `count` values, whose columns must differ. All `Step` of them, which is 4, 6
  /// or 8, must be readable. Counting reads no values.
  template <std::size_t Step, class Integer>
  void add(const Integer* columns, [[maybe_unused]] const Sum* values, [[maybe_unused]] Sum factor, std::size_t count) {
    for (std::size_t q = 0; q < count; ++q) {
      for (std::size_t l = 0; l < lanes; ++l) {
        if (columns[q] != keys_[l]) continue;
        if constexpr (std::is_integral_v<Sum>) {
          ++sums_[l];
        } else {
          add_fused<Sum>(sums_[l], factor, values[q]);
        }
        reached_ |= 1U << l;
      }
    }
  }

  /// A bit for each lane that has had a term.
  unsigned reached() const { return reached_; }
  void store(Sum* sums) const { std::copy_n(sums_.begin(), lanes, sums); }
  /// Writes the `chosen` lanes one after the other, and anything after those, up to `lanes` in all.
  template <class Integer>
  void compress(unsigned chosen, Integer* keys, Sum* sums) const {
    for (std::size_t l = 0, size = 0; l < lanes; size += chosen >> l++ & 1U)
      keys[size] = keys_[l], sums[size] = sums_[l];
  }

 private:
  std::array<std::int32_t, lanes> keys_{};
  std::array<Sum, lanes> sums_{};
  unsigned reached_ = 0;
};

#if MSPGEMM_IMPL_PATH >= MSPGEMM_IMPL_AVX2

/// A key fills both halves of a 64-bit lane, and is compared with a pair of columns at once. No step crosses the middle
/// of a register, which is slow on many CPUs.
template <class Sum>
class Avx2KeyedSums {
 public:
  static constexpr std::size_t lanes = 4;

  template <class Integer>
  [[gnu::always_inline]] void start(const Integer* keys, std::size_t count) {
    const Integer* const wanted = &padding<Integer>[2 * most_step - count];
    if constexpr (sizeof(Integer) == 4) {
      key_ = _mm256_cvtepu32_epi64(_mm_maskload_epi32(reinterpret_cast<const int*>(keys), half(wanted)));
    } else {
      key_ = _mm256_maskload_epi64(reinterpret_cast<const long long*>(keys), whole(wanted));
    }
    key_ = _mm256_shuffle_epi32(key_, 0xa0);
    sum_ = _mm256_setzero_si256();
    missed_ = _mm256_set1_epi32(-1);
  }

  template <std::size_t Step, class Integer>
  [[gnu::always_inline]] void add(const Integer* columns, [[maybe_unused]] const Sum* values,
                                  [[maybe_unused]] Sum factor, std::size_t count) {
    static_assert(Step % 2 == 0 && Step <= most_step);
    __m256i found = _mm256_setzero_si256();
    __m256i hit = found;
    MSPGEMM_IMPL_UNROLL(4)
    for (std::size_t q = 0; q < Step; q += 2) {
      const __m256i same = _mm256_cmpeq_epi32(pair<Step>(columns, &padding<Integer>[most_step - count], q), key_);
      hit = _mm256_or_si256(hit, same);
      if constexpr (std::is_same_v<Sum, double>) {
        const __m256i value = _mm256_castpd_si256(_mm256_permutevar_pd(_mm256_castsi256_pd(twice(values + q)), same));
        found = q == 0 ? value : blend(value, found, is_zero(same));
      } else if constexpr (std::is_same_v<Sum, float>) {
        std::int64_t two = 0;
        std::memcpy(&two, values + q, sizeof two);
        found = _mm256_or_si256(found, _mm256_and_si256(_mm256_set1_epi64x(two), same));
      }
    }
    if constexpr (std::is_integral_v<Sum>) {
      sum_ = _mm256_sub_epi32(sum_, hit);
    } else {
      if constexpr (std::is_same_v<Sum, double>) {
        __m256d sum = _mm256_castsi256_pd(sum_);
        add_fused<Sum>(sum, factor, _mm256_castsi256_pd(found));
        found = _mm256_castpd_si256(sum);
      } else {
        __m256 sum = _mm256_castsi256_ps(sum_);
        add_fused<Sum>(sum, factor, _mm256_castsi256_ps(add_halves(found)));
        found = _mm256_castps_si256(sum);
      }
      sum_ = blend(found, sum_, is_zero(hit));
      missed_ = _mm256_and_si256(missed_, is_zero(hit));
    }
  }

  [[gnu::always_inline]] unsigned reached() const {
    return ~_mm256_movemask_pd(_mm256_castsi256_pd(std::is_integral_v<Sum> ? is_zero(sum_) : missed_));
  }
  [[gnu::always_inline]] void store(Sum* sums) const {
    pick(0xf, std::is_integral_v<Sum> ? add_halves(sum_) : sum_, sums);
  }
  template <class Integer>
  [[gnu::always_inline]] void compress(unsigned chosen, Integer* keys, Sum* sums) const {
    pick(chosen, sizeof(Integer) == 4 ? key_ : _mm256_srli_epi64(key_, 32), keys);
    pick(chosen, std::is_integral_v<Sum> ? add_halves(sum_) : sum_, sums);
  }

 private:
  static constexpr std::size_t most_step = 8;
  /// A load from the right place has zeros and then ones, or the other way round.
  template <class Integer>
  static constexpr std::array<Integer, 20> padding = {0,  0,  0,  0,  0,  0,  0, 0, -1, -1,
                                                      -1, -1, -1, -1, -1, -1, 0, 0, 0,  0};
  /// For each set of lanes, their first `Words` 32-bit words.
  template <std::size_t Words>
  alignas(32) static constexpr std::array<std::array<std::uint32_t, 8>, 16> words = [] {
    std::array<std::array<std::uint32_t, 8>, 16> lists{};
    for (unsigned set = 0; set < lists.size(); ++set) {
      for (unsigned word = 0, size = 0; word < 8; ++word) {
        if ((set >> word / 2 & 1U) != 0 && word % 2 < Words) lists[set][size++] = word;
      }
    }
    return lists;
  }();

  static __m128i half(const void* source) { return _mm_loadu_si128(static_cast<const __m128i*>(source)); }
  static __m256i whole(const void* source) { return _mm256_loadu_si256(static_cast<const __m256i*>(source)); }
  static __m256i twice(const void* source) { return _mm256_broadcastsi128_si256(half(source)); }
  static __m256i is_zero(__m256i v) { return _mm256_cmpeq_epi64(v, _mm256_setzero_si256()); }
  static __m256i add_halves(__m256i v) { return _mm256_add_epi32(v, _mm256_shuffle_epi32(v, 0xb1)); }
  /// `second` in the lanes of a set, and `first` in the others.
  static __m256i blend(__m256i first, __m256i second, __m256i set) { return _mm256_blendv_epi8(first, second, set); }

  template <class T>
  [[gnu::always_inline]] static void pick(unsigned chosen, __m256i v, T* target) {
    const bool is_in_place = sizeof(T) == 8 && __builtin_constant_p(chosen) && chosen == 0xf;
    if (!is_in_place) v = _mm256_permutevar8x32_epi32(v, whole(&words<sizeof(T) / 4>[chosen]));
    std::memcpy(target, &v, lanes * sizeof(T));
  }

  /// Columns q and q + 1 in each lane, or -1 where `spare` has that. For doubles the second comes first, since the low
  /// half of a lane picks between their values.
  template <std::size_t Step, class Integer>
  [[gnu::always_inline]] static __m256i pair(const Integer* columns, const Integer* spare, std::size_t q) {
    constexpr bool turns = std::is_same_v<Sum, double>;
    const std::size_t first = sizeof(Integer) == 8 ? q : std::min(q / 4 * 4, Step - 4);
    const __m256i some = _mm256_or_si256(twice(columns + first), twice(spare + first));
    return sizeof(Integer) == 8 ? _mm256_shuffle_epi32(some, turns ? 0x22 : 0x88)
           : first == q         ? _mm256_shuffle_epi32(some, turns ? 0x11 : 0x44)
                                : _mm256_shuffle_epi32(some, turns ? 0xbb : 0xee);
  }

  __m256i key_;
  /// A float is in both halves of its lane, and a count is the sum of both.
  __m256i sum_;
  __m256i missed_;
};

#endif
#if MSPGEMM_IMPL_PATH >= MSPGEMM_IMPL_AVX512F

/// The same pairs, but each lane finds the place of its key among the columns, and then takes its value from there.
template <class Sum>
class Avx512KeyedSums {
 public:
  static constexpr std::size_t lanes = 8;

  template <class Integer>
  [[gnu::always_inline]] void start(const Integer* keys, std::size_t count) {
    const unsigned wanted = _bzhi_u32(~0U, count);
    if constexpr (sizeof(Integer) == 4) {
      key_ = _mm512_permutexvar_epi32(_mm512_setr_epi32(0, 0, 1, 1, 2, 2, 3, 3, 4, 4, 5, 5, 6, 6, 7, 7),
                                      _mm512_maskz_loadu_epi32(wanted, keys));
    } else {
      key_ = _mm512_shuffle_epi32(_mm512_maskz_loadu_epi64(wanted, keys), _MM_PERM_CCAA);
    }
    sum_ = _mm512_setzero_si512();
    least_ = _mm512_set1_epi32(1);
  }

  template <std::size_t Step, class Integer>
  [[gnu::always_inline]] void add(const Integer* columns, [[maybe_unused]] const Sum* values,
                                  [[maybe_unused]] Sum factor, std::size_t count) {
    // From the last pair back, so that a column of the row wins over one past its end.
    __m512i place = _mm512_set1_epi32(Step);
    MSPGEMM_IMPL_UNROLL(4)
    for (std::int64_t q = Step - 2; q >= 0; q -= 2) {
      place = _mm512_mask_mov_epi32(place, _mm512_cmpeq_epi32_mask(key_, pair(columns + q)),
                                    _mm512_set1_epi64(q | (q + 1) << 32U));
    }
    place = _mm512_min_epi32(place, _mm512_rol_epi64(place, 32));
    const __m512i past = _mm512_sub_epi32(place, _mm512_set1_epi32(static_cast<int>(count)));
    least_ = _mm512_min_epi32(least_, past);
    if constexpr (std::is_same_v<Sum, double>) {
      const __m512d terms = _mm512_permutexvar_pd(place, _mm512_castsi512_pd(load<Step>(values)));
      sum_ = _mm512_castpd_si512(
          _mm512_mask3_fmadd_pd(_mm512_set1_pd(factor), terms, _mm512_castsi512_pd(sum_), negative(past)));
    } else if constexpr (std::is_same_v<Sum, float>) {
      const __m512 terms = _mm512_permutexvar_ps(place, _mm512_castsi512_ps(load<Step>(values)));
      const __mmask16 hits = _mm512_cmplt_epi32_mask(past, _mm512_setzero_si512());
      sum_ = _mm512_castps_si512(_mm512_mask3_fmadd_ps(_mm512_set1_ps(factor), terms, _mm512_castsi512_ps(sum_), hits));
    } else {
      sum_ = _mm512_add_epi32(sum_, _mm512_srli_epi32(past, 31));
    }
  }

  [[gnu::always_inline]] unsigned reached() const {
    return std::is_integral_v<Sum> ? _mm512_test_epi64_mask(sum_, sum_) : negative(least_);
  }
  [[gnu::always_inline]] void store(Sum* sums) const { write(sum_, sums); }
  template <class Integer>
  [[gnu::always_inline]] void compress(unsigned chosen, Integer* keys, Sum* sums) const {
    const __m512i wide = sizeof(Integer) == 4 ? key_ : _mm512_srli_epi64(key_, 32);
    write(_mm512_mask_compress_epi64(wide, chosen, wide), keys);
    write(_mm512_mask_compress_epi64(sum_, chosen, sum_), sums);
  }

 private:
  static __mmask8 negative(__m512i v) { return _mm512_cmplt_epi64_mask(v, _mm512_setzero_si512()); }

  template <class Integer>
  [[gnu::always_inline]] static __m512i pair(const Integer* columns) {
    if constexpr (sizeof(Integer) == 8) {
      const __m128i two = _mm_loadu_si128(reinterpret_cast<const __m128i*>(columns));
      return _mm512_shuffle_epi32(_mm512_broadcast_i32x4(two), _MM_PERM_CACA);
    } else {
      std::int64_t two = 0;
      std::memcpy(&two, columns, sizeof two);
      return _mm512_set1_epi64(two);
    }
  }

  /// No more than it must, since a load across two cache lines takes twice as long.
  template <std::size_t Step>
  [[gnu::always_inline]] static __m512i load(const Sum* values) {
    constexpr std::size_t bytes = Step * sizeof(Sum);
    if constexpr (bytes == 16) return _mm512_castsi128_si512(_mm_loadu_si128(reinterpret_cast<const __m128i*>(values)));
    if constexpr (bytes == 32)
      return _mm512_castsi256_si512(_mm256_loadu_si256(reinterpret_cast<const __m256i*>(values)));
    return _mm512_maskz_loadu_epi32((1U << bytes / 4) - 1, values);
  }

  template <class T>
  [[gnu::always_inline]] static void write(__m512i v, T* target) {
    if constexpr (sizeof(T) == 8) {
      _mm512_storeu_si512(target, v);
    } else {
      _mm256_storeu_si256(reinterpret_cast<__m256i*>(target), _mm512_cvtepi64_epi32(v));
    }
  }

  __m512i key_;
  /// Each of these fills both halves of a lane too, unless it is a double. `least_` is negative after a hit.
  __m512i sum_;
  __m512i least_;
};

#endif

}  // namespace mspgemm::impl::MSPGEMM_IMPL_ISA::simd
