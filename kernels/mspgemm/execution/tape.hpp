#pragma once

#include <limits>
#include <mspgemm/execution/context.hpp>
#include <optional>

namespace mspgemm::impl {

/// The products that a mask allows, recorded once so that later numeric calls do nothing else.
struct Tape {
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

/// Whether the positions of this product fit a step, and its tasks are whole rows.
template <class I>
bool can_record(const Patterns<I>& given, const Plan<I>& plan);

/// `counts` has the allowed products of each of the plan's tasks. Nothing is recorded if they pass the budget.
template <class I>
std::optional<Tape> record(Context& context, const Patterns<I>& given, const Plan<I>& plan,
                           const Array<std::uint32_t>& counts);

/// Fills the values of C, whose pattern is the problem's mask.
template <class Problem>
void replay(const Executor& executor, const Tape& tape, const Problem& problem, typename Problem::Value* values) {
  const std::vector<Task>& tasks = problem.plan->tasks;
  executor.for_each("mspgemm::product::replay", tasks.size(), [&](std::size_t t) {
    constexpr std::size_t ahead = 48;
    const Problem own = problem;
    const Span rows = tasks[t].rows;
    const Tape::Step* const steps = tape.steps.data();
    const std::size_t last = tape.steps.size() - 1;
    std::fill(values + own.mask.row_map[rows.begin], values + own.mask.row_map[rows.end], own.semiring.zero());
    for (std::size_t i = rows.begin; i < rows.end; ++i) {
      auto* const sums = values + own.mask.row_map[i];
      const std::size_t a = own.a.row_map[i];
      for (std::size_t s = tape.row_map[i], end = tape.row_map[i + 1]; s < end; ++s) {
        if constexpr (!std::is_empty_v<typename Problem::BValue>)
          prefetch(own.b_values + steps[std::min(s + ahead, last)].q);
        const Tape::Step step = steps[s];
        sums[step.c] = own.semiring.add(sums[step.c], own.product(a + step.a, step.q));
      }
    }
  });
}

}  // namespace mspgemm::impl
