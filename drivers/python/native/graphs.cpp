#include <mspgemm/graph/betweenness.hpp>
#include <mspgemm/graph/impl/adjacency.hpp>
#include <mspgemm/graph/impl/pair_scores.hpp>
#include <mspgemm/graph/ktruss.hpp>
#include <mspgemm/graph/triangles.hpp>

#include "arrays.hpp"

namespace mspgemm::python {
namespace {

graph::IndexArray indices_of(const Array& array) {
  if (array.type == Type::Int32) return {data_of<std::int32_t>(array), array.size};
  return {data_of<std::int64_t>(array), array.size};
}

/// It may lie on the operand's own indices.
graph::Graph graph_of(const Operand& adjacency, const Options& options,
                      graph::Direction direction = graph::Direction::Undirected) {
  const impl::Executor executor = impl::make_executor(Space(), options.max_threads);
  const auto view = [&](const auto& matrix) {
    return impl::view_simple_graph(executor, impl::pattern_of(matrix), direction);
  };
  const auto simple = adjacency.row_map.type == Type::Int32 ? view(borrow<Truth, std::int32_t>(adjacency))
                                                            : view(borrow<Truth, std::int64_t>(adjacency));
  if (simple) return *simple;
  return impl::graph_of_rows(executor, indices_of(adjacency.row_map), indices_of(adjacency.entries), adjacency.columns,
                             direction);
}

/// A result's row map and entries. It gets a copy of any that are the operand's.
template <class Matrix>
Result hand_over_pattern(const Matrix& matrix, const Operand& adjacency) {
  const auto own = [](const auto& view, const Array& given) {
    return view.data() == given.data ? hand_over(std::vector(view.data(), view.data() + view.size())) : hand_over(view);
  };
  return {own(matrix.graph.row_map, adjacency.row_map), own(matrix.graph.entries, adjacency.entries)};
}

template <class Matrix>
Result hand_over_edge_values(const Matrix& matrix, const Operand& adjacency) {
  Result result = hand_over_pattern(matrix, adjacency);
  result.push_back(hand_over(matrix.values));
  return result;
}

}  // namespace

std::int64_t count_triangles(const Operand& adjacency, const Options& options) {
  return graph::count_triangles(Space(), graph_of(adjacency, options), options);
}

Result triangles_per_vertex(const Operand& adjacency, const Options& options) {
  return {hand_over(graph::triangles_per_vertex(Space(), graph_of(adjacency, options), options))};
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

Result ktruss(const Operand& adjacency, int k, const Options& options) {
  return hand_over_pattern(graph::ktruss(Space(), graph_of(adjacency, options), k, options).adjacency, adjacency);
}

Result truss_numbers(const Operand& adjacency, const Options& options) {
  return hand_over_edge_values(graph::truss_numbers(Space(), graph_of(adjacency, options), options), adjacency);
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
