#pragma once

#include <mspgemm/graph/graph.hpp>
#include <mspgemm/sparse/crs_matrix.hpp>
#include <optional>
#include <vector>

namespace mspgemm::impl {

using graph::Vertex;
using Adjacency = graph::Matrix<std::int8_t>;
using GraphPattern = Pattern<Index32Offset64>;

/// An edge between vertices, as opposed to ids.
struct Arc {
  Vertex from;
  Vertex to;
};

/// The place of an edge that the graph has, and the reverse of that.
inline std::size_t entry_of(const GraphPattern& graph, Vertex from, Vertex to) {
  return first_at_least(graph.entries, graph.row(from), to);
}
inline Arc arc_of(const GraphPattern& graph, std::size_t p) {
  return {static_cast<Vertex>(row_of(graph, p)), graph.entries[p]};
}

/// Calls `visit(p, back)` with the two entries of each edge of an undirected graph.
template <class Visit>
void for_each_edge(const GraphPattern& graph, const Visit& visit) {
  std::vector<std::size_t> next(graph.row_map, graph.row_map + graph.rows);
  for (std::size_t v = 0; v < graph.rows; ++v) {
    for (std::size_t p = next[v]; p < graph.row_map[v + 1]; ++p) visit(p, next[graph.entries[p]]++);
  }
}

/// `graph::make_graph` and `graph::make_graph_of_rows`, on the executor's threads.
graph::Graph graph_of_edges(const Executor& executor, const graph::EdgeList& list, graph::Direction direction);
graph::Graph graph_of_rows(const Executor& executor, const graph::IndexArray& row_map, const graph::IndexArray& entries,
                           std::int64_t columns, graph::Direction direction, const graph::Vector<double>& weights = {});

/// The graph of a square pattern that is one already: sorted, without loops or repeats, and symmetric unless it is
/// directed. With 32-bit entries it lies on those, so they must outlive it. Throws for a bad pattern.
template <class I>
std::optional<graph::Graph> view_simple_graph(const Executor& executor, const Pattern<I>& pattern,
                                              graph::Direction direction);

/// Gives a pattern values of 1, as every matrix that users see has.
Adjacency with_ones(const Executor& executor, MatrixParts<Adjacency> parts);

/// The pattern with every edge turned round.
Adjacency reversed(const Executor& executor, const Adjacency& graph);

/// Throws std::invalid_argument for a directed graph.
void require_undirected(const graph::Graph& graph, const char* application);

}  // namespace mspgemm::impl
