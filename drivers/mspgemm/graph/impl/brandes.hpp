#pragma once

// Two ways to Brandes's dependencies, summed over the sources and not yet halved or normalised.

#include <mspgemm/graph/betweenness.hpp>
#include <vector>

namespace mspgemm::impl {

inline namespace MSPGEMM_IMPL_APPLICATIONS {

/// The paper's: batches of sources as the rows of sparse matrices.
std::vector<double> sum_dependencies_in_batches(const graph::Space& space, const graph::Graph& graph,
                                                const std::vector<graph::Vertex>& sources,
                                                const graph::BetweennessOptions& options);

/// The fast one: sources as the columns of dense blocks, or one at a time where their searches hardly overlap.
std::vector<double> sum_dependencies_in_blocks(const graph::Space& space, const graph::Graph& graph,
                                               const std::vector<graph::Vertex>& sources,
                                               const graph::BetweennessOptions& options);

}  // namespace MSPGEMM_IMPL_APPLICATIONS
}  // namespace mspgemm::impl
