#pragma once

// Matrices of dense blocks. Their outline is a CrsMatrix with an entry for each block, on the same arrays. A matrix of
// points is its own outline, and has blocks of 1x1.

#include <mspgemm/block_matrix.hpp>
#include <mspgemm/sparse/check.hpp>
#include <mspgemm/sparse/crs_matrix.hpp>
#include <mspgemm/transposed.hpp>

// Before Kokkos Kernels 4, this looks like a BsrMatrix, but interleaves the rows of its blocks.
namespace KokkosSparse::Experimental {  // NOLINT(readability-identifier-naming)
template <class, class, class, class, class>
class BlockCrsMatrix;
}

namespace mspgemm::impl {

template <class Matrix>
inline constexpr bool interleaves_blocks = false;
template <class... Types>
inline constexpr bool interleaves_blocks<KokkosSparse::Experimental::BlockCrsMatrix<Types...>> = true;

template <class Matrix, class = void>
struct Blocks {
  static constexpr bool exist = false;
  using Outline = Matrix;
};

template <class Value, class Ordinal, class Device, class Offset>
struct Blocks<BlockMatrix<Value, Ordinal, Device, Offset>> {
  using Matrix = BlockMatrix<Value, Ordinal, Device, Offset>;
  static constexpr bool exist = true;
  using Outline = typename Matrix::Points;
  using Result = BlockMatrix<std::remove_const_t<Value>, Ordinal, Device, Offset>;

  static std::int64_t columns(const Matrix& matrix) { return matrix.columns; }
  static Shape size(const Matrix& matrix) { return {matrix.block_height, matrix.block_width}; }

  template <class Made>
  static Result make(const Made& outline, Shape block) {
    return {{outline.graph.entries, outline.graph.row_map},
            outline.values,
            outline.numCols(),
            static_cast<int>(block.rows),
            static_cast<int>(block.columns)};
  }
};

/// A BsrMatrix, which has been in two namespaces and is absent from old versions, is known by its members.
template <class Matrix, class = void>
struct IsBsr : std::false_type {};
template <class Matrix>
struct IsBsr<Matrix, std::void_t<decltype(std::declval<const Matrix&>().blockDim())>>
    : std::bool_constant<!interleaves_blocks<Matrix>> {};

template <template <class...> class Bsr, class Value, class Ordinal, class Device, class Traits, class Offset>
struct Blocks<Bsr<Value, Ordinal, Device, Traits, Offset>,
              std::enable_if_t<IsBsr<Bsr<Value, Ordinal, Device, Traits, Offset>>::value>> {
  using Matrix = Bsr<Value, Ordinal, Device, Traits, Offset>;
  static constexpr bool exist = true;
  using Outline = KokkosSparse::CrsMatrix<Value, Ordinal, Device, Traits, Offset>;
  using Result =
      Bsr<std::remove_const_t<Value>, std::remove_const_t<Ordinal>, Device, void, std::remove_const_t<Offset>>;

  static std::int64_t columns(const Matrix& matrix) { return matrix.numCols(); }
  static Shape size(const Matrix& matrix) { return {matrix.blockDim(), matrix.blockDim()}; }

  template <class Made>
  static Result make(const Made& outline, Shape block) {
    if (block.rows != block.columns)
      throw std::invalid_argument("C would have blocks of " + describe(block) + ", which a BsrMatrix cannot hold");
    return Result("mspgemm::matrix", outline.numRows(), outline.numCols(), outline.nnz(), outline.values,
                  outline.graph.row_map, outline.graph.entries, static_cast<typename Made::ordinal_type>(block.rows));
  }
};

template <class Operand>
using Stored = std::decay_t<decltype(stored(std::declval<const Operand&>()))>;

template <class Operand>
inline constexpr bool has_blocks = Blocks<Stored<Operand>>::exist;

template <class Operand>
decltype(auto) outline_of(const Operand& operand) {
  if constexpr (!has_blocks<Operand>) {
    return operand;
  } else if constexpr (is_transposed<Operand>) {
    return Transposed<typename Blocks<Stored<Operand>>::Outline>{outline_of(operand.matrix), operand.turns};
  } else {
    using Outline = typename Blocks<Operand>::Outline;
    const auto& graph = operand.graph;
    return Outline("mspgemm::outline", static_cast<typename Outline::ordinal_type>(Blocks<Operand>::columns(operand)),
                   operand.values, typename Outline::staticcrsgraph_type(graph.entries, graph.row_map));
  }
}

template <class Operand>
Shape block_of([[maybe_unused]] const Operand& operand) {
  if constexpr (has_blocks<Operand>) {
    const Shape size = Blocks<Stored<Operand>>::size(stored(operand));
    return turns(operand) ? Shape{size.columns, size.rows} : size;
  } else {
    return {1, 1};
  }
}

/// The new matrix of the kind of `Like` that has this outline.
template <class Like, class Outline>
auto from_outline(const Outline& outline, [[maybe_unused]] Shape block) {
  if constexpr (has_blocks<Like>) {
    return Blocks<Stored<Like>>::make(outline, block);
  } else {
    return outline;
  }
}

}  // namespace mspgemm::impl
