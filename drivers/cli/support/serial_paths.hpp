#pragma once

// The centralities by one textbook search for each source, on the graph as it is.

#include <mspgemm/graph/betweenness.hpp>

namespace mspgemm::cli {

/// For each vertex, or for each entry of the adjacency. Of the options, `normalize`, `endpoints`, `targets` and
/// `tolerance` apply.
std::vector<double> serial_betweenness(const graph::Graph& graph, const std::vector<graph::Vertex>& sources,
                                       bool of_edges, const graph::BetweennessOptions& options);

std::vector<double> serial_closeness(const graph::Graph& graph, bool is_harmonic);
std::vector<double> serial_harmonic(const graph::Graph& graph, const std::vector<graph::Vertex>& sources);

}  // namespace mspgemm::cli
