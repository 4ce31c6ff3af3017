#pragma once

#include <cstdint>
#include <mspgemm/graph/build.hpp>
#include <mspgemm/graph/graph.hpp>
#include <mspgemm/graph/options.hpp>
#include <vector>

namespace mspgemm::graph {

/// The lower triangle L of an undirected graph whose vertices are ranked by falling degree.
struct LowerTriangle {
  Matrix<std::int8_t> matrix;
  /// Each vertex's row in `matrix`.
  std::vector<Vertex> rank;
};

inline namespace MSPGEMM_IMPL_APPLICATIONS {

LowerTriangle lower_triangle(const Space& space, const Graph& graph);

/// The number of triangles, sum(L .* (L·L)).
std::int64_t count_triangles(const Space& space, const LowerTriangle& lower, const Options& options = {});
std::int64_t count_triangles(const Space& space, const Graph& graph, const Options& options = {});

/// The triangles that each vertex is a corner of. They add up to three times the number of triangles.
std::vector<std::int64_t> triangles_per_vertex(const Space& space, const LowerTriangle& lower,
                                               const Options& options = {});
std::vector<std::int64_t> triangles_per_vertex(const Space& space, const Graph& graph, const Options& options = {});

/// The triangles that each edge is a side of, on the adjacency's own pattern, zeros included.
Matrix<std::int64_t> edge_support(const Space& space, const Graph& graph, const Options& options = {});

}  // namespace MSPGEMM_IMPL_APPLICATIONS
}  // namespace mspgemm::graph
