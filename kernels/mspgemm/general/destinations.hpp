#pragma once

// Where finished rows go. Each has
//
//   void take(lanes, row, out, size) const;    takes the `size` entries in `out`: a row, or the next piece of one
//   bool wants_order() const;                  whether they must be sorted
//
// A row belongs to one thread, or to one team whose threads bring their pieces in turn. So no two threads write to a
// row's places at once.

#include <mspgemm/accumulators/operands.hpp>

namespace mspgemm::impl::MSPGEMM_IMPL_ISA::general {

/// Adds to each row's size. With `columns`, it also stores the row from `starts[i]` on, and with `values` those too.
template <class Ordinal, class Value>
struct StoredRows {
  static constexpr bool is_callers = false;
  std::uint64_t* sizes;
  const std::uint64_t* starts = nullptr;
  Ordinal* columns = nullptr;
  Value* values = nullptr;

  KOKKOS_INLINE_FUNCTION bool wants_order() const { return columns != nullptr; }

  template <class Lanes>
  KOKKOS_INLINE_FUNCTION void take(const Lanes& lanes, const Row<Ordinal>& row, const Output<Ordinal, Value>& out,
                                   std::size_t size) const {
    if (columns != nullptr) {
      const std::size_t first = starts[row.index] + sizes[row.index];
      lanes.each(size, [&](std::size_t e) { columns[first + e] = out.columns[e]; });
      if (values != nullptr) lanes.each(size, [&](std::size_t e) { values[first + e] = out.values[e]; });
    }
    lanes.once([&] { sizes[row.index] += size; });
  }
};

/// One lane adds from left to right, so that neither the lanes nor the pieces affect the rounding.
template <class Semiring>
struct RowSums {
  using Value = typename Semiring::value_type;
  static constexpr bool is_callers = false;
  Semiring semiring;
  Value* sums;

  KOKKOS_INLINE_FUNCTION bool wants_order() const { return true; }

  template <class Lanes, class Ordinal>
  KOKKOS_INLINE_FUNCTION void take(const Lanes& lanes, const Row<Ordinal>& row, const Output<Ordinal, Value>& out,
                                   std::size_t size) const {
    lanes.once([&] {
      Value sum = sums[row.index];
      for (std::size_t e = 0; e < size; ++e) sum = semiring.add(sum, out.values[e]);
      sums[row.index] = sum;
    });
  }
};

/// The values of a caller's matrix whose pattern is the mask. Each lane updates other entries of it.
template <class Ordinal, class Value, class Rule>
struct UpdatedValues {
  static constexpr bool is_callers = true;
  Rule rule;
  Value* values;
  const Ordinal* mask_entries;
  /// If the mask is a sorted copy, where each of its entries is in the matrix.
  const std::uint64_t* places;

  KOKKOS_INLINE_FUNCTION bool wants_order() const { return true; }

  template <class Lanes>
  KOKKOS_INLINE_FUNCTION void take(const Lanes& lanes, const Row<Ordinal>& row, const Output<Ordinal, Value>& out,
                                   std::size_t size) const {
    const std::size_t first = row.mask - mask_entries;
    lanes.each(row.mask_size, [&](std::size_t m) {
      const std::size_t e = size == row.mask_size ? m : first_at_least(out.columns, Span{0, size}, row.mask[m]);
      const bool is_reached = e < size && out.columns[e] == row.mask[m];
      rule.apply(values[places != nullptr ? places[first + m] : first + m], is_reached ? out.values + e : nullptr);
    });
  }
};

}  // namespace mspgemm::impl::MSPGEMM_IMPL_ISA::general
