#include <algorithm>
#include <mspgemm/graph/impl/search_order.hpp>
#include <utility>

namespace mspgemm::impl {

SearchOrder order_by_search(const GraphPattern& graph) {
  std::vector<std::uint8_t> is_met(graph.rows);
  // A vertex is written before it is known to be new.
  SearchOrder order{std::vector<Vertex>(graph.rows + 1), {}};
  std::size_t met = 0;
  const auto meet = [&met, vertices = order.vertices.data(), flags = is_met.data()](std::size_t v) {
    vertices[met] = static_cast<Vertex>(v);
    met += 1 - std::exchange(flags[v], 1);
  };
  const auto search_from = [&](std::size_t root) {
    std::size_t head = met;
    for (meet(root); head < met; ++head) {
      const Span row = graph.row(order.vertices[head]);
      std::for_each(graph.entries + row.begin, graph.entries + row.end, meet);
    }
    order.ends.push_back(met);
  };
  std::size_t hub = 0;
  for (std::size_t v = 0; v < graph.rows; ++v) hub = graph.row(v).size() > graph.row(hub).size() ? v : hub;
  search_from(hub);
  for (std::size_t v = 0; v < graph.rows; ++v) {
    if (graph.row(v).size() != 0 && is_met[v] == 0) search_from(v);
  }
  for (std::size_t v = 0; v < graph.rows; ++v) meet(v);
  order.vertices.pop_back();
  return order;
}

std::vector<Vertex> group_nearby(const GraphPattern& graph, const std::vector<Vertex>& sources, std::size_t group) {
  // Each group grows as a ball, also through the earlier ones, until that has taken too many edges.
  const std::size_t allowance = 8 * group * (graph.size / (graph.rows + 1) + 1);
  std::vector<std::uint8_t> is_waiting(graph.rows);
  for (const Vertex source : sources) is_waiting[source] = 1;
  std::vector<std::uint32_t> last_ball(graph.rows);
  std::vector<Vertex> grouped;
  std::vector<Vertex> queue;
  std::size_t seed = 0;
  for (std::uint32_t ball = 1; grouped.size() < sources.size(); ++ball) {
    const std::size_t end = std::min(grouped.size() + group, sources.size());
    const auto meet = [&](Vertex v) {
      if (std::exchange(last_ball[v], ball) != ball) queue.push_back(v);
      if (std::exchange(is_waiting[v], 0) != 0) grouped.push_back(v);
    };
    queue.clear();
    for (std::size_t head = 0, edges = 0; grouped.size() < end;) {
      if (head == queue.size() || edges > allowance) {
        while (is_waiting[sources[seed]] == 0) ++seed;
        meet(sources[seed]);
        continue;
      }
      const Span row = graph.row(queue[head++]);
      for (std::size_t p = row.begin; p < row.end && grouped.size() < end && edges++ <= allowance; ++p)
        meet(graph.entries[p]);
    }
  }
  return grouped;
}

double measure_overlap(const GraphPattern& graph, const Vertex* sources, std::size_t count) {
  using LaneSet = std::uint32_t;
  std::vector<LaneSet> seen(graph.rows);
  std::vector<LaneSet> fresh(graph.rows);
  std::vector<std::pair<Vertex, LaneSet>> frontier;
  for (std::size_t s = 0; s < count; ++s) frontier.emplace_back(sources[s], seen[sources[s]] = LaneSet{1} << s);
  std::size_t edges = 0;
  std::size_t lane_edges = 0;
  while (!frontier.empty()) {
    for (const auto& [from, lanes] : frontier) {
      edges += graph.row(from).size();
      lane_edges += graph.row(from).size() * popcount(lanes);
    }
    if (edges > graph.size + graph.size / 2) break;
    std::vector<std::pair<Vertex, LaneSet>> next;
    for (const auto& [from, lanes] : frontier) {
      for (std::size_t p = graph.row_map[from]; p < graph.row_map[from + 1]; ++p) {
        const Vertex to = graph.entries[p];
        const LaneSet arriving = lanes & ~seen[to];
        if (fresh[to] == 0 && arriving != 0) next.emplace_back(to, 0);
        fresh[to] |= arriving;
      }
    }
    for (auto& [to, lanes] : next) seen[to] |= lanes = std::exchange(fresh[to], 0);
    frontier = std::move(next);
  }
  return static_cast<double>(lane_edges) / static_cast<double>(std::max<std::size_t>(edges, 1));
}

}  // namespace mspgemm::impl
