#pragma once

#include <mspgemm/accumulators/paper/hash.hpp>

namespace mspgemm::impl::MSPGEMM_IMPL_ISA::paper {

/// Gives a complemented mask to a scheme that is driven by the mask's entries. It first lists the columns that have a
/// product and are not in the mask, from the patterns alone, and hands the scheme that list as a plain mask. So the
/// cost follows the entries of C, never rows × columns.
template <class Operands, template <class> class Scheme>
class ExplicitComplement {
 public:
  using Symbolic = typename Operands::Symbolic;

  KOKKOS_INLINE_FUNCTION ExplicitComplement(const Operands& operands, ScratchLayout& layout)
      : symbolic_(for_listing(operands)),
        lister_(symbolic_, layout),
        list_{layout.take<typename Operands::Ordinal>(symbolic_.limits.row + 1),
              layout.take<typename Symbolic::Value>(symbolic_.limits.row + 1)},
        scheme_(operands, layout) {}

  KOKKOS_INLINE_FUNCTION std::size_t multiply(typename Operands::Row row, const typename Operands::Output& out) {
    if (symbolic_.complement) {
      row.mask_size = lister_.multiply(row, list_);
      row.mask = list_.columns;
    }
    return scheme_.multiply(row, out);
  }

 private:
  KOKKOS_INLINE_FUNCTION static Symbolic for_listing(const Operands& operands) {
    Symbolic symbolic = operands.symbolic();
    if (!operands.complement) symbolic.limits = {};
    return symbolic;
  }

  Symbolic symbolic_;
  Hash<Symbolic> lister_;
  typename Symbolic::Output list_;
  Scheme<Operands> scheme_;
};

}  // namespace mspgemm::impl::MSPGEMM_IMPL_ISA::paper
