#pragma once

#include <mspgemm/sparse/pattern.hpp>
#include <mspgemm/support/executor.hpp>

namespace mspgemm::impl {

/// A pattern with sorted rows and no repeats, and where its entries came from.
template <class I>
struct SortedRows {
  OwnedPattern<I> pattern;
  /// Entry p stands for the original entries `sources[groups[p]]` to `sources[groups[p + 1] - 1]`, in their old order.
  Array<typename I::Offset> groups;
  Array<typename I::Offset> sources;

  bool had_repeats() const { return pattern.entries.size() != sources.size(); }

  /// The values of the sorted entries. `value_at` gives an original one, and `add` combines those of a repeated entry.
  template <class ValueAt, class Add, class Value = std::invoke_result_t<ValueAt, std::size_t>>
  Array<Value> gather(const Executor& executor, const ValueAt& value_at, const Add& add) const {
    Array<Value> result("mspgemm::sort::values", pattern.entries.size());
    executor.for_ranges("mspgemm::sort::gather", result.size(), light_grain, [&](std::size_t begin, std::size_t end) {
      for (std::size_t p = begin; p < end; ++p) {
        Value value = value_at(sources[groups[p]]);
        for (std::size_t g = groups[p] + 1; g < groups[p + 1]; ++g) value = add(value, value_at(sources[g]));
        result[p] = value;
      }
    });
    return result;
  }
};

/// Sorts the rows of a valid pattern.
template <class I>
SortedRows<I> sort_rows(const Executor& executor, const Pattern<I>& pattern);

/// The sorted set of the columns that `x` or `y` uses.
template <class I>
Array<typename I::Ordinal> used_columns(const Executor& executor, const Pattern<I>& x, const Pattern<I>& y);

/// The entries of a pattern, each replaced by its position in `columns`.
template <class I>
Array<typename I::Ordinal> renumber_columns(const Executor& executor, const Pattern<I>& pattern,
                                            const Array<typename I::Ordinal>& columns);

}  // namespace mspgemm::impl
