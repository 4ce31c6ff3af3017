#pragma once

#include <mspgemm/accumulators/tuned/cost.hpp>

namespace mspgemm::impl {

struct DotCost : Cost {
  static constexpr unsigned traits = TakesPlainMask | PullsColumns | TakesShorterSide;
  using Place = std::uint16_t;

  bool has_table;

  /// It takes every row, which is what bounds the cost of a product; see planning/pulling.hpp.
  explicit DotCost(const Conditions& given) : has_table(fits_table(given.inner, given.most_array_bytes())) {
    const float miss = has_table ? given.miss_cycles(given.inner * sizeof(Place)) : 0;
    const float per_hit = given.counting ? 0 : given.lacks_values_by_columns ? 30 : 5;
    per_row = 30;
    // A sum that saturates seldom reads its whole column.
    per_mask_entry = given.saturating ? 25 : 45;
    per_a_entry = 3 + miss;
    per_b_entry =
        miss / 4 + (given.saturating ? 1.2F : 1.8F + per_hit * given.dots.hit_share / given.dots.scanned_share);
  }

  static bool fits_table(std::size_t inner, std::size_t bytes) { return inner <= bytes / sizeof(Place); }
  float cycles(const RowSizes& sizes) const {
    constexpr float per_halving = 6;
    const std::size_t halvings = has_table ? 0 : highest_bit(sizes.a / sizes.rows + 1) * sizes.dotted;
    return cycles_visiting(sizes, sizes.dotted) + per_halving * to_float(halvings);
  }
};

namespace MSPGEMM_IMPL_ISA::tuned {

/// `Inner` for dot products that have many terms, or sides of very different lengths. It marks the row of A in a table
/// and scans the masked columns of B; but a column that is far longer than the row is searched instead. A scan ends
/// when its sum saturates.
template <class Operands>
class Dot {
 public:
  using Row = typename Operands::Row;
  using Value = typename Operands::Value;

  Dot(const Operands& operands, ScratchLayout& layout)
      : operands_(operands),
        has_table_(DotCost::fits_table(operands.a.columns, operands.plan->most_array_bytes)),
        places_(layout, operands.plan->size_for(Choice::Dot, has_table_ ? operands.a.columns : 0)) {}

  std::size_t multiply(const Row& row, const typename Operands::Output& out) {
    if (!has_table_) return multiply_unmarked(row, out);
    const unsigned shift = counting ? 0 : shift_for(row.a.size());
    return shift == 0 ? multiply_marked(row, out, std::integral_constant<unsigned, 0>())
                      : multiply_marked(row, out, shift);
  }

 private:
  using Ordinal = typename Operands::Ordinal;
  static constexpr bool counting = is_counting<typename Operands::Semiring>;
  using Place = std::conditional_t<counting, std::uint8_t, DotCost::Place>;
  static constexpr bool may_saturate = saturates<typename Operands::Semiring>;
  /// The entries of a column that are scanned before their terms are added.
  static constexpr std::size_t batch = may_saturate ? 8 : 256;

  template <class Shift>
  [[gnu::noinline]] std::size_t multiply_marked(const Row& row, typename Operands::Output out, Shift shift) {
    constexpr std::size_t ahead = may_saturate ? 6 : 3;
    const auto bt = operands_.bt;
    const Ordinal* const keys = operands_.a.entries + row.a.begin;
    const Ordinal* const mask = row.mask;
    const std::size_t length = row.a.size();
    const bool fetches = operands_.prefetching && !row.is_copy &&
                         mask + row.mask_size + 2 * ahead <= operands_.mask.entries + operands_.mask.size;
    // A search does not end early, as a scan may.
    constexpr std::size_t handicap = may_saturate ? 4 : 1;
    const std::size_t most_scanned = handicap * search_length(length, length);
    Place* const places = places_.get();
    for (std::size_t p = 0; p < length; ++p) places[keys[p]] = static_cast<Place>(counting ? 1 : (p >> shift) + 1);
    std::size_t size = 0;
    for (std::size_t m = 0, mask_size = row.mask_size; m < mask_size; ++m) {
      if (fetches) {
        prefetch(bt.row_map + mask[m + 2 * ahead]);
        fetch(bt.row(mask[m + ahead]), length);
      }
      const Span column = bt.row(mask[m]);
      Value sum = operands_.semiring.zero();
      const std::size_t terms =
          column.size() > most_scanned && handicap * search_length(length, column.size()) < column.size()
              ? search(row.a, mask[m], column, sum)
              : scan(places, shift, row.a, mask[m], column, sum);
      if constexpr (counting) sum = from_count(operands_.semiring, terms);
      out.columns[size] = mask[m];
      out.values[size] = sum;
      size += terms != 0 ? 1 : 0;
    }
    for (std::size_t p = 0; p < length; ++p) places[keys[p]] = 0;
    return size;
  }

  /// In a row of A that has more entries than a `Place` can count, each place stands for a block of 2^shift.
  static unsigned shift_for(std::size_t length) {
    constexpr int bits = std::numeric_limits<Place>::digits;
    return length >> bits == 0 ? 0 : highest_bit(length) + 2 - bits;
  }

  [[gnu::noinline, gnu::pure]] std::size_t find_in_block(Span a, std::size_t place, unsigned shift, Ordinal key) const {
    const std::size_t first = a.begin + (place << shift);
    return first_at_least(operands_.a.entries, {first, std::min(first + (std::size_t{1} << shift), a.end)}, key);
  }

  [[gnu::always_inline]] void fetch(Span column, std::size_t row_length) const {
    constexpr std::size_t step = cache_line_bytes / sizeof(Ordinal);
    if (may_saturate) prefetch(operands_.bt.entries + column.begin + step);
    if (!operands_.plan->is_b_in_memory) return prefetch(operands_.bt.entries + column.begin);
    const std::size_t end = column.begin + std::min({column.size(), 8 * row_length, batch});
    for (std::size_t q = column.begin; q < end; q += step) {
      prefetch(operands_.bt.entries + q);
      if (reads_b<typename Operands::Semiring> && operands_.bt_values != nullptr) {
        prefetch(operands_.bt_values + q);
        prefetch(operands_.bt_values + std::min(q + step / 2, end));
      }
    }
  }

  /// Without a table, the shorter side of each dot product is searched for in the longer.
  [[gnu::noinline]] std::size_t multiply_unmarked(const Row& row, typename Operands::Output out) const {
    std::size_t size = 0;
    for (std::size_t m = 0; m < row.mask_size; ++m) {
      const Ordinal j = row.mask[m];
      for_each_common(
          operands_.a.entries, row.a, operands_.bt.entries, operands_.bt.row(j),
          [&](std::size_t p, std::size_t q) { operands_.add_pulled(operands_.last_sum(out, size, j), p, q, j); });
    }
    return size;
  }

  /// These two return the number of terms, and unless those are only counted, add them up.
  [[gnu::always_inline]] std::size_t scan(const Place* places, unsigned shift, Span a, Ordinal j, Span column,
                                          Value& sum) const {
    std::size_t terms = 0;
    const auto add_batch = [&](std::size_t first, std::size_t size) __attribute__((always_inline)) {
      const Ordinal* const keys = operands_.bt.entries + first;
      std::array<std::uint32_t, batch> hits;
      std::size_t count = 0;
      unrolled({0, size}, [&](std::size_t n) {
        if constexpr (!counting) hits[count] = static_cast<std::uint32_t>(n);
        count += counting ? places[keys[n]] : places[keys[n]] != 0 ? 1 : 0;
      });
      for (std::size_t h = 0; h < count && !counting; ++h, stay_scalar()) {
        const std::size_t place = places[keys[hits[h]]] - 1;
        operands_.add_pulled(sum, shift == 0 ? a.begin + place : find_in_block(a, place, shift, keys[hits[h]]),
                             first + hits[h], j);
      }
      terms += count;
    };
    for (; column.size() > batch; column.begin += batch) {
      add_batch(column.begin, batch);
      if constexpr (counting) sum = from_count(operands_.semiring, terms);
      if (terms != 0 && is_saturated(operands_.semiring, sum)) return terms;
    }
    add_batch(column.begin, column.size());
    return terms;
  }

  [[gnu::always_inline]] std::size_t search(Span a, Ordinal j, Span column, Value& sum) const {
    return search_for_each(operands_.a.entries, a, operands_.bt.entries, column, [&](std::size_t p, std::size_t q) {
      if constexpr (!counting) operands_.add_pulled(sum, p, q, j);
    });
  }

  const Operands& operands_;
  bool has_table_;
  /// Each inner index's place in the row of A, counted from 1; or just 1, if terms are only counted.
  LazyArray<Place> places_;
};

}  // namespace MSPGEMM_IMPL_ISA::tuned
}  // namespace mspgemm::impl
