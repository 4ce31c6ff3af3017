#include <mspgemm/graph/impl/assemble.hpp>
#include <mspgemm/graph/impl/core.hpp>
#include <mspgemm/graph/impl/weights.hpp>
#include <numeric>
#include <stdexcept>

namespace mspgemm::impl {

Core::Core(const graph::Graph& graph, const std::vector<Vertex>& sources)
    : out(graph.adjacency),
      lengths(graph.weights),
      vertices(graph.vertices()),
      stakes(graph.vertices()),
      may_fold(graph.direction == graph::Direction::Undirected) {
  check_vertices(graph, sources, "source");
  check_weights(graph);
  // No path is longer than this, and the searches add up to one length for each vertex.
  const double total = std::accumulate(lengths.data(), lengths.data() + lengths.size(), 0.0);
  if (!std::isfinite(total * static_cast<double>(vertices.size() + 2)))
    throw std::invalid_argument("the weights are so large that their sums could pass the largest double");
  std::iota(vertices.begin(), vertices.end(), 0);
  for (const Vertex source : sources) stakes[source].sources = 1;
}

void Core::relabel(const Executor& executor, const std::vector<Vertex>& order, std::size_t kept) {
  const Adjacency old = out;
  const GraphPattern whole = pattern_of(old);
  std::vector<Vertex> rank(whole.rows);
  for (std::size_t r = 0; r < whole.rows; ++r) rank[order[r]] = static_cast<Vertex>(r);
  out = impl::relabel(executor, whole, rank, kept, false).assemble(kept);
  vertices.assign(order.data(), order.data() + kept);
  std::vector<Stake> moved(kept);
  for (std::size_t r = 0; r < kept; ++r) moved[r] = stakes[order[r]];
  stakes = std::move(moved);
  if (!credits_edges() && lengths.size() == 0) return;

  const GraphPattern own = pattern();
  entries = {"mspgemm::graph::entries", own.size};
  const auto find_row = [&](std::size_t r) {
    for (std::size_t p = own.row_map[r]; p < own.row_map[r + 1]; ++p)
      entries[p] = entry_of(whole, order[r], order[own.entries[p]]);
  };
  executor.each("mspgemm::graph::find_entries", kept, find_row, row_grain);
  if (lengths.size() == 0) return;
  const auto given = std::exchange(lengths, allocate_view<graph::Vector<double>>("mspgemm::graph::weights", own.size));
  executor.each("mspgemm::graph::move_weights", own.size, [&](std::size_t p) { lengths(p) = given(entries[p]); });
}

std::vector<Vertex> Core::starts() const {
  const GraphPattern own = pattern();
  std::vector<Vertex> found;
  for (std::size_t v = 0; v < own.rows; ++v) {
    if (stakes[v].sources != 0 && own.row(v).size() != 0) found.push_back(static_cast<Vertex>(v));
  }
  return found;
}

void check_vertices(const graph::Graph& graph, const std::vector<Vertex>& vertices, const char* role) {
  std::vector<bool> seen(graph.vertices());
  for (const Vertex v : vertices) {
    if (static_cast<std::size_t>(v) >= seen.size()) {
      throw std::invalid_argument(role + (" " + std::to_string(v)) + " is not one of the graph's " +
                                  std::to_string(seen.size()) + " vertices");
    }
    if (seen[v])
      throw std::invalid_argument(std::string("the ") + role + " with id " + graph.label(v) + " is given twice");
    seen[v] = true;
  }
}

}  // namespace mspgemm::impl
