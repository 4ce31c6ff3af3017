#pragma once

// An accumulator whose rows are short, or that computes several together, has in place of `multiply(row, out)`
//
//   void multiply(Stretch&);    gives the stretch's current row, and any that follow it with the same choice
//
// The row that it is called at is not empty. `Auto` then dispatches once for all of them.

#include <cstring>
#include <mspgemm/accumulators/operands.hpp>

namespace mspgemm::impl {

/// Stands in place of the column of a mask entry that no product reached.
inline constexpr int unreached = -1;

namespace MSPGEMM_IMPL_ISA {

/// Walks over the rows of a task, and keeps their output in order.
template <class Operands>
class Stretch {
 public:
  using Row = typename Operands::Row;
  using Output = typename Operands::Output;
  using Offset = typename Operands::I::Offset;

  /// `ends` gets the end of each row's entries, counted from the start of `room`.
  Stretch(const Operands& operands, const Row& first, const Output& room, Offset* ends)
      : row(first), out(room), operands_(&operands), choices_(operands.plan->choices.data()), ends_(ends) {}

  /// The current row, and where its entries go.
  Row row;
  Output out;

  bool has_ended() const { return row.index == row.rows_end; }
  /// Whether the current row can have no entry.
  bool is_empty() const { return row.a.size() == 0 || (row.mask_size == 0 && !operands_->complement); }
  /// The rows of this task, from the current one on, that have its choice. It looks at no more than `most`.
  std::size_t count_alike(std::size_t most = SIZE_MAX) const {
    const Choice* const first = choices_ + row.index;
    const Choice* const last = first + std::min(most, row.rows_end - row.index);
    const Choice* end = first + 1;
    const std::uint64_t eight = 0x0101010101010101 * index_of(row.choice);
    while (last - end >= 8 && std::memcmp(end, &eight, 8) == 0) end += 8;
    while (end != last && *end == row.choice) ++end;
    return end - first;
  }

  /// Ends the current row, which has written `length` entries, and goes on to the next.
  [[gnu::always_inline]] void give(std::size_t length) {
    end_row(length);
    begin_row();
  }

  /// Gives so many rows, which have one choice, by `multiply(row, out)`.
  template <class Multiply>
  [[gnu::always_inline]] void give_each(std::size_t count, const Multiply& multiply) {
    Stretch own = *this;  // In registers: to the compiler, any store could change the original.
    for (const std::size_t end = row.index + count;; own.find_row()) {
      own.end_row(own.is_empty() ? 0 : multiply(own.row, own.out));
      if (own.row.index == end) break;
    }
    *this = own;
    begin_row();
  }
  /// The same for all that have the current row's choice.
  template <class Multiply>
  [[gnu::always_inline]] void give_alike(const Multiply& multiply) {
    give_each(count_alike(), multiply);
  }

  /// Gives the current row from `sum(m)` and `is_reached(m)`, which it asks for each mask entry in turn.
  template <class Sum, class IsReached>
  [[gnu::always_inline]] void give_sums(const Sum& sum, IsReached is_reached) {
    std::size_t size = 0;
    for (std::size_t m = 0, mask_size = row.mask_size; m < mask_size; ++m) {
      out.columns[size] = row.mask[m];
      out.values[size] = sum(m);
      size += is_reached(m) ? 1 : 0;
    }
    give(size);
  }

  /// The entries of all rows so far.
  std::size_t size() const { return out.values - start_; }

 private:
  [[gnu::always_inline]] void end_row(std::size_t length) {
    if (row.in_place && length != row.mask_size) length = spread(*operands_, row.mask, row.mask_size, out, length);
    out.columns += length;
    stay_in_register(out.columns);
    out.values += length;
    *ends_++ = static_cast<Offset>(size());
    ++row.index;
  }
  [[gnu::always_inline]] void begin_row() {
    if (has_ended()) return;
    row.choice = choices_[row.index];
    find_row();
  }
  [[gnu::always_inline]] void find_row() {
    row.mask += row.mask_size;
    row.mask_size = mask_rows_[row.index + 1] - mask_rows_[row.index];
    row.a = {row.a.end, a_rows_[row.index + 1]};
  }

  /// Moves a row's entries to the places of their columns in the mask, and fills the others.
  [[gnu::noinline]] static std::size_t spread(const Operands& operands, const typename Operands::Ordinal* mask,
                                              std::size_t mask_size, Output out, std::size_t size) {
    const typename Operands::Value zero = operands.semiring.zero();
    for (std::size_t m = mask_size; m > size;) {
      const bool is_reached = mask[--m] == (size != 0 ? out.columns[size - 1] : unreached);
      size -= is_reached ? 1 : 0;
      out.values[m] = is_reached ? out.values[size] : zero;
      if constexpr (!has_exact_zero<typename Operands::Semiring>) out.columns[m] = is_reached ? mask[m] : unreached;
    }
    return mask_size;
  }

  const Operands* operands_;
  const Choice* choices_;
  const Offset* mask_rows_ = operands_->mask.row_map;
  const Offset* a_rows_ = operands_->a.row_map;
  const typename Operands::Value* start_ = out.values;
  Offset* ends_;
};

template <class Accumulator, class Rows, class = void>
inline constexpr bool takes_stretches = false;
template <class Accumulator, class Rows>
inline constexpr bool
    takes_stretches<Accumulator, Rows, decltype(std::declval<Accumulator&>().multiply(std::declval<Rows&>()))> = true;

/// Has an accumulator of either kind give at least the current row.
template <class Accumulator, class Operands>
[[gnu::always_inline]] inline void give_next(Accumulator& accumulator, Stretch<Operands>& rows) {
  if constexpr (takes_stretches<Accumulator, Stretch<Operands>>) {
    accumulator.multiply(rows);
  } else {
    rows.give(accumulator.multiply(rows.row, rows.out));
  }
}

}  // namespace MSPGEMM_IMPL_ISA
}  // namespace mspgemm::impl
