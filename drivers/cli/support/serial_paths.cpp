#include "support/serial_paths.hpp"

#include <cmath>
#include <numeric>
#include <queue>

namespace mspgemm::cli {
namespace {

using graph::Vertex;

class SerialPaths {
 public:
  explicit SerialPaths(const graph::Graph& graph)
      : distances(graph.vertices(), HUGE_VAL), graph_(graph), places_(graph.vertices()) {}

  void search(Vertex source) {
    using Item = std::pair<double, Vertex>;
    for (const Vertex v : order) distances[v] = HUGE_VAL;
    order.clear();
    if (!graph_.is_weighted()) return search_in_hops(source);
    std::priority_queue<Item, std::vector<Item>, std::greater<>> queue;
    for (queue.emplace(distances[source] = 0, source); !queue.empty();) {
      const Item next = queue.top();
      queue.pop();
      if (next.first != distances[next.second]) continue;
      places_[next.second] = order.size();
      order.push_back(next.second);
      for_each_arc(next.second, [&](Vertex to, std::size_t /*p*/, double length) {
        if (next.first + length < distances[to]) queue.emplace(distances[to] = next.first + length, to);
      });
    }
  }

  /// Calls `visit(to, entry)` for the edges from a vertex that are on a shortest path.
  template <class Visit>
  void for_each_successor(Vertex from, double tolerance, const Visit& visit) const {
    for_each_arc(from, [&](Vertex to, std::size_t p, double length) {
      if (places_[to] > places_[from] && distances[from] + length <= distances[to] * (1 + tolerance)) visit(to, p);
    });
  }

  std::vector<double> distances;
  std::vector<Vertex> order;

 private:
  void search_in_hops(Vertex source) {
    distances[source] = 0;
    order.push_back(source);
    for (std::size_t head = 0; head < order.size(); ++head) {
      const Vertex from = order[head];
      places_[from] = head;
      for_each_arc(from, [&](Vertex to, std::size_t /*p*/, double /*length*/) {
        if (distances[to] != HUGE_VAL) return;
        distances[to] = distances[from] + 1;
        order.push_back(to);
      });
    }
  }

  template <class Visit>
  void for_each_arc(Vertex from, const Visit& visit) const {
    const auto& csr = graph_.adjacency.graph;
    for (std::size_t p = csr.row_map(from); p < csr.row_map(from + 1); ++p)
      visit(csr.entries(p), p, graph_.is_weighted() ? graph_.weights(p) : 1);
  }

  const graph::Graph& graph_;
  std::vector<std::size_t> places_;
};

std::vector<long double> sum_dependencies(const graph::Graph& graph, const std::vector<Vertex>& sources, bool of_edges,
                                          const graph::BetweennessOptions& options) {
  std::vector<int> is_target(graph.vertices(), options.targets ? 0 : 1);
  for (const Vertex v : options.targets.value_or(std::vector<Vertex>())) is_target[v] = 1;
  const double* const weights = graph.weights.data();
  const auto is_whole = [](double weight) { return weight == std::floor(weight); };
  const bool is_exact = std::all_of(weights, weights + graph.weights.size(), is_whole) &&
                        std::accumulate(weights, weights + graph.weights.size(), 0.0) < 0x1p52;
  const double tolerance = is_exact ? 0 : options.tolerance;
  std::vector<long double> sums(of_edges ? graph.adjacency.nnz() : graph.vertices());
  std::vector<long double> counts(graph.vertices());
  std::vector<long double> dependencies(graph.vertices());
  SerialPaths paths(graph);
  for (const Vertex source : sources) {
    paths.search(source);
    for (const Vertex v : paths.order) dependencies[v] = 0, counts[v] = v == source ? 1 : 0;
    for (const Vertex u : paths.order)
      paths.for_each_successor(u, tolerance, [&](Vertex v, std::size_t /*p*/) { counts[v] += counts[u]; });
    std::for_each(paths.order.rbegin(), paths.order.rend(), [&](Vertex u) {
      paths.for_each_successor(u, tolerance, [&](Vertex v, std::size_t p) {
        const long double flow = counts[u] / counts[v] * (is_target[v] + dependencies[v]);
        dependencies[u] += flow;
        if (of_edges) sums[p] += flow;
      });
      if (!of_edges && (u != source || options.endpoints)) sums[u] += dependencies[u];
      if (!of_edges && u != source && options.endpoints) sums[u] += is_target[u];
    });
  }
  return sums;
}

}  // namespace

std::vector<double> serial_betweenness(const graph::Graph& graph, const std::vector<Vertex>& sources, bool of_edges,
                                       const graph::BetweennessOptions& options) {
  const std::vector<long double> sums = sum_dependencies(graph, sources, of_edges, options);
  const bool is_undirected = graph.direction == graph::Direction::Undirected;
  std::vector<double> scores(sums.begin(), sums.end());
  const auto& csr = graph.adjacency.graph;
  for (Vertex u = 0; of_edges && is_undirected && u < graph.adjacency.numRows(); ++u) {
    for (std::size_t p = csr.row_map(u); p < csr.row_map(u + 1); ++p) {
      const Vertex* const all = csr.entries.data();
      const Vertex* const back = std::lower_bound(all + csr.row_map(all[p]), all + csr.row_map(all[p] + 1), u);
      scores[p] += static_cast<double>(sums[back - all]);
    }
  }
  const bool is_inner = !of_edges && !options.endpoints;
  std::vector<double> others(scores.size(), static_cast<double>(sources.size()));
  for (std::size_t s = 0; is_inner && s < sources.size(); ++s) others[sources[s]] -= 1;
  const double targets = static_cast<double>(graph.vertices()) - (is_inner ? 2 : 1);
  for (std::size_t s = 0; s < scores.size(); ++s)
    scores[s] /= options.normalize ? std::max(others[s] * targets, 1.0) : is_undirected ? 2 : 1;
  return scores;
}

std::vector<double> serial_harmonic(const graph::Graph& graph, const std::vector<Vertex>& sources) {
  std::vector<double> scores(graph.vertices());
  SerialPaths paths(graph);
  for (const Vertex source : sources) {
    paths.search(source);
    for (const Vertex v : paths.order) scores[v] += v != source ? 1 / paths.distances[v] : 0;
  }
  return scores;
}

std::vector<double> serial_closeness(const graph::Graph& graph, bool is_harmonic) {
  std::vector<Vertex> all(graph.vertices());
  std::iota(all.begin(), all.end(), 0);
  if (is_harmonic) return serial_harmonic(graph, all);
  std::vector<double> scores(all.size());
  std::vector<double> reaching(all.size(), -1);
  SerialPaths paths(graph);
  for (const Vertex source : all) {
    paths.search(source);
    for (const Vertex v : paths.order) scores[v] += paths.distances[v], reaching[v] += 1;
  }
  for (const Vertex v : all) {
    if (reaching[v] != 0) scores[v] = reaching[v] / scores[v] * reaching[v] / static_cast<double>(all.size() - 1);
  }
  return scores;
}

}  // namespace mspgemm::cli
