#pragma once

#include <mspgemm/graph/impl/adjacency.hpp>

#include "arrays.hpp"

namespace mspgemm::python {

inline graph::Direction direction_of(bool is_directed) {
  return is_directed ? graph::Direction::Directed : graph::Direction::Undirected;
}

/// The operand's values, if it has any, are weights. Without them the graph may lie on the operand's own indices.
graph::Graph graph_of(const Operand& adjacency, const Options& options, bool is_directed = false);

/// Its row map, entries, weights and ids.
inline Result hand_over_graph(const graph::Graph& graph) {
  const auto& pattern = graph.adjacency.graph;
  return {hand_over(pattern.row_map), hand_over(pattern.entries), hand_over(graph.weights), hand_over(graph.ids)};
}

/// A result's row map and entries. It gets a copy of any that are the operand's.
template <class Matrix>
Result hand_over_pattern(const Matrix& matrix, const Operand& adjacency) {
  const auto own = [](const auto& view, const Array& given) {
    return view.data() == given.data ? hand_over(std::vector(view.data(), view.data() + view.size())) : hand_over(view);
  };
  return {own(matrix.graph.row_map, adjacency.row_map), own(matrix.graph.entries, adjacency.entries)};
}

template <class Matrix>
Result hand_over_edge_values(const Matrix& matrix, const Operand& adjacency) {
  Result result = hand_over_pattern(matrix, adjacency);
  result.push_back(hand_over(matrix.values));
  return result;
}

}  // namespace mspgemm::python
