#pragma once

#include <algorithm>
#include <mspgemm/accumulators/operands.hpp>
#include <mspgemm/simd/simd.hpp>

namespace mspgemm::impl::MSPGEMM_IMPL_ISA::tuned {

/// Counts the products in the packed hub columns of B. Another accumulator counts the rest of the row.
template <class Operands>
class Hubs {
 public:
  using Row = typename Operands::Row;

  Hubs(const Operands& operands, ScratchLayout& layout)
      : operands_(operands),
        hubs_(operands.plan->hubs),
        rows_(layout.take<const BitmapWord*>(hubs_.columns != 0 ? batch : 0)),
        mask_bits_(layout, hubs_.columns / word_bits) {}

  /// Adds each mask entry's number of products to `counts`, by looking up the mask's columns in each packed row.
  void count(const Row& row, std::uint32_t* counts) const {
    const std::size_t size = hub_entries(row);
    if (size == 0) return;
    for_each_batch(row, [&](std::size_t packed) {
      const BitmapWord* const* const rows = rows_;
      // Each turn takes the next mask entries that one window of bits has.
      for (std::size_t m = 0; m < size;) {
        const auto keys = Simd::load(row.mask + m, Simd::first(size - m), table_padding);
        const std::size_t window = row.mask[m] / Simd::window_bits * Simd::window_bits;
        const auto lanes = Simd::among(keys, Simd::all(), static_cast<std::int32_t>(window), Simd::window_bits);
        auto sums = Simd::load(counts + m);
        for (std::size_t r = 0; r < packed; ++r) {
          sums = Simd::increment(sums, Simd::Window<Simd::window_bits>(rows[r] + word_of(window)).probe(keys, lanes));
        }
        Simd::store(counts + m, sums);
        m += popcount(Simd::bits(lanes));
      }
    });
  }

  /// The number of products that the mask allows, by AND and popcount.
  std::uint64_t total(const Row& row) {
    const std::size_t size = hub_entries(row);
    if (size == 0) return 0;
    BitmapWord* const bits = mask_bits_.get();
    for (std::size_t m = 0; m < size; ++m) bits[word_of(row.mask[m])] |= bit_of(row.mask[m]);
    const std::size_t blocks = row.mask[size - 1] / block_bits + 1;
    std::uint64_t total = 0;
    for_each_batch(row, [&](std::size_t packed) { total += Simd::count_common(bits, rows_, packed, blocks); });
    std::fill_n(bits, blocks * block_words, 0);
    return total;
  }

 private:
  /// Packed rows that are worked on together, and so should fit the L1.
  static constexpr std::size_t batch = 32;

  std::size_t hub_entries(const Row& row) const {
    return first_at_least(row.mask, {0, row.mask_size}, static_cast<std::int64_t>(hubs_.columns));
  }

  /// Lists in `rows_` the packed rows that the row of A selects, and calls `visit(count)` for each batch.
  template <class Visit>
  [[gnu::always_inline]] void for_each_batch(const Row& row, const Visit& visit) const {
    const std::size_t words = hubs_.columns / word_bits;
    const BitmapWord* const bits = hubs_.bits.data();
    const std::uint32_t* const slots = hubs_.slots.data();
    const auto* const ks = operands_.a.entries;
    std::size_t packed = 0;
    for (std::size_t p = row.a.begin; p < row.a.end; ++p) {
      const std::size_t slot = slots[ks[p]];
      prefetch(rows_[packed] = bits + slot * words);
      packed += slot != 0 ? 1 : 0;
      if (packed == batch) visit(std::exchange(packed, 0));
    }
    if (packed != 0) visit(packed);
  }

  const Operands& operands_;
  const HubRows<typename Operands::I>& hubs_;
  const BitmapWord** rows_;
  LazyArray<BitmapWord> mask_bits_;
};

}  // namespace mspgemm::impl::MSPGEMM_IMPL_ISA::tuned
