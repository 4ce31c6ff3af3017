#pragma once

#include <mspgemm/accumulators/tuned/all.hpp>
#include <mspgemm/planning/plan.hpp>
#include <mspgemm/strategies/all.hpp>

namespace mspgemm::impl {

#define MSPGEMM_IMPL_IF_TRAIT(CHOICE, NAME) | ((CHOICE##Cost::traits & trait) != 0 ? only(Choice::CHOICE) : 0)
constexpr ChoiceSet choices_that(Trait trait) { return 0 MSPGEMM_IMPL_CHOICES(MSPGEMM_IMPL_IF_TRAIT); }
constexpr bool has_trait(Choice choice, Trait trait) { return (only(choice) & choices_that(trait)) != 0; }
inline constexpr ChoiceSet pulling_choices = choices_that(PullsColumns);

struct Priced {
  Choice choice = Choice::Skip;
  float cycles = 0;
};

/// Compares the costs that the accumulators state. accumulators/tuned/cost.hpp says how those are fitted.
class CostModel {
 public:
  CostModel(const Request& request, const ProductSizes& sizes) : conditions{request, sizes} {
    // Accumulators that push stay in the race when they are not preferred, since some rows may have no other.
    constexpr float handicap = 1000;
    for_each_accumulator([&](Choice choice, const auto& cost) {
      handicaps_[index_of(choice)] = (preferred_ & only(choice)) != 0 ? 1 : handicap;
      if (cost.per_row < Cost::never) allowed_ |= only(choice) & (preferred_ | ~pulling_choices);
    });
    for_each_strategy([&](Choice choice, const auto& /*cost*/) {
      handicaps_[index_of(choice)] = 1;
      allowed_ |= only(choice) & preferred_;
    });
    allowed_ &= choices_that(request.complement ? TakesComplement : TakesPlainMask);
    if (!request.speculative) allowed_ &= ~choices_that(Speculates);
    if (request.is_unsorted) allowed_ &= choices_that(TakesAnyOrder);
    if (!conditions.fits_lanes()) allowed_ &= ~choices_that(InLanes);
  }

  const Conditions conditions;

#define MSPGEMM_IMPL_VISIT_COST(CHOICE, NAME) visit(Choice::CHOICE, NAME##_);
  /// These call `visit(choice, cost)`.
  template <class Visit>
  [[gnu::always_inline]] void for_each_accumulator(const Visit& visit) const {
    MSPGEMM_IMPL_ACCUMULATORS(MSPGEMM_IMPL_VISIT_COST)
  }
  template <class Visit>
  [[gnu::always_inline]] void for_each_strategy(const Visit& visit) const {
    MSPGEMM_IMPL_STRATEGIES(MSPGEMM_IMPL_VISIT_COST)
  }

  /// Whether one of `choices` can run this product at all.
  bool allows(ChoiceSet choices) const { return (allowed_ & choices) != 0; }
  bool insists_on(Choice choice) const { return preferred_ == only(choice); }

  /// The allowed accumulators that can compute such rows.
  ChoiceSet fitting(const RowSizes& sizes) const {
    ChoiceSet choices = 0;
    for_each_accumulator(
        [&](Choice choice, const auto& cost) { choices |= cost.fits(sizes, conditions) ? only(choice) : 0; });
    return choices & allowed_;
  }

  /// It costs `Cost::never` if none of `choices` takes such rows.
  [[gnu::always_inline]] Priced cheapest(const RowSizes& sizes, ChoiceSet choices) const {
    Priced best{Choice::Skip, Cost::never};
    for_each_accumulator([&](Choice choice, const auto& cost) {
      if (!allows(choices & only(choice)) || !cost.fits(sizes, conditions) || !cost.suits(sizes)) return;
      const float cycles = cost.cycles(sizes) * handicaps_[index_of(choice)];
      if (cycles < best.cycles) best = {choice, cycles};
    });
    return best;
  }

  /// The cycles of a choice that has been made, perhaps for these rows together with others.
  Priced price(const RowSizes& sizes, Choice made) const {
    Priced priced{made};
    const auto ask = [&](Choice choice, const auto& cost) {
      if (choice == made) priced.cycles = cost.cycles(sizes) * handicaps_[index_of(choice)];
    };
    for_each_accumulator(ask);
    for_each_strategy(ask);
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
    if (popcount(preferred_) == 1) return 0;
    constexpr double per_call = 10000;
    constexpr double per_row_or_column = 8;
    // An entry is written at its column's cursor, and each of the two may miss the cache.
    const double per_entry = 8 + 2 * conditions.miss_cycles(conditions.columns * cache_line_bytes);
    return per_call + per_entry * static_cast<double>(conditions.b_size) +
           per_row_or_column * static_cast<double>(conditions.columns + conditions.inner);
  }

 private:
#define MSPGEMM_IMPL_COST(CHOICE, NAME) CHOICE##Cost NAME##_{conditions};
  MSPGEMM_IMPL_CHOICES(MSPGEMM_IMPL_COST)
  float per_merge_step_ = has_trait(conditions.algorithm, MergesMask) ? 2 : 0;
  ChoiceSet preferred_ = PreferredChoice::current;
  ChoiceSet allowed_ = 0;
  /// All 1, unless there is a PreferredChoice.
  std::array<float, choice_count> handicaps_{};
};

}  // namespace mspgemm::impl
