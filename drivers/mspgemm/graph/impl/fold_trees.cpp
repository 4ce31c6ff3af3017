#include <algorithm>
#include <mspgemm/graph/impl/fold_trees.hpp>

namespace mspgemm::impl {
namespace {

/// Calls `visit(v, sources, targets)` for each vertex, with the stakes of its component.
template <class Visit>
void for_each_in_component(const std::vector<Stake>& stakes, const SearchOrder& order, const Visit& visit) {
  std::size_t begin = 0;
  for (const std::size_t end : order.ends) {
    double sources = 0;
    double targets = 0;
    for (std::size_t n = begin; n < end; ++n)
      sources += stakes[order.vertices[n]].sources, targets += stakes[order.vertices[n]].targets;
    for (; begin < end; ++begin) visit(order.vertices[begin], sources, targets);
  }
}

}  // namespace

std::size_t fold_trees(Core& whole, SearchOrder& order, std::vector<double>& scores) {
  const GraphPattern graph = whole.pattern();
  const std::vector<Stake> own = whole.stakes;
  std::vector<Stake>& stakes = whole.stakes;
  std::vector<Vertex> degrees(graph.rows);
  for (std::size_t v = 0; v < graph.rows; ++v) degrees[v] = static_cast<Vertex>(graph.row(v).size());
  const auto has_edges = [&](Vertex v) { return degrees[v] != 0; };

  for_each_in_component(own, order, [&](Vertex leaf, double sources, double targets) {
    while (degrees[leaf] == 1) {
      const Span row = graph.row(leaf);
      const Vertex* const parent = std::find_if(graph.entries + row.begin, graph.entries + row.end, has_edges);
      const Stake tree = stakes[leaf];
      degrees[leaf] = 0;
      --degrees[*parent];
      stakes[*parent].sources += tree.sources;
      stakes[*parent].targets += tree.targets;
      if (whole.credits_edges()) {
        scores[parent - graph.entries] +=
            tree.sources * (targets - tree.targets) + (sources - tree.sources) * tree.targets;
      } else {
        // The paths that leave the leaf's tree pass its parent, unless they end there.
        scores[*parent] += tree.sources * (targets - tree.targets - own[*parent].targets);
      }
      leaf = *parent;
    }
  });
  // Those that enter a vertex's trees from outside pass it too.
  for_each_in_component(own, order, [&](Vertex v, double sources, double /*targets*/) {
    if (!whole.credits_edges()) scores[v] += (sources - stakes[v].sources) * (stakes[v].targets - own[v].targets);
  });
  return std::stable_partition(order.vertices.begin(), order.vertices.end(), has_edges) - order.vertices.begin();
}

void add_ends(const Core& whole, const SearchOrder& order, std::vector<double>& scores) {
  for_each_in_component(whole.stakes, order, [&](Vertex v, double sources, double targets) {
    const Stake own = whole.stakes[v];
    scores[v] += own.sources * (targets - own.targets) + own.targets * (sources - own.sources);
  });
}

}  // namespace mspgemm::impl
