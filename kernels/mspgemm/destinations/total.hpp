#pragma once

#include <mspgemm/destinations/row_sums.hpp>

namespace mspgemm::impl::MSPGEMM_IMPL_ISA {

/// The sum of all of C, from those of its tasks or its rows, so that the threads do not affect the rounding.
template <class A, class Semiring>
struct Total {
  static constexpr RowUse use = RowUse::Sum;
  using Value = typename Semiring::value_type;

  template <class Product>
  Value operator()(Product& product) const {
    const Array<Value> sums("mspgemm::product::sums", product.plan.tasks.size());
    const auto take = [&](const auto& task) {
      sums[task.index] = sum_of(product.semiring, task.values, task.size);
      return true;
    };
    product.run_tasks({"mspgemm::product::reduce", Waits::Never, take});
    return sum_of(product.semiring, sums.data(), sums.size());
  }

  template <class Space, class... Types>
  Value operator()(general::Product<Space, Types...>& product) const {
    const auto sums = allocate<Value>(product.kernels, "mspgemm::general::row_sums", product.rows);
    product.run(RowAdder<Semiring>{product.semiring, sums.data()});
    return sum_of(product.semiring, product.kernels.copy_to_host(sums.data(), product.rows).data(), product.rows);
  }
};

}  // namespace mspgemm::impl::MSPGEMM_IMPL_ISA
