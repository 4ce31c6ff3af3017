#pragma once

#include <mspgemm/execution/product.hpp>
#include <mspgemm/reuse/handle_state.hpp>
#include <mspgemm/reuse/replay.hpp>

namespace mspgemm::impl::MSPGEMM_IMPL_ISA::tuned {

/// All that follows from the patterns of a product. `Use` and `Types` are those that it was planned for.
template <class I, RowUse Use, class... Types>
struct KeptProduct {
  InputMatrices<I> inputs;
  Plan<I> plan{};
  ProductRecord record{};
  /// The calls that have begun, and the one that makes the record, if any does.
  std::size_t calls = 0;
  std::size_t recording_call = 0;
};

/// The same as `compute`, for patterns that are those of the last call on `kept`, if there was one.
template <class Space, class Mask, class AOperand, class BOperand, class Semiring, class Destination>
auto compute_again(Kept& kept, const Space& space, const Options& options, const Mask& M, const AOperand& A,
                   const BOperand& B, const Semiring& semiring, const Destination& destination) {
  using State = KeptProduct<IndicesOf<Mask, AOperand, BOperand>, Destination::use, Semiring, Mask, AOperand, BOperand>;
  // Counting is quicker than a replay would be.
  constexpr bool may_record = Destination::use == RowUse::Update && !is_counting<Semiring>;
  CallResources call(make_executor(space, options.max_threads), options);
  throw_if_stopped(options);
  std::shared_ptr<State> state = kept_as<State>(kept);
  const bool is_first = state == nullptr;
  if (is_first) state = std::make_shared<State>(State{{call.executor, M, A, B, Destination::use}});
  auto& inputs = state->inputs;
  auto& plan = state->plan;
  is_first ? inputs.prepare(call.executor, needs_of<Semiring, AOperand, BOperand>(options)) : inputs.point_at(M, A, B);

  auto result = inputs.with_values(call.executor, M, A, B, semiring, [&](const auto* a_values, const auto* b_values) {
    const auto given = inputs.patterns();
    if (is_first) {
      plan = plan_for<Semiring>(call, inputs, a_values, b_values, may_record);
      if (may_record) state->recording_call = call_to_record(given, plan, options.expected_calls);
    }
    if (may_record && state->calls + 1 == state->recording_call) state->record = record_products(call, given, plan);
    ++state->calls;
    if (state->record.exists()) plan.transpose = {};
    if (!is_first && plan.transpose.values.bytes() != 0)
      plan.transpose = transpose(call.executor, given.b.exists() ? given.b : given.bt, {b_values, sizeof(*b_values)});
    Product product(space, call, inputs, plan, semiring, a_values, b_values);
    Array<typename Semiring::value_type> weights;
    product.operands.weights = weights_of(call.executor, inputs.mask, M, weights);
    if constexpr (may_record) {
      Replay<decltype(product.operands)> replay{call, state->record, product.operands, b_values, M.values.data()};
      if (state->record.exists()) return call.finish(destination(replay));
    }
    return call.finish(destination(product));
  });
  kept = state;
  return result;
}

}  // namespace mspgemm::impl::MSPGEMM_IMPL_ISA::tuned
