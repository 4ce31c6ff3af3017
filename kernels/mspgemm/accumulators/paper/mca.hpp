#pragma once

#include <mspgemm/accumulators/paper/explicit_complement.hpp>

namespace mspgemm::impl::MSPGEMM_IMPL_ISA::paper {

/// The paper's Mask Compressed Accumulator: values and states indexed by position in the mask row, which is merged
/// with each row of B. No key is ever not allowed, so it takes plain masks only.
template <class Operands>
class McaAccumulator {
 public:
  using Value = typename Operands::Value;

  KOKKOS_INLINE_FUNCTION McaAccumulator(const Operands& operands, ScratchLayout& layout)
      : operands_(operands), values_(layout.take<Value>(capacity())), states_(layout, capacity()) {}

  KOKKOS_INLINE_FUNCTION std::size_t multiply(const typename Operands::Row& row, const typename Operands::Output& out) {
    State* const states = states_.get(State::Allowed);
    Value* const values = values_;
    const auto* const mask = row.mask;
    const std::size_t mask_size = row.mask_size;
    const auto* const columns = operands_.b.entries;
    operands_.for_each_b_row(row, [&](std::size_t p, Span b) {
      std::size_t q = b.begin;
      for (std::size_t index = 0; index < mask_size && q < b.end; ++index) {
        while (q < b.end && columns[q] < mask[index]) ++q;
        if (q < b.end && columns[q] == mask[index]) {
          insert_value(operands_.semiring, states[index], values[index], [&] { return operands_.product(p, q); });
        }
      }
    });

    std::size_t size = 0;
    for (std::size_t index = 0; index < mask_size; ++index) {
      if (states[index] != State::Set) continue;
      states[index] = State::Allowed;
      out.columns[size] = mask[index];
      out.values[size++] = values[index];
    }
    return size;
  }

 private:
  KOKKOS_INLINE_FUNCTION std::size_t capacity() const {
    return operands_.complement ? operands_.limits.row : operands_.limits.mask;
  }

  const Operands& operands_;
  Value* values_;
  LazyArray<State> states_;
};

template <class Operands>
using Mca = ExplicitComplement<Operands, McaAccumulator>;
inline constexpr unsigned mca_traits = MergesMask;

}  // namespace mspgemm::impl::MSPGEMM_IMPL_ISA::paper
