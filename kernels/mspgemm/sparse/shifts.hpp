#pragma once

// Along a line of a structured grid, each row is a shift of the one before: it has the same columns, each plus one.

#include <algorithm>
#include <mspgemm/sparse/pattern.hpp>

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

}  // namespace mspgemm::impl
