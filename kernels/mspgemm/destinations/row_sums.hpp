#pragma once

#include <mspgemm/destinations/destination.hpp>

namespace mspgemm::impl::MSPGEMM_IMPL_ISA {

MSPGEMM_IMPL_BEGIN_ANY_CALLEE

/// One lane adds from left to right, so that neither the lanes nor the threads affect the rounding.
template <class Semiring>
struct RowAdder {
  using Value = typename Semiring::value_type;
  Semiring semiring;
  Value* sums;

  template <class Lanes, class Row>
  KOKKOS_INLINE_FUNCTION void take(const Lanes& lanes, const Row& row) const {
    lanes.once([&] {
      Value sum = row.begins ? Value(semiring.zero()) : sums[row.index];
      for (std::size_t e = 0; e < row.size; ++e) sum = semiring.add(sum, row.values[e]);
      sums[row.index] = sum;
    });
  }
};

MSPGEMM_IMPL_END_ANY_CALLEE

/// The sum of each row of C.
template <class A, class Semiring>
struct RowSums {
  static constexpr RowUse use = RowUse::Sum;
  using Sums = SumsLike<A, Semiring>;

  template <class Product>
  Sums operator()(Product& product) const {
    Sums sums = allocate_view<Sums>("mspgemm::product::row_sums", product.rows);
    product.run(RowAdder<Semiring>{product.semiring, sums.data()});
    return sums;
  }
};

}  // namespace mspgemm::impl::MSPGEMM_IMPL_ISA
