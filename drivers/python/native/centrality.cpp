#include <mspgemm/graph/closeness.hpp>
#include <mspgemm/graph/impl/brandes.hpp>

#include "graphs.hpp"

namespace mspgemm::python {
namespace {

std::vector<graph::Vertex> vertices_of(const Array& array) {
  const graph::Vertex* const first = data_of<graph::Vertex>(array);
  return {first, first + array.size};
}

}  // namespace

Result betweenness(const Operand& adjacency, bool is_directed, const Array& sources, const PathRules& rules,
                   const graph::Options& options) {
  const graph::Graph whole = graph_of(adjacency, options, is_directed);
  const auto credit = static_cast<impl::Credit>(rules.credit);
  graph::BetweennessOptions own(options);
  own.normalize = rules.normalize;
  own.endpoints = credit == impl::Credit::AllVertices;
  own.tolerance = rules.tolerance;
  if (rules.targets) own.targets = vertices_of(*rules.targets);
  if (credit < impl::Credit::Edges) return {hand_over(graph::betweenness(Space(), whole, vertices_of(sources), own))};
  return hand_over_edge_values(impl::score_edges(Space(), whole, vertices_of(sources), credit, own), adjacency);
}

Result closeness(const Operand& adjacency, bool is_directed, bool scale_by_reach, const graph::Options& options) {
  graph::ClosenessOptions own(options);
  own.scale_by_reach = scale_by_reach;
  return {hand_over(graph::closeness(Space(), graph_of(adjacency, options, is_directed), own))};
}

Result harmonic(const Operand& adjacency, bool is_directed, const Array& sources, const graph::Options& options) {
  return {
      hand_over(graph::harmonic(Space(), graph_of(adjacency, options, is_directed), vertices_of(sources), options))};
}

}  // namespace mspgemm::python
