#pragma once

// Adding up rows of 4-bit codes, each of which stands for one of 16 levels, into bytes that stop at 255.

#include <algorithm>
#include <array>
#include <mspgemm/simd/hints.hpp>
#include <mspgemm/simd/intrinsics.hpp>
#include <mspgemm/simd/isa.hpp>

namespace mspgemm::impl {

/// 32 bytes hold the codes of 64 columns: those of the first 32 in their low halves. Rows are padded to whole blocks.
struct LevelRow {
  static constexpr std::size_t block = 256;
  static constexpr std::size_t byte_of(std::size_t column) { return column / 64 * 32 + column % 32; }
  static constexpr unsigned shift_of(std::size_t column) { return column / 32 % 2 * 4; }

  const std::uint8_t* codes;
  std::array<std::uint8_t, 16> levels;
};

namespace MSPGEMM_IMPL_ISA::simd {

/// Sets `sums` for these columns, or adds to them.
inline void add_levels_portably(std::uint8_t* sums, std::size_t columns, const LevelRow* rows, std::size_t count,
                                bool adds) {
  for (std::size_t j = 0; j < columns; ++j) {
    std::size_t sum = adds ? sums[j] : 0;
    for (const LevelRow* row = rows; row != rows + count; ++row)
      sum += row->levels[(row->codes[LevelRow::byte_of(j)] >> LevelRow::shift_of(j)) & 15U];
    sums[j] = static_cast<std::uint8_t>(std::min<std::size_t>(sum, 255));
  }
}

inline void add_levels(std::uint8_t* sums, std::size_t columns, const LevelRow* rows, std::size_t count, bool adds) {
#if MSPGEMM_IMPL_PATH >= MSPGEMM_IMPL_AVX2
  constexpr std::size_t vectors = LevelRow::block / 32;
  constexpr std::size_t ahead = 256;
  // As __m256i, GCC would keep each sum in two registers.
  using Bytes [[gnu::vector_size(32)]] = char;
  for (std::size_t first = 0; first < columns; first += LevelRow::block) {
    Bytes own[vectors] = {};  // NOLINT(modernize-avoid-c-arrays): std::array would drop the attribute
    for (const LevelRow* row = rows; row != rows + count; ++row) {
      const __m256i levels =
          _mm256_broadcastsi128_si256(_mm_loadu_si128(reinterpret_cast<const __m128i*>(&row->levels)));
      const auto add = [&](Bytes& sum, __m256i codes) {
        const __m256i terms = _mm256_shuffle_epi8(levels, _mm256_and_si256(codes, _mm256_set1_epi8(15)));
        sum = reinterpret_cast<Bytes>(_mm256_adds_epu8(reinterpret_cast<__m256i>(sum), terms));
      };
      const std::uint8_t* const codes = row->codes + first / 2;
      prefetch(codes + ahead), prefetch(codes + ahead + 64);
      MSPGEMM_IMPL_UNROLL(4)
      for (std::size_t v = 0; v < vectors; v += 2) {
        const __m256i both = _mm256_loadu_si256(reinterpret_cast<const __m256i*>(codes) + v / 2);
        add(own[v], both);
        add(own[v + 1], _mm256_srli_epi16(both, 4));
      }
    }
    auto* const place = reinterpret_cast<__m256i*>(sums + first);
    MSPGEMM_IMPL_UNROLL(8)
    for (std::size_t v = 0; v < vectors; ++v) {
      const __m256i before = adds ? _mm256_loadu_si256(place + v) : _mm256_setzero_si256();
      _mm256_storeu_si256(place + v, _mm256_adds_epu8(before, reinterpret_cast<__m256i>(own[v])));
    }
  }
#else
  add_levels_portably(sums, columns, rows, count, adds);
#endif
}

}  // namespace MSPGEMM_IMPL_ISA::simd
}  // namespace mspgemm::impl
