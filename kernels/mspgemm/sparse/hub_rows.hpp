#pragma once

#include <algorithm>
#include <mspgemm/sparse/pattern.hpp>
#include <mspgemm/support/executor.hpp>
#include <vector>

namespace mspgemm::impl {

/// The leading columns of B's long rows, as bits. Once a graph is sorted by degree, they hold most of the products.
template <class I>
struct HubRows {
  /// A multiple of `block_bits`; 0 if nothing is packed.
  std::size_t columns = 0;
  /// Where each row of B goes on as a list: at its start, unless it is packed.
  Array<typename I::Offset> tails;
  /// Which row of `bits` each row of B has. Row 0 is empty, and stands for all that are not packed.
  Array<std::uint32_t> slots;
  Array<BitmapWord> bits;

  std::size_t bytes() const { return tails.bytes() + slots.bytes() + bits.bytes(); }
};

/// How many entries of a row would be packed into `columns` bits. None are, unless those take at most twice the room of
/// the 32-bit indices that they replace.
template <class I>
std::size_t packed_entries(const Pattern<I>& b, Span row, std::size_t columns) {
  const auto is_worth_packing = [columns](std::size_t entries) { return 2 * 32 * entries >= columns; };
  if (!is_worth_packing(row.size())) return 0;
  const std::size_t below = first_at_least(b.entries, row, static_cast<std::int64_t>(columns)) - row.begin;
  return is_worth_packing(below) ? below : 0;
}

/// Packs nothing if the bits would take more than `budget` bytes.
template <class I>
HubRows<I> pack_hub_rows(const Executor& executor, const Pattern<I>& b, std::size_t columns, std::size_t budget) {
  if (b.rows * (sizeof(typename I::Offset) + sizeof(std::uint32_t)) > budget) return {};
  HubRows<I> hubs{columns, {"mspgemm::hubs::tails", b.rows}, {"mspgemm::hubs::slots", b.rows}, {}};
  std::vector<std::size_t> first_slot(divide_up(b.rows, row_grain) + 1);
  executor.for_ranges("mspgemm::hubs::choose", b.rows, row_grain, [&](std::size_t first, std::size_t last) {
    std::size_t count = 0;
    for (std::size_t k = first; k < last; ++k) {
      const Span row = b.row(k);
      const std::size_t packed = packed_entries(b, row, columns);
      hubs.tails[k] = static_cast<typename I::Offset>(row.begin + packed);
      count += packed != 0 ? 1 : 0;
    }
    first_slot[first / row_grain + 1] = count;
  });

  // One more block at the end, because a window of bits may reach past its row.
  const std::size_t words = columns / word_bits;
  const std::size_t size =
      (executor.accumulate_sizes(first_slot.data(), first_slot.size() - 1) + 1) * words + 2 * block_words;
  if (hubs.bytes() + size * sizeof(BitmapWord) > budget) return {};
  hubs.bits = {"mspgemm::hubs::bits", size};
  std::fill_n(hubs.bits.begin(), words, 0);
  std::fill(hubs.bits.end() - 2 * block_words, hubs.bits.end(), 0);
  executor.for_ranges("mspgemm::hubs::pack", b.rows, row_grain, [&](std::size_t first, std::size_t last) {
    std::size_t slot = first_slot[first / row_grain];
    for (std::size_t k = first; k < last; ++k) {
      const Span head{b.row_map[k], hubs.tails[k]};
      hubs.slots[k] = head.size() != 0 ? static_cast<std::uint32_t>(++slot) : 0;
      if (head.size() == 0) continue;
      BitmapWord* const bits = hubs.bits.data() + slot * words;
      std::fill_n(bits, words, 0);
      for (std::size_t q = head.begin; q < head.end; ++q) bits[word_of(b.entries[q])] |= bit_of(b.entries[q]);
    }
  });
  return hubs;
}

}  // namespace mspgemm::impl
