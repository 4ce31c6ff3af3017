#pragma once

#include <mspgemm/no_mask.hpp>
#include <mspgemm/sparse/input_matrices.hpp>

namespace mspgemm::impl {

/// A StaticCrsGraph, which has been in two namespaces, is known by its members.
template <class T, class = void>
inline constexpr bool is_crs_graph = false;
template <class T>
inline constexpr bool is_crs_graph<
    T, std::void_t<typename T::data_type, typename T::device_type, decltype(T::row_map), decltype(T::entries)>> =
    std::is_integral_v<typename T::data_type>;

/// A graph with the members of a CrsMatrix that a mask needs.
template <class Graph>
struct GraphMask {
  using ordinal_type = std::remove_const_t<typename Graph::data_type>;
  using size_type = std::remove_const_t<typename Graph::size_type>;
  using non_const_ordinal_type = ordinal_type;
  using non_const_size_type = size_type;

  const Graph& graph;
  std::int64_t columns;
  Kokkos::View<const char*, typename Graph::device_type> values{};

  std::int64_t numRows() const { return graph.numRows(); }  // NOLINT(readability-identifier-naming)
  std::int64_t numCols() const { return columns; }          // NOLINT(readability-identifier-naming)
};

/// What `no_mask` becomes: a mask without entries, to be complemented.
template <class Like>
struct EmptyMask {
  using ordinal_type = typename Like::non_const_ordinal_type;
  using size_type = typename Like::non_const_size_type;
  using non_const_ordinal_type = ordinal_type;
  using non_const_size_type = size_type;

  Shape shape;
  typename Like::staticcrsgraph_type graph{};
  Kokkos::View<const char*, typename Like::device_type> values{};

  std::int64_t numRows() const { return shape.rows; }     // NOLINT(readability-identifier-naming)
  std::int64_t numCols() const { return shape.columns; }  // NOLINT(readability-identifier-naming)
};

template <class Mask>
inline constexpr bool allows_all = false;
template <class Like>
inline constexpr bool allows_all<EmptyMask<Like>> = true;

/// A matrix as it is. A graph has no count of columns, and takes B's.
template <class Mask, class A, class B>
decltype(auto) as_mask([[maybe_unused]] const Mask& M, [[maybe_unused]] const A& left,
                       [[maybe_unused]] const B& right) {
  if constexpr (std::is_same_v<Mask, NoMask>) {
    return EmptyMask<MatrixOf<A>>{{shape_of(left).rows, shape_of(right).columns}};
  } else if constexpr (is_crs_graph<Mask>) {
    return GraphMask<Mask>{M, shape_of(right).columns};
  } else {
    return M;
  }
}

}  // namespace mspgemm::impl
