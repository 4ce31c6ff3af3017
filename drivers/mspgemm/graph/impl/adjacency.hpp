#pragma once

#include <mspgemm/graph/graph.hpp>
#include <mspgemm/sparse/crs_matrix.hpp>
#include <optional>

namespace mspgemm::impl {

using graph::Vertex;
using Adjacency = graph::Matrix<std::int8_t>;
using GraphPattern = Pattern<Index32Offset64>;

/// An edge between vertices, as opposed to ids.
struct Arc {
  Vertex from;
  Vertex to;
};

/// `graph::make_graph_of_rows`, on the executor's threads.
graph::Graph graph_of_rows(const Executor& executor, const graph::IndexArray& row_map, const graph::IndexArray& entries,
                           std::int64_t columns, graph::Direction direction);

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
