#include "graphs.hpp"

#include <mspgemm/graph/impl/pair_scores.hpp>
#include <mspgemm/graph/ktruss.hpp>
#include <mspgemm/graph/triangles.hpp>

namespace mspgemm::python {
namespace {

graph::IndexArray indices_of(const Array& array) {
  if (array.type == Type::Int32) return {data_of<std::int32_t>(array), array.size};
  return {data_of<std::int64_t>(array), array.size};
}

graph::Vector<double> weights_of(const Array& array) {
  return graph::Vector<double>(data_of<double>(array), array.size);
}

}  // namespace

graph::Graph graph_of(const Operand& adjacency, const Options& options, bool is_directed) {
  const impl::Executor executor = impl::make_executor(Space(), options.max_threads);
  const auto view = [&](const auto& matrix) {
    return impl::view_simple_graph(executor, impl::pattern_of(matrix), direction_of(is_directed));
  };
  if (adjacency.values.size == 0) {
    const auto simple = adjacency.row_map.type == Type::Int32 ? view(borrow<Truth, std::int32_t>(adjacency))
                                                              : view(borrow<Truth, std::int64_t>(adjacency));
    if (simple) return *simple;
  }
  return impl::graph_of_rows(executor, indices_of(adjacency.row_map), indices_of(adjacency.entries), adjacency.columns,
                             direction_of(is_directed), weights_of(adjacency.values));
}

Result weighted_graph(const Operand& adjacency, const Options& options) {
  return hand_over_graph(graph_of(adjacency, options));
}

Result graph_of_edges(const Array& ends, const Array& weights, std::size_t vertices, bool is_directed,
                      const Options& options) {
  graph::EdgeList list{
      graph::Vector<graph::Edge>(reinterpret_cast<graph::Edge*>(data_of<std::int64_t>(ends)), ends.size / 2), vertices};
  list.weights = weights_of(weights);
  const impl::Executor executor = impl::make_executor(Space(), options.max_threads);
  return hand_over_graph(impl::graph_of_edges(executor, list, direction_of(is_directed)));
}

std::int64_t count_triangles(const Operand& adjacency, const Options& options) {
  return graph::count_triangles(Space(), graph_of(adjacency, options), options);
}

Result triangles_per_vertex(const Operand& adjacency, const Options& options) {
  const graph::Graph whole = graph_of(adjacency, options);
  return {hand_over(graph::triangles_per_vertex(Space(), whole, options)), hand_over(whole.adjacency.graph.row_map)};
}

Result edge_support(const Operand& adjacency, const Options& options) {
  return hand_over_edge_values(graph::edge_support(Space(), graph_of(adjacency, options), options), adjacency);
}

Result score_pairs(const Operand& adjacency, const ListedPairs& pairs, int measure, const Options& options) {
  const graph::Graph whole = graph_of(adjacency, options);
  const impl::Array<double> scores("mspgemm::links::scores", pairs.rows.size);
  impl::score_pairs(impl::make_executor(Space(), options.max_threads), options, impl::pattern_of(whole.adjacency),
                    borrow_pairs(pairs), static_cast<graph::LinkMeasure>(measure), scores.data());
  return {hand_over(scores)};
}

Result ktruss(const Operand& adjacency, int k, const graph::Options& options) {
  return hand_over_pattern(graph::ktruss(Space(), graph_of(adjacency, options), k, options).adjacency, adjacency);
}

Result truss_numbers(const Operand& adjacency, const graph::Options& options) {
  return hand_over_edge_values(graph::truss_numbers(Space(), graph_of(adjacency, options), options), adjacency);
}

}  // namespace mspgemm::python
