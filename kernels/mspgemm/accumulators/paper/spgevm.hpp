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

/// The paper's masked SpGEVM, v = m .* (u·B), in both mask modes, over an accumulator that is keyed by column: MSA or
/// Hash. On the general path several vector lanes run it together, and each step says why they do not race.
template <class Operands, template <class, class> class Keyed, class Lanes = OneLane>
class Spgevm {
 public:
  using Ordinal = typename Operands::Ordinal;
  using Row = typename Operands::Row;
  template <class OtherLanes>
  using On = Spgevm<Operands, Keyed, OtherLanes>;

  KOKKOS_INLINE_FUNCTION Spgevm(const Operands& operands, ScratchLayout& layout)
      : operands_(operands),
        accumulator_(operands, layout),
        spare_(layout.take<Ordinal>(operands.complement ? operands.limits.row : 0)),
        count_(layout.take<std::size_t>(1)) {}

  /// Without `sorts`, the entries may come in any order.
  KOKKOS_INLINE_FUNCTION std::size_t multiply(const Row& row, const typename Operands::Output& out,
                                              const Lanes& lanes = {}, bool sorts = true) {
    auto accumulator = accumulator_.start(row, lanes);
    const Ordinal* const mask = row.mask;
    std::size_t* const count = count_;
    // A mask row repeats no column, so each lane has its own key. Keys that hash alike take their slots atomically.
    if (!operands_.complement) {
      lanes.each(row.mask_size, [&](std::size_t m) { accumulator.set_allowed(mask[m]); });
      insert_products(lanes, accumulator, row, [](Ordinal /*j*/) {});
      return lanes.scan(row.mask_size, count, [&](std::size_t m, std::size_t place, bool is_final) {
        if (!is_final) return accumulator.is_set(mask[m]);
        const bool was_set = accumulator.remove(mask[m], out.values[place]);
        if (was_set) out.columns[place] = mask[m];
        return was_set;
      });
    }
    lanes.once([&] { *count = 0; });
    lanes.each(row.mask_size, [&](std::size_t m) { accumulator.set_not_allowed(mask[m]); });
    // Each new column draws a place of its own, and the sort undoes the order in which they came.
    insert_products(lanes, accumulator, row, [&](Ordinal j) { out.columns[Lanes::draw(count)] = j; });
    const std::size_t size = *count;
    if (sorts) lanes.once([&] { sort_columns(out.columns, size, spare_); });
    lanes.each(size, [&](std::size_t c) { accumulator.remove(out.columns[c], out.values[c]); });
    lanes.each(row.mask_size, [&](std::size_t m) { accumulator.forget(mask[m]); });
    return size;
  }

 private:
  using Accumulator = Keyed<Operands, Lanes>;

  /// The lanes share one row of B at a time, which repeats no column. So no two add to the same sum, and each sum
  /// grows in the order of A's entries.
  template <class OnFirst>
  KOKKOS_FORCEINLINE_FUNCTION void insert_products(const Lanes& lanes, Accumulator& accumulator, const Row& row,
                                                   const OnFirst& on_first) const {
    const auto semiring = operands_.semiring;
    const Ordinal* const columns = operands_.b.entries;
    const auto* const b_values = operands_.b_values;
    operands_.for_each_b_row(row, [&](std::size_t p, Span b) {
      const auto a = Operands::at(operands_.a_values, p);
      const auto insert = [&](std::size_t q) {
        const Ordinal j = columns[q];
        if (accumulator.insert(j, [&] { return semiring.multiply(a, Operands::at(b_values, q)); })) on_first(j);
      };
      // The general path departs from the paper here: it searches a row of B that is far longer than a plain mask.
      constexpr std::size_t steps_per_search = 32;
      if (std::is_same_v<Lanes, OneLane> || operands_.complement || b.size() <= steps_per_search * row.mask_size)
        return lanes.each(b.size(), [&](std::size_t n) { insert(b.begin + n); });
      lanes.each(row.mask_size, [&](std::size_t m) {
        const std::size_t q = first_at_least(columns, {b.begin, b.end - 1}, row.mask[m]);
        if (columns[q] == row.mask[m]) insert(q);
      });
    });
  }

  const Operands& operands_;
  Accumulator accumulator_;
  Ordinal* spare_;
  std::size_t* count_;
};

MSPGEMM_IMPL_END_ANY_CALLEE

}  // namespace mspgemm::impl::MSPGEMM_IMPL_ISA::paper
