#pragma once

#include <KokkosSparse_CrsMatrix.hpp>
#include <Kokkos_Core.hpp>
#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <mspgemm/graph/names.hpp>
#include <string>
#include <string_view>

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
  /// If not empty, every id has a name here.
  Names names{};
  /// Ids that are vertices even if no edge has them.
  Vector<VertexId> lone_ids{};
  /// None, or one for each edge. Except for a loop, it must be finite and above zero.
  Vector<double> weights{};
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
  /// Empty, unless the ids stand for names: vertex v is then `names[ids(v)]`.
  Names names{};
  /// None, or one for each entry of the adjacency: the least of that edge's repeats. Betweenness and closeness take
  /// them as lengths, clustering as strengths, and the other applications ignore them.
  Vector<double> weights{};

  bool is_weighted() const { return weights.extent(0) != 0; }
  std::size_t vertices() const { return ids.extent(0); }
  std::size_t edges() const { return adjacency.nnz() / (direction == Direction::Directed ? 1 : 2); }
  /// Throws std::invalid_argument if no vertex has this id.
  Vertex vertex(VertexId id) const;
  /// A vertex's name, or in a graph without names, its id in digits.
  std::string label(Vertex v) const { return names.empty() ? std::to_string(ids(v)) : names[ids(v)]; }
  /// The inverse of `label`. Throws std::invalid_argument if no vertex has it.
  Vertex vertex_labelled(std::string_view label) const;
};

/// Throws std::invalid_argument, naming the edge, for a bad weight.
Graph make_graph(const Space& space, const EdgeList& list, Direction direction = Direction::Undirected);

/// An array of indices of any integer type, which must outlive this.
struct IndexArray {
  template <class Integer>
  IndexArray(const Integer* data, std::size_t count)
      : size(count), copy([data](std::size_t begin, std::size_t end, std::int64_t* to) {
          std::copy(data + begin, data + end, to);
        }) {}

  std::size_t size;
  std::function<void(std::size_t begin, std::size_t end, std::int64_t* to)> copy;
};

/// The graph of a square pattern in compressed rows. Its ids are the row numbers. Throws std::invalid_argument, naming
/// the place, for a bad row map or column index.
Graph make_graph_of_rows(const Space& space, const IndexArray& row_map, const IndexArray& entries, std::int64_t columns,
                         Direction direction = Direction::Undirected);
/// With a weight for each entry.
Graph make_weighted_graph_of_rows(const Space& space, const IndexArray& row_map, const IndexArray& entries,
                                  const Vector<double>& weights, std::int64_t columns,
                                  Direction direction = Direction::Undirected);

/// The same for the pattern of a CrsMatrix.
template <class CrsMatrix, class = typename CrsMatrix::staticcrsgraph_type>
Graph make_graph(const Space& space, const CrsMatrix& matrix, Direction direction = Direction::Undirected) {
  static_assert(Kokkos::SpaceAccessibility<Kokkos::HostSpace, typename CrsMatrix::memory_space>::accessible,
                "mspgemm: matrix must be in memory that the host can read");
  const auto array = [](const auto& view) { return IndexArray(view.data(), view.extent(0)); };
  return make_graph_of_rows(space, array(matrix.graph.row_map), array(matrix.graph.entries), matrix.numCols(),
                            direction);
}

/// With the matrix's values as weights.
template <class CrsMatrix>
Graph make_weighted_graph(const Space& space, const CrsMatrix& matrix, Direction direction = Direction::Undirected) {
  static_assert(Kokkos::SpaceAccessibility<Kokkos::HostSpace, typename CrsMatrix::memory_space>::accessible,
                "mspgemm: matrix must be in memory that the host can read");
  const std::size_t size = matrix.values.extent(0);
  const Vector<double> weights(Kokkos::view_alloc(Kokkos::WithoutInitializing, "mspgemm::graph::weights"), size);
  std::copy_n(matrix.values.data(), size, weights.data());
  const auto array = [](const auto& view) { return IndexArray(view.data(), view.extent(0)); };
  return make_weighted_graph_of_rows(space, array(matrix.graph.row_map), array(matrix.graph.entries), weights,
                                     matrix.numCols(), direction);
}

}  // namespace mspgemm::graph
