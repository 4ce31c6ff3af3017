#pragma once

#include <algorithm>
#include <mspgemm/accumulators/problem.hpp>

namespace mspgemm::impl {

/// For a mask far longer than the products: looks each product up in the mask, and sorts the few that pass.
/// It never reads the whole mask row.
template <class Problem>
class Search {
 public:
  using Ordinal = typename Problem::Ordinal;

  Search(const Problem& problem, Carver& carver)
      : problem_(problem), passed_(carver.take<Product>(problem.limits.searched + 1)) {}

  std::size_t multiply(const typename Problem::Row& row, const typename Problem::Output& out) const {
    const Ordinal* const columns = problem_.b.entries;
    const Ordinal* const mask = row.mask;
    const std::size_t mask_size = row.mask_size;
    const bool complement = problem_.complement;
    std::size_t count = 0;
    problem_.for_each_b_row(row, [&](std::size_t p, Span b) {
      for (std::size_t q = b.begin; q < b.end; ++q) {
        const Ordinal j = columns[q];
        const bool is_in_mask = mask_size != 0 && mask[first_at_least(mask, {0, mask_size - 1}, j)] == j;
        passed_[count] = {j, p, q};
        count += is_in_mask != complement ? 1 : 0;
      }
    });

    if (count > 1) {
      std::sort(passed_, passed_ + count, [](const Product& x, const Product& y) {
        return x.column != y.column ? x.column < y.column : x.p < y.p;
      });
    }
    std::size_t size = 0;
    for (const Product* next = passed_; next != passed_ + count; ++next) {
      append(problem_.semiring, out, size, next->column, problem_.product(next->p, next->q));
    }
    return size;
  }

 private:
  struct Product {
    Ordinal column;
    std::size_t p;
    std::size_t q;
  };

  const Problem& problem_;
  Product* passed_;
};

}  // namespace mspgemm::impl
