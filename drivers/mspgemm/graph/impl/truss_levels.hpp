#pragma once

#include <functional>
#include <mspgemm/graph/impl/adjacency.hpp>

namespace mspgemm::impl {

/// Replaces each edge's number of triangles, in a symmetric matrix, by its truss number. `progress` may be empty.
void peel_levels(const Executor& executor, const graph::Matrix<Vertex>& supports,
                 const std::function<void(double)>& progress);

}  // namespace mspgemm::impl
