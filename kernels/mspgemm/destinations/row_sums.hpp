#pragma once

#include <mspgemm/destinations/destination.hpp>

namespace mspgemm::impl::MSPGEMM_IMPL_ISA {

MSPGEMM_IMPL_BEGIN_ANY_CALLEE

/// From left to right, so that neither the lanes nor the threads affect the rounding.
template <class Semiring, class Value>
KOKKOS_INLINE_FUNCTION Value sum_of(const Semiring semiring, const Value* values, std::size_t size,
                                    const Value* start = nullptr) {
  Value sum = start != nullptr ? *start : Value(semiring.zero());
  for (std::size_t e = 0; e < size; ++e) sum = semiring.add(sum, values[e]);
  return sum;
}

template <class Semiring>
struct RowAdder {
  using Value = typename Semiring::value_type;
  Semiring semiring;
  Value* sums;

  template <class Lanes, class Row>
  KOKKOS_INLINE_FUNCTION void take(const Lanes& lanes, const Row& row) const {
    Value* const sum = sums + row.index;
    lanes.once([&] { *sum = sum_of(semiring, row.values, row.size, row.begins ? nullptr : sum); });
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
