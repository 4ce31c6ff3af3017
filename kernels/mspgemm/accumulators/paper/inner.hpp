#pragma once

#include <mspgemm/accumulators/paper/explicit_complement.hpp>

namespace mspgemm::impl::MSPGEMM_IMPL_ISA::paper {

MSPGEMM_IMPL_BEGIN_ANY_CALLEE

/// The paper's pull-based scheme: one sparse dot product, by merging, for each entry of the mask.
template <class Operands>
class DotProducts {
 public:
  KOKKOS_INLINE_FUNCTION DotProducts(const Operands& operands, ScratchLayout& /*layout*/) : operands_(operands) {}

  KOKKOS_INLINE_FUNCTION std::size_t multiply(const typename Operands::Row& row,
                                              const typename Operands::Output& out) const {
    std::size_t size = 0;
    for (std::size_t m = 0; m < row.mask_size; ++m) {
      out.columns[size] = row.mask[m];
      size += dot(row.a, operands_.bt.row(row.mask[m]), out.values[size]) ? 1 : 0;
    }
    return size;
  }

 private:
  /// Returns whether the row of A and the column of B meet at all.
  KOKKOS_INLINE_FUNCTION bool dot(Span a, Span b, typename Operands::Value& sum) const {
    const auto* const a_keys = operands_.a.entries;
    const auto* const b_keys = operands_.bt.entries;
    const auto& semiring = operands_.semiring;
    bool is_set = false;
    for (std::size_t p = a.begin, q = b.begin; p < a.end && q < b.end;) {
      if (a_keys[p] < b_keys[q]) {
        ++p;
      } else if (b_keys[q] < a_keys[p]) {
        ++q;
      } else {
        const typename Operands::Value product =
            semiring.multiply(Operands::at(operands_.a_values, p++), Operands::at(operands_.bt_values, q++));
        sum = is_set ? semiring.add(sum, product) : product;
        is_set = true;
        if (is_saturated(semiring, sum)) break;
      }
    }
    return is_set;
  }

  const Operands& operands_;
};

template <class Operands>
using Inner = ExplicitComplement<Operands, DotProducts>;
inline constexpr unsigned inner_traits = IndexesColumns | MergesMask | PullsColumns;

MSPGEMM_IMPL_END_ANY_CALLEE

}  // namespace mspgemm::impl::MSPGEMM_IMPL_ISA::paper
