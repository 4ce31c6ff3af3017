#pragma once

// In a symmetric pattern, each entry (i,j) has an image (j,i). Of the two, the one in the longer row leads.

#include <algorithm>
#include <atomic>
#include <mspgemm/simd/hints.hpp>
#include <mspgemm/sparse/pattern.hpp>
#include <mspgemm/support/executor.hpp>

namespace mspgemm::impl {

/// Entries for one thread at a time, in a loop that follows each to another row.
inline constexpr std::size_t image_grain = 4096;

/// Calls `visit(p, image_row)` for each leading entry of row i, the diagonal's too. Positions must have 32 bits.
template <class I, class Visit>
[[gnu::always_inline]] inline void for_each_leading(const Pattern<I>& pattern, std::size_t i, const Visit& visit) {
  constexpr std::size_t batch = 64;
  const auto* const row_map = pattern.row_map;
  const auto* const entries = pattern.entries;
  const Span row = pattern.row(i);
  const std::uint64_t own = row.size() << 32U | i;
  std::array<std::uint32_t, batch> leading;
  for (std::size_t p = row.begin; p < row.end;) {
    std::size_t count = 0;
    for (const std::size_t end = std::min(p + batch, row.end); p < end; ++p) {
      const std::size_t j = entries[p];
      prefetch(entries + row_map[j]);
      leading[count] = static_cast<std::uint32_t>(p);
      count += (std::uint64_t{row_map[j + 1] - row_map[j]} << 32U | j) <= own ? 1 : 0;
    }
    for (std::size_t n = 0; n < count; ++n) visit(leading[n], pattern.row(entries[leading[n]]));
  }
}

/// For two patterns with the same numbers of rows and entries.
template <class I>
bool are_equal(const Executor& executor, const Pattern<I>& x, const Pattern<I>& y) {
  const auto have_same = [&](const auto* left, const auto* right, std::size_t size) {
    const auto differ = [=](std::size_t begin, std::size_t end) {
      return std::equal(left + begin, left + end, right + begin) ? 0 : 1;
    };
    return left == right || executor.sum("mspgemm::plan::compare", size, light_grain, differ) == 0;
  };
  return have_same(x.row_map, y.row_map, x.rows + 1) && have_same(x.entries, y.entries, x.size);
}

/// Whether a square pattern with sorted rows is symmetric. If so, `images`, unless it is null, has the position of each
/// entry's image.
template <class I>
bool find_images(const Executor& executor, const Pattern<I>& pattern, std::uint32_t* images) {
  // Rows in their order meet the images in each other row in order too, so each slice of rows has a cursor there.
  const std::size_t slices = std::clamp<std::size_t>(
      std::min(2 * pattern.size / (pattern.rows + 1), pattern.size / image_grain), 1, executor.threads());
  const Array<std::uint32_t> cursors("mspgemm::plan::image_cursors", slices * pattern.rows);
  std::atomic<bool> is_symmetric{true};
  executor.for_each("mspgemm::plan::find_images", slices, [&, pattern, images](std::size_t slice) {
    const Span rows = rows_of_share(pattern, slice, slices);
    const auto* const entries = pattern.entries;
    const auto* const ends = pattern.row_map + 1;
    std::uint32_t* const own = cursors.data() + slice * pattern.rows;
    std::copy_n(pattern.row_map, pattern.rows, own);
    for (std::size_t i = rows.begin; i < rows.end; ++i) {
      const auto column = static_cast<typename I::Ordinal>(i);
      for (std::size_t p = pattern.row_map[i], end = ends[i]; p < end; ++p) {
        const std::size_t j = entries[p];
        std::size_t q = own[j];
        if (q == ends[j] || entries[q] != column) {
          q = first_at_least(entries, {q, ends[j]}, column);
          if (q == ends[j] || entries[q] != column) return is_symmetric.store(false);
        }
        own[j] = static_cast<std::uint32_t>(q + 1);
        if (images != nullptr) images[p] = static_cast<std::uint32_t>(q);
      }
    }
  });
  return is_symmetric;
}

}  // namespace mspgemm::impl
