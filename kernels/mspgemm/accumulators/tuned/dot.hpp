#pragma once

#include <mspgemm/accumulators/tuned/vector_stream.hpp>

namespace mspgemm::impl {

struct DotCost : Cost {
  static constexpr bool pulls = true;
  using Place = std::uint16_t;

  explicit DotCost(const Conditions& given) {
    const std::size_t bytes = given.inner * sizeof(Place);
    if (given.saturating || given.lacks_values_by_columns || bytes > given.most_array_bytes()) return;
    per_row = 30;
    per_mask_entry = 45;
    per_a_entry = 3 + given.miss_cycles(bytes);
    per_b_entry = given.dots.scanned_share * (1.8F + given.miss_cycles(bytes) / 4) +
                  (given.counting ? 0 : 5 * given.dots.hit_share);
  }

  /// It takes longer rows of A too, slowly, since where `Pull` cannot run and B came by columns, no other could.
  static bool can_mark(std::size_t row) { return row < std::numeric_limits<Place>::max(); }
  float cycles(const RowSizes& sizes) const {
    constexpr float per_search = 100;
    return cycles_visiting(sizes, sizes.pulled) + (can_mark(sizes.a) ? 0 : per_search * to_float(sizes.pulled));
  }

  /// Searching a column for each entry of a row takes as long as scanning this many of its entries.
  static std::size_t search_length(std::size_t row, std::size_t column) { return row * (highest_bit(column | 1U) + 3); }
};

namespace MSPGEMM_IMPL_ISA::tuned {

/// `Inner` for dot products that have many terms, or sides of very different lengths. It marks the row of A in a table
/// and scans the masked columns of B; but a column that is far longer than the row is searched instead.
template <class Operands>
class Dot {
 public:
  using Row = typename Operands::Row;
  using Value = typename Operands::Value;

  Dot(const Operands& operands, RowsOfB<Operands>& /*stream*/, ScratchLayout& layout)
      : operands_(operands), places_(layout, operands.plan->size_for(Choice::Dot, operands.a.columns)) {}

  std::size_t multiply(const Row& row, typename Operands::Output out) {
    constexpr std::size_t ahead = 3;
    const auto bt = operands_.bt;
    const Ordinal* const keys = operands_.a.entries + row.a.begin;
    const Ordinal* const mask = row.mask;
    const std::size_t length = row.a.size();
    const bool fetches = operands_.prefetching && !row.is_copy &&
                         mask + row.mask_size + 2 * ahead <= operands_.mask.entries + operands_.mask.size;
    if (!DotCost::can_mark(length)) return multiply_unmarked(row, out);
    Place* const places = places_.get();
    for (std::size_t p = 0; p < length; ++p) places[keys[p]] = static_cast<Place>(p + 1);
    std::size_t size = 0;
    for (std::size_t m = 0, mask_size = row.mask_size; m < mask_size; ++m) {
      if (fetches) {
        prefetch(bt.row_map + mask[m + 2 * ahead]);
        fetch(bt.row(mask[m + ahead]), length);
      }
      const Span column = bt.row(mask[m]);
      Value sum = operands_.semiring.zero();
      const std::size_t terms = DotCost::search_length(length, column.size()) < column.size()
                                    ? search(row.a, column, sum)
                                    : scan(places, row.a.begin, column, sum);
      if constexpr (counting) sum = from_count(operands_.semiring, terms);
      out.columns[size] = mask[m];
      out.values[size] = sum;
      size += terms != 0 ? 1 : 0;
    }
    for (std::size_t p = 0; p < length; ++p) places[keys[p]] = 0;
    return size;
  }

 private:
  using Ordinal = typename Operands::Ordinal;
  using Place = DotCost::Place;
  static constexpr bool counting = is_counting<typename Operands::Semiring>;
  static constexpr std::size_t batch = 256;

  [[gnu::always_inline]] void fetch(Span column, std::size_t row_length) const {
    constexpr std::size_t step = cache_line_bytes / sizeof(Ordinal);
    if (!operands_.plan->is_b_in_memory) return prefetch(operands_.bt.entries + column.begin);
    const std::size_t end = column.begin + std::min({column.size(), 8 * row_length, batch});
    for (std::size_t q = column.begin; q < end; q += step) {
      prefetch(operands_.bt.entries + q);
      if constexpr (reads_b<typename Operands::Semiring>) {
        prefetch(operands_.bt_values + q);
        prefetch(operands_.bt_values + std::min(q + step / 2, end));
      }
    }
  }

  [[gnu::always_inline]] void add(std::size_t p, std::size_t q, Value& sum) const {
    const auto& semiring = operands_.semiring;
    sum =
        semiring.add(sum, semiring.multiply(Operands::at(operands_.a_values, p), Operands::at(operands_.bt_values, q)));
  }

  /// Searches the row of A for each entry of a column.
  [[gnu::noinline]] std::size_t multiply_unmarked(const Row& row, typename Operands::Output out) const {
    const auto bt = operands_.bt;
    std::size_t size = 0;
    for (std::size_t m = 0; m < row.mask_size; ++m) {
      const Span column = bt.row(row.mask[m]);
      for (std::size_t q = column.begin; q < column.end; ++q) {
        const std::size_t p = first_at_least(operands_.a.entries, row.a, bt.entries[q]);
        if (p != row.a.end && operands_.a.entries[p] == bt.entries[q])
          append(operands_.semiring, out, size, row.mask[m], operands_.pulled_product(p, q, row.mask[m]));
      }
    }
    return size;
  }

  /// These two return the number of terms, and unless those are only counted, add them up.
  [[gnu::always_inline]] std::size_t scan(const Place* places, std::size_t first_of_a, Span column, Value& sum) const {
    std::size_t terms = 0;
    std::array<std::uint32_t, batch> hits;
    for (std::size_t first = column.begin; first < column.end; first += batch) {
      const Ordinal* const keys = operands_.bt.entries + first;
      std::size_t count = 0;
      unrolled({0, std::min(batch, column.end - first)}, [&](std::size_t n) {
        if constexpr (!counting) hits[count] = static_cast<std::uint32_t>(n);
        count += places[keys[n]] != 0 ? 1 : 0;
      });
      for (std::size_t h = 0; h < count && !counting; ++h, stay_scalar())
        add(first_of_a + places[keys[hits[h]]] - 1, first + hits[h], sum);
      terms += count;
    }
    return terms;
  }

  [[gnu::always_inline]] std::size_t search(Span a, Span column, Value& sum) const {
    constexpr std::size_t at_once = 4;
    const Ordinal* const entries = operands_.bt.entries;
    std::size_t terms = 0;
    for (std::size_t p = a.begin; p < a.end; p += at_once) {
      std::array<Ordinal, at_once> keys;
      for (std::size_t l = 0; l < at_once; ++l) keys[l] = operands_.a.entries[std::min(p + l, a.end - 1)];
      const auto found = last_at_most(entries + column.begin, column.size(), keys);
      unsigned hits = 0;
      for (std::size_t l = 0; l < at_once; ++l) hits |= (*found[l] == keys[l] ? 1U : 0U) << l;
      hits &= (1U << std::min(at_once, a.end - p)) - 1;
      terms += popcount(hits);
      for (; hits != 0 && !counting; hits &= hits - 1)
        add(p + lowest_bit(hits), found[lowest_bit(hits)] - entries, sum);
    }
    return terms;
  }

  const Operands& operands_;
  /// Each inner index's place in the row of A, counted from 1.
  LazyArray<Place> places_;
};

}  // namespace MSPGEMM_IMPL_ISA::tuned
}  // namespace mspgemm::impl
