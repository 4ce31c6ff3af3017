#pragma once

// Reading and building a KokkosSparse::CrsMatrix, spelled in the one way that Kokkos Kernels 3.4 to 4.6 all accept.

#include <KokkosSparse_CrsMatrix.hpp>
#include <mspgemm/memory/views.hpp>
#include <mspgemm/sparse/structure.hpp>
#include <mspgemm/support/kokkos_shims.hpp>

namespace mspgemm::impl {

template <class T>
inline constexpr bool is_crs_matrix = false;
template <class Scalar, class Ordinal, class Device, class Traits, class Size>
inline constexpr bool is_crs_matrix<KokkosSparse::CrsMatrix<Scalar, Ordinal, Device, Traits, Size>> = true;

template <class Space, class Matrix>
inline constexpr bool is_within_reach = Kokkos::SpaceAccessibility<Space, typename Matrix::memory_space>::accessible;
template <class Matrix>
inline constexpr bool is_on_host = is_within_reach<Kokkos::HostSpace, Matrix>;

/// The matrix with the index types and device of `Like` that holds `Value`.
template <class Like, class Value>
using MatrixLike = KokkosSparse::CrsMatrix<Value, typename Like::non_const_ordinal_type, typename Like::device_type,
                                           void, typename Like::non_const_size_type>;

/// The pattern of a matrix that is known to be valid, in its own index types.
template <class Matrix, class Offset = std::make_unsigned_t<typename Matrix::non_const_size_type>>
Pattern<Indices<typename Matrix::non_const_ordinal_type, Offset>> pattern_of(const Matrix& matrix) {
  static constexpr Offset no_rows = 0;
  const auto& graph = matrix.graph;
  const auto* row_map = graph.row_map.extent(0) != 0 ? reinterpret_cast<const Offset*>(graph.row_map.data()) : &no_rows;
  return {static_cast<std::size_t>(matrix.numRows()), static_cast<std::size_t>(matrix.numCols()),
          graph.entries.extent(0), row_map, graph.entries.data()};
}
template <class I>
Pattern<I> pattern_of(const Pattern<I>& pattern) {
  return pattern;
}

/// A matrix with the index types of a pattern, on its arrays. Without `values` it has none.
template <class Matrix, class I>
Matrix view_as(const Pattern<I>& pattern, typename Matrix::value_type* values = nullptr) {
  using Graph = typename Matrix::staticcrsgraph_type;
  const Graph graph(typename Graph::entries_type(const_cast<typename I::Ordinal*>(pattern.entries), pattern.size),
                    typename Graph::row_map_type(pattern.row_map, pattern.rows + 1));
  return Matrix("mspgemm::pattern", static_cast<typename I::Ordinal>(pattern.columns),
                typename Matrix::values_type(values, values != nullptr ? pattern.size : 0), graph);
}

/// The three arrays of a CrsMatrix while they are being filled.
template <class Matrix>
struct MatrixParts {
  using RowMap = typename Matrix::row_map_type::non_const_type;
  using Entries = typename Matrix::index_type;
  using Values = typename Matrix::values_type;
  RowMap row_map;
  Entries entries;
  Values values;

  [[gnu::noinline]] void allocate_rows(std::size_t rows) {
    row_map = allocate_view<RowMap>("mspgemm::matrix::row_map", rows + 1);
  }
  [[gnu::noinline]] void allocate_entries(std::size_t size) {
    entries = allocate_view<Entries>("mspgemm::matrix::entries", size);
  }
  [[gnu::noinline]] void allocate_values(std::size_t size) {
    values = allocate_view<Values>("mspgemm::matrix::values", size);
  }

  /// Makes the row map of rows that have `length(i)` entries, and allocates those.
  template <class Length>
  void size_rows(const Executor& executor, std::size_t rows, const Length& length) {
    allocate_rows(rows);
    for (std::size_t i = 0; i < rows; ++i) row_map(i + 1) = length(i);
    allocate_entries(executor.accumulate_sizes(row_map.data(), rows));
  }

  /// Gives every entry this value.
  void fill_values(const Executor& executor, const typename Matrix::value_type& value) {
    allocate_values(entries.extent(0));
    fill(executor, values.data(), values.extent(0), value);
  }

  [[gnu::noinline]] Matrix assemble(std::size_t columns) const {
    using Ordinal = typename Matrix::ordinal_type;
    return Matrix("mspgemm::matrix", static_cast<Ordinal>(row_map.extent(0) - 1), static_cast<Ordinal>(columns),
                  static_cast<typename Matrix::size_type>(entries.extent(0)), values, row_map, entries);
  }
};

}  // namespace mspgemm::impl
