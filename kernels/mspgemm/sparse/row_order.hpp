#pragma once

// Unsorted rows on the host. Short ones are ranked, many at a time in vectors, with no branch on a column or a length.

#include <mspgemm/sparse/pattern.hpp>
#include <optional>

namespace mspgemm::impl {

/// Sorts some rows of a valid pattern into `columns`, and gives each entry's old position in `sources`, unless that is
/// null. Both start at the rows' first entry. Long rows are quicker if it `may_allocate`.
template <class I>
void order_rows(const Pattern<I>& pattern, Span rows, typename I::Ordinal* columns, typename I::Offset* sources,
                bool may_allocate);

/// A valid pattern with its rows sorted, which shares the row map. None if a row has a column twice.
template <class I>
std::optional<Structure<I>> sort_distinct(const Executor& executor, const Pattern<I>& pattern, bool with_sources);

/// Whether one of these rows of a valid pattern has a column twice.
template <class I>
bool has_repeats(const Pattern<I>& pattern, Span rows);

template <class I>
std::size_t longest_row_of(const Executor& executor, const Pattern<I>& pattern);

}  // namespace mspgemm::impl
