#pragma once

#include <algorithm>
#include <mspgemm/execution/kokkos_shims.hpp>
#include <mspgemm/memory/fence.hpp>
#include <mspgemm/memory/promise.hpp>
#include <mspgemm/sparse/pattern.hpp>
#include <vector>

namespace mspgemm::impl {

/// Builds the pattern of a CrsMatrix row by row, in parallel, and leaves its values unallocated. `select(i, out)`
/// writes row i to `out`, where it has room for `room(i)` entries and may spill one more, and returns its length.
template <class Matrix, class Room, class Select>
MatrixParts<Matrix> select_rows(const Executor& executor, std::size_t rows, const Room& room, const Select& select) {
  using Ordinal = typename Matrix::ordinal_type;
  MatrixParts<Matrix> parts;
  parts.allocate_rows(rows);
  auto* const row_map = parts.row_map.data();
  const std::size_t grain = std::clamp<std::size_t>(rows / (8 * executor.threads()), 1, 8 * row_grain);
  std::vector<std::size_t> starts(divide_up(rows, grain) + 1);
  constexpr std::size_t spill = 1;
  const std::size_t gap = fence_bytes() / sizeof(Ordinal);
  executor.for_ranges("mspgemm::select::room", rows, grain, [&](std::size_t first, std::size_t last) {
    std::size_t total = spill + gap;
    for (std::size_t i = first; i < last; ++i) total += room(i);
    starts[first / grain + 1] = total;
  });
  const Array<Ordinal> staged("mspgemm::select::staged", accumulate_sizes(starts.data(), starts.size() - 1));
  executor.for_ranges("mspgemm::select::rows", rows, grain, [&](std::size_t first, std::size_t last) {
    Ordinal* const begin = staged.data() + starts[first / grain];
    const std::size_t span = starts[first / grain + 1] - starts[first / grain];
    fence_in(begin, span * sizeof(Ordinal), begin, (span - gap) * sizeof(Ordinal));
    Ordinal* out = begin;
    for (std::size_t i = first; i < last; ++i) out += row_map[i + 1] = select(i, out);
    keep_bound("the entries selected from some rows", out - begin, span - gap - spill);
  });
  parts.allocate_entries(accumulate_sizes(row_map, rows));
  executor.for_ranges("mspgemm::select::copy", rows, grain, [&](std::size_t first, std::size_t last) {
    std::copy_n(staged.data() + starts[first / grain], row_map[last] - row_map[first],
                parts.entries.data() + row_map[first]);
  });
  return parts;
}

}  // namespace mspgemm::impl
