#pragma once

#include <mspgemm/accumulators/paper/spgevm.hpp>
#include <mspgemm/support/random.hpp>

namespace mspgemm::impl::MSPGEMM_IMPL_ISA::paper {

/// The paper's hash accumulator: open addressing with linear probing, value and state side by side, never resized.
/// Lanes may use it at once, each with another key.
template <class Operands, class Lanes>
class HashAccumulator {
 public:
  using Ordinal = typename Operands::Ordinal;
  using Value = typename Operands::Value;

  KOKKOS_INLINE_FUNCTION HashAccumulator(const Operands& operands, ScratchLayout& layout)
      : operands_(&operands),
        semiring_(operands.semiring),
        complement_(operands.complement),
        slots_(layout.take<Slot>(std::size_t{1} << table_bits(operands.limits.hashed))) {}

  /// An empty table of this row's size, in a copy that the compiler can keep in registers.
  KOKKOS_INLINE_FUNCTION HashAccumulator start(const typename Operands::Row& row, const Lanes& lanes) {
    const std::size_t products = complement_ ? operands_->row_products[row.index] : 0;
    const unsigned bits = table_bits(most_hash_keys(complement_, row.columns.size(), row.mask_size, products));
    shift_ = 64 - bits;
    last_ = (std::size_t{1} << bits) - 1;
    lanes.each(last_ + 1, [slots = slots_](std::size_t s) { slots[s].key = no_key; });
    return *this;
  }

  KOKKOS_INLINE_FUNCTION void set_allowed(Ordinal key) { claim(key, State::Allowed); }
  KOKKOS_INLINE_FUNCTION void set_not_allowed(Ordinal key) { claim(key, State::NotAllowed); }
  /// The next row starts with an empty table anyway.
  KOKKOS_INLINE_FUNCTION void forget(Ordinal /*key*/) {}

  template <class Product>
  KOKKOS_FORCEINLINE_FUNCTION bool insert(Ordinal key, const Product& product) {
    Slot& slot = complement_ ? claim(key, State::Allowed) : find(key);
    return (complement_ || slot.key != no_key) && insert_value(semiring_, slot.state, slot.value, product);
  }

  KOKKOS_INLINE_FUNCTION bool is_set(Ordinal key) const { return find(key).state == State::Set; }

  KOKKOS_INLINE_FUNCTION bool remove(Ordinal key, Value& value) {
    const Slot& slot = find(key);
    if (slot.state == State::Set) value = slot.value;
    return slot.state == State::Set;
  }

 private:
  static constexpr Ordinal no_key = -1;
  struct Slot {
    Ordinal key;
    State state;
    Value value;
  };

  /// At least one slot stays empty, which ends every search.
  KOKKOS_INLINE_FUNCTION unsigned table_bits(std::size_t keys) const {
    constexpr unsigned most_bits = 48;
    const double slots = static_cast<double>(keys) / operands_->options.hash_load_factor;
    unsigned bits = 1;
    while (bits < most_bits && (static_cast<double>(std::int64_t{1} << bits) < slots || (keys >> bits) != 0)) ++bits;
    return bits;
  }

  KOKKOS_FORCEINLINE_FUNCTION std::size_t home(Ordinal key) const {
    return (static_cast<std::uint64_t>(key) * golden_gamma) >> shift_;
  }

  /// The key's slot, or an empty one. No lane may be claiming one meanwhile.
  KOKKOS_FORCEINLINE_FUNCTION Slot& find(Ordinal key) const {
    std::size_t s = home(key);
    while (slots_[s].key != key && slots_[s].key != no_key) s = (s + 1) & last_;
    return slots_[s];
  }

  /// The key's slot. If it has none, it takes one, in this state.
  KOKKOS_FORCEINLINE_FUNCTION Slot& claim(Ordinal key, State state) const {
    for (std::size_t s = home(key);; s = (s + 1) & last_) {
      const Ordinal found = Lanes::compare_exchange(&slots_[s].key, no_key, key);
      if (found == no_key) slots_[s].state = state;
      if (found == no_key || found == key) return slots_[s];
    }
  }

  const Operands* operands_;
  typename Operands::Semiring semiring_;
  bool complement_;
  Slot* slots_;
  unsigned shift_ = 0;
  std::size_t last_ = 0;
};

template <class Operands>
using Hash = Spgevm<Operands, HashAccumulator>;
inline constexpr unsigned hash_traits = 0;

}  // namespace mspgemm::impl::MSPGEMM_IMPL_ISA::paper
