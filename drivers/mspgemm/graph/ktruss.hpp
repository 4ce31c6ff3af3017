#pragma once

#include <mspgemm/graph/build.hpp>
#include <mspgemm/graph/graph.hpp>
#include <mspgemm/graph/options.hpp>

namespace mspgemm::graph {

struct MaxTruss {
  /// 0 for a graph without edges.
  int k = 0;
  Graph truss;
};

inline namespace MSPGEMM_IMPL_APPLICATIONS {

/// The largest subgraph of an undirected graph in which each edge lies in at least k − 2 triangles, for k ≥ 2.
/// It has all the vertices of `graph`.
Graph ktruss(const Space& space, const Graph& graph, int k, const Options& options = {});

/// The truss of the largest k that has edges.
MaxTruss max_truss(const Space& space, const Graph& graph, const Options& options = {});

/// The adjacency's pattern, holding for each edge the largest k whose truss has it. That is 2 for an edge in no
/// triangle.
Matrix<Vertex> truss_numbers(const Space& space, const Graph& graph, const Options& options = {});

}  // namespace MSPGEMM_IMPL_APPLICATIONS
}  // namespace mspgemm::graph
