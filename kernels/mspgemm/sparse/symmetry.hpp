#pragma once

// In a symmetric pattern, each entry (i,j) has an image (j,i). Of the two, the one in the longer row leads.

#include <atomic>
#include <mspgemm/simd/hints.hpp>
#include <mspgemm/sparse/pattern.hpp>
#include <mspgemm/support/executor.hpp>

namespace mspgemm::impl {

/// Entries for one thread at a time, in a loop that follows each to another row.
inline constexpr std::size_t image_grain = 4096;

/// The rows that start among the entries of one share, of `image_grain` each.
template <class I>
Span rows_of_share(const Pattern<I>& pattern, std::size_t share) {
  const auto first = [&](std::size_t s) { return first_at_least(pattern.row_map, {0, pattern.rows}, s * image_grain); };
  return {first(share), first(share + 1)};
}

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

/// Whether a square pattern with sorted rows is symmetric. If so, `images`, unless it is null, has the position of each
/// entry's image.
template <class I>
bool find_images(const Executor& executor, const Pattern<I>& pattern, std::uint32_t* images) {
  // No two leading entries have one image, so the pattern is symmetric if they and their images are all that it has.
  std::atomic<std::size_t> paired{0};
  executor.for_each("mspgemm::plan::find_images", divide_up(pattern.size, image_grain), [&](std::size_t share) {
    const Span rows = rows_of_share(pattern, share);
    const auto* const entries = pattern.entries;
    std::size_t count = 0;
    for (std::size_t i = rows.begin; i < rows.end; ++i) {
      for_each_leading(pattern, i, [&](std::size_t p, Span other) {
        if (other.size() == 0) return;
        const std::size_t q =
            first_at_least(entries, {other.begin, other.end - 1}, static_cast<typename I::Ordinal>(i));
        if (static_cast<std::size_t>(entries[q]) != i) return;
        count += q != p ? 2 : 1;
        if (images == nullptr) return;
        images[p] = static_cast<std::uint32_t>(q);
        images[q] = static_cast<std::uint32_t>(p);
      });
    }
    paired += count;
  });
  return paired == pattern.size;
}

}  // namespace mspgemm::impl
