#include <algorithm>
#include <mspgemm/graph/impl/adjacency.hpp>
#include <mspgemm/sparse/transpose.hpp>
#include <stdexcept>

namespace mspgemm::impl {

Adjacency with_ones(const Executor& executor, MatrixParts<Adjacency> parts) {
  parts.fill_values(executor, 1);
  return parts.assemble(parts.row_map.extent(0) - 1);
}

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
