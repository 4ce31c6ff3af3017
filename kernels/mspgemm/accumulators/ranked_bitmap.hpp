#pragma once

#include <mspgemm/memory/carver.hpp>
#include <mspgemm/simd/bits.hpp>

namespace mspgemm::impl {

/// One sorted row as a bitmap, which tells in two loads where in the row an index is. It is a sixteenth the size of
/// an array of positions, so it stays in the cache.
class RankedBitmap {
 public:
  RankedBitmap(Carver& carver, std::size_t indices)
      : all_bits_(carver, round_up(indices, block_bits) / word_bits),
        ranks_(carver.take<std::uint32_t>(word_of(indices) + 1)) {}

  /// With `Ranked` false, `position` is not available.
  template <bool Ranked, class Ordinal>
  const BitmapWord* mark(const Ordinal* row, std::size_t size) {
    BitmapWord* const bits = bits_ = all_bits_.get();
    std::uint32_t* const ranks = ranks_;
    // The word is built in a register: reading it back would chain each store to the one before.
    BitmapWord word = 0;
    for (std::size_t at = size, previous = 0; at-- > 0;) {
      const std::size_t w = word_of(row[at]);
      bits[w] = word = (word & -static_cast<BitmapWord>(w == previous)) | bit_of(row[at]);
      if constexpr (Ranked) ranks[w] = static_cast<std::uint32_t>(at);
      previous = w;
    }
    return bits;
  }

  template <class Ordinal>
  void clear(const Ordinal* row, std::size_t size) {
    BitmapWord* const bits = bits_;
    for (std::size_t at = 0; at < size; ++at) bits[word_of(row[at])] = 0;
  }

  /// The position of an index that is in the marked row.
  std::size_t position(std::size_t index) const {
    return ranks_[word_of(index)] + popcount(bits_[word_of(index)] & (bit_of(index) - 1));
  }

 private:
  LazyArray<BitmapWord> all_bits_;
  BitmapWord* bits_ = nullptr;
  std::uint32_t* ranks_;
};

}  // namespace mspgemm::impl
