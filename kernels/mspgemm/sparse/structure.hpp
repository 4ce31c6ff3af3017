#pragma once

// Sorting and renumbering a pattern, and copying its values, for both paths. The `Loops` are an Executor or a
// general::Kernels. Each has `allocate`, `each` and `accumulate_sizes`, and its own `check_pattern` and
// `transpose_with_sources`.

#include <mspgemm/sparse/pattern.hpp>
#include <mspgemm/sparse/sort_columns.hpp>
#include <mspgemm/support/executor.hpp>
#include <mspgemm/support/semiring_traits.hpp>

namespace mspgemm::impl {

/// An index that does not fit becomes the nearest that does, which no check accepts.
template <class Loops, class To, class From>
void convert_indices(const Loops& loops, const From* from, std::size_t size, To* to) {
  using Narrower = std::conditional_t<(sizeof(From) > sizeof(To)), To, From>;
  const From least = std::is_signed_v<From> ? lowest<Narrower> : 0;
  const From most = highest<Narrower>;
  const auto convert = KOKKOS_LAMBDA(std::size_t p) {
    to[p] = static_cast<To>(from[p] <= least ? least : from[p] >= most ? most : from[p]);
  };
  loops.each("mspgemm::operand::convert", size, convert);
}

MSPGEMM_IMPL_BEGIN_ANY_CALLEE

/// A host thread takes a huge page at a time, lest two wait for the same one.
template <class Loops, class T>
void fill(const Loops& loops, T* items, std::size_t size, const T& value) {
  const auto set = KOKKOS_LAMBDA(std::size_t i) { items[i] = value; };
  loops.each("mspgemm::fill", size, set, divide_up(huge_page_bytes, sizeof(T)));
}

/// A valid pattern with its rows sorted, and each repeated column kept once.
template <class Loops, class I>
Structure<I> sort_rows(const Loops& loops, const Pattern<I> old) {
  using Offset = typename I::Offset;
  Structure<I> sorted{old};
  sorted.sources = allocate<Offset>(loops, "mspgemm::sort::sources", old.size);
  const auto spare_room = allocate<Offset>(loops, "mspgemm::sort::spare", old.size);
  Offset* const sources = sorted.sources.data();
  Offset* const spare = spare_room.data();
  Offset* const row_map = sorted.allocate_rows(loops);
  // This leaves in each row of `spare` where its groups of equal columns start.
  const auto sort = KOKKOS_LAMBDA(std::size_t i) {
    const Span row = old.row(i);
    for (std::size_t p = row.begin; p < row.end; ++p) sources[p] = static_cast<Offset>(p);
    sort_by(sources + row.begin, row.size(), spare + row.begin, [&](Offset p) { return old.entries[p]; });
    std::size_t end = row.begin;
    for (std::size_t s = row.begin; s < row.end; ++s) {
      if (s == row.begin || old.entries[sources[s]] != old.entries[sources[s - 1]])
        spare[end++] = static_cast<Offset>(s);
    }
    row_map[i + 1] = static_cast<Offset>(end - row.begin);
  };
  loops.each("mspgemm::sort::rows", old.rows, sort, row_grain);

  auto* const entries = sorted.allocate_entries(loops, loops.accumulate_sizes(row_map, old.rows));
  if (sorted.size != old.size) {
    sorted.groups = allocate<Offset>(loops, "mspgemm::sort::groups", sorted.size + 1);
    fill(loops, sorted.groups.data() + sorted.size, 1, static_cast<Offset>(old.size));
  }
  Offset* const groups = sorted.groups.data();
  const auto list = KOKKOS_LAMBDA(std::size_t i) {
    for (std::size_t p = row_map[i], g = old.row_map[i]; p < row_map[i + 1]; ++p, ++g) {
      if (groups != nullptr) groups[p] = spare[g];
      entries[p] = old.entries[sources[spare[g]]];
    }
  };
  loops.each("mspgemm::sort::list", old.rows, list, row_grain);
  return sorted;
}

/// The places that a sorted pattern lacks. Their number must fit its offsets.
template <class Loops, class I>
Structure<I> complement_of(const Loops& loops, const Pattern<I> old) {
  Structure<I> other{old};
  auto* const row_map = other.allocate_rows(loops);
  auto* const entries = other.allocate_entries(loops, old.rows * old.columns - old.size);
  const auto list = KOKKOS_LAMBDA(std::size_t i) {
    std::size_t p = old.row_map[i];
    std::size_t q = i * old.columns - p;
    row_map[i] = static_cast<typename I::Offset>(q);
    for (std::size_t j = 0; i < old.rows && j < old.columns; ++j) {
      const bool is_stored = p < old.row_map[i + 1] && static_cast<std::size_t>(old.entries[p]) == j;
      is_stored ? void(++p) : void(entries[q++] = static_cast<typename I::Ordinal>(j));
    }
  };
  loops.each("mspgemm::operand::complement", old.rows + 1, list, divide_up(light_grain, old.columns + 1));
  return other;
}

/// Numbers the columns that `x` or `y` uses from 0 on, in their order, and returns the old number of each.
template <class Loops, class I>
Array<typename I::Ordinal> drop_unused_columns(const Loops& loops, Structure<I>& x, Structure<I>& y) {
  using Offset = typename I::Offset;
  Structure<I> both{{1, x.columns}};
  auto* const all = both.allocate_entries(loops, x.size + y.size);
  convert_indices(loops, x.entries, x.size, all);
  convert_indices(loops, y.entries, y.size, all + x.size);
  Offset* const row_map = both.allocate_rows(loops);
  fill(loops, row_map + 1, 1, static_cast<Offset>(both.size));
  loops.accumulate_sizes(row_map, 1);
  const Structure<I> sorted = sort_rows(loops, both.pattern());

  const Pattern<I> used = sorted;
  for (Structure<I>* const structure : {&x, &y}) {
    const Structure<I> before = *structure;
    const auto* const old = before.entries;
    auto* const entries = structure->allocate_entries(loops, before.size);
    structure->columns = used.size;
    const auto look_up = KOKKOS_LAMBDA(std::size_t p) {
      entries[p] = static_cast<typename I::Ordinal>(first_at_least(used.entries, Span{0, used.size}, old[p]));
    };
    loops.each("mspgemm::sort::renumber", before.size, look_up);
  }
  return sorted.own_entries;
}

/// The values of a structure, from the `old` ones of the pattern that it was made from. The semiring adds up those of a
/// repeated entry, so with any they must be of its own type.
template <class Value, class Loops, class I, class Source, class Semiring>
Array<Value> copy_values(const Loops& loops, const Structure<I>& structure, const Source* old,
                         const Semiring& semiring) {
  Array<Value> copy = allocate<Value>(loops, "mspgemm::operand::values", structure.size);
  Value* const values = copy.data();
  const auto* const sources = structure.sources.data();
  const auto* const groups = structure.groups.data();
  const auto gather = KOKKOS_LAMBDA(std::size_t p) {
    const auto at = [&](std::size_t s) {
      return convert_value<Value>(semiring, old[sources != nullptr ? sources[s] : s]);
    };
    Value value = at(groups != nullptr ? groups[p] : p);
    if constexpr (std::is_same_v<Value, typename Semiring::value_type>) {
      if (groups != nullptr) {
        for (std::size_t s = groups[p] + 1; s < groups[p + 1]; ++s) value = semiring.add(value, at(s));
      }
    }
    values[p] = value;
  };
  loops.each("mspgemm::operand::gather", structure.size, gather);
  return copy;
}

MSPGEMM_IMPL_END_ANY_CALLEE

}  // namespace mspgemm::impl
