#pragma once

#include <mspgemm/destinations/row_sums.hpp>

namespace mspgemm::impl::MSPGEMM_IMPL_ISA {

MSPGEMM_IMPL_BEGIN_ANY_CALLEE

/// The semiring of the transposed product, whose operands have changed sides.
template <class Semiring>
struct Flipped {
  using value_type = typename Semiring::value_type;
  Semiring semiring;

  KOKKOS_INLINE_FUNCTION value_type zero() const { return semiring.zero(); }
  KOKKOS_INLINE_FUNCTION value_type add(const value_type& x, const value_type& y) const { return semiring.add(x, y); }
  template <class BValue, class AValue>
  KOKKOS_INLINE_FUNCTION value_type multiply(const BValue& b, const AValue& a) const {
    return semiring.multiply(a, b);
  }
};

MSPGEMM_IMPL_END_ANY_CALLEE

/// The sum of each column of C.
template <class A, class Semiring>
struct ColumnSums {
  static constexpr RowUse use = RowUse::Read;
  using Value = typename Semiring::value_type;
  using Sums = SumsLike<A, Semiring>;

  template <class Product>
  Sums operator()(Product& product) const {
    Sums sums = allocate_view<Sums>("mspgemm::product::column_sums", product.columns);
    fill(product.call.executor, sums.data(), product.columns, Value(product.semiring.zero()));
    // One task at a time, in their order, since a semiring has no atomic sum.
    std::atomic<std::size_t> turn{0};
    const auto take = [&](auto task) {
      if (turn.load(std::memory_order_acquire) != task.index) return false;
      const Semiring semiring = product.semiring;
      auto* const own = sums.data();
      for (std::size_t e = 0; e < task.size; ++e)
        own[task.columns[e]] = semiring.add(own[task.columns[e]], task.values[e]);
      turn.store(task.index + 1, std::memory_order_release);
      return true;
    };
    product.run_tasks({"mspgemm::product::reduce_columns", Waits::ForTurns, take});
    return sums;
  }

  /// A device cannot take turns, so it sums the rows of Mᵀ .* (Bᵀ·Aᵀ).
  template <class Space, class I, class AValue, class BValue>
  Sums operator()(general::Product<Space, I, Semiring, AValue, BValue>& product) const {
    // The ordinary product commutes, and so needs no kernels of its own.
    using Other = std::conditional_t<multiplies_reals<Semiring, AValue, BValue>, Semiring, Flipped<Semiring>>;
    Sums sums = allocate_view<Sums>("mspgemm::product::column_sums", product.columns);
    const auto& given = product.operands;
    const Structure<I> mask = transpose_with_sources(product.kernels, given.mask, true);
    general::Turned<I, BValue> turned;
    if (!given.bt.exists()) turned = {product.kernels, given.b, given.b_values, product.semiring};
    general::Product flipped(product.kernels,
                             Patterns<I>{mask, turned.exists() ? turned.pattern() : given.bt, {}, given.a},
                             Other{product.semiring}, turned.exists() ? turned.values.data() : given.bt_values,
                             given.a_values, given.options, product.report);
    Array<Value> weights;
    if constexpr (is_number<Value>) {
      if (given.weights != nullptr)
        weights = copy_values<Value>(product.kernels, mask, given.weights, PlusTimes<Value>());
    }
    flipped.operands.weights = weights.data();
    flipped.run(RowAdder<Semiring>{product.semiring, sums.data()});
    return sums;
  }
};

}  // namespace mspgemm::impl::MSPGEMM_IMPL_ISA
