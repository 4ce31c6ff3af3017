#pragma once

// The way from a caller's matrices to the Operands of a pass: check, plan, and join the two.

#include <mspgemm/execution/phases.hpp>
#include <mspgemm/execution/reductions.hpp>

namespace mspgemm::impl::MSPGEMM_IMPL_ISA {

template <class Semiring, class I>
void prepare(const CallResources& call, InputMatrices<I>& inputs) {
  inputs.prepare(call.executor, call.options.inputs, reads_a<Semiring>, reads_b<Semiring>,
                 has_trait(call.options.algorithm, IndexesColumns));
}

/// Calls `run(a_values, b_values)` with the values to multiply, in the order of the prepared inputs.
template <class I, class Semiring, class ASource, class BSource, class Run>
auto with_values(const CallResources& call, const InputMatrices<I>& inputs, const Semiring& semiring,
                 const ASource* a_source, const BSource* b_source, const Run& run) {
  using Types = ValueTypes<Semiring, ASource, BSource>;
  const auto run_on = [&](auto a_copy, auto b_copy) {
    return run(inputs.a.values(call.executor, a_source, semiring, a_copy),
               inputs.b.values(call.executor, b_source, semiring, b_copy));
  };
  if constexpr (Types::widens) {
    if (inputs.a.had_repeats() || inputs.b.had_repeats())
      return run_on(Array<typename Types::AWide>(), Array<typename Types::BWide>());
  }
  return run_on(Array<typename Types::A>(), Array<typename Types::B>());
}

/// Joins the inputs and their plan.
template <class I, class Semiring, class AValue, class BValue>
Operands<I, Semiring, AValue, BValue> make_operands(CallResources& call, const Patterns<I>& given, const Plan<I>& plan,
                                                    const Semiring& semiring, const AValue* a_values,
                                                    const BValue* b_values) {
  const Patterns<I> patterns = plan.complete(given);
  const auto* const derived_values = reinterpret_cast<const BValue*>(plan.transpose.values.data());
  describe(plan, given, b_values, call);
  call.report.simd = Simd::name;

  PlannedPatterns<I> planned{patterns, &plan, call.options, plan.limits, plan.request.complement, plan.prefetch};
  planned.b_starts = plan.hubs.columns != 0 ? plan.hubs.tails.data() : patterns.b.row_map;
  planned.row_products = plan.row_products.data();
  if (given.b.exists()) return {planned, semiring, a_values, b_values, derived_values};
  return {planned, semiring, a_values, derived_values, b_values};
}

/// What a call wants of C. `Sums` are its total, or those of its rows.
enum class Goal { Matrix, Sums, ColumnSums };

/// Plans a product, and returns `finish(call, inputs, plan, operands)`.
template <class Space, class Mask, class AOperand, class BOperand, class Semiring, class Finish>
auto plan_and_run(const Space& space, const Mask& M, const AOperand& A, const BOperand& B, const Semiring& semiring,
                  const Options& options, Goal goal, const Finish& finish) {
  assert_operands<Space, Mask, AOperand, BOperand>();
  using I = IndicesOf<Mask, AOperand, BOperand>;
  CallResources call(make_executor(space, options.max_threads), options);
  InputMatrices<I> inputs(call.executor, M, A, B);
  prepare<Semiring>(call, inputs);
  const auto run = [&](const auto* a_values, const auto* b_values) {
    const Patterns<I> given = inputs.patterns();
    Request request = make_request<Semiring, std::decay_t<decltype(*b_values)>, std::decay_t<decltype(*a_values)>>(
        options, given, goal == Goal::Sums);
    request.sums_columns = goal == Goal::ColumnSums;
    const Plan<I> plan = make_plan(call.executor, given, b_values, request);
    return finish(call, inputs, plan, make_operands(call, given, plan, semiring, a_values, b_values));
  };
  return with_values(call, inputs, semiring, stored(A).values.data(), stored(B).values.data(), run);
}

}  // namespace mspgemm::impl::MSPGEMM_IMPL_ISA
