#pragma once

// A product into a matrix that exists: its pattern is the mask, and its values are one more destination for a row.

#include <mspgemm/execution/pipeline.hpp>
#include <mspgemm/execution/update_rules.hpp>

namespace mspgemm::impl::MSPGEMM_IMPL_ISA {

/// Brings finished sums into the values of C by a rule.
template <class I, class Value, class Rule>
class ValuesOfC final : public Receiver<I> {
 public:
  ValuesOfC(Value* values, const Rule& rule, const std::function<void()>& agree)
      : values_(values), rule_(rule), agree_(agree) {}

  void begin() override {
    if (agree_) agree_();
  }

  void take(const Finished<I>& entries) noexcept override {
    const auto* const sums = static_cast<const Value*>(entries.values);
    const std::size_t size = entries.size;
    rule_([&](const auto update) {
      Value* const c = values_ + entries.first;
      const bool is_plain = entries.places == nullptr && !rule_.skips_unreached;
      for (std::size_t e = 0; is_plain && e < size; ++e) update(c[e], sums[e]);
      for (std::size_t e = 0; !is_plain && e < size; ++e) {
        if (rule_.skips_unreached && entries.columns[e] == unreached) continue;
        update(entries.places != nullptr ? values_[entries.places[e]] : c[e], sums[e]);
      }
    });
  }

 private:
  Value* values_;
  Rule rule_;
  const std::function<void()>& agree_;
};

template <class Semiring, class AValue, class BValue, class I>
Plan<I> plan_in_place(const CallResources& call, const InputMatrices<I>& inputs, const AValue* /*a_values*/,
                      const BValue* b_values, bool is_kept) {
  Request request = make_request<Semiring, BValue, AValue>(call.options, inputs.patterns(), false);
  request.in_place = true;
  request.may_estimate = !is_kept;
  request.sorts_mask = inputs.may_have_unsorted_mask();
  return make_plan(call.executor, inputs.patterns(), b_values, request);
}

template <class Space, class I, class Operands>
void run_in_place(const Space& space, CallResources& call, const Plan<I>& plan, const Operands& operands,
                  const Destination<I>& destination) {
  TaskSizes unused(0);
  Passes<Space, Operands>::run(space, call, operands,
                               {"mspgemm::product::numeric", plan, plan.tasks, unused, destination});
}

/// A copy of an operand's values if it shares any with C, and else an empty array.
template <bool IsRead, class Matrix, class C>
Array<typename Matrix::non_const_value_type> copy_if_shared(const Executor& executor, const Matrix& matrix,
                                                            const C& c) {
  if (!IsRead || !share_values(matrix, c)) return {};
  Array<typename Matrix::non_const_value_type> copy("mspgemm::operand::values", matrix.values.extent(0));
  executor.for_ranges("mspgemm::operand::copy", copy.size(), light_grain, [&](std::size_t first, std::size_t last) {
    std::copy(matrix.values.data() + first, matrix.values.data() + last, copy.data() + first);
  });
  return copy;
}

/// Calls `run(a_values, b_values, destination)`, which must give the destination every entry of C, and ends the call.
/// `agree`, if set, is called just before C's first value changes, and may throw to leave them all as they are.
template <class I, class AOperand, class BOperand, class CMatrix, class Semiring, class Rule, class Run>
void update(CallResources& call, const InputMatrices<I>& inputs, const AOperand& A, const BOperand& B, const CMatrix& C,
            const Semiring& semiring, const Rule& rule, const std::function<void()>& agree, const Run& run) {
  using Value = typename Semiring::value_type;
  check_update<Semiring>(A, B, C, call.options);
  const auto a_copy = copy_if_shared<reads_a<Semiring>>(call.executor, stored(A), C);
  const auto b_copy = copy_if_shared<reads_b<Semiring>>(call.executor, stored(B), C);
  ValuesOfC<I, Value, Rule> receiver(C.values.data(), rule, agree);
  const Destination<I> destination{nullptr, nullptr, C.values.data(), C.values.extent(0), &receiver};
  call.c_arrays = {range_of(C.values)};
  with_values(call, inputs, semiring, a_copy.size() != 0 ? a_copy.data() : stored(A).values.data(),
              b_copy.size() != 0 ? b_copy.data() : stored(B).values.data(),
              [&](const auto* a_values, const auto* b_values) { run(a_values, b_values, destination); });
  call.report.phases = 1;
  call.finish(call.c_arrays);
}

/// One product into C, of which nothing is kept.
template <class Space, class AOperand, class BOperand, class CMatrix, class Semiring, class Rule>
void update_once(const Space& space, const AOperand& A, const BOperand& B, const CMatrix& C, const Semiring& semiring,
                 const Rule& rule, const Options& options, const std::function<void()>& agree = {}) {
  assert_operands<Space, CMatrix, AOperand, BOperand>();
  using I = IndicesOf<CMatrix, AOperand, BOperand>;
  CallResources call(make_executor(space, options.max_threads), options);
  InputMatrices<I> inputs(call.executor, C, A, B, MaskRole::Result);
  prepare<Semiring>(call, inputs);
  const auto run = [&](const auto* a_values, const auto* b_values, const Destination<I>& destination) {
    const Plan<I> plan = plan_in_place<Semiring>(call, inputs, a_values, b_values, false);
    run_in_place(space, call, plan, make_operands(call, inputs.patterns(), plan, semiring, a_values, b_values),
                 destination);
  };
  update(call, inputs, A, B, C, semiring, rule, agree, run);
}

}  // namespace mspgemm::impl::MSPGEMM_IMPL_ISA
