#pragma once

#include <mspgemm/graph/graph.hpp>
#include <mspgemm/sparse/crs_matrix.hpp>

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

/// Gives a pattern values of 1, as every matrix that users see has.
Adjacency with_ones(const Executor& executor, MatrixParts<Adjacency> parts);

/// The pattern with every edge turned round.
Adjacency reversed(const Executor& executor, const Adjacency& graph);

/// Throws std::invalid_argument for a directed graph.
void require_undirected(const graph::Graph& graph, const char* application);

}  // namespace mspgemm::impl
