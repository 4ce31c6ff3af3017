#pragma once

#include <mspgemm/accumulators/tuned/cost.hpp>
#include <mspgemm/accumulators/tuned/mask_slots.hpp>

namespace mspgemm::impl {

struct SeekCost : Cost {
  static constexpr unsigned traits = TakesPlainMask | Counts;

  explicit SeekCost(const Conditions& /*given*/) {
    per_row = 40;
    per_mask_entry = 3;
    per_a_entry = 15;
  }

  /// Whether the rows of B are longer than the mask row, on average.
  static bool suits(const RowSizes& sizes) { return sizes.pushed > sizes.a * sizes.longest_mask; }
  float cycles(const RowSizes& sizes) const {
    constexpr float per_halving = 5;
    const float halvings = to_float(highest_bit(sizes.pushed + sizes.a + 1) - highest_bit(sizes.a | 1U) + 1);
    return Cost::cycles(sizes) + per_halving * halvings * to_float(sizes.a * sizes.longest_mask);
  }
};

namespace MSPGEMM_IMPL_ISA::tuned {

/// For a row that takes in a very long row of B, as every row of a bordered matrix does. Of the mask row and each row
/// of B, it walks the shorter and searches the longer. Unlike a dot product, that needs no transposed copy of B.
template <class Operands>
class Seek {
 public:
  using Row = typename Operands::Row;

  Seek(const Operands& operands, ScratchLayout& layout)
      : operands_(operands),
        slots_(operands, operands.plan->size_for(Choice::Seek, counting ? 0 : operands.limits.mask), layout) {}

  std::size_t multiply(const Row& row, const typename Operands::Output& out) {
    return slots_.collect(row, out, [&](const auto& sum_of) {
      for_each_hit(row, [&](std::size_t m, std::size_t p, std::size_t q) { operands_.add(sum_of(m), p, q); });
    });
  }

  /// Adds each mask entry's number of products to `counts`.
  [[gnu::noinline]] void count(const Row& row, std::uint32_t* counts) const {
    for_each_hit(row, [counts](std::size_t m, std::size_t /*p*/, std::size_t /*q*/) { ++counts[m]; });
  }

 private:
  static constexpr bool counting = is_counting<typename Operands::Semiring>;

  /// Calls `visit(m, p, q)` where mask entry m allows the product of entry p of A and entry q of B.
  template <class Visit>
  void for_each_hit(const Row& row, const Visit& visit) const {
    operands_.for_each_b_row(row, [&](std::size_t p, Span b) {
      for_each_common(row.mask, {0, row.mask_size}, operands_.b.entries, b,
                      [&](std::size_t m, std::size_t q) { visit(m, p, q); });
    });
  }

  const Operands& operands_;
  MaskSlots<Operands> slots_;
};

}  // namespace MSPGEMM_IMPL_ISA::tuned
}  // namespace mspgemm::impl
