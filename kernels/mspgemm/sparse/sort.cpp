#include <algorithm>
#include <mspgemm/sparse/sort.hpp>
#include <numeric>

namespace mspgemm::impl {

template <class I>
SortedRows<I> sort_rows(const Executor& executor, const Pattern<I>& pattern) {
  using Offset = typename I::Offset;
  SortedRows<I> sorted;
  sorted.pattern.columns = pattern.columns;
  sorted.pattern.row_map = {"mspgemm::sort::row_map", pattern.rows + 1};
  sorted.sources = {"mspgemm::sort::sources", pattern.size};
  Offset* const row_map = sorted.pattern.row_map.data();
  Offset* const sources = sorted.sources.data();
  const auto* entries = pattern.entries;
  const auto starts_group = [&](Span row, std::size_t p) {
    return p == row.begin || entries[sources[p]] != entries[sources[p - 1]];
  };

  executor.for_ranges("mspgemm::sort::rows", pattern.rows, row_grain, [&](std::size_t first, std::size_t last) {
    for (std::size_t i = first; i < last; ++i) {
      const Span row = pattern.row(i);
      std::iota(sources + row.begin, sources + row.end, static_cast<Offset>(row.begin));
      std::sort(sources + row.begin, sources + row.end,
                [&](Offset p, Offset q) { return entries[p] != entries[q] ? entries[p] < entries[q] : p < q; });
      row_map[i + 1] = 0;
      for (std::size_t p = row.begin; p < row.end; ++p) row_map[i + 1] += starts_group(row, p) ? 1 : 0;
    }
  });

  const std::size_t size = executor.accumulate_sizes(row_map, pattern.rows);
  sorted.pattern.entries = {"mspgemm::sort::entries", size};
  sorted.groups = {"mspgemm::sort::groups", size + 1};
  sorted.groups[size] = static_cast<Offset>(pattern.size);
  executor.for_ranges("mspgemm::sort::merge", pattern.rows, row_grain, [&](std::size_t first, std::size_t last) {
    std::size_t next = row_map[first];
    for (std::size_t i = first; i < last; ++i) {
      const Span row = pattern.row(i);
      for (std::size_t p = row.begin; p < row.end; ++p) {
        if (!starts_group(row, p)) continue;
        sorted.groups[next] = static_cast<Offset>(p);
        sorted.pattern.entries[next++] = entries[sources[p]];
      }
    }
  });
  return sorted;
}

template <class I>
Array<typename I::Ordinal> used_columns(const Executor& executor, const Pattern<I>& x, const Pattern<I>& y) {
  const Array<typename I::Ordinal> both("mspgemm::sort::columns", x.size + y.size);
  auto* const middle = both.begin() + x.size;
  executor.for_each("mspgemm::sort::used_columns", 2, [&](std::size_t half) {
    const Pattern<I>& pattern = half == 0 ? x : y;
    auto* const begin = half == 0 ? both.begin() : middle;
    std::sort(begin, std::copy_n(pattern.entries, pattern.size, begin));
  });
  std::inplace_merge(both.begin(), middle, both.end());
  Array<typename I::Ordinal> used("mspgemm::sort::used", std::unique(both.begin(), both.end()) - both.begin());
  std::copy_n(both.begin(), used.size(), used.begin());
  return used;
}

template <class I>
Array<typename I::Ordinal> renumber_columns(const Executor& executor, const Pattern<I>& pattern,
                                            const Array<typename I::Ordinal>& columns) {
  Array<typename I::Ordinal> entries("mspgemm::sort::renumbered", pattern.size);
  executor.for_ranges("mspgemm::sort::renumber", pattern.size, light_grain, [&](std::size_t begin, std::size_t end) {
    const auto place = [&](auto column) { return first_at_least(columns.data(), {0, columns.size()}, column); };
    std::transform(pattern.entries + begin, pattern.entries + end, entries.data() + begin, place);
  });
  return entries;
}

MSPGEMM_IMPL_INSTANTIATE(sort_rows);
MSPGEMM_IMPL_INSTANTIATE(used_columns);
MSPGEMM_IMPL_INSTANTIATE(renumber_columns);

}  // namespace mspgemm::impl
