#pragma once

#include <mspgemm/accumulators/operands.hpp>

namespace mspgemm::impl::MSPGEMM_IMPL_ISA::tuned {

/// Lets an accumulator compute several rows at once. It writes them all where the worker will look for them, and when
/// it is then asked for the later ones, has only their lengths to give.
template <class Operands, std::size_t MostRows>
class RowsAhead {
 public:
  using Row = typename Operands::Row;

  explicit RowsAhead(const Operands& operands) : operands_(operands) {}

  bool has(const Row& row) const { return row.index - first_ - 1 < later_; }
  std::size_t length(const Row& row) const { return lengths_[row.index - first_]; }

  /// Whether row i may be computed with `row` and all between them. Another accumulator would write over it.
  bool may_take(const Row& row, std::size_t i) const {
    return i < row.rows_end && i - row.index < MostRows && operands_.plan->choices[i] == row.choice;
  }

  /// Writes `count` rows from `row` on, and returns the first one's length. It asks `sum(r, m)` and `is_reached(r, m)`
  /// for each mask entry in turn; but if rows may be padded, `out` must have their values already.
  template <class Sum, class IsReached>
  [[gnu::always_inline]] std::size_t write(const Row& row, std::size_t count, typename Operands::Output out,
                                           const Sum& sum, IsReached is_reached) {
    const auto* mask = row.mask;
    for (std::size_t r = 0; r < count; ++r) {
      const std::size_t mask_size = r == 0 ? row.mask_size : operands_.mask.row(row.index + r).size();
      std::size_t size = Operands::may_pad(row) ? mask_size : 0;
      for (std::size_t m = size; m < mask_size; ++m) {
        out.columns[size] = mask[m];
        out.values[size] = sum(r, m);
        size += is_reached(r, m) ? 1 : 0;
      }
      lengths_[r] = size;
      const std::size_t room = row.in_place ? mask_size : size;
      out = {out.columns + room, out.values + room};
      mask += mask_size;
    }
    first_ = row.index;
    later_ = count - 1;
    return lengths_[0];
  }

 private:
  const Operands& operands_;
  std::size_t first_ = 0;
  std::size_t later_ = 0;
  std::array<std::size_t, MostRows> lengths_;
};

}  // namespace mspgemm::impl::MSPGEMM_IMPL_ISA::tuned
