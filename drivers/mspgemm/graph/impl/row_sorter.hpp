#pragma once

#include <mspgemm/graph/impl/adjacency.hpp>
#include <vector>

namespace mspgemm::impl {

/// Sorts one thread's rows of vertices, and drops repeats. No way that it has branches on a comparison.
class RowSorter {
 public:
  explicit RowSorter(std::size_t vertices) : vertices_(vertices) {}

  /// Returns the length of the sorted row, which it writes to `out`. That may be `row` itself, which it may change.
  std::size_t sort(Vertex* row, std::size_t size, Vertex* out);

 private:
  std::size_t sort_by_bitmap(const Vertex* row, std::size_t size, Vertex* out);

  std::size_t vertices_;
  /// A bit for each vertex, and one for each word of those. They are clear between rows.
  std::vector<std::uint64_t> bits_;
  std::vector<std::uint64_t> summary_;
  std::vector<Vertex> spare_;
};

}  // namespace mspgemm::impl
