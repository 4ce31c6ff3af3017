#include <algorithm>
#include <cstring>
#include <mspgemm/simd/hints.hpp>
#include <mspgemm/sparse/transpose.hpp>
#include <utility>

namespace mspgemm::impl {
namespace {

// Entries ahead at which the scatter fetches a column's cursor, and half as far the place that it points to.
constexpr std::size_t scatter_lookahead = 32;

// `Size` is a compile-time constant for the usual value sizes, so that their copy is one instruction.
template <class I, class Size>
void scatter(const Pattern<I>& pattern, const std::byte* values, Size size, Span rows, typename I::Offset* cursors,
             const Transpose<I>& result) {
  const auto* const columns = pattern.entries;
  auto* const entries = result.own_entries.data();
  std::byte* const target = result.values.data();
  const std::size_t last = pattern.size - 1;
  for (std::size_t i = rows.begin; i < rows.end; ++i) {
    const Span row = pattern.row(i);
    for (std::size_t p = row.begin; p < row.end; ++p) {
      prefetch(cursors + columns[std::min(p + scatter_lookahead, last)]);
      const std::size_t soon = cursors[columns[std::min(p + scatter_lookahead / 2, last)]];
      prefetch(entries + soon);
      const std::size_t q = cursors[columns[p]]++;
      entries[q] = static_cast<typename I::Ordinal>(i);
      if (size != 0) {
        prefetch(target + soon * size);
        if (values != nullptr) {
          std::memcpy(target + q * size, values + p * size, size);
        } else {
          reinterpret_cast<typename I::Offset*>(target)[q] = static_cast<typename I::Offset>(p);
        }
      }
    }
  }
}

}  // namespace

/// The first half of a counting sort in which each slice of rows has its own cursors: no atomics, and sorted output.
template <class I>
struct ColumnCounts {
  using Offset = typename I::Offset;

  ColumnCounts(const Executor& executor, const Pattern<I>& pattern)
      // The cursors of all slices take no more room than twice the entries.
      : slices(std::clamp<std::size_t>(std::min(2 * pattern.size / (pattern.columns + 1), pattern.size / light_grain),
                                       1, executor.threads())),
        row_map("mspgemm::transpose::row_map", pattern.columns + 1),
        cursors("mspgemm::transpose::cursors", slices * pattern.columns) {
    const std::size_t columns = pattern.columns;
    executor.for_each("mspgemm::transpose::count", slices, [&](std::size_t slice) {
      Offset* const counts = cursors.data() + slice * columns;
      std::fill_n(counts, columns, 0);
      const Span rows = rows_of_share(pattern, slice, slices);
      const Span entries{pattern.row_map[rows.begin], pattern.row_map[rows.end]};
      for (std::size_t p = entries.begin; p < entries.end; ++p) ++counts[pattern.entries[p]];
    });
    Offset* const ends = row_map.data() + 1;
    executor.for_ranges("mspgemm::transpose::total", columns, light_grain, [&](std::size_t begin, std::size_t end) {
      std::fill(ends + begin, ends + end, 0);
      for (Offset* counts = cursors.begin(); counts != cursors.end(); counts += columns) {
        for (std::size_t j = begin; j < end; ++j) ends[j] += std::exchange(counts[j], ends[j]);
      }
    });
    executor.accumulate_sizes(row_map.data(), columns);
  }

  std::size_t slices;
  Array<Offset> row_map;
  /// For each slice and column, the column's entries in the earlier slices.
  Array<Offset> cursors;
};

template <class I>
Array<typename I::Offset> transposed_row_map(const Executor& executor, const Pattern<I>& pattern) {
  return ColumnCounts<I>(executor, pattern).row_map;
}

template <class I>
Transpose<I> transpose(const Executor& executor, const Pattern<I>& pattern, RawValues values) {
  using Offset = typename I::Offset;
  const std::size_t columns = pattern.columns;
  ColumnCounts<I> counts(executor, pattern);
  const Offset* const row_map = counts.row_map.data();
  Transpose<I> result{{{columns, pattern.rows, pattern.size, row_map}, counts.row_map},
                      {"mspgemm::transpose::values", pattern.size, values.size}};
  result.allocate_entries(executor, pattern.size);
  executor.for_each("mspgemm::transpose::scatter", counts.slices, [&](std::size_t slice) {
    Offset* const own = counts.cursors.data() + slice * columns;
    for (std::size_t j = 0; j < columns; ++j) own[j] += row_map[j];
    const Span rows = rows_of_share(pattern, slice, counts.slices);
    const auto run = [&](auto size) {
      scatter(pattern, static_cast<const std::byte*>(values.data), size, rows, own, result);
    };
    if (values.size == 0) return run(std::integral_constant<std::size_t, 0>());
    if (values.size == sizeof(float)) return run(std::integral_constant<std::size_t, sizeof(float)>());
    if (values.size == sizeof(double)) return run(std::integral_constant<std::size_t, sizeof(double)>());
    return run(values.size);
  });
  return result;
}

template <class I>
Structure<I> transpose_with_sources(const Executor& executor, const Pattern<I>& pattern, bool needs_sources) {
  using Offset = typename I::Offset;
  Transpose<I> turned = transpose(executor, pattern, {nullptr, needs_sources ? sizeof(Offset) : 0});
  turned.sources = Array<Offset>(turned.values);
  return turned;
}

MSPGEMM_IMPL_INSTANTIATE(transposed_row_map);
MSPGEMM_IMPL_INSTANTIATE(transpose);
MSPGEMM_IMPL_INSTANTIATE(transpose_with_sources);

}  // namespace mspgemm::impl
