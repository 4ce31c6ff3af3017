#pragma once

// Places that are given as a list of pairs, in any order and with any repeats.

#include <mspgemm/sparse/check.hpp>

namespace mspgemm::impl {

/// A caller's array of 32-bit or 64-bit integers.
struct IndexList {
  template <class Integer>
  IndexList(const Integer* items, std::size_t count) : data(items), size(count), is_wide(sizeof(Integer) == 8) {}

  const void* data;
  std::size_t size;
  bool is_wide;

  std::int64_t operator[](std::size_t n) const {
    using Wide [[gnu::may_alias]] = std::int64_t;
    return is_wide ? static_cast<const Wide*>(data)[n] : static_cast<const std::int32_t*>(data)[n];
  }
};

struct Pairs {
  IndexList rows;
  IndexList columns;

  std::size_t size() const { return rows.size; }
};

/// Throws std::invalid_argument unless the two lists are equally long, and each pair is a place of `matrix`, which has
/// this shape.
void check_pairs(const Pairs& pairs, Shape shape, const char* matrix);

/// The sorted pattern that has the pairs' places.
template <class I>
struct PairPattern : Structure<I> {
  /// Each pair's entry.
  Array<typename I::Offset> positions{};
};

template <class I>
PairPattern<I> pattern_of_pairs(const Executor& executor, const Pairs& pairs, Shape shape);

/// The terms of each pair's sum, in the order of the inner index, as the positions of their factors in A and in B.
struct PairTerms {
  std::vector<std::size_t> starts{0};
  std::vector<std::size_t> in_a;
  std::vector<std::size_t> in_b;
};

/// Reads only the rows that the pairs need, on the calling thread, and needs nothing of Kokkos. The patterns need not
/// have been checked. If B is given in neither form it is dense, and its positions are the inner indices.
///
/// Gives nothing if that would cost more than a whole product, or if it meets a fault or a repeated entry.
template <class I>
std::optional<PairTerms> list_terms(const Patterns<I>& given, const Pairs& pairs);

/// Row i of a pattern that has not been checked; nothing if its ends or its columns are out of range.
template <class I>
std::optional<Span> valid_row(const Pattern<I>& pattern, std::size_t i) {
  using Unsigned = std::make_unsigned_t<typename I::Ordinal>;
  const Span row = pattern.row(i);
  if (row.end < row.begin || row.end > pattern.size) return {};
  Unsigned largest = 0;
  for (std::size_t p = row.begin; p < row.end; ++p)
    largest = std::max(largest, static_cast<Unsigned>(pattern.entries[p]));
  return row.size() == 0 || largest < pattern.columns ? std::optional(row) : std::nullopt;
}

/// Whether the items ascend, and so have no repeats. Unlike std::is_sorted, it is vectorised.
template <class Item>
bool ascend(const Item* items, Span range) {
  Item descents = 0;
  for (std::size_t p = range.begin + 1; p < range.end; ++p) descents |= items[p] <= items[p - 1] ? 1 : 0;
  return descents == 0;
}

}  // namespace mspgemm::impl
