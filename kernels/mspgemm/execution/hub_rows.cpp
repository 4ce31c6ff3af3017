#include <algorithm>
#include <mspgemm/execution/hub_rows.hpp>
#include <vector>

namespace mspgemm::impl {
namespace {

constexpr std::size_t widest = 32768;

// A row is packed if its bits take at most twice the room of the 32-bit indices that they replace.
bool is_worth_packing(std::size_t entries, std::size_t columns) { return entries * 64 >= columns; }

template <class I>
std::size_t entries_below(const Pattern<I>& pattern, Span row, std::size_t column) {
  return first_at_least(pattern.entries, row, static_cast<std::int64_t>(column)) - row.begin;
}

}  // namespace

template <class I>
HubWidth choose_hub_width(const Patterns<I>& patterns, const Sample& sample, const Request& request) {
  const Pattern<I>& b = patterns.b;
  if (sample.products < 16 * static_cast<double>(b.size)) return {};
  // Cycles, fitted on R-MAT graphs of scale 16 to 20, and on social and finite-element graphs.
  constexpr double per_pair = 15;
  constexpr double per_packed_pair = 12;
  constexpr double per_window = 3;
  const auto lanes = static_cast<double>(request.lanes);
  const double per_product = std::min(11 / lanes + 4 * sample.hit_share, 1.8);
  const double per_block = request.reduce ? (request.lanes >= 16 ? 8 : 11) : 4;
  const double per_mask_entry = request.lanes >= 8 ? per_window / lanes : 2;
  const double unpacked = per_pair * static_cast<double>(patterns.a.size) + per_product * sample.products;

  HubWidth best{0, 0.9};
  for (std::size_t columns = block_bits; columns <= widest && columns < 2 * b.columns + block_bits; columns *= 2) {
    double saved = 0;
    for (const Sample::Pair& pair : sample.pairs) {
      const std::size_t packed = entries_below(b, pair.b, columns);
      if (!is_worth_packing(packed, columns)) continue;
      const auto blocks = static_cast<double>(columns) / block_bits;
      const auto probed = static_cast<double>(entries_below(patterns.mask, pair.mask, columns));
      const double probing =
          per_mask_entry * probed +
          per_window * std::min(probed, blocks * block_bits / static_cast<double>(request.window_bits));
      saved += per_product * static_cast<double>(packed) - per_packed_pair - per_block * blocks -
               (request.reduce ? 0 : probing);
    }
    const double packing =
        4 * static_cast<double>(b.size) + 30 * static_cast<double>(b.rows) + 4 * static_cast<double>(patterns.a.size);
    const double remaining = 1 - (saved * sample.weight - packing) / unpacked;
    if (remaining < best.remaining) best = {columns, remaining};
  }

  return best.columns != 0 ? best : HubWidth{};
}

template <class I>
HubRows<I> pack_hub_rows(const Executor& executor, const Pattern<I>& b, std::size_t columns, std::size_t budget) {
  if (b.rows * (sizeof(typename I::Offset) + sizeof(std::uint32_t)) > budget) return {};
  HubRows<I> hubs{columns, {"mspgemm::hubs::tails", b.rows}, {"mspgemm::hubs::slots", b.rows}, {}};
  std::vector<std::size_t> first_slot(divide_up(b.rows, row_grain) + 1);
  executor.for_ranges("mspgemm::hubs::choose", b.rows, row_grain, [&](std::size_t first, std::size_t last) {
    std::size_t count = 0;
    for (std::size_t k = first; k < last; ++k) {
      const Span row = b.row(k);
      const std::size_t below = is_worth_packing(row.size(), columns) ? entries_below(b, row, columns) : 0;
      const std::size_t packed = is_worth_packing(below, columns) ? below : 0;
      hubs.tails[k] = static_cast<typename I::Offset>(row.begin + packed);
      count += packed != 0 ? 1 : 0;
    }
    first_slot[first / row_grain + 1] = count;
  });

  // One more block at the end, because a window of bits may reach past its row.
  const std::size_t words = columns / word_bits;
  const std::size_t size = (accumulate_sizes(first_slot.data(), first_slot.size() - 1) + 1) * words + 2 * block_words;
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

#define MSPGEMM_IMPL_HUBS(I)                                                             \
  template HubWidth choose_hub_width(const Patterns<I>&, const Sample&, const Request&); \
  template HubRows<I> pack_hub_rows(const Executor&, const Pattern<I>&, std::size_t, std::size_t);
MSPGEMM_IMPL_FOR_EACH_INDICES(MSPGEMM_IMPL_HUBS)

}  // namespace mspgemm::impl
