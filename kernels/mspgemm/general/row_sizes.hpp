#pragma once

// How much work and memory each row takes.

#include <mspgemm/accumulators/bounds.hpp>
#include <mspgemm/general/kernels.hpp>
#include <mspgemm/general/launches.hpp>

namespace mspgemm::impl::MSPGEMM_IMPL_ISA::general {

/// The sizes that assign rows to launches.
template <class I>
struct RowSizes {
  Patterns<I> patterns;
  const Offset* products;
  bool complement;
  /// Whether a row needs an item for each of its entries of A, as in a heap.
  bool counts_a;
  std::size_t most_short;
  const Offset* long_rows = nullptr;

  KOKKOS_INLINE_FUNCTION bool is_long(std::size_t i) const { return products[i] > most_short; }

  KOKKOS_INLINE_FUNCTION std::size_t size(std::size_t i) const {
    const std::size_t keys =
        most_hash_keys(complement, patterns.mask.columns, patterns.mask.row(i).size(), products[i]);
    const std::size_t of_a = counts_a ? patterns.a.row(i).size() : 0;
    return keys < of_a ? of_a : keys;
  }
};

/// Counts each row's products, and returns their total.
template <class Space, class I>
std::size_t count_products(const Kernels<Space>& kernels, const Pattern<I>& a, const Pattern<I>& b, Offset* products) {
  const auto count = KOKKOS_LAMBDA(std::size_t i, std::size_t & total) {
    Offset own = 0;
    for (std::size_t p = a.row_map[i]; p < a.row_map[i + 1]; ++p) own += b.row(a.entries[p]).size();
    products[i] = own;
    total += own;
  };
  std::size_t total = 0;
  Kokkos::parallel_reduce("mspgemm::general::count_products", kernels.below(a.rows), count, total);
  return total;
}

/// Finds the largest size of a row, and returns the list of the long ones.
template <class Space, class I>
Array<Offset> survey(const Kernels<Space>& kernels, const RowSizes<I>& rows, ProductSize& work) {
  const auto measure = KOKKOS_LAMBDA(std::size_t i, std::size_t & largest) {
    if (rows.size(i) > largest) largest = rows.size(i);
  };
  Kokkos::parallel_reduce("mspgemm::general::measure_rows", kernels.below(work.rows), measure,
                          Kokkos::Max<std::size_t>(work.largest_size));
  if (work.products <= rows.most_short) return {};
  auto long_rows = allocate<Offset>(kernels, "mspgemm::general::long_rows", work.products / rows.most_short);
  Offset* const list = long_rows.data();
  const auto find = KOKKOS_LAMBDA(std::size_t i, std::size_t & found, bool is_final) {
    if (is_final && rows.is_long(i)) list[found] = i;
    found += rows.is_long(i) ? 1 : 0;
  };
  Kokkos::parallel_scan("mspgemm::general::list_long_rows", kernels.below(work.rows), find, work.long_rows);
  kernels.space.fence();
  return long_rows;
}

}  // namespace mspgemm::impl::MSPGEMM_IMPL_ISA::general
