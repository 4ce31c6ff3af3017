#pragma once

#include <algorithm>
#include <mspgemm/accumulators/dense.hpp>
#include <mspgemm/accumulators/ranked_bitmap.hpp>
#include <mspgemm/simd/simd.hpp>

namespace mspgemm::impl {

/// Tests a vector of B's columns at a time against a bitmap of the mask, queues the hits without a branch, and adds
/// them later into slots that lie side by side, as MCA's do. It reads B's values only where the mask allows.
template <class Problem>
class Filter {
 public:
  using Row = typename Problem::Row;

  Filter(const Problem& problem, Carver& carver)
      : problem_(problem),
        bitmap_(carver, problem.plan->uses(Choice::Filter) ? problem.mask.columns : 0),
        present_(carver.take<Present>(problem.limits.mask)),
        queue_(carver.take<std::uint32_t>(queue_size + Simd::width)),
        queue_a_(carver.take<std::uint32_t>(queue_size + Simd::width)) {}

  std::size_t multiply(const Row& row, const typename Problem::Output& out) {
    const auto semiring = problem_.semiring;
    Present* const present = present_;
    const std::size_t mask_size = row.mask_size;
    std::fill_n(out.values, mask_size, semiring.zero());
    std::fill_n(present, mask_size, Present::No);
    const auto enqueue = [&](std::size_t at, std::size_t p, std::size_t offset, const Simd::Vector& /*keys*/,
                             Simd::Lanes hits) {
      Simd::compress(queue_ + at, Simd::counting_from(static_cast<std::int32_t>(offset)), hits);
      Simd::store(queue_a_ + at, Simd::splat(static_cast<std::int32_t>(p - row.a.begin)));
    };
    scan(row, enqueue, [&](std::size_t at) {
      const std::size_t p = row.a.begin + queue_a_[at];
      const std::size_t q = problem_.b_starts[problem_.a.entries[p]] + queue_[at];
      const std::size_t slot = bitmap_.position(problem_.b.entries[q]);
      out.values[slot] = semiring.add(out.values[slot], problem_.product(p, q));
      present[slot] = Present::Yes;
    });

    std::size_t size = 0;
    for (std::size_t m = 0; m < mask_size; ++m) {
      out.columns[size] = row.mask[m];
      out.values[size] = out.values[m];
      size += static_cast<std::size_t>(present[m]);
    }
    return size;
  }

  /// Adds each mask entry's number of products to `counts`.
  void count(const Row& row, std::uint32_t* counts) {
    std::uint32_t* const queue = queue_;
    const auto enqueue = [queue](std::size_t at, std::size_t /*p*/, std::size_t /*offset*/, const Simd::Vector& keys,
                                 Simd::Lanes hits) { Simd::compress(queue + at, keys, hits); };
    scan(row, enqueue, [&](std::size_t at) { ++counts[bitmap_.position(queue[at])]; });
  }

  /// The number of products that the mask allows.
  std::uint64_t total(const Row& row) {
    const BitmapWord* const bits = bitmap_.template mark<false>(row.mask, row.mask_size);
    const auto* const columns = problem_.b.entries;
    std::uint64_t total = 0;
    problem_.for_each_b_row(row, [&](std::size_t /*p*/, Span b) {
      probe_columns(bits, columns, b.begin, b.end,
                    [&](std::size_t /*q*/, const Simd::Vector& /*keys*/, Simd::Lanes hits) {
                      total += popcount(Simd::bits(hits));
                      return true;
                    });
    });
    bitmap_.clear(row.mask, row.mask_size);
    return total;
  }

 private:
  static constexpr std::size_t queue_size = 512;

  template <class Enqueue, class Add>
  [[gnu::always_inline]] void scan(const Row& row, const Enqueue& enqueue, const Add& add) {
    const BitmapWord* const bits = bitmap_.template mark<true>(row.mask, row.mask_size);
    const auto* const columns = problem_.b.entries;
    std::size_t queued = 0;
    const auto drain = [&] {
      for (std::size_t at = 0; at < queued; ++at) add(at);
      queued = 0;
    };
    problem_.for_each_b_row(row, [&](std::size_t p, Span b) {
      const std::size_t start = problem_.b_starts[problem_.a.entries[p]];
      probe_columns(bits, columns, b.begin, b.end, [&](std::size_t q, const Simd::Vector& keys, Simd::Lanes hits) {
        enqueue(queued, p, q - start, keys, hits);
        queued += popcount(Simd::bits(hits));
        if (queued >= queue_size) drain();
        return true;
      });
    });
    drain();
    bitmap_.clear(row.mask, row.mask_size);
  }

  const Problem& problem_;
  RankedBitmap bitmap_;
  Present* present_;
  /// For each hit: its column, or its place in its row of B and the place of its entry in the row of A.
  std::uint32_t* queue_;
  std::uint32_t* queue_a_;
};

}  // namespace mspgemm::impl
