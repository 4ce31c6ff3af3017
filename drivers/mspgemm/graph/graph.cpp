#include <algorithm>
#include <atomic>
#include <mspgemm/graph/graph.hpp>
#include <mspgemm/graph/impl/assemble.hpp>
#include <mspgemm/graph/impl/numbering.hpp>
#include <stdexcept>

namespace mspgemm::graph {

Vertex Graph::vertex(VertexId id) const {
  const VertexId* const end = ids.data() + vertices();
  const VertexId* const found = std::lower_bound(static_cast<const VertexId*>(ids.data()), end, id);
  if (found == end || *found != id) throw std::invalid_argument("the graph has no vertex " + std::to_string(id));
  return static_cast<Vertex>(found - ids.data());
}

Graph make_graph(const Space& space, const EdgeList& list, Direction direction) {
  const impl::ProfilingRegion region("mspgemm::make_graph");
  const impl::Executor executor = impl::make_executor(space);
  const impl::Numbering numbering = impl::number_vertices(executor, list);
  const impl::Arc* const arcs = numbering.arcs.data();
  const std::size_t count = numbering.arcs.size();
  const bool both_ways = direction == Direction::Undirected || list.is_symmetric;

  std::atomic<std::size_t> loops{0};
  executor.for_ranges("mspgemm::graph::count_loops", count, impl::light_grain, [&](std::size_t begin, std::size_t end) {
    loops += std::count_if(arcs + begin, arcs + end, [](const impl::Arc& arc) { return arc.from == arc.to; });
  });
  const auto pairs = [=](std::size_t begin, std::size_t end, const auto& add) {
    for (std::size_t e = begin; e < end; ++e) {
      const impl::Arc arc = arcs[e];
      if (arc.from == arc.to) continue;
      add(arc.from, arc.to);
      if (both_ways) add(arc.to, arc.from);
    }
  };
  const std::size_t ways = both_ways ? 2 : 1;
  const auto adjacency = impl::with_ones(
      executor, impl::Assembler::assemble(executor, numbering.ids.extent(0), count, count * ways, pairs));
  return {adjacency, numbering.ids, direction, loops, count - loops - adjacency.nnz() / ways};
}

}  // namespace mspgemm::graph
