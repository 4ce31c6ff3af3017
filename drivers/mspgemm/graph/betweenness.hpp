#pragma once

#include <cstdint>
#include <mspgemm/graph/build.hpp>
#include <mspgemm/graph/graph.hpp>
#include <mspgemm/graph/options.hpp>
#include <optional>
#include <vector>

namespace mspgemm::graph {

struct BetweennessOptions : Options {
  using Options::Options;
  BetweennessOptions() = default;
  BetweennessOptions(const Options& options) : Options(options) {}  // NOLINT(google-explicit-constructor)

  /// The most sources that one product searches from. Fewer are taken if memory requires.
  std::size_t batch = 512;
  /// Gives the share of the paths from the other sources that pass through a vertex, as NetworkX 3.5 and later do.
  /// An only source gets 0.
  bool normalize = false;
  /// Counts a path for its two ends too. It means nothing for edges.
  bool endpoints = false;
  /// If set, only the paths that end at these count.
  std::optional<std::vector<Vertex>> targets;
  /// Two weighted paths are equally short if their lengths differ by at most this share, or if all weights are whole
  /// numbers, not at all. With 0 the lengths are added from the source on and compared exactly, as NetworkX does.
  double tolerance = default_tolerance;
};

inline namespace MSPGEMM_IMPL_APPLICATIONS {

/// Each vertex's dependencies, in Brandes's sense, summed over the given sources, and halved in an undirected graph.
/// The graph's weights, if it has any, are lengths. Throws std::invalid_argument for a source or a target that is
/// repeated or is no vertex.
std::vector<double> betweenness(const Space& space, const Graph& graph, const std::vector<Vertex>& sources,
                                const BetweennessOptions& options = {});

/// The same for each edge, on the adjacency's own pattern. Both entries of an undirected edge have its score.
Matrix<double> edge_betweenness(const Space& space, const Graph& graph, const std::vector<Vertex>& sources,
                                const BetweennessOptions& options = {});

/// `count` different vertices chosen at random, ascending; all of them if there are no more.
std::vector<Vertex> sample_sources(const Graph& graph, std::size_t count, std::uint64_t seed = 1);

}  // namespace MSPGEMM_IMPL_APPLICATIONS
}  // namespace mspgemm::graph
