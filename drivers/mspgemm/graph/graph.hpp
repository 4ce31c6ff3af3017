#pragma once

#include <cstddef>
#include <cstdint>
#include <mspgemm/execution/kokkos_shims.hpp>
#include <mspgemm/sparse/operand.hpp>

namespace mspgemm::graph {

/// The graph applications are compiled for Kokkos's default host space: OpenMP where Kokkos has it.
using Space = Kokkos::DefaultHostExecutionSpace;

/// A vertex's place among a graph's vertices, and its number in the input.
using Vertex = std::int32_t;
using VertexId = std::uint64_t;

template <class Value>
using Matrix = KokkosSparse::CrsMatrix<Value, Vertex, Kokkos::Device<Space, Kokkos::HostSpace>, void, std::size_t>;
template <class T>
using Vector = Kokkos::View<T*, Kokkos::HostSpace>;

struct Edge {
  VertexId from;
  VertexId to;
};

/// Edges as they were read or generated: in any order, with any loops and repeats.
struct EdgeList {
  Vector<Edge> edges;
  /// If not 0, the vertices are this many ids from `first_id` on. Otherwise they are the ids that appear.
  std::size_t vertices = 0;
  VertexId first_id = 0;
  /// Whether each edge stands for both directions, even in a directed graph.
  bool is_symmetric = false;
};

enum class Direction { Undirected, Directed };

/// A simple graph. Copies share their arrays.
struct Graph {
  /// Sorted rows of out-neighbours, with values of 1. It is symmetric if the graph is undirected.
  Matrix<std::int8_t> adjacency;
  /// Each vertex's id, ascending.
  Vector<VertexId> ids;
  Direction direction = Direction::Undirected;
  /// What `make_graph` dropped. In an undirected graph, an edge's reverse is a repeat.
  std::size_t loops = 0;
  std::size_t repeats = 0;

  std::size_t vertices() const { return ids.extent(0); }
  std::size_t edges() const { return adjacency.nnz() / (direction == Direction::Directed ? 1 : 2); }
  /// Throws std::invalid_argument if no vertex has this id.
  Vertex vertex(VertexId id) const;
};

Graph make_graph(const Space& space, const EdgeList& list, Direction direction = Direction::Undirected);

/// The graph of a square CrsMatrix's pattern. Its ids are the row numbers.
template <class CrsMatrix, std::enable_if_t<impl::is_crs_matrix<CrsMatrix>, int> = 0>
Graph make_graph(const Space& space, const CrsMatrix& matrix, Direction direction = Direction::Undirected) {
  static_assert(impl::is_on_host<CrsMatrix>, "mspgemm: matrix must be in memory that the host can read");
  if (matrix.numRows() != matrix.numCols()) {
    impl::reject_operand("matrix", "it is " + std::to_string(matrix.numRows()) + "x" +
                                       std::to_string(matrix.numCols()) + ", but a graph needs a square matrix");
  }
  const impl::Executor executor = impl::make_executor(space);
  const impl::Operand<impl::IndicesFor<CrsMatrix>> operand(executor, "matrix", matrix);
  const auto pattern = operand.pattern();
  impl::check_pattern(executor, "matrix", pattern);
  const EdgeList list{impl::allocate_view<Vector<Edge>>("mspgemm::graph::edges", pattern.size), pattern.rows};
  executor.for_ranges("mspgemm::graph::list_edges", pattern.rows, impl::row_grain,
                      [&](std::size_t first, std::size_t last) {
                        for (std::size_t i = first; i < last; ++i) {
                          for (std::size_t p = pattern.row_map[i]; p < pattern.row_map[i + 1]; ++p) {
                            list.edges(p) = {i, static_cast<VertexId>(pattern.entries[p])};
                          }
                        }
                      });
  return make_graph(space, list, direction);
}

}  // namespace mspgemm::graph
