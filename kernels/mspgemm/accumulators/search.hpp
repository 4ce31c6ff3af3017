#pragma once

#include <algorithm>
#include <mspgemm/accumulators/problem.hpp>
#include <mspgemm/simd/simd.hpp>

namespace mspgemm::impl {

/// For few products, as where the mask is far longer: looks each product up in the mask, and sorts the few that pass.
/// It never reads the whole mask row.
template <class Problem>
class Search {
 public:
  using Ordinal = typename Problem::Ordinal;

  Search(const Problem& problem, Carver& carver)
      : problem_(problem),
        per_column_(1 / static_cast<float>(problem.mask.columns + 1)),
        passed_(carver.take<Product>(problem.limits.searched + 1)) {}

  std::size_t multiply(const typename Problem::Row& row, const typename Problem::Output& out) const {
    const Ordinal* const mask = row.mask;
    const std::size_t mask_size = row.mask_size;
    std::size_t count = 0;
    if (in_vectors && mask_size <= Simd::width) {
      const auto lanes = Simd::first(mask_size);
      const auto keys = Simd::load(mask, lanes, 0);
      count = list_passed(
          row, [&](Ordinal j) { return Simd::bits(Simd::among(keys, lanes, static_cast<std::int32_t>(j), 1)) != 0; });
    } else {
      const float density = static_cast<float>(static_cast<Ordinal>(mask_size)) * per_column_;
      count = list_passed(row, [&](Ordinal j) { return mask_size != 0 && contains(mask, mask_size, j, density); });
    }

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

  static constexpr bool in_vectors = sizeof(Ordinal) == 4 && Simd::width >= 8;

  template <class IsInMask>
  [[gnu::always_inline]] std::size_t list_passed(const typename Problem::Row& row, const IsInMask& is_in_mask) const {
    const Ordinal* const columns = problem_.b.entries;
    const bool complement = problem_.complement;
    Product* end = passed_;
    problem_.for_each_b_row(row, [&](std::size_t p, Span b) {
      for (std::size_t q = b.begin; q < b.end; ++q) {
        if (is_in_mask(columns[q]) != complement) *end++ = {columns[q], p, q};
      }
    });
    return end - passed_;
  }

  /// A binary search waits for one cache line after another. If the mask is about even, as its `density` assumes, the
  /// place of j can be guessed, and the lines around it are fetched at once.
  static bool contains(const Ordinal* mask, std::size_t size, Ordinal j, float density) {
    constexpr std::ptrdiff_t reach = 32;
    Span range{0, size};
    if (size > 2 * reach) {
      const auto guess = static_cast<std::ptrdiff_t>(static_cast<float>(j) * density);
      const std::size_t first = std::clamp<std::ptrdiff_t>(guess - reach, 0, size - 2 * reach);
      const Span near{first, first + 2 * reach};
      for (std::size_t m = near.begin + reach / 2; m < near.end; m += reach / 2) prefetch(mask + m);
      if ((near.begin == 0 || mask[near.begin] <= j) && (near.end == size || j <= mask[near.end - 1])) range = near;
    }
    if (!in_vectors || range.size() > 2 * reach)
      return mask[first_at_least(mask, {range.begin, range.end - 1}, j)] == j;
    unsigned found = 0;
    for (std::size_t m = range.begin; m < range.end; m += Simd::width) {
      const auto lanes = Simd::first(range.end - m);
      found |= Simd::bits(Simd::among(Simd::load(mask + m, lanes, 0), lanes, static_cast<std::int32_t>(j), 1));
    }
    return found != 0;
  }

  const Problem& problem_;
  float per_column_;
  Product* passed_;
};

}  // namespace mspgemm::impl
