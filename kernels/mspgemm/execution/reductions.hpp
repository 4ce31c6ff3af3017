#pragma once

// Sums of a C that is never built. Each adds in an order that the plan fixes, so the threads do not affect the
// rounding.

#include <mspgemm/execution/passes.hpp>
#include <mspgemm/sparse/input_matrices.hpp>

namespace mspgemm::impl::MSPGEMM_IMPL_ISA {

/// Runs a plan for a reduction, and returns each task's sum; with `row_sums`, only those of pieces.
template <class Space, class I, class Operands, class Value = typename Operands::Value>
Array<Value> sum_tasks(const Space& space, CallResources& call, const Plan<I>& plan, const Operands& operands,
                       Value* row_sums = nullptr) {
  Array<Value> sums("mspgemm::product::sums", plan.tasks.size());
  TaskSizes unused(0);
  Pass<I> pass{"mspgemm::product::reduce", plan, plan.tasks, unused, {}, sums.data()};
  pass.destination.row_sums = row_sums;
  Passes<Space, Operands>::run(space, call, operands, pass);
  call.report.phases = 1;
  call.finish({});
  return sums;
}

template <class Space, class I, class Operands>
auto reduce(const Space& space, CallResources& call, const Plan<I>& plan, const Operands& operands) {
  typename Operands::Value total = operands.semiring.zero();
  for (const auto& sum : sum_tasks(space, call, plan, operands)) total = operands.semiring.add(total, sum);
  return total;
}

template <class View, class Space, class I, class Operands>
View reduce_rows(const Space& space, CallResources& call, const Plan<I>& plan, const Operands& operands) {
  View sums = allocate_view<View>("mspgemm::product::row_sums", operands.a.rows);
  const auto pieces = sum_tasks(space, call, plan, operands, sums.data());
  std::size_t begun = SIZE_MAX;
  for (std::size_t t = 0; t < plan.tasks.size(); ++t) {
    if (!plan.tasks[t].is_piece) continue;
    const std::size_t i = plan.tasks[t].rows.begin;
    sums(i) = std::exchange(begun, i) == i ? operands.semiring.add(sums(i), pieces[t]) : pieces[t];
  }
  return sums;
}

template <class I, class Semiring>
class ColumnSums final : public Receiver<I> {
 public:
  using Value = typename Semiring::value_type;

  ColumnSums(const Semiring& semiring, const typename I::Ordinal* given_columns, Value* sums)
      : semiring_(semiring), given_columns_(given_columns), sums_(sums) {}

  void take(const Finished<I>& entries) noexcept override {
    const ColumnSums own = *this;
    const auto* const columns = entries.columns;
    const auto* const values = static_cast<const Value*>(entries.values);
    for (std::size_t e = 0, size = entries.size; e < size; ++e) {
      Value& sum = own.sums_[own.given_columns_ != nullptr ? own.given_columns_[columns[e]] : columns[e]];
      sum = own.semiring_.add(sum, values[e]);
    }
  }

 private:
  Semiring semiring_;
  const typename I::Ordinal* given_columns_;
  Value* sums_;
};

/// The plan must be one for building C.
template <class View, class Space, class I, class Operands>
View reduce_columns(const Space& space, CallResources& call, const InputMatrices<I>& inputs, const Plan<I>& plan,
                    const Operands& operands, std::size_t columns) {
  View sums = allocate_view<View>("mspgemm::product::column_sums", columns);
  call.executor.for_ranges("mspgemm::product::clear", columns, light_grain, [&](std::size_t begin, std::size_t end) {
    std::fill(sums.data() + begin, sums.data() + end, operands.semiring.zero());
  });
  ColumnSums<I, typename Operands::Semiring> receiver(operands.semiring, inputs.given_columns(), sums.data());
  TaskSizes sizes(plan.tasks.size());
  Pass<I> pass{"mspgemm::product::reduce_columns", plan, plan.tasks, sizes, {}};
  pass.destination.receiver = &receiver;
  Passes<Space, Operands>::run(space, call, operands, pass);
  call.report.phases = 1;
  call.finish({});
  return sums;
}

}  // namespace mspgemm::impl::MSPGEMM_IMPL_ISA
