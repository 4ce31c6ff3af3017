#pragma once

#include <mspgemm/graph/impl/adjacency.hpp>
#include <mspgemm/simd/hints.hpp>
#include <vector>

namespace mspgemm::impl {

/// Sorts pairs of vertices into a square pattern without repeats. The pairs are first dealt into buckets of
/// neighbouring rows, and each bucket is then sorted in the cache, by rows and then within them.
class Assembler {
 public:
  /// `list(begin, end, add)` calls `add(row, column)` for the pairs of the items from `begin` to `end`, of `items`.
  /// It is called twice for each range. `pairs` is an estimate of their number.
  template <class List>
  static MatrixParts<Adjacency> assemble(const Executor& executor, std::size_t vertices, std::size_t items,
                                         std::size_t pairs, const List& list) {
    Assembler self(executor, vertices, items, pairs);
    const unsigned shift = self.bucket_shift_;
    executor.for_ranges("mspgemm::graph::count_pairs", items, self.grain_, [&](std::size_t begin, std::size_t end) {
      std::size_t* const counts = self.cursors(begin);
      list(begin, end, [=](Vertex row, Vertex /*column*/) { ++counts[row >> shift]; });
    });
    Arc* const arcs = self.allocate_arcs();
    executor.for_ranges("mspgemm::graph::deal_pairs", items, self.grain_, [&](std::size_t begin, std::size_t end) {
      std::size_t* const cursors = self.cursors(begin);
      list(begin, end, [=](Vertex row, Vertex column) {
        Arc* const arc = arcs + cursors[row >> shift]++;
        prefetch(arc + cache_line_bytes / sizeof(Arc));
        *arc = {row, column};
      });
    });
    return self.sort_buckets(executor);
  }

 private:
  Assembler(const Executor& executor, std::size_t vertices, std::size_t items, std::size_t pairs);

  std::size_t* cursors(std::size_t first_item) { return cursors_.data() + first_item / grain_ * buckets_; }
  Arc* allocate_arcs();
  MatrixParts<Adjacency> sort_buckets(const Executor& executor) const;

  std::size_t vertices_;
  unsigned bucket_shift_;
  std::size_t buckets_;
  std::size_t grain_;
  std::vector<std::size_t> cursors_;
  std::vector<std::size_t> bucket_starts_;
  Array<Arc> arcs_;
};

/// The graph with vertex v renamed `rank[v]`, among the first `kept` ranks. With `lower_only`, only the entries below
/// the diagonal.
MatrixParts<Adjacency> relabel(const Executor& executor, const GraphPattern& graph, const std::vector<Vertex>& rank,
                               std::size_t kept, bool lower_only);

}  // namespace mspgemm::impl
