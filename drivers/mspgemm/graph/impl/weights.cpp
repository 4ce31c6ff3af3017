#include <cmath>
#include <mspgemm/graph/impl/weights.hpp>
#include <stdexcept>

namespace mspgemm::impl {
namespace {

[[noreturn]] void refuse_weight(const graph::Graph& graph, Arc arc, double weight, const char* rule = length_rule) {
  throw std::invalid_argument("the edge from " + graph.label(arc.from) + " to " + graph.label(arc.to) +
                              " has the weight " + spell(weight) + ", but " + rule);
}

void check_weight_count(std::size_t weights, std::size_t count, const char* things) {
  if (weights == count) return;
  throw std::invalid_argument("there are " + std::to_string(weights) + " weights for " + std::to_string(count) +
                              things);
}

}  // namespace

graph::Vector<double> place_weights(const Executor& executor, const graph::Graph& graph, const graph::EdgeList& list,
                                    const Arc* arcs) {
  const std::size_t count = list.edges.extent(0);
  const double* const given = list.weights.data();
  check_weight_count(list.weights.size(), count, " edges");
  for (std::size_t e = 0; e < count; ++e) {
    if (!is_length(given[e]) && arcs[e].from != arcs[e].to) refuse_weight(graph, arcs[e], given[e]);
  }
  const GraphPattern pattern = pattern_of(graph.adjacency);
  auto weights = allocate_view<graph::Vector<double>>("mspgemm::graph::weights", pattern.size);
  fill(executor, weights.data(), pattern.size, HUGE_VAL);
  const bool both_ways = graph.direction == graph::Direction::Undirected || list.is_symmetric;
  executor.each("mspgemm::graph::place_weights", count, [=, least = weights.data()](std::size_t e) {
    const auto [from, to] = arcs[e];
    if (from == to) return;
    Kokkos::atomic_fetch_min(least + entry_of(pattern, from, to), given[e]);
    if (both_ways) Kokkos::atomic_fetch_min(least + entry_of(pattern, to, from), given[e]);
  });
  return weights;
}

void check_weights(const graph::Graph& graph) {
  if (!graph.is_weighted()) return;
  const GraphPattern pattern = pattern_of(graph.adjacency);
  check_weight_count(graph.weights.size(), pattern.size, " entries of the adjacency");
  const double* const weights = graph.weights.data();
  for (std::size_t p = 0; p < pattern.size; ++p) {
    if (!is_length(weights[p])) refuse_weight(graph, arc_of(pattern, p), weights[p]);
  }
  if (graph.direction == graph::Direction::Directed) return;
  for_each_edge(pattern, [&](std::size_t p, std::size_t back) {
    if (weights[p] != weights[back]) refuse_weight(graph, arc_of(pattern, p), weights[p], "its reverse has another");
  });
}

bool add_up_exactly(const graph::Vector<double>& weights) {
  double total = 0;
  for (std::size_t p = 0; p < weights.size(); ++p) {
    if (weights(p) != std::floor(weights(p))) return false;
    total += weights(p);
  }
  return total < 0x1p52;
}

}  // namespace mspgemm::impl
