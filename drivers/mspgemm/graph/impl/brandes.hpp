#pragma once

// Two ways to Brandes's dependencies, summed over the sources and not yet halved or normalised.

#include <mspgemm/graph/betweenness.hpp>
#include <mspgemm/graph/impl/core.hpp>
#include <vector>

namespace mspgemm::impl {

inline namespace MSPGEMM_IMPL_APPLICATIONS {

/// The paper's: batches of sources as the rows of sparse matrices.
std::vector<double> sum_dependencies_in_batches(const graph::Space& space, const graph::Graph& graph,
                                                const std::vector<graph::Vertex>& sources,
                                                const graph::BetweennessOptions& options);

/// The fast one: sources as the columns of dense blocks; or one at a time, where their searches hardly overlap or edges
/// have lengths. It gives a sum for each vertex, or for each entry of the adjacency.
std::vector<double> sum_dependencies_by_searches(const graph::Space& space, const graph::Graph& graph,
                                                 const std::vector<graph::Vertex>& sources, Credit credit,
                                                 const graph::BetweennessOptions& options);

/// `graph::edge_betweenness`, by either rule for edges. The options must be valid.
graph::Matrix<double> score_edges(const graph::Space& space, const graph::Graph& graph,
                                  const std::vector<graph::Vertex>& sources, Credit credit,
                                  const graph::BetweennessOptions& options);

}  // namespace MSPGEMM_IMPL_APPLICATIONS
}  // namespace mspgemm::impl
