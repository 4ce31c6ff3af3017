#pragma once

#include <mspgemm/graph/impl/adjacency.hpp>
#include <mspgemm/simd/hints.hpp>
#include <vector>

namespace mspgemm::impl {

/// Sorts pairs of vertices into a square pattern without repeats. The pairs are first dealt into buckets of
/// neighbouring rows, and each bucket is then radix-sorted in the cache.
class Assembler {
 public:
  /// `list(begin, end, add)` calls `add(row, column)` for the pairs of the items from `begin` to `end`, of `items`.
  /// It is called twice for each range. `pairs` is an estimate of their number.
  template <class List>
  static MatrixParts<Adjacency> assemble(const Executor& executor, std::size_t vertices, std::size_t items,
                                         std::size_t pairs, const List& list) {
    Assembler self(executor, vertices, items, pairs);
    const unsigned shift = self.bucket_shift_;
    const unsigned column_bits = self.column_bits_;
    executor.for_ranges("mspgemm::graph::count_pairs", items, self.grain_, [&](std::size_t begin, std::size_t end) {
      std::size_t* const counts = self.cursors(begin);
      list(begin, end, [=](std::uint64_t row, std::uint64_t /*column*/) { ++counts[row >> shift]; });
    });
    std::uint64_t* const keys = self.allocate_keys();
    executor.for_ranges("mspgemm::graph::deal_pairs", items, self.grain_, [&](std::size_t begin, std::size_t end) {
      std::size_t* const cursors = self.cursors(begin);
      list(begin, end, [=](std::uint64_t row, std::uint64_t column) {
        std::uint64_t* const key = keys + cursors[row >> shift]++;
        prefetch_next_line(key);
        *key = row << column_bits | column;
      });
    });
    return self.sort_buckets(executor);
  }

 private:
  Assembler(const Executor& executor, std::size_t vertices, std::size_t items, std::size_t pairs);

  static void prefetch_next_line(const std::uint64_t* key) { prefetch(key + cache_line_bytes / sizeof *key); }
  std::size_t* cursors(std::size_t first_item) { return cursors_.data() + first_item / grain_ * buckets_; }
  std::uint64_t* allocate_keys();
  MatrixParts<Adjacency> sort_buckets(const Executor& executor) const;

  std::size_t vertices_;
  unsigned column_bits_;
  unsigned bucket_shift_;
  std::size_t buckets_;
  std::size_t grain_;
  std::vector<std::size_t> cursors_;
  std::vector<std::size_t> bucket_starts_;
  Array<std::uint64_t> keys_;
};

/// The graph with vertex v renamed `rank[v]`. With `lower_only`, only the entries below the diagonal.
MatrixParts<Adjacency> relabel(const Executor& executor, const GraphPattern& graph, const std::vector<Vertex>& rank,
                               bool lower_only);

}  // namespace mspgemm::impl
