#pragma once

// What the shape of a graph means for searches from many sources.

#include <mspgemm/graph/impl/adjacency.hpp>
#include <vector>

namespace mspgemm::impl {

struct SearchOrder {
  std::vector<Vertex> vertices;
  /// Where each search ends in that list. In an undirected graph, a search is a component.
  std::vector<std::size_t> ends;
};

/// The vertices as a breadth-first search from the largest hub meets them, which puts the hubs of a social graph, and
/// the neighbours of a road, side by side. Further searches meet the rest, and those without out-edges come last.
SearchOrder order_by_search(const GraphPattern& graph);

/// The sources in an order in which each `group` of them lie close together, so that their searches reach a vertex at
/// few different depths.
std::vector<Vertex> group_nearby(const GraphPattern& graph, const std::vector<Vertex>& sources, std::size_t group);

/// How many of up to 32 searches reach a vertex at the same depth, on average, until they have together followed one
/// and a half times the graph's edges.
double measure_overlap(const GraphPattern& graph, const Vertex* sources, std::size_t count);

}  // namespace mspgemm::impl
