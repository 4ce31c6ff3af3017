#pragma once

#include <mspgemm/accumulators/operands.hpp>
#include <mspgemm/sparse/sort_columns.hpp>

namespace mspgemm::impl::MSPGEMM_IMPL_ISA::paper {

MSPGEMM_IMPL_BEGIN_ANY_CALLEE

/// The states of a key in the paper's accumulators.
enum class State : std::uint8_t { NotAllowed, Allowed, Set };

/// The paper's automaton for `insert`. It evaluates `product` only if the key is allowed, and returns whether that
/// was the key's first value.
template <class Semiring, class Product>
KOKKOS_FORCEINLINE_FUNCTION bool insert_value(const Semiring& semiring, State& state,
                                              typename Semiring::value_type& value, const Product& product) {
  if (state == State::NotAllowed) return false;
  if (state == State::Set) {
    value = semiring.add(value, product());
    return false;
  }
  value = product();
  state = State::Set;
  return true;
}

/// The paper's masked SpGEVM in both mask modes, over an accumulator that is keyed by column: MSA or Hash.
template <class Operands, class Accumulator>
class Spgevm {
 public:
  using Ordinal = typename Operands::Ordinal;

  KOKKOS_INLINE_FUNCTION Spgevm(const Operands& operands, ScratchLayout& layout)
      : operands_(operands),
        accumulator_(operands, layout),
        spare_(layout.take<Ordinal>(operands.complement ? operands.limits.row : 0)) {}

  KOKKOS_INLINE_FUNCTION std::size_t multiply(const typename Operands::Row& row, const typename Operands::Output& out) {
    auto accumulator = accumulator_.start(row);
    const Ordinal* const mask = row.mask;
    std::size_t size = 0;
    if (!operands_.complement) {
      for (std::size_t m = 0; m < row.mask_size; ++m) accumulator.set_allowed(mask[m]);
      insert_products(accumulator, row, [](Ordinal /*j*/) {});
      for (std::size_t m = 0; m < row.mask_size; ++m) {
        out.columns[size] = mask[m];
        size += accumulator.remove(mask[m], out.values[size]) ? 1 : 0;
      }
    } else {
      for (std::size_t m = 0; m < row.mask_size; ++m) accumulator.set_not_allowed(mask[m]);
      insert_products(accumulator, row, [&](Ordinal j) { out.columns[size++] = j; });
      sort_columns(out.columns, size, spare_);
      for (std::size_t c = 0; c < size; ++c) accumulator.remove(out.columns[c], out.values[c]);
      for (std::size_t m = 0; m < row.mask_size; ++m) accumulator.forget(mask[m]);
    }
    return size;
  }

 private:
  template <class OnFirst>
  KOKKOS_FORCEINLINE_FUNCTION void insert_products(Accumulator& accumulator, const typename Operands::Row& row,
                                                   const OnFirst& on_first) const {
    const auto semiring = operands_.semiring;
    const Ordinal* const columns = operands_.b.entries;
    const auto* const b_values = operands_.b_values;
    operands_.for_each_b_row(row, [&](std::size_t p, Span b) {
      const auto a = Operands::at(operands_.a_values, p);
      for (std::size_t q = b.begin; q < b.end; ++q) {
        const Ordinal j = columns[q];
        if (accumulator.insert(j, [&] { return semiring.multiply(a, Operands::at(b_values, q)); })) on_first(j);
      }
    });
  }

  const Operands& operands_;
  Accumulator accumulator_;
  Ordinal* spare_;
};

MSPGEMM_IMPL_END_ANY_CALLEE

}  // namespace mspgemm::impl::MSPGEMM_IMPL_ISA::paper
