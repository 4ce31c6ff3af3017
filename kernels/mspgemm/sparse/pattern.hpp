#pragma once

#include <Kokkos_Macros.hpp>
#include <algorithm>
#include <array>
#include <mspgemm/memory/buffer.hpp>
#include <mspgemm/simd/hints.hpp>
#include <mspgemm/support/bits.hpp>
#include <mspgemm/support/device_code.hpp>
#include <mspgemm/support/executor.hpp>

namespace mspgemm::impl {

/// The index types that the kernels work in. A caller's types are viewed as, or widened to, one of three pairs.
template <class OrdinalType, class OffsetType>
struct Indices {
  using Ordinal = OrdinalType;
  using Offset = OffsetType;
};
using Index32Offset32 = Indices<std::int32_t, std::uint32_t>;
using Index32Offset64 = Indices<std::int32_t, std::uint64_t>;
using Index64Offset64 = Indices<std::int64_t, std::uint64_t>;

// NOLINTBEGIN(bugprone-macro-parentheses): the argument names a function template, to compile for the three pairs
#define MSPGEMM_IMPL_INSTANTIATE(FUNCTION)                                \
  template decltype(FUNCTION<Index32Offset32>) FUNCTION<Index32Offset32>; \
  template decltype(FUNCTION<Index32Offset64>) FUNCTION<Index32Offset64>; \
  template decltype(FUNCTION<Index64Offset64>) FUNCTION<Index64Offset64>
// NOLINTEND(bugprone-macro-parentheses)

/// A range of positions in a matrix's entries.
struct Span {
  std::size_t begin = 0;
  std::size_t end = 0;
  KOKKOS_INLINE_FUNCTION std::size_t size() const { return end - begin; }
};

template <class Step>
[[gnu::always_inline]] inline void unrolled(Span range, const Step& step) {
  std::size_t q = range.begin;
  for (; q + 4 <= range.end; q += 4) {
    step(q);
    step(q + 1);
    step(q + 2);
    step(q + 3);
  }
  for (std::size_t left = range.size() % 4; left != 0; --left) step(q++);
}

/// The structure of a CSR matrix. It owns nothing.
template <class I>
struct Pattern {
  std::size_t rows = 0;
  std::size_t columns = 0;
  std::size_t size = 0;
  const typename I::Offset* row_map = nullptr;
  const typename I::Ordinal* entries = nullptr;

  KOKKOS_INLINE_FUNCTION Span row(std::size_t i) const { return {row_map[i], row_map[i + 1]}; }
  KOKKOS_INLINE_FUNCTION bool exists() const { return row_map != nullptr; }
  std::size_t bytes() const { return (rows + 1) * sizeof(*row_map) + size * sizeof(*entries); }
};

/// Whether there are so many columns that an array over them would dwarf the entries.
constexpr bool are_mostly_unused(std::size_t columns, std::size_t entries) {
  constexpr std::size_t always_affordable = 65536;
  return columns > 8 * entries + always_affordable;
}

/// The patterns of M .* (A·B). B is there by rows, by columns (`bt`), or both.
template <class I>
struct Patterns {
  Pattern<I> mask;
  Pattern<I> a;
  Pattern<I> b;
  Pattern<I> bt;

  std::size_t b_size() const { return b.exists() ? b.size : bt.size; }
};

/// An array in the memory that these loops run on; see structure.hpp.
template <class T, class Loops>
Array<T> allocate(const Loops& loops, const char* label, std::size_t size) {
  if constexpr (std::is_same_v<Loops, Executor>) {
    return {label, size};
  } else {
    return Array<T>(loops.allocate(label, size, sizeof(T)));
  }
}

/// A pattern, with those of its arrays that are not the caller's.
template <class I>
struct Structure : Pattern<I> {
  Array<typename I::Offset> own_row_map{};
  Array<typename I::Ordinal> own_entries{};
  /// If it was made from another, its entry p is that one's `sources[p]`. With `groups`, it stands for those from
  /// `sources[groups[p]]` to `sources[groups[p + 1] - 1]`, in their old order.
  Array<typename I::Offset> sources{};
  Array<typename I::Offset> groups{};

  const Pattern<I>& pattern() const { return *this; }

  template <class Loops>
  typename I::Offset* allocate_rows(const Loops& loops) {
    own_row_map = allocate<typename I::Offset>(loops, "mspgemm::pattern::row_map", this->rows + 1);
    this->row_map = own_row_map.data();
    return own_row_map.data();
  }
  template <class Loops>
  typename I::Ordinal* allocate_entries(const Loops& loops, std::size_t count) {
    own_entries = allocate<typename I::Ordinal>(loops, "mspgemm::pattern::entries", this->size = count);
    this->entries = own_entries.data();
    return own_entries.data();
  }
};

/// The first position in `range` of the sorted `items` that holds at least `key`. It has no data-dependent branch.
template <class Item, class Key>
KOKKOS_INLINE_FUNCTION std::size_t first_at_least(const Item* items, Span range, Key key) {
  std::size_t at = range.begin;
  std::size_t left = range.size();
  if (left == 0) return at;
  for (; left > 1; left -= left / 2) at = items[at + left / 2 - 1] < key ? at + left / 2 : at;
  return at + (items[at] < key ? 1 : 0);
}

/// For each key, the last of `size` sorted items that is at most that, or else the first. The searches go in step, so
/// that their loads overlap.
template <class Item, std::size_t Count>
[[gnu::always_inline]] inline std::array<const Item*, Count> last_at_most(const Item* items, std::size_t size,
                                                                          const std::array<Item, Count>& keys) {
  std::array<const Item*, Count> found;
  found.fill(items);
  for (; size > 1; size -= size / 2) {
    MSPGEMM_IMPL_UNROLL(8)
    for (std::size_t l = 0; l < Count; ++l)
      found[l] = select(found[l][size / 2] <= keys[l], found[l] + size / 2, found[l]);
  }
  return found;
}

/// Searches the sorted `items[range]`, which must not be empty, for each of `keys[wanted]`. Calls `visit(key_position,
/// item_position)` for those that are there, in order, and returns their number.
template <class Item, class Visit>
[[gnu::always_inline]] inline std::size_t search_for_each(const Item* keys, Span wanted, const Item* items, Span range,
                                                          const Visit& visit) {
  constexpr std::size_t at_once = 4;
  std::size_t count = 0;
  for (std::size_t p = wanted.begin; p < wanted.end; p += at_once) {
    std::array<Item, at_once> some;
    for (std::size_t l = 0; l < at_once; ++l) some[l] = keys[std::min(p + l, wanted.end - 1)];
    const auto found = last_at_most(items + range.begin, range.size(), some);
    std::uint32_t hits = 0;
    for (std::size_t l = 0; l < at_once; ++l) hits |= (*found[l] == some[l] ? 1U : 0U) << l;
    hits &= (1U << std::min(at_once, wanted.end - p)) - 1;
    count += popcount(hits);
    for (; hits != 0; hits &= hits - 1) visit(p + lowest_bit(hits), found[lowest_bit(hits)] - items);
  }
  return count;
}

/// Calls `visit(p, q)`, in order, for the positions at which two sorted lists have the same item. It searches the
/// longer list for the items of the shorter.
template <class Item, class Visit>
void for_each_common(const Item* x, Span x_range, const Item* y, Span y_range, const Visit& visit) {
  if (x_range.size() <= y_range.size()) {
    search_for_each(x, x_range, y, y_range, visit);
  } else {
    search_for_each(y, y_range, x, x_range, [&](std::size_t q, std::size_t p) { visit(p, q); });
  }
}

/// The part of the sorted `entries[range]` that lies in `columns`.
template <class Ordinal>
KOKKOS_INLINE_FUNCTION Span cut(const Ordinal* entries, Span range, Span columns) {
  return {first_at_least(entries, range, static_cast<Ordinal>(columns.begin)),
          first_at_least(entries, range, static_cast<Ordinal>(columns.end))};
}

/// The rows that start in one of `count` equal shares of the entries.
template <class I>
Span rows_of_share(const Pattern<I>& pattern, std::size_t share, std::size_t count) {
  const std::size_t each = divide_up(pattern.size, count);
  const auto first = [&](std::size_t s) { return first_at_least(pattern.row_map, {0, pattern.rows}, s * each); };
  return {first(share), first(share + 1)};
}

/// The row that holds entry `position`.
template <class I>
std::size_t row_of(const Pattern<I>& pattern, std::size_t position) {
  return first_at_least(pattern.row_map, {0, pattern.rows + 1}, position + 1) - 1;
}

}  // namespace mspgemm::impl
