#pragma once

// The tuned path, from a caller's matrices to a destination: check, plan, run. A handle keeps the first two.

#include <mspgemm/execution/product.hpp>
#include <mspgemm/reuse/handle_state.hpp>
#include <mspgemm/reuse/replay.hpp>
#include <typeinfo>

namespace mspgemm::impl::MSPGEMM_IMPL_ISA::tuned {

/// All that follows from the patterns of a product.
template <class I>
struct KeptProduct {
  [[gnu::noinline]] KeptProduct(const std::type_info& planned_for, InputMatrices<I>&& given)
      : types(planned_for), inputs(std::move(given)) {}

  /// The types that it was planned for.
  const std::type_info& types;
  InputMatrices<I> inputs;
  Plan<I> plan{};
  ProductRecord record{};
  /// The calls that have begun, and the one that makes the record, if any does.
  std::size_t calls = 0;
  std::size_t recording_call = 0;

  /// What is kept, if that was planned for these types, and else a new one. Either points at these operands.
  template <class Mask, class AOperand, class BOperand>
  [[gnu::noinline]] static std::shared_ptr<KeptProduct> find(const CallResources& call, Kept* kept,
                                                             const std::type_info& types, RowUse use,
                                                             const Needs& needs, const Mask& M, const AOperand& A,
                                                             const BOperand& B) {
    if (kept != nullptr) {
      throw_if_stopped(call.options);
      const auto old = kept_as<KeptProduct>(*kept);
      if (old != nullptr && old->types == types) return old->inputs.point_at(M, A, B), old;
      kept->reset();
    }
    auto made = std::make_shared<KeptProduct>(types, InputMatrices<I>(call.executor, M, A, B, use));
    made->inputs.prepare(call.executor, needs);
    return made;
  }

  template <class Semiring, class AValue, class BValue>
  [[gnu::noinline]] void plan_for(const CallResources& call, const AValue* /*a_values*/, const BValue* b_values,
                                  bool may_record) {
    Request request = make_request<Semiring, BValue, AValue>(call.options, inputs.patterns(), inputs.use);
    request.has_unsorted_mask = inputs.may_have_unsorted_mask;
    request.may_record = may_record;
    request.is_unsorted = inputs.is_unsorted;
    plan = make_plan(call.executor, inputs.patterns(), b_values, request);
  }

  /// Brings the plan and the record up to date for one more call.
  [[gnu::noinline]] void begin_call(CallResources& call, bool may_record, const void* b_values, std::size_t bytes) {
    const Patterns<I> given = inputs.patterns();
    const bool is_first = calls == 0;
    if (is_first && may_record) recording_call = call_to_record(given, plan, call.options.expected_calls);
    if (calls + 1 == recording_call) record = record_products(call, given, plan);
    ++calls;
    if (record.exists()) plan.transpose = {};
    if (!is_first && plan.transpose.values.bytes() != 0)
      plan.transpose = transpose(call.executor, given.b.exists() ? given.b : given.bt, {b_values, bytes});
  }
};

/// Returns `destination(product)`. If `kept` is not null, the patterns must be those of the last call on it.
template <class Space, class Mask, class AOperand, class BOperand, class Semiring, class Destination>
auto compute(const Space& space, Kept* kept, const Options& options, const Mask& M, const AOperand& A,
             const BOperand& B, const Semiring& semiring, const Destination& destination) {
  using State = KeptProduct<IndicesOf<Mask, AOperand, BOperand>>;
  using Use = std::integral_constant<RowUse, Destination::use>;
  const std::type_info& types = typeid(void(Use*, Semiring*, Mask*, AOperand*, BOperand*));
  // Counting is quicker than a replay would be.
  constexpr bool can_replay = Destination::use == RowUse::Update && !is_counting<Semiring>;
  const bool may_record = can_replay && kept != nullptr;
  CallResources call(make_executor(space, options.max_threads), options);
  const Needs needs = needs_of<Semiring, AOperand, BOperand>(options);
  const auto state = State::find(call, kept, types, Destination::use, needs, M, A, B);
  const auto& inputs = state->inputs;

  auto result = inputs.with_values(call.executor, M, A, B, semiring, [&](const auto* a_values, const auto* b_values) {
    if (state->calls == 0) state->template plan_for<Semiring>(call, a_values, b_values, may_record);
    if (kept != nullptr) state->begin_call(call, may_record, b_values, sizeof(*b_values));
    Product product(space, call, inputs, state->plan, semiring, a_values, b_values);
    Array<typename Semiring::value_type> weights;
    product.operands.weights = weights_of(call.executor, inputs.mask, M, weights);
    if constexpr (can_replay) {
      Replay<decltype(product.operands)> replay{call, state->record, product.operands, b_values, M.values.data()};
      if (state->record.exists()) return call.finish(destination(replay));
    }
    return call.finish(destination(product));
  });
  keep(kept, state);
  return result;
}

}  // namespace mspgemm::impl::MSPGEMM_IMPL_ISA::tuned
