#include <algorithm>
#include <mspgemm/graph/impl/adjacency.hpp>
#include <mspgemm/sparse/check.hpp>
#include <mspgemm/sparse/symmetry.hpp>
#include <mspgemm/sparse/transpose.hpp>
#include <numeric>
#include <stdexcept>

namespace mspgemm::impl {

Adjacency with_ones(const Executor& executor, MatrixParts<Adjacency> parts) {
  parts.fill_values(executor, 1);
  return parts.assemble(parts.row_map.extent(0) - 1);
}

template <class I>
std::optional<graph::Graph> view_simple_graph(const Executor& executor, const Pattern<I>& pattern,
                                              graph::Direction direction) {
  if (!check_pattern(executor, "matrix", pattern) || pattern.size > UINT32_MAX) return {};
  const auto count_loops = [pattern](std::size_t first, std::size_t last) {
    std::size_t loops = 0;
    for (std::size_t i = first; i < last; ++i) {
      const Span row = pattern.row(i);
      loops += std::count(pattern.entries + row.begin, pattern.entries + row.end, static_cast<typename I::Ordinal>(i));
    }
    return loops;
  };
  if (direction == graph::Direction::Undirected && !find_images(executor, pattern, nullptr)) return {};
  if (executor.sum("mspgemm::graph::count_loops", pattern.rows, row_grain, count_loops) != 0) return {};

  MatrixParts<Adjacency> parts;
  parts.allocate_rows(pattern.rows);
  convert_indices(executor, pattern.row_map, pattern.rows + 1, parts.row_map.data());
  if constexpr (std::is_same_v<typename I::Ordinal, Vertex>) {
    parts.entries = Adjacency::index_type(const_cast<Vertex*>(pattern.entries), pattern.size);
  } else {
    parts.allocate_entries(pattern.size);
    convert_indices(executor, pattern.entries, pattern.size, parts.entries.data());
  }
  const auto ids = allocate_view<graph::Vector<graph::VertexId>>("mspgemm::graph::ids", pattern.rows);
  std::iota(ids.data(), ids.data() + pattern.rows, 0);
  return graph::Graph{with_ones(executor, parts), ids, direction};
}

MSPGEMM_IMPL_INSTANTIATE(view_simple_graph);

Adjacency reversed(const Executor& executor, const Adjacency& graph) {
  const auto reverse = transpose(executor, pattern_of(graph));
  MatrixParts<Adjacency> parts;
  parts.allocate_rows(graph.numRows());
  parts.allocate_entries(graph.nnz());
  std::copy_n(reverse.row_map, reverse.rows + 1, parts.row_map.data());
  std::copy_n(reverse.entries, reverse.size, parts.entries.data());
  return parts.assemble(graph.numRows());
}

void require_undirected(const graph::Graph& graph, const char* application) {
  if (graph.direction == graph::Direction::Directed) {
    throw std::invalid_argument(std::string(application) + " needs an undirected graph");
  }
}

}  // namespace mspgemm::impl
