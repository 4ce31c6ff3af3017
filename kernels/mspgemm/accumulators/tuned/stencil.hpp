#pragma once

#include <cstring>
#include <mspgemm/accumulators/tuned/cost.hpp>
#include <mspgemm/accumulators/tuned/rows_ahead.hpp>
#include <mspgemm/sparse/shifts.hpp>

namespace mspgemm::impl {

struct StencilCost : Cost {
  static constexpr std::size_t most_rows = 64;
  static constexpr std::size_t longest_mask = 256;
  /// For each entry of A and of its mask row.
  float per_merge_step;

  explicit StencilCost(const Conditions& given) {
    // The share of the rows that begin a line, and are merged.
    const float leading = std::min(1.0F, 1 - given.shifted_share + 1.0F / most_rows);
    const float marking = to_float(given.b_size) / static_cast<float>(given.products + 1);
    per_row = 20 + 150 * leading;
    per_mask_entry = 3;
    per_a_entry = 2 + 50 * leading;
    per_b_entry = marking + (4 + 6 * given.hit_share) * leading + (given.counting ? 0 : given.hit_share);
    per_merge_step = 1.5F * leading;
    // Without shifts this is a plain merge, whose branches are mispredicted.
    if (leading == 1) per_b_entry += 10;
  }

  static bool fits(const RowSizes& sizes, const Request& /*request*/) { return sizes.longest_mask <= longest_mask; }
  float cycles(const RowSizes& sizes) const {
    return Cost::cycles(sizes) + per_merge_step * to_float(sizes.a) * to_float(sizes.longest_mask);
  }

  /// Whether each row of B is a shift of the one before.
  template <class I>
  static Buffer prepare(const Executor& executor, const Patterns<I>& patterns, const Conditions& /*given*/) {
    return mark_shifts(executor, patterns.b);
  }
};

namespace MSPGEMM_IMPL_ISA::tuned {

/// For a structured grid. Where the rows of the mask, of A and of B are all shifts of those before, the same entries
/// meet in every row of C. So only the first row of such a line is merged with its mask, and each hit is then computed
/// for all of its rows without looking at their columns.
template <class Operands>
class Stencil {
 public:
  using Row = typename Operands::Row;

  Stencil(const Operands& operands, ScratchLayout& layout)
      : operands_(operands),
        ahead_(operands),
        hits_(layout.take<Hit>(longest())),
        sums_(layout.take<Value>(computed(most) * longest())),
        is_reached_(layout.take<bool>(longest())) {}

  std::size_t multiply(const Row& row, const typename Operands::Output& out) {
    if (ahead_.has(row)) return ahead_.length(row);
    const std::size_t rows = count_rows(row);
    std::fill_n(sums_, computed(rows) * row.mask_size, operands_.semiring.zero());
    std::fill_n(is_reached_, row.mask_size, false);
    for (std::size_t p = row.a.begin; p < row.a.end; ++p) {
      const Span b = operands_.b.row(operands_.a.entries[p]);
      add_hits(row, rows, p, b.size(), list_hits(row, b));
    }
    const auto sum = [sums = sums_, size = row.mask_size](std::size_t r, std::size_t m) {
      return sums[reads_values ? (r / lanes * size + m) * lanes + r % lanes : m];
    };
    for (std::size_t r = 0; r < rows && Operands::may_pad(row); ++r) {
      for (std::size_t m = 0, size = row.mask_size; m < size; ++m) out.values[r * size + m] = sum(r, m);
    }
    return ahead_.write(row, rows, out, sum, [this](std::size_t /*r*/, std::size_t m) { return is_reached_[m]; });
  }

 private:
  using Value = typename Operands::Value;
  using Semiring = typename Operands::Semiring;
  static constexpr std::size_t most = StencilCost::most_rows;
  /// If it does not, the rows of a line have the same sums, and only the first is computed.
  static constexpr bool reads_values = reads_a<Semiring> || reads_b<Semiring>;
  /// So many rows have their sums side by side, for each mask entry in turn. Spare lanes evaluate products again.
  static constexpr std::size_t lanes = reads_values && is_speculative<Semiring> ? 4 : 1;
  static constexpr std::size_t computed(std::size_t rows) { return reads_values ? round_up(rows, lanes) : 1; }

  /// Entry `q` of B has the column of mask entry `m`.
  struct Hit {
    std::size_t q;
    std::size_t m;
  };

  std::size_t longest() const {
    return operands_.plan->size_for(Choice::Stencil, std::min(operands_.limits.mask, StencilCost::longest_mask));
  }

  /// The rows of the line that this one begins.
  std::size_t count_rows(const Row& row) const {
    std::size_t rows = 1;
    while (ahead_.may_take(row, row.index + rows)) ++rows;
    for (std::size_t p = row.a.begin; p < row.a.end && rows > 1; ++p) {
      const std::size_t k = operands_.a.entries[p];
      const bool* const next = operands_.plan->template table<bool>(Choice::Stencil) + k + 1;
      const void* const end = std::memchr(next, 0, std::min(rows - 1, operands_.b.rows - k));
      if (end != nullptr) rows = 1 + (static_cast<const bool*>(end) - next);
    }
    return count_shifts(operands_.mask, row.mask, row.index, count_shifts(operands_.a, row.index, rows));
  }

  /// Returns the list's end.
  const Hit* list_hits(const Row& row, Span b) const {
    const auto* const columns = operands_.b.entries;
    const auto* const mask = row.mask;
    const auto last = mask[row.mask_size - 1];
    Hit* hit = hits_;
    if (row.is_cut) b.begin = first_at_least(columns, b, mask[0]);
    for (std::size_t q = b.begin, m = 0; q < b.end && columns[q] <= last; ++q) {
      while (mask[m] < columns[q]) ++m;
      if (mask[m] != columns[q]) continue;
      is_reached_[m] = true;
      *hit++ = {q, m};
    }
    return hit;
  }

  /// For entry `p` of A, whose row of B has this `length`. Lanes past the last row repeat it.
  void add_hits(const Row& row, std::size_t rows, std::size_t p, std::size_t length, const Hit* end) const {
    const auto semiring = operands_.semiring;
    const auto* const b_values = operands_.b_values;
    for (std::size_t first = 0; first < computed(rows); first += lanes) {
      std::array<typename Operands::AValue, lanes> factors;
      std::array<std::size_t, lanes> starts;
      for (std::size_t l = 0; l < lanes; ++l) {
        const std::size_t r = std::min(first + l, rows - 1);
        factors[l] = Operands::at(operands_.a_values, p + r * row.a.size());
        starts[l] = r * length;
      }
      for (const Hit* hit = hits_; hit != end; ++hit) {
        Value* const sums = sums_ + first * row.mask_size + hit->m * lanes;
        std::array<Value, lanes> next;
        for (std::size_t l = 0; l < lanes; ++l)
          next[l] = semiring.add(sums[l], semiring.multiply(factors[l], Operands::at(b_values, starts[l] + hit->q)));
        for (std::size_t l = 0; l < lanes; ++l) sums[l] = next[l];
      }
    }
  }

  const Operands& operands_;
  RowsAhead<Operands, most> ahead_;
  Hit* hits_;
  Value* sums_;
  bool* is_reached_;
};

}  // namespace MSPGEMM_IMPL_ISA::tuned
}  // namespace mspgemm::impl
