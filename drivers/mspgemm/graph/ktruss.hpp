#pragma once

#include <mspgemm/graph/graph.hpp>
#include <mspgemm/graph/options.hpp>

namespace mspgemm::graph {

/// The largest subgraph of an undirected graph in which each edge lies in at least k − 2 triangles, for k ≥ 2.
/// It has all the vertices of `graph`.
Graph ktruss(const Space& space, const Graph& graph, int k, const Options& options = {});

struct MaxTruss {
  /// 0 for a graph without edges.
  int k = 0;
  Graph truss;
};

/// The truss of the largest k that has edges.
MaxTruss max_truss(const Space& space, const Graph& graph, const Options& options = {});

}  // namespace mspgemm::graph
