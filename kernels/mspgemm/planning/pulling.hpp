#pragma once

// The guarantee behind `Auto`: under a plain mask, an entry costs about the shorter of its row of A and its column of
// B. A plan that may pull meets it, by an accumulator that `TakesShorterSide`. The forms of B are chosen from a sample,
// which can miss a few very long rows. So a plan that only pushes is checked here, against exact counts.

#include <mspgemm/planning/forms_of_b.hpp>

namespace mspgemm::impl {

/// The sizes of all rows together, for dot products. `starts` is the row map that B has when transposed.
template <class I>
RowSizes size_all_dots(const Executor& executor, const Patterns<I>& patterns, const typename I::Offset* starts) {
  RowSizes sizes{patterns.mask.size, patterns.a.size, 0, 0, 0, patterns.a.rows};
  sizes.dotted = executor.sum("mspgemm::plan::size_dots", sizes.rows, row_grain, [&](std::size_t i, std::size_t end) {
    return measure_columns(patterns, {i, end}, starts).dotted;
  });
  return sizes;
}

/// Whether dot products would be far quicker than the `cycles` of a plan that pushes every row. `patterns` include the
/// orientation of B that the plan added.
template <class I>
bool is_pushing_too_slow(const Executor& executor, const Patterns<I>& patterns, const CostModel& model, double cycles) {
  // Counting takes about a quarter of the time that transposing does, so this keeps it under 3% of a product.
  constexpr double least_transpositions = 8;
  constexpr double least_gain = 2;
  const auto dot_cycles = [&](const RowSizes& sizes) {
    return least_gain * model.cheapest(sizes, choices_that(TakesShorterSide)).cycles;
  };
  const RowSizes least{patterns.mask.size, patterns.a.size, 0, 0, 0, patterns.a.rows + 1};
  if (cycles < std::max(least_transpositions * model.transposition_cycles(), dot_cycles(least))) return false;
  if (patterns.bt.exists()) return dot_cycles(size_all_dots(executor, patterns, patterns.bt.row_map)) < cycles;
  if (!transpose_fits(patterns.b, 0, model.conditions.tuning)) return false;
  return dot_cycles(size_all_dots(executor, patterns, transposed_row_map(executor, patterns.b).data())) < cycles;
}

}  // namespace mspgemm::impl
