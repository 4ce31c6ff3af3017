#pragma once

#include <mspgemm/accumulators/tuned/automatic.hpp>
#include <mspgemm/planning/plan.hpp>

namespace mspgemm::impl {

struct Priced {
  Choice choice = Choice::Skip;
  float cycles = 0;
};

/// Compares the costs that the tuned accumulators state. accumulators/tuned/cost.hpp says how those are fitted.
class CostModel {
 public:
  CostModel(const Request& request, const ProductSizes& sizes) : conditions{request, sizes} {
    constexpr float handicap = 1000;
    const Choice preferred = PreferredChoice::current;
    for_each_cost([&](Choice choice, const auto& cost) {
      const bool is_shunned = preferred != Choice::Skip && choice != preferred;
      const bool takes_mask = request.complement ? cost.takes_complement : cost.takes_plain_mask;
      const bool is_safe = request.speculative || !cost.speculates;
      if (cost.per_row < Cost::never && takes_mask && is_safe && !(is_shunned && cost.pulls)) allowed_ |= only(choice);
      handicaps_[index_of(choice)] = is_shunned ? handicap : 1;
    });
  }

  const Conditions conditions;

  /// Whether one of `choices` can run this product at all.
  bool allows(ChoiceSet choices) const { return (allowed_ & choices) != 0; }

  bool favours(Choice choice) const { return allows(only(choice)) && handicaps_[index_of(choice)] == 1; }

  [[gnu::always_inline]] Priced cheapest(const RowSizes& sizes, ChoiceSet choices) const {
    Priced best{Choice::Hash, Cost::never};
    for_each_cost([&](Choice choice, const auto& cost) {
      if (!allows(choices & only(choice)) || !cost.suits(sizes)) return;
      const float cycles = cost.cycles(sizes) * handicaps_[index_of(choice)];
      if (cycles < best.cycles) best = {choice, cycles};
    });
    return best;
  }

  /// The cycles of a choice that has been made, perhaps for these rows together with others.
  Priced price(const RowSizes& sizes, Choice made) const {
    Priced priced{made};
    for_each_cost([&](Choice choice, const auto& cost) {
      if (choice == made) priced.cycles = cost.cycles(sizes) * handicaps_[index_of(choice)];
    });
    return priced;
  }

  /// The paper's complexity of the named scheme: enough to balance row blocks.
  Priced price_named(const RowSizes& sizes) const {
    Cost cost;
    cost.per_row = cost.per_a_entry = 20;
    cost.per_mask_entry = cost.per_b_entry = 4;
    const float merging = per_merge_step_ * to_float(sizes.a) * to_float(sizes.mask);
    return {Choice::Named, cost.cycles_visiting(sizes, sizes.pushed + sizes.pulled) + merging};
  }

  double transposition_cycles() const {
    if (PreferredChoice::current != Choice::Skip) return 0;
    constexpr double per_call = 10000;
    constexpr double per_row_or_column = 8;
    // An entry is written at its column's cursor, and each of the two may miss the cache.
    const double per_entry = 8 + 2 * conditions.miss_cycles(conditions.columns * cache_line_bytes);
    return per_call + per_entry * static_cast<double>(conditions.b_size) +
           per_row_or_column * static_cast<double>(conditions.columns + conditions.inner);
  }

 private:
  template <class Visit>
  [[gnu::always_inline]] void for_each_cost(const Visit& visit) const {
#define MSPGEMM_IMPL_VISIT_COST(CHOICE, NAME) visit(Choice::CHOICE, NAME##_);
    MSPGEMM_IMPL_CHOICES(MSPGEMM_IMPL_VISIT_COST)
  }

#define MSPGEMM_IMPL_COST(CHOICE, NAME) CHOICE##Cost NAME##_{conditions};
  MSPGEMM_IMPL_CHOICES(MSPGEMM_IMPL_COST)
  float per_merge_step_ = has_trait(conditions.algorithm, MergesMask) ? 2 : 0;
  ChoiceSet allowed_ = 0;
  /// All 1, unless there is a PreferredChoice.
  std::array<float, choice_count> handicaps_{};
};

}  // namespace mspgemm::impl
