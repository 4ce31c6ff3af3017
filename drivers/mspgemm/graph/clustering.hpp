#pragma once

#include <mspgemm/graph/build.hpp>
#include <mspgemm/graph/graph.hpp>
#include <mspgemm/graph/options.hpp>
#include <vector>

namespace mspgemm::graph {
inline namespace MSPGEMM_IMPL_APPLICATIONS {

/// For each vertex of an undirected graph, the share of the pairs of its neighbours that have an edge. With weights, a
/// triangle counts as the geometric mean of its three, over the graph's largest, after Onnela and others (2005).
std::vector<double> clustering(const Space& space, const Graph& graph, const Options& options = {});

}  // namespace MSPGEMM_IMPL_APPLICATIONS
}  // namespace mspgemm::graph
