#pragma once

#include <mspgemm/planning/plan.hpp>

namespace mspgemm::impl {

/// The products that a mask allows, recorded once so that later numeric calls do nothing else.
struct ProductRecord {
  /// Where an entry is in its row.
  using Place = std::uint16_t;
  static constexpr std::size_t longest_row = std::numeric_limits<Place>::max();

  /// Entry `q` of B and an entry of a row of A add to an entry of that row of C.
  struct Step {
    std::uint32_t q;
    Place a;
    Place c;
  };
  Array<Step> steps;
  /// Where each row's steps end.
  Array<std::uint32_t> row_map;

  std::size_t bytes() const { return steps.bytes() + row_map.bytes(); }
};

/// Some whole rows, and how many products the mask allows in them.
struct CountedRows {
  Span rows;
  std::size_t products;
};

/// From the sums of a symbolic pass. They wrap around only where there are too many products to record.
std::vector<CountedRows> count_by_rows(const std::vector<Task>& tasks, const Array<std::uint32_t>& counts);

/// The record is empty unless the positions fit a step, the plan's tasks are whole rows, and the steps fit the budget.
template <class I>
ProductRecord record_products(CallResources& call, const Patterns<I>& given, const Plan<I>& plan,
                              const std::vector<CountedRows>& counted);

/// Fills the values of C, whose pattern is the operands' mask.
template <class Operands>
void replay(const Executor& executor, const ProductRecord& record, const std::vector<Task>& tasks,
            const Operands& operands, typename Operands::Value* values) {
  executor.for_each("mspgemm::product::replay", tasks.size(), [&](std::size_t t) {
    constexpr std::size_t ahead = 48;
    const Operands own = operands;
    const Span rows = tasks[t].rows;
    const ProductRecord::Step* const steps = record.steps.data();
    const std::size_t last = record.steps.size() - 1;
    std::fill(values + own.mask.row_map[rows.begin], values + own.mask.row_map[rows.end], own.semiring.zero());
    for (std::size_t i = rows.begin; i < rows.end; ++i) {
      auto* const sums = values + own.mask.row_map[i];
      const std::size_t a = own.a.row_map[i];
      for (std::size_t s = record.row_map[i], end = record.row_map[i + 1]; s < end; ++s) {
        if constexpr (!std::is_empty_v<typename Operands::BValue>)
          prefetch(own.b_values + steps[std::min(s + ahead, last)].q);
        const ProductRecord::Step step = steps[s];
        sums[step.c] = own.semiring.add(sums[step.c], own.product(a + step.a, step.q));
      }
    }
  });
}

}  // namespace mspgemm::impl
