#pragma once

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

/// A matrix as it is. A graph has no count of columns, and takes B's.
template <class Mask, class B>
decltype(auto) as_mask(const Mask& M, [[maybe_unused]] const B& right) {
  if constexpr (is_crs_graph<Mask>) {
    return GraphMask<Mask>{M, shape_of(right).columns};
  } else {
    return M;
  }
}

}  // namespace mspgemm::impl
