#pragma once

#include <mspgemm/accumulators/spgevm.hpp>

namespace mspgemm::impl::MSPGEMM_IMPL_ISA {

/// The paper's Masked Sparse Accumulator: dense arrays of values and states, indexed by column.
template <class Problem>
class Msa {
 public:
  using Ordinal = typename Problem::Ordinal;
  using Value = typename Problem::Value;

  KOKKOS_INLINE_FUNCTION Msa(const Problem& problem, Carver& carver)
      : semiring_(problem.semiring),
        default_(problem.complement ? State::Allowed : State::NotAllowed),
        values_(carver.take<Value>(problem.mask.columns)),
        all_states_(carver, problem.mask.columns) {}

  /// A copy for one row, which the compiler can keep in registers.
  KOKKOS_INLINE_FUNCTION Msa start(const typename Problem::Row& /*row*/) {
    states_ = all_states_.get(default_);
    return *this;
  }

  KOKKOS_INLINE_FUNCTION void set_allowed(Ordinal key) { states_[key] = State::Allowed; }
  KOKKOS_INLINE_FUNCTION void set_not_allowed(Ordinal key) { states_[key] = State::NotAllowed; }
  KOKKOS_INLINE_FUNCTION void forget(Ordinal key) { states_[key] = default_; }

  template <class Product>
  KOKKOS_FORCEINLINE_FUNCTION bool insert(Ordinal key, const Product& product) {
    return insert_value(semiring_, states_[key], values_[key], product);
  }

  KOKKOS_INLINE_FUNCTION bool remove(Ordinal key, Value& value) {
    const bool is_set = states_[key] == State::Set;
    if (is_set) value = values_[key];
    forget(key);
    return is_set;
  }

 private:
  typename Problem::Semiring semiring_;
  State default_;
  Value* values_;
  LazyArray<State> all_states_;
  State* states_ = nullptr;
};

}  // namespace mspgemm::impl::MSPGEMM_IMPL_ISA
