#pragma once

#include <algorithm>
#include <mspgemm/memory/scratch_layout.hpp>
#include <mspgemm/sparse/crs_matrix.hpp>
#include <mspgemm/support/keep_bound.hpp>
#include <vector>

namespace mspgemm::impl {

/// Builds the pattern of a CrsMatrix row by row, in parallel, and leaves its values unallocated. `select(i, out)`
/// writes row i to `out`, where it has room for `room(i)` entries and may spill one more, and returns its length. Each
/// range of rows has its own copy of `select`.
template <class Matrix, class Room, class Select>
MatrixParts<Matrix> select_rows(const Executor& executor, std::size_t rows, const Room& room, const Select& select) {
  using Ordinal = typename Matrix::ordinal_type;
  MatrixParts<Matrix> parts;
  parts.allocate_rows(rows);
  auto* const row_map = parts.row_map.data();
  const std::size_t grain = std::clamp<std::size_t>(rows / (32 * executor.threads()), 1, 8 * row_grain);
  // Each range of rows is staged in an array of its own, and those are cut from one block.
  struct Stage {
    std::size_t room;
    Ordinal* entries;
  };
  std::vector<Stage> stages(divide_up(rows, grain));
  executor.for_ranges("mspgemm::select::room", rows, grain, [&](std::size_t first, std::size_t last) {
    std::size_t total = 0;
    for (std::size_t i = first; i < last; ++i) total += room(i);
    stages[first / grain].room = total;
  });
  const auto lay_out = [&](ScratchLayout& layout) {
    for (Stage& stage : stages) stage.entries = layout.take<Ordinal>(stage.room + 1);
  };
  const Buffer block("mspgemm::select::staged", scratch_bytes(lay_out));
  ScratchLayout layout(block.data());
  lay_out(layout);

  executor.for_ranges("mspgemm::select::rows", rows, grain, [&](std::size_t first, std::size_t last) {
    const Stage& stage = stages[first / grain];
    Ordinal* out = stage.entries;
    Select own = select;
    for (std::size_t i = first; i < last; ++i) out += row_map[i + 1] = own(i, out);
    keep_bound("the entries selected from some rows", out - stage.entries, stage.room);
  });
  parts.allocate_entries(executor.accumulate_sizes(row_map, rows));
  executor.for_ranges("mspgemm::select::copy", rows, grain, [&](std::size_t first, std::size_t last) {
    std::copy_n(stages[first / grain].entries, row_map[last] - row_map[first], parts.entries.data() + row_map[first]);
  });
  return parts;
}

}  // namespace mspgemm::impl
