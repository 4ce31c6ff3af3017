#pragma once

// Textbook methods that use no masked product, for --verify and as baselines.

#include <cstdint>
#include <mspgemm/graph/graph.hpp>
#include <utility>
#include <vector>

namespace mspgemm::cli {

std::vector<std::int64_t> serial_triangles_per_vertex(const graph::Graph& graph);
std::vector<double> serial_clustering(const graph::Graph& graph);

/// The edges (u, v), u < v, of a graph, and of its k-truss, in order.
using VertexPairs = std::vector<std::pair<graph::Vertex, graph::Vertex>>;
VertexPairs list_edges(const graph::Graph& graph);
VertexPairs serial_ktruss(const graph::Graph& graph, int k);
/// The edges' truss numbers, by peeling from buckets; and their values in a matrix. Both are in the order of
/// `list_edges`.
std::vector<int> serial_truss_numbers(const graph::Graph& graph);
std::vector<int> list_edge_values(const graph::Matrix<graph::Vertex>& matrix);

/// Brandes's algorithm, for one source after another. `Real` is double or long double.
template <class Real>
class SerialBrandes {
 public:
  explicit SerialBrandes(const graph::Graph& graph);
  void add_source(graph::Vertex source);
  /// Halved for an undirected graph.
  std::vector<double> scores() const;

 private:
  graph::Graph graph_;
  std::vector<int> depths_;
  std::vector<Real> paths_, dependencies_, scores_;
  std::vector<graph::Vertex> order_;
};

/// Whether two lists of scores agree to within rounding.
bool are_close(const std::vector<double>& x, const std::vector<double>& y);

}  // namespace mspgemm::cli
