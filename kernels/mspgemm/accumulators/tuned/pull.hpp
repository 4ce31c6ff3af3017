#pragma once

#include <mspgemm/accumulators/tuned/mask_slots.hpp>
#include <mspgemm/accumulators/tuned/set_matcher.hpp>

namespace mspgemm::impl {

struct PullCost : Cost {
  static constexpr unsigned traits = TakesPlainMask | PullsColumns | InLanes;
  MatcherCost matcher;

  explicit PullCost(const Conditions& given) : matcher(given) {
    // It cannot end a sum early.
    if (given.saturating) return;
    const float per_hit = given.counting ? 12 : 30;
    per_row = 60;
    per_mask_entry = 10 + matcher.per_vector / 2;
    per_a_entry = 3.5F;
    per_b_entry =
        matcher.per_vector / to_float(given.lanes) + per_hit * std::max(given.hit_share, given.dots.hit_share);
  }

  float cycles(const RowSizes& sizes) const {
    constexpr float per_false_match = 5;
    const float false_matches = matcher.false_share(sizes.a, sizes.rows) * to_float(sizes.pulled);
    return cycles_visiting(sizes, sizes.pulled) + per_false_match * false_matches;
  }
};

namespace MSPGEMM_IMPL_ISA::tuned {

/// `Inner` with vector intersection: passes the masked columns of B through a bitmap of the row of A.
template <class Operands>
class Pull {
 public:
  Pull(const Operands& operands, ScratchLayout& layout)
      : operands_(operands),
        matcher_(operands.mask, operands.bt, operands.bt.row_map,
                 operands.plan->size_for(Choice::Pull, operands.plan->most_array_bytes), layout),
        slots_(operands, operands.plan->size_for(Choice::Pull, operands.limits.mask), layout) {}

  std::size_t multiply(const typename Operands::Row& row, const typename Operands::Output& out) {
    const auto* const columns = row.is_copy ? row.mask : operands_.mask.entries;
    matcher_.stream.select_by(columns, row.is_copy ? row.mask_size : operands_.mask.size, row.is_copy);
    const std::size_t first = row.mask - columns;
    return slots_.collect(row, out, [&](const auto& sum_of) {
      matcher_.match(operands_.a.entries + row.a.begin, row.a.size(), {first, first + row.mask_size}, nullptr,
                     [&](std::size_t place, std::size_t m, std::size_t q) {
                       operands_.add_pulled(sum_of(m - first), row.a.begin + place, q, columns[m]);
                     });
    });
  }

 private:
  const Operands& operands_;
  SetMatcher<typename Operands::I> matcher_;
  MaskSlots<Operands> slots_;
};

}  // namespace MSPGEMM_IMPL_ISA::tuned
}  // namespace mspgemm::impl
