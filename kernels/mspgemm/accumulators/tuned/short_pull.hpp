#pragma once

#include <mspgemm/accumulators/tuned/dense.hpp>
#include <mspgemm/accumulators/tuned/set_matcher.hpp>

namespace mspgemm::impl::MSPGEMM_IMPL_ISA::tuned {

/// `Pull` for a semiring that saturates: marks the row of A, and scans each masked column of B only until its sum can
/// no longer change.
template <class Operands>
class ShortPull {
 public:
  using Row = typename Operands::Row;
  using Output = typename Operands::Output;
  using Value = typename Operands::Value;

  ShortPull(const Operands& operands, RowsOfB<Operands>& /*stream*/, ScratchLayout& layout)
      : operands_(operands), marks_(layout, operands.plan->size_for(Choice::Pull, operands.a.columns)) {}

  std::size_t multiply(const Row& row, const Output& out) {
    const Ordinal* const a_keys = operands_.a.entries + row.a.begin;
    const std::size_t a_size = row.a.size();
    if constexpr (counting && Simd::width >= 16) {
      if (static_cast<std::size_t>(a_keys[a_size - 1] - a_keys[0]) < band_bits) return multiply_in_band(row, out);
    }
    Present* const marks = marks_.get();
    for (std::size_t p = 0; p < a_size; ++p) marks[a_keys[p]] = Present::Yes;
    const std::size_t size = for_each_column(row, out, [&](Ordinal j, Value& sum) {
      if constexpr (counting) {
        return settle(count(marks, operands_.bt.row(j)), sum);
      } else {
        return dot(marks, row.a, j, sum);
      }
    });
    for (std::size_t p = 0; p < a_size; ++p) marks[a_keys[p]] = Present::No;
    return size;
  }

 private:
  using Ordinal = typename Operands::Ordinal;
  static constexpr bool counting = is_counting<typename Operands::Semiring>;
  /// Entries between two tests for saturation.
  static constexpr std::size_t block = 8;
  static constexpr std::size_t band_bits = MatcherCost::fine_windows * Simd::window_bits;

  /// `sum_of(j, sum)` returns whether column j has a sum.
  template <class SumOf>
  [[gnu::always_inline]] std::size_t for_each_column(const Row& row, Output out, const SumOf& sum_of) const {
    constexpr std::size_t ahead = 6;
    const auto bt = operands_.bt;
    const Ordinal* const mask = row.mask;
    const bool fetch = operands_.prefetching && !row.is_copy &&
                       mask + row.mask_size + 2 * ahead <= operands_.mask.entries + operands_.mask.size;
    std::size_t size = 0;
    for (std::size_t m = 0, mask_size = row.mask_size; m < mask_size; ++m) {
      if (fetch) {
        prefetch(bt.row_map + mask[m + 2 * ahead]);
        const Ordinal* const soon = bt.entries + bt.row_map[mask[m + ahead]];
        prefetch(soon);
        prefetch(soon + 2 * block);
      }
      out.columns[size] = mask[m];
      size += sum_of(mask[m], out.values[size]) ? 1 : 0;
    }
    return size;
  }

  bool settle(std::size_t found, Value& sum) const {
    sum = from_count(operands_.semiring, found);
    return found != 0;
  }

  /// A row of A that spans few columns, as in a mesh, has an exact bitmap that fits in registers.
  std::size_t multiply_in_band(const Row& row, const Output& out) const {
    const auto least = static_cast<std::int32_t>(operands_.a.entries[row.a.begin]);
    const auto limit = static_cast<std::size_t>(operands_.semiring.limit);
    const auto bt = operands_.bt;
    std::array<BitmapWord, band_bits / word_bits> bits;
    mark_modulo<band_bits>(operands_.a.entries + row.a.begin, row.a.size(), bits.data());
    const Simd::Window<band_bits> window(bits.data());
    return for_each_column(row, out, [&](Ordinal j, Value& sum) {
      std::size_t found = 0;
      for (Span rest = bt.row(j); rest.begin < rest.end && found < limit; rest.begin += Simd::width) {
        const auto lanes = Simd::first(rest.size());
        const auto keys = Simd::load(bt.entries + rest.begin, lanes, 0);
        found += popcount(Simd::bits(window.probe(keys, Simd::among(keys, lanes, least, band_bits))));
      }
      return settle(found, sum);
    });
  }

  std::size_t count(const Present* marks, Span column) const {
    const Ordinal* const keys = operands_.bt.entries;
    const auto limit = static_cast<std::size_t>(operands_.semiring.limit);
    std::size_t found = 0;
    std::size_t q = column.begin;
    for (; q + block <= column.end; q += block) {
      std::uint8_t in_block = 0;
      MSPGEMM_IMPL_UNROLL(8)
      for (std::size_t l = 0; l < block; ++l) in_block += static_cast<std::uint8_t>(marks[keys[q + l]]);
      if ((found += in_block) >= limit) return found;
    }
    for (; q < column.end; ++q) found += static_cast<std::size_t>(marks[keys[q]]);
    return found;
  }

  bool dot(const Present* marks, Span a, Ordinal j, Value& sum) const {
    const Span column = operands_.bt.row(j);
    bool is_set = false;
    sum = operands_.semiring.zero();
    for (std::size_t q = column.begin; q < column.end; ++q) {
      const Ordinal k = operands_.bt.entries[q];
      if (marks[k] == Present::No) continue;
      sum = operands_.semiring.add(sum, operands_.pulled_product(first_at_least(operands_.a.entries, a, k), q, j));
      is_set = true;
      if (operands_.semiring.saturated(sum)) break;
    }
    return is_set;
  }

  const Operands& operands_;
  LazyArray<Present> marks_;
};

}  // namespace mspgemm::impl::MSPGEMM_IMPL_ISA::tuned
