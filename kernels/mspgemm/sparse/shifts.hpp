#pragma once

// Along a line of a structured grid, each row is a shift of the one before: it has the same columns, each plus one.

#include <algorithm>
#include <mspgemm/sparse/pattern.hpp>
#include <mspgemm/support/executor.hpp>

namespace mspgemm::impl {

/// How many rows from `first` on, at most `most`, have its length and are each a shift of the one before. The first is
/// always counted. `columns` are the entries from its start on.
template <class I>
std::size_t count_shifts(const Pattern<I>& pattern, const typename I::Ordinal* columns, std::size_t first,
                         std::size_t most) {
  constexpr std::size_t at_once = 32;
  const std::size_t length = pattern.row(first).size();
  std::size_t rows = 1;
  while (rows < most && pattern.row(first + rows).size() == length) ++rows;
  const auto fault = [&](std::size_t e) { return (columns[e + length] - columns[e]) ^ 1; };
  const std::size_t size = (rows - 1) * length;
  std::size_t e = 0;
  for (; e + at_once <= size; e += at_once) {
    typename I::Ordinal faults = 0;
    for (std::size_t l = 0; l < at_once; ++l) faults |= fault(e + l);
    if (faults != 0) break;
  }
  while (e < size && fault(e) == 0) ++e;
  return e == size ? rows : 1 + e / length;
}

template <class I>
std::size_t count_shifts(const Pattern<I>& pattern, std::size_t first, std::size_t most) {
  return count_shifts(pattern, pattern.entries + pattern.row_map[first], first, most);
}

/// Whether each row is a shift of the one before, and false after the last.
template <class I>
Array<bool> mark_shifts(const Executor& executor, const Pattern<I>& b) {
  // Lengths are compared before columns, so a bound keeps rows that have only their length in common from costing more.
  constexpr std::size_t most_rows = 32;
  Array<bool> is_shift("mspgemm::plan::is_shift", b.rows + 1);
  is_shift[0] = false;
  executor.for_ranges("mspgemm::plan::find_shifts", b.rows, 4 * row_grain, [&](std::size_t first, std::size_t last) {
    std::fill(is_shift.data() + first + 1, is_shift.data() + last + 1, false);
    for (std::size_t k = first, end = std::min(last + 1, b.rows); k + 1 < end;) {
      const std::size_t shifts = count_shifts(b, k, std::min(most_rows + 1, end - k)) - 1;
      std::fill_n(is_shift.data() + k + 1, shifts, true);
      k += shifts == most_rows ? shifts : shifts + 1;
    }
  });
  return is_shift;
}

}  // namespace mspgemm::impl
