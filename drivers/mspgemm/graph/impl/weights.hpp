#pragma once

#include <mspgemm/graph/impl/adjacency.hpp>
#include <mspgemm/graph/length.hpp>

namespace mspgemm::impl {

/// Gives each entry of a graph the least weight of the list's edges there. `arcs` are those edges' vertices. Throws
/// std::invalid_argument, naming the edge, for a weight that is no length.
graph::Vector<double> place_weights(const Executor& executor, const graph::Graph& graph, const graph::EdgeList& list,
                                    const Arc* arcs);

/// Throws the same unless the graph has no weights, or a length for each entry that is the same in both directions of
/// an undirected edge.
void check_weights(const graph::Graph& graph);

/// Whether they are whole numbers, and so small that no sum is rounded.
bool add_up_exactly(const graph::Vector<double>& weights);

}  // namespace mspgemm::impl
