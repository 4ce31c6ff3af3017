#include "support/serial.hpp"

#include <algorithm>
#include <cmath>

namespace mspgemm::cli {
namespace {

using graph::Vertex;

struct Neighbours {
  const Vertex* first;
  const Vertex* last;
  const Vertex* begin() const { return first; }
  const Vertex* end() const { return last; }
  std::ptrdiff_t size() const { return last - first; }
};

Neighbours neighbours(const graph::Graph& graph, std::size_t v) {
  const auto& csr = graph.adjacency.graph;
  return {csr.entries.data() + csr.row_map(v), csr.entries.data() + csr.row_map(v + 1)};
}

template <class Visit>
void for_each_common_neighbour(const graph::Graph& graph, Vertex u, Vertex v, const Visit& visit) {
  if (neighbours(graph, u).size() > neighbours(graph, v).size()) std::swap(u, v);
  Neighbours longer = neighbours(graph, v);
  for (const Vertex w : neighbours(graph, u)) {
    longer.first = std::lower_bound(longer.first, longer.last, w);
    if (longer.size() != 0 && *longer.first == w) visit(w);
  }
}

}  // namespace

VertexPairs list_edges(const graph::Graph& graph) {
  VertexPairs edges;
  for (Vertex u = 0; u < static_cast<Vertex>(graph.vertices()); ++u) {
    for (const Vertex v : neighbours(graph, u)) {
      if (u < v) edges.emplace_back(u, v);
    }
  }
  return edges;
}

std::vector<std::int64_t> serial_triangles_per_vertex(const graph::Graph& graph) {
  std::vector<std::int64_t> counts(graph.vertices());
  for (const auto& [u, v] : list_edges(graph)) for_each_common_neighbour(graph, u, v, [&](Vertex w) { ++counts[w]; });
  return counts;
}

std::vector<double> serial_clustering(const graph::Graph& graph) {
  const double* const weights = graph.weights.data();
  const double most = graph.is_weighted() ? *std::max_element(weights, weights + graph.weights.size()) : 1;
  const auto strength = [&](Vertex u, Vertex v) {
    const Neighbours row = neighbours(graph, u);
    const std::ptrdiff_t p = std::lower_bound(row.first, row.last, v) - graph.adjacency.graph.entries.data();
    return graph.is_weighted() ? static_cast<long double>(weights[p]) / most : 1;
  };
  std::vector<double> shares(graph.vertices());
  for (const auto& edge : list_edges(graph)) {
    for_each_common_neighbour(graph, edge.first, edge.second, [&](Vertex w) {
      const auto degree = static_cast<double>(neighbours(graph, w).size());
      const long double product =
          strength(edge.first, edge.second) * strength(w, edge.first) * strength(w, edge.second);
      shares[w] += 2 * static_cast<double>(std::cbrt(product)) / (degree * (degree - 1));
    });
  }
  return shares;
}

VertexPairs serial_ktruss(const graph::Graph& graph, int k) {
  // An edge is known by its entry in the row of its smaller end.
  const auto entry = [&](Vertex u, Vertex v) {
    const Neighbours row = neighbours(graph, std::min(u, v));
    return std::lower_bound(row.first, row.last, std::max(u, v)) - graph.adjacency.graph.entries.data();
  };
  VertexPairs edges = list_edges(graph);
  VertexPairs weak;
  std::vector<int> support(graph.adjacency.nnz());
  std::vector<bool> removed(support.size());
  for (const auto& [u, v] : edges) {
    int& count = support[entry(u, v)];
    for_each_common_neighbour(graph, u, v, [&](Vertex /*w*/) { ++count; });
    if (count < k - 2) weak.emplace_back(u, v);
  }
  while (!weak.empty()) {
    const auto edge = weak.back();
    weak.pop_back();
    removed[entry(edge.first, edge.second)] = true;
    for_each_common_neighbour(graph, edge.first, edge.second, [&](Vertex w) {
      if (removed[entry(edge.first, w)] || removed[entry(edge.second, w)]) return;
      for (const Vertex end : {edge.first, edge.second}) {
        if (support[entry(end, w)]-- == k - 2) weak.emplace_back(end, w);
      }
    });
  }
  edges.erase(std::remove_if(edges.begin(), edges.end(),
                             [&](const auto& edge) -> bool { return removed[entry(edge.first, edge.second)]; }),
              edges.end());
  return edges;
}

template <class Real>
SerialBrandes<Real>::SerialBrandes(const graph::Graph& graph)
    : graph_(graph),
      depths_(graph.vertices(), -1),
      paths_(depths_.size()),
      dependencies_(depths_.size()),
      scores_(depths_.size()) {}

template <class Real>
void SerialBrandes<Real>::add_source(Vertex source) {
  order_.assign(1, source);
  depths_[source] = 0;
  paths_[source] = 1;
  for (std::size_t head = 0; head < order_.size(); ++head) {
    const Vertex u = order_[head];
    const int next = depths_[u] + 1;
    for (const Vertex v : neighbours(graph_, u)) {
      if (depths_[v] < 0) {
        depths_[v] = next;
        order_.push_back(v);
      }
      if (depths_[v] == next) paths_[v] += paths_[u];
    }
  }
  for (std::size_t at = order_.size(); at-- > 1;) {
    const Vertex u = order_[at];
    const int next = depths_[u] + 1;
    Real dependency = 0;
    for (const Vertex v : neighbours(graph_, u)) {
      if (depths_[v] == next) dependency += paths_[u] / paths_[v] * (1 + dependencies_[v]);
    }
    scores_[u] += dependencies_[u] = dependency;
  }
  for (const Vertex u : order_) {
    depths_[u] = -1;
    paths_[u] = 0;
  }
}

template <class Real>
std::vector<double> SerialBrandes<Real>::scores() const {
  const Real divisor = graph_.direction == graph::Direction::Undirected ? 2 : 1;
  std::vector<double> scores(scores_.size());
  std::transform(scores_.begin(), scores_.end(), scores.begin(),
                 [&](Real score) { return static_cast<double>(score / divisor); });
  return scores;
}

template class SerialBrandes<double>;
template class SerialBrandes<long double>;

bool are_close(const std::vector<double>& x, const std::vector<double>& y) {
  return std::equal(x.begin(), x.end(), y.begin(), y.end(),
                    [](double a, double b) { return std::abs(a - b) <= 1e-9 * std::abs(b) + 1e-200; });
}

}  // namespace mspgemm::cli
