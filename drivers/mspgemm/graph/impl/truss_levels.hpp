#pragma once

#include <atomic>
#include <mspgemm/graph/impl/adjacency.hpp>
#include <mspgemm/graph/options.hpp>

namespace mspgemm::impl {

/// The truss numbers that are told apart, from 3 on. An edge whose own lies outside gets the nearer of the two.
struct TrussRange {
  Vertex least = 3;
  Vertex most = INT32_MAX;
};

/// While it lives, the threads share all but the smallest rounds. That is how they are tested on small graphs.
struct SharedPeeling : Scoped {
  static inline std::atomic<bool> is_forced{false};
  explicit SharedPeeling(bool forces) { is_forced = forces; }
  ~SharedPeeling() { is_forced = false; }
};

/// Replaces each edge's number of triangles, in a symmetric matrix, by its truss number.
void peel_levels(const Executor& executor, const graph::Matrix<Vertex>& supports, TrussRange range,
                 const graph::Options& options);

}  // namespace mspgemm::impl
