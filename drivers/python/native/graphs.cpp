#include <mspgemm/graph/betweenness.hpp>
#include <mspgemm/graph/impl/adjacency.hpp>
#include <mspgemm/graph/ktruss.hpp>
#include <mspgemm/graph/triangles.hpp>

#include "arrays.hpp"

namespace mspgemm::python {
namespace {

graph::IndexArray indices_of(const Array& array) {
  if (array.type == Type::Int32) return {data_of<std::int32_t>(array), array.size};
  return {data_of<std::int64_t>(array), array.size};
}

graph::Graph graph_of(const Operand& adjacency, const Options& options,
                      graph::Direction direction = graph::Direction::Undirected) {
  return impl::graph_of_rows(impl::make_executor(Space(), options.max_threads), indices_of(adjacency.row_map),
                             indices_of(adjacency.entries), adjacency.columns, direction);
}

}  // namespace

std::int64_t count_triangles(const Operand& adjacency, const Options& options) {
  return graph::count_triangles(Space(), graph_of(adjacency, options), options);
}

Result triangles_per_vertex(const Operand& adjacency, const Options& options) {
  return {hand_over(graph::triangles_per_vertex(Space(), graph_of(adjacency, options), options))};
}

Result ktruss(const Operand& adjacency, int k, const Options& options) {
  const graph::Graph truss = graph::ktruss(Space(), graph_of(adjacency, options), k, options);
  return {hand_over(truss.adjacency.graph.row_map), hand_over(truss.adjacency.graph.entries)};
}

Result truss_numbers(const Operand& adjacency, const Options& options) {
  return hand_over_matrix(graph::truss_numbers(Space(), graph_of(adjacency, options), options));
}

Result betweenness(const Operand& adjacency, const Array& sources, bool is_directed, bool normalize,
                   const Options& options) {
  const graph::Graph whole =
      graph_of(adjacency, options, is_directed ? graph::Direction::Directed : graph::Direction::Undirected);
  graph::BetweennessOptions own{graph::Options(options)};
  own.normalize = normalize;
  const graph::Vertex* const first = data_of<graph::Vertex>(sources);
  return {hand_over(graph::betweenness(Space(), whole, {first, first + sources.size}, own))};
}

}  // namespace mspgemm::python
