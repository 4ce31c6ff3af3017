#pragma once

#include <mspgemm/masked_gemm.hpp>

#include "arrays.hpp"

namespace mspgemm::python {

template <class T>
using Unmanaged = Kokkos::View<T, Kokkos::LayoutStride, Kokkos::Device<Space, Kokkos::HostSpace>,
                               Kokkos::MemoryTraits<Kokkos::Unmanaged>>;

template <class Value>
Unmanaged<const Value**> borrow_dense(const Dense& dense) {
  const Kokkos::LayoutStride layout(dense.rows, dense.row_stride, dense.columns, dense.column_stride);
  return Unmanaged<const Value**>(data_of<Value>(dense.values), layout);
}

template <class Value, class Index, class X, class Y>
Result multiply_dense_typed(const DenseProduct& product, const X& x, const Y& y) {
  if (const auto* const pairs = std::get_if<ListedPairs>(&product.places)) {
    const auto list = [](const Array& array) {
      return Kokkos::View<const Index*, Kokkos::HostSpace>(data_of<Index>(array), array.size);
    };
    return {hand_over(product_at(list(pairs->rows), list(pairs->columns), x, y, product.options))};
  }
  const auto& mask = std::get<Operand>(product.places);
  if (product.scales.size == 0)
    return hand_over_matrix(masked_gemm(borrow_mask<Value, Index>(mask), x, y, product.options));
  if (product.scales.size != 2) throw std::invalid_argument("a product into C needs alpha and beta");
  const Value* const scales = data_of<Value>(product.scales);
  masked_gemm_into(scales[0], x, y, scales[1], borrow<Value, Index>(mask), product.options);
  return {};
}

/// With `HasSparse`, one of the factors is sparse. Those have no vector code, and so are compiled with the rare ones.
template <class Value, class Index, bool HasSparse>
Result multiply_dense(const DenseProduct& product) {
  const auto dense = [](const Factor& factor) { return borrow_dense<Value>(std::get<Dense>(factor)); };
  if constexpr (HasSparse) {
    const auto sparse = [](const Factor& factor) { return borrow<Value, Index>(std::get<Operand>(factor)); };
    return std::holds_alternative<Operand>(product.x)
               ? multiply_dense_typed<Value, Index>(product, sparse(product.x), dense(product.y))
               : multiply_dense_typed<Value, Index>(product, dense(product.x), transposed(sparse(product.y)));
  } else {
    return multiply_dense_typed<Value, Index>(product, dense(product.x), dense(product.y));
  }
}

}  // namespace mspgemm::python
