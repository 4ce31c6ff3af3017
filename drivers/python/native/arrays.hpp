#pragma once

// Between untyped arrays and Kokkos's Views, without a copy.

#include <KokkosSparse_CrsMatrix.hpp>
#include <Kokkos_Core.hpp>
#include <mspgemm/block_matrix.hpp>
#include <mspgemm/sparse/pairs.hpp>
#include <mspgemm/transposed.hpp>
#include <mspgemm/weighted.hpp>

#include "calls.hpp"

namespace mspgemm::python {

using Space = Kokkos::DefaultHostExecutionSpace;
using Complex = Kokkos::complex<double>;
/// NumPy takes any byte but 0 as true, which a C++ bool may not hold.
using Truth = std::uint8_t;

template <class Value, class Index>
using Matrix = KokkosSparse::CrsMatrix<Value, Index, Kokkos::Device<Space, Kokkos::HostSpace>, void, Index>;

template <class T>
constexpr Type type_of() {
  if (std::is_same_v<T, Truth>) return Type::Bool;
  if (std::is_same_v<T, Complex>) return Type::Complex128;
  if (std::is_integral_v<T>) return sizeof(T) == 4 ? Type::Int32 : Type::Int64;
  return sizeof(T) == 4 ? Type::Float32 : Type::Float64;
}

template <class T>
T* data_of(const Array& array) {
  if (array.size != 0 && (array.type != type_of<T>() || reinterpret_cast<std::uintptr_t>(array.data) % alignof(T) != 0))
    throw std::invalid_argument("an array has another type or alignment than the call needs");
  return static_cast<T*>(array.data);
}

template <class Value, class Index>
Matrix<Value, Index> borrow(const Operand& operand) {
  using M = Matrix<Value, Index>;
  return M("mspgemm::python::operand", static_cast<Index>(operand.rows), static_cast<Index>(operand.columns),
           static_cast<Index>(operand.entries.size),
           typename M::values_type(data_of<Value>(operand.values), operand.values.size),
           typename M::row_map_type(data_of<Index>(operand.row_map), operand.row_map.size),
           typename M::index_type(data_of<Index>(operand.entries), operand.entries.size));
}

template <class Value, class Index>
impl::Weighted<Matrix<Value, Index>> borrow_mask(const Operand& operand) {
  return {borrow<Value, Index>(operand), operand.values.size != 0};
}

template <class Value, class Index>
impl::Transposed<Matrix<Value, Index>> borrow_factor(const Operand& operand, bool is_transposed) {
  return {borrow<Value, Index>(operand), is_transposed};
}

inline impl::Pairs borrow_pairs(const ListedPairs& pairs) {
  const auto list = [](const Array& array) {
    return array.type == Type::Int32 ? impl::IndexList(data_of<std::int32_t>(array), array.size)
                                     : impl::IndexList(data_of<std::int64_t>(array), array.size);
  };
  return {list(pairs.rows), list(pairs.columns)};
}

template <class Value, class Index>
BlockMatrix<Value, Index, Kokkos::Device<Space, Kokkos::HostSpace>, Index> borrow_blocks(const Operand& operand) {
  const auto outline = borrow<Value, Index>(operand);
  return {outline.graph, outline.values, outline.numCols(), operand.block_height, operand.block_width};
}

/// Of a View, a vector or the kernels' Array.
template <class Holder>
Array hand_over(Holder holder) {
  using T = std::remove_const_t<std::remove_pointer_t<decltype(holder.data())>>;
  const auto owner = std::make_shared<Holder>(std::move(holder));
  return {const_cast<T*>(owner->data()), owner->size(), type_of<T>(), owner};
}

template <class CrsMatrix>
Result hand_over_matrix(const CrsMatrix& matrix) {
  return {hand_over(matrix.graph.row_map), hand_over(matrix.graph.entries), hand_over(matrix.values)};
}

}  // namespace mspgemm::python
