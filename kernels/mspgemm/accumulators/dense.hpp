#pragma once

#include <algorithm>
#include <cstdint>
#include <mspgemm/accumulators/problem.hpp>

namespace mspgemm::impl::MSPGEMM_IMPL_ISA {

/// Whether a slot has had a product. A store to it, unlike one to a char, is known to change nothing else.
enum class Present : std::uint8_t { No, Yes };

/// An array over all columns, with no branch per product: it is reset at the mask's columns, takes every product, and
/// is read back at the mask's columns. The other slots hold rubbish, so the semiring must be `speculative`.
template <class Problem>
class Dense {
 public:
  using Row = typename Problem::Row;
  using Value = typename Problem::Value;

  Dense(const Problem& problem, Carver& carver)
      : problem_(problem), sums_(carver, columns()), present_(carver, counting ? 0 : columns()) {}

  std::size_t multiply(const Row& row, const typename Problem::Output& out) {
    const auto semiring = problem_.semiring;
    Value* const sums = sums_.get(semiring.zero());
    Present* const present = present_.get();
    const auto* const mask = row.mask;
    const std::size_t mask_size = row.mask_size;
    for (std::size_t m = 0; m < mask_size; ++m) {
      sums[mask[m]] = semiring.zero();
      present[mask[m]] = Present::No;
    }

    const auto* const columns = problem_.b.entries;
    const auto* const b_values = problem_.b_values;
    problem_.template for_each_b_row<true>(row, [&](std::size_t p, Span b) {
      const auto a = Problem::at(problem_.a_values, p);
      unrolled(b, [&](std::size_t q) {
        const auto j = columns[q];
        sums[j] = semiring.add(sums[j], semiring.multiply(a, Problem::at(b_values, q)));
        present[j] = Present::Yes;
      });
    });

    std::size_t size = 0;
    for (std::size_t m = 0; m < mask_size; ++m) {
      const auto j = mask[m];
      out.columns[size] = j;
      out.values[size] = sums[j];
      size += static_cast<std::size_t>(present[j]);
    }
    return size;
  }

  /// Adds each mask entry's number of products to `counts`.
  void count(const Row& row, std::uint32_t* counts) {
    std::uint16_t* const sums = sums_.get();
    const auto* const mask = row.mask;
    const std::size_t mask_size = row.mask_size;
    const auto* const columns = problem_.b.entries;
    // So few entries of A at a time that no counter wraps around.
    for (Row part = row; part.a.begin < row.a.end; part.a.begin = part.a.end) {
      part.a.end = std::min<std::size_t>(row.a.end, part.a.begin + UINT16_MAX);
      for (std::size_t m = 0; m < mask_size; ++m) sums[mask[m]] = 0;
      problem_.for_each_b_row(
          part, [&](std::size_t /*p*/, Span b) { unrolled(b, [&](std::size_t q) { ++sums[columns[q]]; }); });
      for (std::size_t m = 0; m < mask_size; ++m) counts[m] += sums[mask[m]];
    }
  }

 private:
  static constexpr bool counting = is_counting<typename Problem::Semiring>;

  std::size_t columns() const { return problem_.plan->uses(Choice::Dense) ? problem_.mask.columns : 0; }

  template <class Step>
  [[gnu::always_inline]] static void unrolled(Span range, const Step& step) {
    std::size_t q = range.begin;
    for (; q + 4 <= range.end; q += 4) {
      step(q);
      step(q + 1);
      step(q + 2);
      step(q + 3);
    }
    for (; q < range.end; ++q) step(q);
  }

  const Problem& problem_;
  LazyArray<std::conditional_t<counting, std::uint16_t, Value>> sums_;
  LazyArray<Present> present_;
};

}  // namespace mspgemm::impl::MSPGEMM_IMPL_ISA
