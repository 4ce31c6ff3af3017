#pragma once

// Sorting and transposing the pattern of a matrix, in kernels.

#include <mspgemm/general/loops.hpp>
#include <mspgemm/sparse/pattern.hpp>
#include <mspgemm/sparse/sort_columns.hpp>

namespace mspgemm::impl::MSPGEMM_IMPL_ISA::general {

using Offset = std::uint64_t;

/// A pattern in the space's memory, with those of its arrays that are not the caller's.
template <class Space, class Ordinal>
struct Structure : Pattern<Indices<Ordinal, Offset>> {
  Vector<Space, Offset> own_row_map{};
  Vector<Space, Ordinal> own_entries{};
  /// If it was made from another, its entry p is that one's `sources[p]`. With `groups`, it stands for those from
  /// `sources[groups[p]]` to `sources[groups[p + 1] - 1]`, in their old order.
  Vector<Space, Offset> sources{};
  Vector<Space, Offset> groups{};

  Pattern<Indices<Ordinal, Offset>> view() const { return *this; }

  Offset* hold_row_map(const Vector<Space, Offset>& offsets) {
    own_row_map = offsets;
    this->row_map = offsets.data();
    return offsets.data();
  }
  Ordinal* allocate_entries(std::size_t count) {
    own_entries = {"mspgemm::general::entries", count};
    this->size = count;
    this->entries = own_entries.data();
    return own_entries.data();
  }
};

/// The same pattern with sorted rows and no repeats. Each index of these loops writes only its own row.
template <class Space, class Ordinal>
Structure<Space, Ordinal> sort_rows(const Space& space, const Structure<Space, Ordinal>& unsorted) {
  const auto old = unsorted.view();
  Structure<Space, Ordinal> sorted{old};
  sorted.sources = {"mspgemm::general::sources", old.size};
  const Vector<Space, Offset> spare_room("mspgemm::general::spare", old.size);
  Offset* const sources = sorted.sources.data();
  Offset* const spare = spare_room.data();
  Offset* const row_map = sorted.hold_row_map({"mspgemm::general::row_map", old.rows + 1});
  const auto sort = KOKKOS_LAMBDA(std::size_t i) {
    const Span row = old.row(i);
    for (std::size_t p = row.begin; p < row.end; ++p) sources[p] = p;
    sort_by(sources + row.begin, row.size(), spare + row.begin, [&](Offset p) { return old.entries[p]; });
    row_map[i] = 0;
    for (std::size_t s = row.begin; s < row.end; ++s) {
      if (s == row.begin || old.entries[sources[s]] != old.entries[sources[s - 1]]) spare[row.begin + row_map[i]++] = s;
    }
  };
  for_each(space, "mspgemm::general::sort", old.rows, sort);

  Ordinal* const entries = sorted.allocate_entries(scan(space, row_map, old.rows));
  sorted.groups = {"mspgemm::general::groups", sorted.size + 1};
  Offset* const groups = sorted.groups.data();
  const auto list = KOKKOS_LAMBDA(std::size_t i) {
    for (std::size_t p = row_map[i], g = old.row_map[i]; p < row_map[i + 1]; ++p, ++g) {
      groups[p] = spare[g];
      entries[p] = old.entries[sources[spare[g]]];
    }
  };
  for_each(space, "mspgemm::general::list_sorted", old.rows, list);
  fill(space, groups + sorted.size, 1, Offset{old.size});
  return sorted;
}

template <class Space, class Ordinal>
Structure<Space, Ordinal> transpose(const Space& space, const Structure<Space, Ordinal>& given) {
  const auto old = given.view();
  Structure<Space, Ordinal> turned{{old.columns, old.rows}};
  turned.sources = {"mspgemm::general::sources", old.size};
  const Vector<Space, Offset> all_ranks("mspgemm::general::ranks", old.size);
  const Vector<Space, Ordinal> all_owners("mspgemm::general::owners", old.size);
  Offset* const sources = turned.sources.data();
  Offset* const ranks = all_ranks.data();
  Ordinal* const owners = all_owners.data();
  Offset* const row_map = turned.hold_row_map(zeros(space, "mspgemm::general::row_map", old.columns + 1));
  Ordinal* const entries = turned.allocate_entries(old.size);

  // The atomic gives each entry of a column its own rank, and so its own place below. The sort undoes their order.
  const auto count = KOKKOS_LAMBDA(std::size_t p) {
    ranks[p] = Kokkos::atomic_fetch_add(row_map + old.entries[p], Offset{1});
  };
  for_each(space, "mspgemm::general::count_columns", old.size, count);
  scan(space, row_map, old.columns);
  const auto place = KOKKOS_LAMBDA(std::size_t i) {
    for (std::size_t p = old.row_map[i]; p < old.row_map[i + 1]; ++p) {
      sources[row_map[old.entries[p]] + ranks[p]] = p;
      owners[p] = static_cast<Ordinal>(i);
    }
  };
  for_each(space, "mspgemm::general::place_entries", old.rows, place);
  const auto sort = KOKKOS_LAMBDA(std::size_t j) {
    sort_columns(sources + row_map[j], row_map[j + 1] - row_map[j], ranks + row_map[j]);
    for (std::size_t t = row_map[j]; t < row_map[j + 1]; ++t) entries[t] = owners[sources[t]];
  };
  for_each(space, "mspgemm::general::sort_columns", old.columns, sort);
  return turned;
}

/// The columns that a pattern uses, as one sorted row.
template <class Space, class Ordinal>
Structure<Space, Ordinal> used_columns(const Space& space, Structure<Space, Ordinal> all) {
  all.rows = 1;
  fill(space, all.hold_row_map(zeros(space, "mspgemm::general::row_map", 2)) + 1, 1, Offset{all.size});
  return sort_rows(space, all);
}

/// Gives each column its position in `used`, and all that are not in it the one position after the last.
template <class Space, class Ordinal>
void renumber(const Space& space, Structure<Space, Ordinal>& structure, const Structure<Space, Ordinal>& used) {
  const Structure<Space, Ordinal> before = structure;
  const auto old = before.view();
  const auto kept = used.view();
  Ordinal* const entries = structure.allocate_entries(old.size);
  structure.columns = kept.size + 1;
  const auto look_up = KOKKOS_LAMBDA(std::size_t p) {
    const std::size_t at = first_at_least(kept.entries, Span{0, kept.size}, old.entries[p]);
    entries[p] = static_cast<Ordinal>(at < kept.size && kept.entries[at] == old.entries[p] ? at : kept.size);
  };
  for_each(space, "mspgemm::general::renumber", old.size, look_up);
}

}  // namespace mspgemm::impl::MSPGEMM_IMPL_ISA::general
