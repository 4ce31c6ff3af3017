#pragma once

#include <atomic>
#include <mspgemm/graph/impl/adjacency.hpp>
#include <vector>

namespace mspgemm::impl {

/// An undirected graph that loses edges, round by round. Its rows are compacted in place, and it knows which edges are
/// in doubt: those that may have lost a triangle. So a round costs the rows around what changed.
class Peeler {
 public:
  struct Round {
    /// The edges in doubt, each once. Its indices are rows of `rows`.
    Adjacency mask;
    /// The current rows of their ends.
    Adjacency rows;
  };

  /// At first every edge is in doubt.
  Peeler(Executor executor, const Adjacency& graph);

  bool has_doubts() const { return !changed_.empty(); }
  Round doubtful_edges();
  /// Removes the edges of the round's `mask` whose count is missing or below `support`.
  void remove_unsupported(const Adjacency& mask, const graph::Matrix<Vertex>& counts, int support);
  Adjacency remainder() const;
  std::size_t edges() const { return edges_; }

 private:
  /// Bits that say what a round meant for a vertex. An edge that goes takes support only from the other sides of its
  /// triangles, whose third corners are among the neighbours of its lesser end.
  enum Loss : std::uint8_t { LostEdge = 1, GreaterEnd = 2, LesserEnd = 4, NearLesserEnd = 8 };

  struct Doomed {
    Vertex v;
    Vertex u;
    bool has_triangles;
  };

  const Vertex* row(Vertex v) const {
    return (entries_.size() != 0 ? entries_.data() : original_.entries) + original_.row_map[v];
  }
  MatrixParts<Adjacency> copy_rows(const std::vector<Vertex>& vertices) const;
  void choose_active();
  unsigned losses(Vertex v) const { return losses_[v].load(std::memory_order_relaxed); }
  void mark(Vertex v, unsigned loss);
  void doom_unsupported(Span rows, const GraphPattern& asked, const GraphPattern& answered, const Vertex* counts,
                        int support);
  void doom_other_ends(const Doomed* edges, std::size_t count, int support);
  void compact(Vertex v, int support);

  Executor executor_;
  Adjacency graph_;
  GraphPattern original_;
  std::size_t edges_ = original_.size / 2;
  /// A copy of the entries, and a flag for each, both made when the first edge goes.
  Array<Vertex> entries_;
  Array<bool> doomed_;
  std::vector<Vertex> degrees_;
  std::vector<Vertex> changed_;
  std::vector<std::atomic<std::uint8_t>> losses_;
  /// The ends of the edges in doubt, ascending, and each one's place in that list or -1.
  std::vector<Vertex> active_;
  std::vector<Vertex> place_;
};

}  // namespace mspgemm::impl
