#pragma once

#include <mspgemm/graph/impl/adjacency.hpp>
#include <mspgemm/graph/options.hpp>

namespace mspgemm::impl {

/// Replaces each edge's number of triangles, in a symmetric matrix, by its truss number.
void peel_levels(const Executor& executor, const graph::Matrix<Vertex>& supports, const graph::Options& options);

}  // namespace mspgemm::impl
