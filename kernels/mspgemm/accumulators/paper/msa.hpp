#pragma once

#include <mspgemm/accumulators/paper/spgevm.hpp>

namespace mspgemm::impl::MSPGEMM_IMPL_ISA::paper {

/// The paper's Masked Sparse Accumulator: dense arrays of values and states, indexed by column.
template <class Operands, class Lanes>
class MsaAccumulator {
 public:
  using Ordinal = typename Operands::Ordinal;
  using Value = typename Operands::Value;

  KOKKOS_INLINE_FUNCTION MsaAccumulator(const Operands& operands, ScratchLayout& layout)
      : semiring_(operands.semiring),
        default_(operands.complement ? State::Allowed : State::NotAllowed),
        values_(layout.take<Value>(operands.mask.columns)),
        all_states_(layout, operands.mask.columns) {}

  /// A copy for one row, which the compiler can keep in registers.
  KOKKOS_INLINE_FUNCTION MsaAccumulator start(const typename Operands::Row& /*row*/, const Lanes& lanes) {
    states_ = all_states_.get(default_, lanes);
    return *this;
  }

  KOKKOS_INLINE_FUNCTION void set_allowed(Ordinal key) { states_[key] = State::Allowed; }
  KOKKOS_INLINE_FUNCTION void set_not_allowed(Ordinal key) { states_[key] = State::NotAllowed; }
  KOKKOS_INLINE_FUNCTION void forget(Ordinal key) { states_[key] = default_; }

  template <class Product>
  KOKKOS_FORCEINLINE_FUNCTION bool insert(Ordinal key, const Product& product) {
    return insert_value(semiring_, states_[key], values_[key], product);
  }

  KOKKOS_INLINE_FUNCTION bool is_set(Ordinal key) const { return states_[key] == State::Set; }

  KOKKOS_INLINE_FUNCTION bool remove(Ordinal key, Value& value) {
    const bool was_set = is_set(key);
    if (was_set) value = values_[key];
    forget(key);
    return was_set;
  }

 private:
  typename Operands::Semiring semiring_;
  State default_;
  Value* values_;
  LazyArray<State> all_states_;
  State* states_ = nullptr;
};

template <class Operands>
using Msa = Spgevm<Operands, MsaAccumulator>;
inline constexpr unsigned msa_traits = IndexesColumns;

}  // namespace mspgemm::impl::MSPGEMM_IMPL_ISA::paper
