#pragma once

// A graph as the searches from many sources see it.

#include <mspgemm/graph/impl/search_order.hpp>

namespace mspgemm::impl {

/// How many sources and targets a vertex stands for in the searches: itself, and the trees that were folded into it.
struct Stake {
  Vertex sources = 0;
  Vertex targets = 1;
};

/// What gets a score for lying on a path.
enum class Credit {
  InnerVertices,
  /// The ends too.
  AllVertices,
  Edges,
  /// As in NetworkX's edge_betweenness_centrality_subset: the paths that pass a vertex which is no target are divided
  /// evenly among the edges by which shortest paths enter it, and not by the numbers of those paths.
  EdgesEvenly
};

/// What is left of a graph for the searches to do, in the order that suits them.
struct Core {
  /// Relabelling costs about as much as a few searches, and so is left out for fewer sources than this.
  static constexpr std::size_t least_sources = 64;

  /// The whole graph as it is.
  Core(const graph::Graph& graph, const std::vector<Vertex>& sources);

  /// Keeps the first vertices of an order, under their places in it.
  void relabel(const Executor& executor, const std::vector<Vertex>& order, std::size_t kept);

  GraphPattern pattern() const { return pattern_of(out); }
  bool credits_edges() const { return credit >= Credit::Edges; }
  /// The sources that have out-edges. The others reach nothing.
  std::vector<Vertex> starts() const;
  /// Where an entry of `out` is in the whole graph.
  std::size_t whole_entry(std::size_t p) const { return entries.size() != 0 ? entries[p] : p; }

  Adjacency out;
  /// One for each entry, or none if paths are counted in hops.
  graph::Vector<double> lengths;
  /// Each vertex's place in the whole graph, and its stake.
  std::vector<Vertex> vertices;
  std::vector<Stake> stakes;
  Array<std::size_t> entries;

  Credit credit = Credit::InnerVertices;
  /// Lengths that differ by at most this share are equal.
  double tolerance = 0;
  /// Whether lengths may be added up in another order than along a path. That takes an undirected graph.
  bool may_fold;
};

/// Throws std::invalid_argument for one that is repeated or is no vertex. `role` names them in the message.
void check_vertices(const graph::Graph& graph, const std::vector<Vertex>& vertices, const char* role);

}  // namespace mspgemm::impl
