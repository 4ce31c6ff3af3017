#pragma once

// Centrality by distance, which is the sum of a path's weights, or without weights its hops. In a directed graph it is
// the distance to a vertex from the others. The definitions are NetworkX's.

#include <mspgemm/graph/build.hpp>
#include <mspgemm/graph/graph.hpp>
#include <mspgemm/graph/options.hpp>
#include <vector>

namespace mspgemm::graph {

struct ClosenessOptions : Options {
  using Options::Options;
  ClosenessOptions() = default;
  ClosenessOptions(const Options& options) : Options(options) {}  // NOLINT(google-explicit-constructor)

  /// Multiplies a score by the share of the other vertices that reach its own, after Wasserman and Faust.
  bool scale_by_reach = true;
};

inline namespace MSPGEMM_IMPL_APPLICATIONS {

/// For each vertex, the reciprocal of its mean distance from those that reach it; or 0 if none does.
std::vector<double> closeness(const Space& space, const Graph& graph, const ClosenessOptions& options = {});

/// For each vertex, the sum of the reciprocals of its distances from all others, or from the given sources.
std::vector<double> harmonic(const Space& space, const Graph& graph, const Options& options = {});
std::vector<double> harmonic(const Space& space, const Graph& graph, const std::vector<Vertex>& sources,
                             const Options& options);

}  // namespace MSPGEMM_IMPL_APPLICATIONS
}  // namespace mspgemm::graph
