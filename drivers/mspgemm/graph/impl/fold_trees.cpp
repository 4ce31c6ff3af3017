#include <algorithm>
#include <mspgemm/graph/impl/fold_trees.hpp>

namespace mspgemm::impl {

std::size_t fold_trees(const GraphPattern& graph, SearchOrder& order, std::vector<Stake>& stakes,
                       std::vector<double>& scores) {
  std::vector<Vertex> degrees(graph.rows);
  for (std::size_t v = 0; v < graph.rows; ++v) degrees[v] = static_cast<Vertex>(graph.row(v).size());
  const auto has_edges = [&](Vertex v) { return degrees[v] != 0; };

  std::size_t begin = 0;
  for (const std::size_t end : order.ends) {
    const auto targets = static_cast<double>(end - begin);
    double sources = 0;
    for (std::size_t n = begin; n < end; ++n) sources += stakes[order.vertices[n]].sources;
    for (std::size_t n = begin; n < end; ++n) {
      for (Vertex leaf = order.vertices[n]; degrees[leaf] == 1;) {
        const Span row = graph.row(leaf);
        const Vertex parent = *std::find_if(graph.entries + row.begin, graph.entries + row.end, has_edges);
        degrees[leaf] = 0;
        --degrees[parent];
        stakes[parent].sources += stakes[leaf].sources;
        stakes[parent].targets += stakes[leaf].targets;
        // The paths that leave the leaf's tree pass its parent, unless they end there.
        scores[parent] += stakes[leaf].sources * (targets - stakes[leaf].targets - 1);
        leaf = parent;
      }
    }
    // Those that enter a vertex's trees from outside pass it too.
    for (std::size_t n = begin; n < end; ++n) {
      const Vertex v = order.vertices[n];
      scores[v] += (sources - stakes[v].sources) * (stakes[v].targets - 1);
    }
    begin = end;
  }
  return std::stable_partition(order.vertices.begin(), order.vertices.end(), has_edges) - order.vertices.begin();
}

}  // namespace mspgemm::impl
