#pragma once

#include <mspgemm/accumulators/tuned/mask_slots.hpp>
#include <mspgemm/accumulators/tuned/set_matcher.hpp>

namespace mspgemm::impl {

struct FilterCost : Cost {
  static constexpr unsigned traits = TakesPlainMask | Counts | InLanes;
  MatcherCost matcher;
  float per_false_match;

  explicit FilterCost(const Conditions& given)
      : matcher(given), per_false_match(given.counting ? given.by_path(2.5F, 5, 2.5F) : 5) {
    const float per_hit = given.counting ? 4 : 12;
    per_row = 60;
    per_mask_entry = 3.5F;
    per_a_entry = 8 + 0.8F * matcher.per_vector;
    per_b_entry = matcher.per_vector / to_float(given.lanes) + per_hit * given.hit_share;
  }

  float cycles(const RowSizes& sizes) const {
    return Cost::cycles(sizes) + per_false_match * matcher.false_share(sizes.mask, sizes.rows) * to_float(sizes.pushed);
  }
};

namespace MSPGEMM_IMPL_ISA::tuned {

/// Passes B's columns through a bitmap of the mask row. It reads B's values only where the mask allows.
template <class Operands>
class Filter {
 public:
  using Row = typename Operands::Row;

  Filter(const Operands& operands, ScratchLayout& layout)
      : operands_(operands),
        matcher_(operands.a, operands.b, operands.b_starts,
                 operands.plan->size_for(Choice::Filter, operands.plan->most_array_bytes), layout),
        slots_(operands, operands.plan->size_for(Choice::Filter, counting ? 0 : operands.limits.mask), layout) {}

  std::size_t multiply(const Row& row, const typename Operands::Output& out) {
    return slots_.collect(row, out, [&](const auto& sum_of) {
      matcher_.match(row.mask, row.mask_size, row.a, row.cut(),
                     [&](std::size_t m, std::size_t p, std::size_t q) { operands_.add(sum_of(m), p, q); });
    });
  }

  /// Adds each mask entry's number of products to `counts`, and its false matches to `counts[-1]`.
  void count(const Row& row, std::uint32_t* counts) {
    matcher_.count(row.mask, row.mask_size, row.a, row.cut(), counts);
  }

 private:
  static constexpr bool counting = is_counting<typename Operands::Semiring>;
  const Operands& operands_;
  SetMatcher<typename Operands::I> matcher_;
  MaskSlots<Operands> slots_;
};

}  // namespace MSPGEMM_IMPL_ISA::tuned
}  // namespace mspgemm::impl
