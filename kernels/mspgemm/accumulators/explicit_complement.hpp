#pragma once

#include <mspgemm/accumulators/hash.hpp>

namespace mspgemm::impl::MSPGEMM_IMPL_ISA {

/// Gives a complemented mask to a scheme that is driven by the mask's entries. It first lists the columns that have a
/// product and are not in the mask, from the patterns alone, and hands the scheme that list as a plain mask. So the
/// cost follows the entries of C, never rows × columns.
template <class Problem, template <class> class Scheme>
class ExplicitComplement {
 public:
  using Symbolic = typename Problem::Symbolic;

  KOKKOS_INLINE_FUNCTION ExplicitComplement(const Problem& problem, Carver& carver)
      : symbolic_(listing_problem(problem)),
        lister_(symbolic_, carver),
        list_{carver.take<typename Problem::Ordinal>(symbolic_.limits.row + 1),
              carver.take<typename Symbolic::Value>(symbolic_.limits.row + 1)},
        scheme_(problem, carver) {}

  KOKKOS_INLINE_FUNCTION std::size_t multiply(typename Problem::Row row, const typename Problem::Output& out) {
    if (symbolic_.complement) {
      row.mask_size = lister_.multiply(row, list_);
      row.mask = list_.columns;
    }
    return scheme_.multiply(row, out);
  }

 private:
  KOKKOS_INLINE_FUNCTION static Symbolic listing_problem(const Problem& problem) {
    Symbolic symbolic = problem.symbolic();
    if (!problem.complement) symbolic.limits = {};
    return symbolic;
  }

  Symbolic symbolic_;
  Spgevm<Symbolic, Hash> lister_;
  typename Symbolic::Output list_;
  Scheme<Problem> scheme_;
};

}  // namespace mspgemm::impl::MSPGEMM_IMPL_ISA
