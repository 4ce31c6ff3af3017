#pragma once

#include <cstring>
#include <limits>
#include <mspgemm/execution/kokkos_calls.hpp>
#include <mspgemm/execution/operands.hpp>
#include <mspgemm/execution/passes.hpp>

namespace mspgemm::impl::MSPGEMM_IMPL_ISA {

template <class View>
Context::Range range_of(const View& view) {
  return {view.data(), view.extent(0) * sizeof(typename View::value_type)};
}

/// The first `size` items of a View: in place while they are most of it, else in an allocation of their own.
template <class View>
View shrink(const Executor& executor, const char* label, const View& view, std::size_t size) {
  if (2 * size >= view.extent(0)) return slice(view, 0, size);
  View exact = allocate_view<View>(label, size);
  executor.for_ranges("mspgemm::product::shrink", size, 4 * light_grain, [&](std::size_t begin, std::size_t end) {
    std::copy(view.data() + begin, view.data() + end, exact.data() + begin);
  });
  return exact;
}

/// Builds C in one phase or two. Without `WithValues` the problem is symbolic, and C's values are left unallocated.
template <class C, bool WithValues, class Space, class Problem>
MatrixParts<C> build(const Space& space, Context& context, const Operands<typename Problem::I>& operands,
                     const Problem& problem) {
  using I = typename Problem::I;
  using Offset = typename I::Offset;
  const Plan<I>& plan = *problem.plan;
  const Executor& executor = context.executor();
  constexpr std::size_t most_entries = std::numeric_limits<typename C::size_type>::max();
  const bool two_phases = needs_two_phases<I>(context, plan, problem, most_entries);

  MatrixParts<C> c;
  const std::size_t rows = problem.a.rows;
  c.allocate_rows(rows);
  constexpr bool narrower = sizeof(typename C::size_type) != sizeof(Offset);
  const Array<Offset> wide_row_map("mspgemm::product::row_map", narrower ? rows + 1 : 0);
  Offset* const row_map = narrower ? wide_row_map.data() : reinterpret_cast<Offset*>(c.row_map.data());
  row_map[0] = 0;

  TaskSizes sizes(plan.tasks.size());
  std::size_t capacity = plan.bound;
  if (two_phases) {
    const ProfilingRegion region("mspgemm::symbolic_phase");
    Passes<Space, typename Problem::Symbolic>::run(space, context, problem.symbolic(),
                                                   {"mspgemm::product::symbolic", plan.tasks, sizes, {row_map}});
    capacity = sizes.offsets().back();
    check_result_size(capacity, true, most_entries, sizeof(typename C::value_type) + sizeof(typename I::Ordinal));
  }

  const ProfilingRegion region("mspgemm::numeric_phase");
  c.allocate_entries(capacity);
  if (WithValues) c.allocate_values(capacity);
  context.add_c(range_of(c.entries));
  context.add_c(range_of(c.values));
  auto* const entries = reinterpret_cast<typename I::Ordinal*>(c.entries.data());
  const Destination<I> destination{two_phases ? nullptr : row_map, entries, WithValues ? c.values.data() : nullptr,
                                   capacity};
  Passes<Space, Problem>::run(space, context, problem, {"mspgemm::product::numeric", plan.tasks, sizes, destination});

  const std::size_t size = row_map[rows];
  operands.restore_columns(executor, entries, size);
  if (narrower) convert_indices(executor, row_map, rows + 1, c.row_map.data());
  c.entries = shrink(executor, "mspgemm::matrix::entries", c.entries, size);
  if (WithValues) c.values = shrink(executor, "mspgemm::matrix::values", c.values, size);
  context.report().phases = two_phases ? 2 : 1;
  context.finish({range_of(c.row_map), range_of(c.entries), range_of(c.values)});
  return c;
}

/// The sum of C's entries. The tasks' sums are added in order, so the threads do not affect the rounding.
template <class Space, class Problem>
typename Problem::Value reduce(const Space& space, Context& context, const Problem& problem) {
  using Value = typename Problem::Value;
  const std::vector<Task>& tasks = problem.plan->tasks;
  const Array<Value> sums("mspgemm::product::sums", tasks.size());
  TaskSizes unused(0);
  Passes<Space, Problem>::run(space, context, problem, {"mspgemm::product::reduce", tasks, unused, {}, sums.data()});
  Value total = problem.semiring.zero();
  for (const Value& sum : sums) total = problem.semiring.add(total, sum);
  context.report().phases = 1;
  context.finish({});
  return total;
}

/// Plans a product, and returns `finish(context, operands, problem)`.
template <class Space, class Mask, class A, class BOperand, class Semiring, class Finish>
auto plan_and_run(const Space& space, const Mask& M, const A& a, const BOperand& B, const Semiring& semiring,
                  const Options& options, bool reduces, const Finish& finish) {
  assert_operands<Mask, A, BOperand>();
  using I = IndicesFor<A, Mask, Stored<BOperand>>;
  Context context(make_executor(space, options.max_threads), options);
  Operands<I> operands(context.executor(), M, a, B);
  const auto run = [&](const auto* a_values, const auto* b_values) {
    const Patterns<I> given = operands.patterns();
    const Request request = make_request<Semiring, std::decay_t<decltype(*b_values)>>(options, given, reduces);
    const Plan<I> plan = make_plan(context.executor(), given, b_values, request);
    return finish(context, operands, make_problem(context, given, plan, semiring, a_values, b_values));
  };
  return with_values(context, operands, semiring, a.values.data(), stored(B).values.data(), run);
}

}  // namespace mspgemm::impl::MSPGEMM_IMPL_ISA
