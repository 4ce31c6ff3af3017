#include <algorithm>
#include <charconv>
#include <mspgemm/graph/graph.hpp>
#include <mspgemm/graph/impl/assemble.hpp>
#include <mspgemm/graph/impl/numbering.hpp>
#include <mspgemm/graph/impl/weights.hpp>
#include <mspgemm/sparse/check.hpp>
#include <stdexcept>

namespace mspgemm::graph {
namespace {

impl::Array<std::int64_t> widen(const impl::Executor& executor, const IndexArray& indices) {
  impl::Array<std::int64_t> wide("mspgemm::graph::indices", std::max<std::size_t>(indices.size, 1));
  wide[0] = 0;  // A matrix without rows may have no row map.
  executor.for_ranges("mspgemm::graph::widen", indices.size, impl::light_grain,
                      [&](std::size_t begin, std::size_t end) { indices.copy(begin, end, &wide[begin]); });
  return wide;
}

EdgeList edges_of_rows(const impl::Executor& executor, const IndexArray& row_map, const IndexArray& entries,
                       std::int64_t columns) {
  const auto offsets = widen(executor, row_map);
  const std::size_t rows = offsets.size() - 1;
  impl::check_square("matrix", {static_cast<std::int64_t>(rows), columns});
  const auto ends = widen(executor, entries);
  const impl::Pattern<impl::Index64Offset64> pattern{
      rows, rows, entries.size, reinterpret_cast<const std::uint64_t*>(offsets.data()), ends.data()};
  impl::check_pattern(executor, "matrix", pattern);
  EdgeList list{impl::allocate_view<Vector<Edge>>("mspgemm::graph::edges", entries.size), rows};
  executor.for_ranges("mspgemm::graph::list_edges", rows, impl::row_grain, [&](std::size_t first, std::size_t last) {
    for (std::size_t i = first; i < last; ++i) {
      for (std::size_t p = pattern.row_map[i]; p < pattern.row_map[i + 1]; ++p)
        list.edges(p) = {i, static_cast<VertexId>(ends[p])};
    }
  });
  return list;
}

/// With a loop at each lone id, which makes it a vertex.
EdgeList with_loops(const EdgeList& list) {
  const std::size_t edges = list.edges.extent(0);
  EdgeList looped = list;
  looped.edges = impl::allocate_view<Vector<Edge>>("mspgemm::graph::edges", edges + list.lone_ids.extent(0));
  std::copy_n(list.edges.data(), edges, looped.edges.data());
  for (std::size_t n = 0; n < list.lone_ids.extent(0); ++n)
    looped.edges(edges + n) = {list.lone_ids(n), list.lone_ids(n)};
  return looped;
}

Graph assemble_graph(const impl::Executor& executor, const EdgeList& list, Direction direction) {
  const impl::ProfilingRegion region("mspgemm::make_graph");
  const std::size_t lone = list.lone_ids.extent(0);
  const impl::Numbering numbering = impl::number_vertices(executor, lone != 0 ? with_loops(list) : list);
  const std::size_t vertices = numbering.ids.extent(0);
  if (!list.names.empty() && vertices != 0 && numbering.ids(vertices - 1) >= list.names.size()) {
    throw std::invalid_argument("the edges have the id " + std::to_string(numbering.ids(vertices - 1)) +
                                ", but there are " + std::to_string(list.names.size()) + " names");
  }
  const impl::Arc* const arcs = numbering.arcs.data();
  const std::size_t count = numbering.arcs.size() - lone;
  const bool both_ways = direction == Direction::Undirected || list.is_symmetric;

  const auto count_loops = [arcs](std::size_t begin, std::size_t end) {
    return std::count_if(arcs + begin, arcs + end, [](const impl::Arc& arc) { return arc.from == arc.to; });
  };
  const std::size_t loops = executor.sum("mspgemm::graph::count_loops", count, impl::light_grain, count_loops);
  const auto pairs = [=](std::size_t begin, std::size_t end, const auto& add) {
    for (std::size_t e = begin; e < end; ++e) {
      const impl::Arc arc = arcs[e];
      if (arc.from == arc.to) continue;
      add(arc.from, arc.to);
      if (both_ways) add(arc.to, arc.from);
    }
  };
  const std::size_t ways = both_ways ? 2 : 1;
  const auto adjacency =
      impl::with_ones(executor, impl::Assembler::assemble(executor, vertices, count, count * ways, pairs));
  Graph graph{adjacency, numbering.ids, direction, loops, count - loops - adjacency.nnz() / ways, list.names};
  if (list.weights.size() != 0) graph.weights = impl::place_weights(executor, graph, list, arcs);
  return graph;
}

}  // namespace

Vertex Graph::vertex_labelled(std::string_view label) const {
  VertexId id = 0;
  const auto [end, error] = std::from_chars(label.data(), label.data() + label.size(), id);
  if (names.empty() && error == std::errc() && end == label.data() + label.size()) return vertex(id);
  if (const auto named = names.find(label)) return vertex(*named);
  throw std::invalid_argument("the graph has no vertex '" + std::string(label) +
                              (names.empty() ? "': its ids are numbers" : "'"));
}

Vertex Graph::vertex(VertexId id) const {
  const VertexId* const end = ids.data() + vertices();
  const VertexId* const found = std::lower_bound(static_cast<const VertexId*>(ids.data()), end, id);
  if (found == end || *found != id) throw std::invalid_argument("the graph has no vertex " + std::to_string(id));
  return static_cast<Vertex>(found - ids.data());
}

Graph make_graph(const Space& space, const EdgeList& list, Direction direction) {
  return assemble_graph(impl::make_executor(space), list, direction);
}

Graph make_graph_of_rows(const Space& space, const IndexArray& row_map, const IndexArray& entries, std::int64_t columns,
                         Direction direction) {
  return impl::graph_of_rows(impl::make_executor(space), row_map, entries, columns, direction);
}

Graph make_weighted_graph_of_rows(const Space& space, const IndexArray& row_map, const IndexArray& entries,
                                  const Vector<double>& weights, std::int64_t columns, Direction direction) {
  return impl::graph_of_rows(impl::make_executor(space), row_map, entries, columns, direction, weights);
}

}  // namespace mspgemm::graph

namespace mspgemm {

graph::Graph impl::graph_of_edges(const Executor& executor, const graph::EdgeList& list, graph::Direction direction) {
  return graph::assemble_graph(executor, list, direction);
}

graph::Graph impl::graph_of_rows(const Executor& executor, const graph::IndexArray& row_map,
                                 const graph::IndexArray& entries, std::int64_t columns, graph::Direction direction,
                                 const graph::Vector<double>& weights) {
  graph::EdgeList list = graph::edges_of_rows(executor, row_map, entries, columns);
  list.weights = weights;
  return graph_of_edges(executor, list, direction);
}

}  // namespace mspgemm
