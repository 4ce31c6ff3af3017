#pragma once

// The rows of a masked product of a sparse pattern with a dense block of `Count` columns. The block's own pattern and
// the mask are one LaneSet a row, so one instruction tests all columns of a row.

#include <mspgemm/simd/simd.hpp>
#include <mspgemm/sparse/pattern.hpp>

namespace mspgemm::impl::MSPGEMM_IMPL_ISA {

/// Which columns of a row of a dense block hold an entry, or may get one.
using LaneSet = std::uint32_t;

/// Calls `visit(rows, count)` for batches of the listed rows whose set meets `set`.
template <std::size_t Count, class Ordinal, class Visit>
[[gnu::always_inline]] inline void for_each_match(const Ordinal* entries, Span row, const LaneSet* sets, LaneSet set,
                                                  const Visit& visit) {
  static_assert(Count % 8 == 0 && Count != 0 && Count <= 32, "mspgemm: a dense block has 8, 16, 24 or 32 columns");
  constexpr std::size_t batch = 256;
  std::array<std::size_t, batch> rows;
  for (std::size_t q = row.begin; q < row.end;) {
    std::size_t count = 0;
    const std::size_t end = q + batch < row.end ? q + batch : row.end;
#pragma GCC unroll 4
    for (; q < end; ++q) {
      const std::size_t k = rows[count] = entries[q];
      count += (sets[k] & set) != 0 ? 1 : 0;
    }
    if (count != 0) visit(rows.data(), count);
  }
}

/// Adds to `sum`, in the lanes `allowed`, the entries of the rows of `x` that `row` lists. Returns the lanes it hit.
template <std::size_t Count, class Ordinal>
LaneSet pull_lanes(const Ordinal* entries, Span row, LaneSet allowed, const LaneSet* x_lanes, const double* x,
                   double* sum) {
  LaneSet reached = 0;
  for_each_match<Count>(entries, row, x_lanes, allowed, [&](const std::size_t* rows, std::size_t count) {
    std::array<double, Count> sums;
    std::memcpy(sums.data(), sum, sizeof sums);
    for (std::size_t r = 0; r < count; ++r) {
      const LaneSet lanes = x_lanes[rows[r]] & allowed;
      Simd::add_lanes<Count>(sums.data(), x + rows[r] * Count, lanes);
      reached |= lanes;
    }
    std::memcpy(sum, sums.data(), sizeof sums);
  });
  return reached;
}

/// Adds the `lanes` of `term` to each row of `y` that `row` lists, where `allowed` lets it, and tells
/// `reached(index, lanes)`.
template <std::size_t Count, class Ordinal, class Reached>
void push_lanes(const Ordinal* entries, Span row, LaneSet lanes, const double* term, const LaneSet* allowed, double* y,
                const Reached& reached) {
  for_each_match<Count>(entries, row, allowed, lanes, [&](const std::size_t* rows, std::size_t count) {
    for (std::size_t r = 0; r < count; ++r) {
      const LaneSet common = allowed[rows[r]] & lanes;
      Simd::add_lanes<Count>(y + rows[r] * Count, term, common);
      reached(rows[r], common);
    }
  });
}

}  // namespace mspgemm::impl::MSPGEMM_IMPL_ISA
