#pragma once

// The rows of a masked product of a sparse pattern with a dense block of `Count` columns. The block's own pattern and
// the mask are one LaneSet a row, so one instruction tests all columns of a row.

#include <algorithm>
#include <mspgemm/simd/simd.hpp>
#include <mspgemm/sparse/pattern.hpp>
#include <mspgemm/support/device_code.hpp>
#include <utility>

namespace mspgemm::impl::MSPGEMM_IMPL_ISA {

/// Which columns of a row of a dense block hold an entry, or may get one.
using LaneSet = std::uint32_t;

inline constexpr std::size_t match_batch = 256;

/// Lists those of the `entries` in `range` whose set meets `set`, and returns the list's end.
template <class Ordinal>
[[gnu::always_inline]] inline Ordinal* list_matches(const Ordinal* entries, Span range, const LaneSet* sets,
                                                    LaneSet set, Ordinal* list) {
  MSPGEMM_IMPL_UNROLL(4)
  for (std::size_t q = range.begin; q < range.end; ++q) list += (sets[*list = entries[q]] & set) != 0 ? 1 : 0;
  return list;
}

/// The same, and lists their places in `entries` too.
template <class Ordinal>
[[gnu::always_inline]] inline Ordinal* list_matches(const Ordinal* entries, Span range, const LaneSet* sets,
                                                    LaneSet set, Ordinal* list, std::size_t* places) {
  std::size_t count = 0;
  MSPGEMM_IMPL_UNROLL(4)
  for (std::size_t q = range.begin; q < range.end; ++q)
    count += (sets[list[count] = entries[places[count] = q]] & set) != 0 ? 1 : 0;
  return list + count;
}

/// For each n below `count`, `at(n)` gives a row of `a` and its allowed lanes. Adds to those of `y` the entries of the
/// rows of `x` that it lists, and tells `reached(index, lanes)`. The rows of `x` lie far apart, and a row of `a`
/// matches few. So the matches of many are listed first, and then fetched ahead. Unless `each_term` is null,
/// it is told of each as `(n, place in a, values)`.
template <std::size_t Count, class I, class At, class Reached, class EachTerm>
void pull_lanes(const Pattern<I>& a, std::size_t count, const At& at, const LaneSet* x_lanes, const double* x,
                double* y, const Reached& reached, [[maybe_unused]] const EachTerm& each_term) {
  static_assert(Count % 8 == 0 && Count != 0 && Count <= 32, "mspgemm: a dense block has 8, 16, 24 or 32 columns");
  constexpr std::size_t ahead = 8;
  constexpr std::size_t most_parts = 64;
  constexpr bool tells_terms = !std::is_null_pointer_v<EachTerm>;
  /// A row, or as much of it as one batch takes.
  struct Part {
    std::size_t number;
    std::size_t row;
    LaneSet allowed;
    bool ends_row;
    const typename I::Ordinal* end;
  };
  std::array<Part, most_parts> parts;
  std::array<typename I::Ordinal, 2 * match_batch + ahead> matches;
  [[maybe_unused]] std::array<std::size_t, tells_terms ? 2 * match_batch : 0> places;
  const auto fetch = [x](std::size_t k) {
    for (std::size_t l = 0; l < Count; l += cache_line_bytes / sizeof(double)) prefetch(x + k * Count + l);
  };
  Part open{};
  Span rest;
  LaneSet hit = 0;
  for (std::size_t n = 0; n < count || rest.size() != 0;) {
    std::size_t listed = 0;
    auto* end = matches.data();
    while (listed < most_parts && end <= matches.data() + match_batch && (n < count || rest.size() != 0)) {
      if (rest.size() == 0) {
        const auto [i, bits] = at(n++);
        if (bits == 0) continue;
        open = {n - 1, static_cast<std::size_t>(i), bits, false, nullptr};
        rest = a.row(open.row);
      }
      const Span taken{rest.begin, std::min(rest.end, rest.begin + match_batch)};
      if constexpr (tells_terms) {
        end = list_matches(a.entries, taken, x_lanes, open.allowed, end, &places[end - matches.data()]);
      } else {
        end = list_matches(a.entries, taken, x_lanes, open.allowed, end);
      }
      rest.begin = taken.end;
      parts[listed++] = {open.number, open.row, open.allowed, rest.size() == 0, end};
    }
    std::fill_n(end, ahead, 0);
    std::for_each_n(matches.begin(), ahead, fetch);

    const auto* match = matches.data();
    for (std::size_t p = 0; p < listed; ++p) {
      const Part part = parts[p];
      if (match != part.end) {
        std::array<double, Count> sums;
        std::memcpy(sums.data(), y + part.row * Count, sizeof sums);
        for (; match != part.end; ++match) {
          fetch(match[ahead]);
          const LaneSet lanes = x_lanes[*match] & part.allowed;
          const double* const term = x + static_cast<std::size_t>(*match) * Count;
          Simd::add_lanes<Count>(sums.data(), term, lanes);
          if constexpr (tells_terms) {
            std::array<double, Count> own{};
            Simd::add_lanes<Count>(own.data(), term, lanes);
            each_term(part.number, places[match - matches.data()], own);
          }
          hit |= lanes;
        }
        std::memcpy(y + part.row * Count, sums.data(), sizeof sums);
      }
      if (part.ends_row) reached(static_cast<typename I::Ordinal>(part.row), std::exchange(hit, 0));
    }
  }
}

/// Adds the `lanes` of `term` to each row of `y` that `row` lists, where `allowed` lets it, and tells
/// `reached(index, lanes)`.
template <std::size_t Count, class Ordinal, class Reached>
void push_lanes(const Ordinal* entries, Span row, LaneSet lanes, const double* term, const LaneSet* allowed, double* y,
                const Reached& reached) {
  std::array<Ordinal, match_batch> matches;
  for (std::size_t q = row.begin; q < row.end; q += match_batch) {
    const Ordinal* const end =
        list_matches(entries, {q, std::min(q + match_batch, row.end)}, allowed, lanes, matches.data());
    for (const Ordinal* match = matches.data(); match != end; ++match) {
      const std::size_t i = *match;
      const LaneSet common = allowed[i] & lanes;
      Simd::add_lanes<Count>(y + i * Count, term, common);
      reached(i, common);
    }
  }
}

}  // namespace mspgemm::impl::MSPGEMM_IMPL_ISA
