#pragma once

#include <mspgemm/accumulators/spgevm.hpp>

namespace mspgemm::impl::MSPGEMM_IMPL_ISA {

/// The paper's Mask Compressed Accumulator: values and states indexed by position in the mask row, which is merged
/// with each row of B. No key is ever not allowed, so it takes plain masks only; see `ExplicitComplement`.
template <class Problem>
class Mca {
 public:
  using Value = typename Problem::Value;

  KOKKOS_INLINE_FUNCTION Mca(const Problem& problem, Carver& carver)
      : problem_(problem), values_(carver.take<Value>(capacity())), states_(carver, capacity()) {}

  KOKKOS_INLINE_FUNCTION std::size_t multiply(const typename Problem::Row& row, const typename Problem::Output& out) {
    State* const states = states_.get(State::Allowed);
    Value* const values = values_;
    const auto* const mask = row.mask;
    const std::size_t mask_size = row.mask_size;
    const auto* const columns = problem_.b.entries;
    problem_.for_each_b_row(row, [&](std::size_t p, Span b) {
      std::size_t q = b.begin;
      for (std::size_t index = 0; index < mask_size && q < b.end; ++index) {
        while (q < b.end && columns[q] < mask[index]) ++q;
        if (q < b.end && columns[q] == mask[index]) {
          insert_value(problem_.semiring, states[index], values[index], [&] { return problem_.product(p, q); });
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
    return problem_.complement ? problem_.limits.row : problem_.limits.mask;
  }

  const Problem& problem_;
  Value* values_;
  LazyArray<State> states_;
};

}  // namespace mspgemm::impl::MSPGEMM_IMPL_ISA
