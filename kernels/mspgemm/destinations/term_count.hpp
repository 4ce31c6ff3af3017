#pragma once

#include <mspgemm/destinations/destination.hpp>

namespace mspgemm::impl::MSPGEMM_IMPL_ISA {

struct RowCounter {
  std::uint64_t* counts;

  template <class Lanes, class Row>
  KOKKOS_INLINE_FUNCTION void take(const Lanes& lanes, const Row& row) const {
    lanes.once([&] {
      std::uint64_t count = row.begins ? 0 : counts[row.index];
      for (std::size_t e = 0; e < row.size; ++e) count += row.values[e];
      counts[row.index] = count;
    });
  }
};

/// The products that the mask allows. An entry's count fits the PatternSemiring, and a row's may not.
struct TermCount {
  static constexpr RowUse use = RowUse::Read;

  template <class Product>
  std::uint64_t operator()(Product& product) const {
    return count(product.call.executor, product);
  }

  template <class Space, class... Types>
  std::uint64_t operator()(general::Product<Space, Types...>& product) const {
    return count(product.kernels, product);
  }

 private:
  template <class Loops, class Product>
  static std::uint64_t count(const Loops& loops, Product& product) {
    const auto counts = allocate<std::uint64_t>(loops, "mspgemm::product::row_sums", product.rows + 1);
    product.run(RowCounter{counts.data() + 1});
    return loops.accumulate_sizes(counts.data(), product.rows);
  }
};

}  // namespace mspgemm::impl::MSPGEMM_IMPL_ISA
