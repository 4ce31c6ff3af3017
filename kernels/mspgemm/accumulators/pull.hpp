#pragma once

#include <mspgemm/accumulators/problem.hpp>
#include <mspgemm/accumulators/ranked_bitmap.hpp>
#include <mspgemm/simd/simd.hpp>

namespace mspgemm::impl {

/// `Inner` with vector intersection: marks the row of A once, and tests each masked column of B against it a vector at
/// a time. A dot product ends as soon as its sum saturates.
template <class Problem>
class Pull {
 public:
  using Value = typename Problem::Value;

  Pull(const Problem& problem, Carver& carver)
      : problem_(problem), bitmap_(carver, problem.plan->uses(Choice::Pull) ? problem.a.columns : 0) {}

  std::size_t multiply(const typename Problem::Row& row, const typename Problem::Output& out) {
    const auto* const a_keys = problem_.a.entries + row.a.begin;
    const BitmapWord* const bits = bitmap_.template mark<!counting>(a_keys, row.a.size());
    const auto bt = problem_.bt;
    const auto* const mask = row.mask;
    constexpr std::size_t ahead = 4;
    const bool fetch = problem_.prefetching && problem_.mask.entries + problem_.mask.size - mask >=
                                                   static_cast<std::ptrdiff_t>(row.mask_size + 2 * ahead);
    std::size_t size = 0;
    for (std::size_t m = 0, mask_size = row.mask_size; m < mask_size; ++m) {
      if (fetch) {
        prefetch(bt.row_map + mask[m + 2 * ahead]);
        const Span soon = bt.row(mask[m + ahead]);
        for (std::size_t quarter = 0; quarter <= (saturates<Semiring> ? 1 : 4); ++quarter) {
          prefetch(bt.entries + soon.begin + std::min(soon.size(), quarter * 16));
        }
      }
      out.columns[size] = mask[m];
      if constexpr (counting) {
        size += count(bits, bt.entries, bt.row(mask[m]), out.values[size]) ? 1 : 0;
      } else {
        size += dot(bits, row.a.begin, mask[m], out.values[size]) ? 1 : 0;
      }
    }
    bitmap_.clear(a_keys, row.a.size());
    return size;
  }

 private:
  using Semiring = typename Problem::Semiring;
  using Ordinal = typename Problem::Ordinal;
  static constexpr bool counting = is_counting<Semiring>;

  bool count(const BitmapWord* bits, const Ordinal* keys, Span column, Value& sum) const {
    const Semiring semiring = problem_.semiring;
    std::uint64_t count = 0;
    probe_columns(bits, keys, column.begin, column.end,
                  [&](std::size_t /*q*/, const Simd::Vector& /*keys*/, Simd::Lanes hits) {
                    count += popcount(Simd::bits(hits));
                    return !is_saturated(semiring, from_count(semiring, count));
                  });
    sum = from_count(semiring, count);
    return count != 0;
  }

  bool dot(const BitmapWord* bits, std::size_t a_begin, Ordinal j, Value& result) const {
    const Semiring& semiring = problem_.semiring;
    const Span column = problem_.bt.row(j);
    Value sum = semiring.zero();
    bool is_set = false;
    probe_columns(bits, problem_.bt.entries, column.begin, column.end,
                  [&](std::size_t first, const Simd::Vector& /*keys*/, Simd::Lanes lanes) {
                    for (std::uint64_t hits = Simd::bits(lanes); hits != 0; hits &= hits - 1) {
                      const std::size_t q = first + lowest_bit(hits);
                      const Ordinal k = problem_.bt.entries[q];
                      sum = semiring.add(
                          sum, semiring.multiply(Problem::at(problem_.a_values, a_begin + bitmap_.position(k)),
                                                 b_value(q, k, j)));
                      is_set = true;
                    }
                    return !is_saturated(semiring, sum);
                  });
    result = sum;
    return is_set;
  }

  /// B(k,j), which is entry `q` of the transpose. If only the pattern was transposed, it is looked up in B.
  typename Problem::BValue b_value(std::size_t q, Ordinal k, Ordinal j) const {
    if (!reads_b<Semiring> || problem_.bt_values != nullptr) return Problem::at(problem_.bt_values, q);
    return Problem::at(problem_.b_values, first_at_least(problem_.b.entries, problem_.b.row(k), j));
  }

  const Problem& problem_;
  RankedBitmap bitmap_;
};

}  // namespace mspgemm::impl
