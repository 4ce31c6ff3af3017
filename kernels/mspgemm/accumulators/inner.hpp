#pragma once

#include <mspgemm/accumulators/problem.hpp>

namespace mspgemm::impl::MSPGEMM_IMPL_ISA {

/// The paper's pull-based scheme: one sparse dot product, by merging, for each entry of the mask. It takes plain masks
/// only; see `ExplicitComplement`.
template <class Problem>
class Inner {
 public:
  KOKKOS_INLINE_FUNCTION Inner(const Problem& problem, Carver& /*carver*/) : problem_(problem) {}

  KOKKOS_INLINE_FUNCTION std::size_t multiply(const typename Problem::Row& row,
                                              const typename Problem::Output& out) const {
    std::size_t size = 0;
    for (std::size_t m = 0; m < row.mask_size; ++m) {
      out.columns[size] = row.mask[m];
      size += dot(row.a, problem_.bt.row(row.mask[m]), out.values[size]) ? 1 : 0;
    }
    return size;
  }

 private:
  /// Returns whether the row of A and the column of B meet at all.
  KOKKOS_INLINE_FUNCTION bool dot(Span a, Span b, typename Problem::Value& sum) const {
    const auto* const a_keys = problem_.a.entries;
    const auto* const b_keys = problem_.bt.entries;
    const auto& semiring = problem_.semiring;
    bool is_set = false;
    for (std::size_t p = a.begin, q = b.begin; p < a.end && q < b.end;) {
      if (a_keys[p] < b_keys[q]) {
        ++p;
      } else if (b_keys[q] < a_keys[p]) {
        ++q;
      } else {
        const typename Problem::Value product =
            semiring.multiply(Problem::at(problem_.a_values, p++), Problem::at(problem_.bt_values, q++));
        sum = is_set ? semiring.add(sum, product) : product;
        is_set = true;
        if (is_saturated(semiring, sum)) break;
      }
    }
    return is_set;
  }

  const Problem& problem_;
};

}  // namespace mspgemm::impl::MSPGEMM_IMPL_ISA
