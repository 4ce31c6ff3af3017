// Wang and Cheng, "Truss decomposition in massive networks" (2012), Algorithm 2.

#include <algorithm>
#include <mspgemm/support/bits.hpp>
#include <mspgemm/support/random.hpp>
#include <numeric>

#include "support/serial.hpp"

namespace mspgemm::cli {
namespace {

using graph::Vertex;
constexpr std::size_t no_edge = SIZE_MAX;

/// Finds an edge's number from its ends.
class EdgeTable {
 public:
  explicit EdgeTable(const VertexPairs& edges) : slots_(std::size_t{4} << impl::highest_bit(edges.size() | 1U)) {
    for (std::size_t e = 0; e < edges.size(); ++e) {
      const std::uint64_t key = key_of(edges[e].first, edges[e].second);
      slots_[slot_of(key)] = {key, e};
    }
  }
  std::size_t find(Vertex u, Vertex v) const { return slots_[slot_of(key_of(u, v))].edge; }

 private:
  struct Slot {
    std::uint64_t key = 0;
    std::size_t edge = no_edge;
  };
  static std::uint64_t key_of(std::uint64_t u, std::uint64_t v) { return std::min(u, v) << 32U | std::max(u, v); }
  std::size_t slot_of(std::uint64_t key) const {
    std::size_t s = impl::mix(key) & (slots_.size() - 1);
    while (slots_[s].key != key && slots_[s].edge != no_edge) s = (s + 1) & (slots_.size() - 1);
    return s;
  }
  std::vector<Slot> slots_;
};

/// Each vertex's neighbours, with the edges to them.
using Links = std::vector<std::vector<std::pair<Vertex, std::size_t>>>;

/// Lists each triangle once, along edges that point to their end of higher degree.
std::vector<int> count_supports(const Links& links, std::size_t edges) {
  Links upward(links.size());
  for (std::size_t u = 0; u < links.size(); ++u) {
    std::copy_if(links[u].begin(), links[u].end(), std::back_inserter(upward[u]), [&](const auto& link) {
      return std::pair(links[u].size(), static_cast<Vertex>(u)) < std::pair(links[link.first].size(), link.first);
    });
  }
  std::vector<int> supports(edges);
  std::vector<std::size_t> edge_to(links.size(), no_edge);
  for (const auto& own : upward) {
    for (const auto& [v, e] : own) edge_to[v] = e;
    for (const auto& [v, e] : own) {
      for (const auto& [w, f] : upward[v]) {
        if (edge_to[w] == no_edge) continue;
        for (const std::size_t side : {e, f, edge_to[w]}) ++supports[side];
      }
    }
    for (const auto& [v, e] : own) edge_to[v] = no_edge;
  }
  return supports;
}

}  // namespace

std::vector<int> serial_truss_numbers(const graph::Graph& graph) {
  const VertexPairs edges = list_edges(graph);
  Links links(graph.vertices());
  for (std::size_t v = 0; v < links.size(); ++v)
    links[v].reserve(graph.adjacency.graph.row_map(v + 1) - graph.adjacency.graph.row_map(v));
  for (std::size_t e = 0; e < edges.size(); ++e) {
    links[edges[e].first].emplace_back(edges[e].second, e);
    links[edges[e].second].emplace_back(edges[e].first, e);
  }
  std::vector<int> supports = count_supports(links, edges.size());
  const EdgeTable table(edges);

  // The edges in the order of their supports, each one's place in it, and where each support starts.
  std::vector<std::size_t> order(edges.size());
  std::vector<std::size_t> places(edges.size());
  std::vector<std::size_t> starts(graph.vertices() + 2);
  for (const int support : supports) ++starts[support + 2];
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  for (std::size_t e = 0; e < edges.size(); ++e) order[places[e] = starts[supports[e] + 1]++] = e;

  for (std::size_t next = 0; next < order.size(); ++next) {
    const int level = supports[order[next]];
    auto [u, v] = edges[order[next]];
    if (level == 0) continue;
    if (links[u].size() > links[v].size()) std::swap(u, v);
    for (const auto& [w, first] : links[u]) {
      const std::size_t second = places[first] > next ? table.find(v, w) : no_edge;
      if (second == no_edge || places[second] < next) continue;
      for (const std::size_t e : {first, second}) {
        if (supports[e] == level) continue;
        const std::size_t front = order[starts[supports[e]--]++];
        std::swap(order[places[e]], order[places[front]]);
        std::swap(places[e], places[front]);
      }
    }
  }
  for (int& support : supports) support += 2;
  return supports;
}

std::vector<int> list_edge_values(const graph::Matrix<graph::Vertex>& matrix) {
  std::vector<int> values;
  for (Vertex u = 0; u < matrix.numRows(); ++u) {
    for (std::size_t p = matrix.graph.row_map(u); p < matrix.graph.row_map(u + 1); ++p) {
      if (u < matrix.graph.entries(p)) values.push_back(matrix.values(p));
    }
  }
  return values;
}

}  // namespace mspgemm::cli
