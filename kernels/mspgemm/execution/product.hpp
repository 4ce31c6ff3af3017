#pragma once

#include <mspgemm/execution/passes.hpp>
#include <mspgemm/execution/sink.hpp>
#include <mspgemm/sparse/input_matrices.hpp>

namespace mspgemm::impl::MSPGEMM_IMPL_ISA::tuned {

/// A planned product, which a destination may run, and run again.
template <class Space, class Indices, class Semiring, class AValue, class BValue>
struct Product {
  using I = Indices;
  using Value = typename Semiring::value_type;
  using Operands = isa::Operands<I, Semiring, AValue, BValue>;

  [[gnu::noinline]] Product(const Space& on, CallResources& resources, const InputMatrices<I>& inputs,
                            const Plan<I>& made, const Semiring& given_semiring, const AValue* a_values,
                            const BValue* b_values)
      : space(on), call(resources), plan(made), operands{{}, given_semiring, a_values}, columns(inputs.result_columns) {
    const Patterns<I> given = inputs.patterns();
    const Patterns<I> patterns = plan.complete(given);
    PlannedPatterns<I>& planned = operands;
    planned = {patterns, &plan, call.options, plan.limits, plan.request.complement, plan.prefetch};
    planned.b_starts = plan.hubs.columns != 0 ? plan.hubs.tails.data() : patterns.b.row_map;
    planned.row_products = plan.row_products.data();
    planned.given_columns = inputs.given_columns.data();
    operands.b_values = b_values;
    operands.bt_values = reinterpret_cast<const BValue*>(plan.transpose.values.data());
    if (!given.b.exists()) std::swap(operands.b_values, operands.bt_values);
    describe(plan, given, b_values, call);
    call.report.simd = Simd::name;
    call.report.phases = 1;
  }

  Space space;
  CallResources& call;
  const Plan<I>& plan;
  Operands operands;
  const Semiring& semiring = operands.semiring;
  std::size_t rows = plan.choices.size();
  std::size_t columns;

  /// Gives every row to a sink; see sink.hpp.
  template <class Sink>
  void run(const Sink& sink) {
    std::vector<std::atomic<bool>> is_taken(plan.shared_rows != 0 ? plan.tasks.size() : 0);
    const auto take = [&](FinishedTask<I, Value> task) {
      if (!task.begins_rows && !is_taken[task.index - 1].load(std::memory_order_acquire)) return false;
      const Sink own = sink;
      for (std::size_t r = 0, begin = 0; r < task.rows; begin = task.ends[r++]) {
        own.take(OneLane(), FinishedRow<typename I::Ordinal, Value>{task.first_row + r,
                                                                    task.begins_rows,
                                                                    task.ends[r] - begin,
                                                                    task.columns + begin,
                                                                    task.values + begin,
                                                                    {}});
      }
      if (!task.ends_rows) is_taken[task.index].store(true, std::memory_order_release);
      return true;
    };
    run_tasks({"mspgemm::product::reduce", is_taken.empty() ? Waits::Never : Waits::ForTurns, take});
  }

  void run_tasks(const Receiver<I, Value>& receiver) {
    Passes<Space, Operands>::run(space, call, operands, {plan, plan.tasks, receiver});
  }

  /// The same entries, with values that mean nothing.
  void run_symbolic(const Receiver<I, PatternSemiring::value_type>& receiver) {
    Passes<Space, typename Operands::Symbolic>::run(space, call, operands.symbolic(), {plan, plan.tasks, receiver});
  }
};

template <class Semiring, class AOperand, class BOperand>
Needs needs_of(const Options& options) {
  constexpr bool compares = multiplies_reals<Semiring, ValueOf<AOperand>, ValueOf<BOperand>> || is_counting<Semiring>;
  return {
      options.inputs, reads_a<Semiring>, reads_b<Semiring>, has_trait(options.algorithm, IndexesColumns),
      compares && is_speculative<Semiring> && options.algorithm == Algorithm::Auto && options.mask == MaskMode::Keep};
}

}  // namespace mspgemm::impl::MSPGEMM_IMPL_ISA::tuned
