#pragma once

// What the shape of a graph means for searches from many sources.

#include <mspgemm/graph/impl/adjacency.hpp>
#include <vector>

namespace mspgemm::impl {

/// Ranks the vertices as a breadth-first search from the largest hub meets them, which puts the hubs of a social graph,
/// and the neighbours of a road, side by side. Vertices without out-edges that it does not meet come last.
std::vector<Vertex> rank_by_search(const GraphPattern& graph);

/// How many of up to 32 searches reach a vertex at the same depth, on average, until they have together followed one
/// and a half times the graph's edges.
double measure_overlap(const GraphPattern& graph, const Vertex* sources, std::size_t count);

}  // namespace mspgemm::impl
