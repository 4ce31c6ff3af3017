#pragma once

#include <mspgemm/execution/passes.hpp>
#include <mspgemm/sparse/input_matrices.hpp>

namespace mspgemm::impl::MSPGEMM_IMPL_ISA {

/// The first `size` items of a View: in place while they are most of it, else in an allocation of their own.
template <class View>
View shrink(const Executor& executor, const char* label, const View& view, std::size_t size) {
  if (2 * size >= view.extent(0)) return slice(view, 0, size);
  View exact = allocate_view<View>(label, size);
  const auto copy = [&](std::size_t begin, std::size_t end) { std::copy_n(&view(begin), end - begin, &exact(begin)); };
  executor.for_ranges("mspgemm::product::shrink", size, 4 * light_grain, copy);
  return exact;
}

/// Builds C in one phase or two. Without `WithValues`, the operands are symbolic: C's values are left unallocated.
template <class C, bool WithValues, class Space, class I, class Operands>
MatrixParts<C> build(const Space& space, CallResources& call, const InputMatrices<I>& inputs, const Plan<I>& plan,
                     const Operands& operands) {
  using Offset = typename I::Offset;
  constexpr std::size_t most_entries = std::numeric_limits<typename C::size_type>::max();
  const auto room = room_for_one_phase<I>(call.executor, plan, operands, call.options.phases, most_entries);

  MatrixParts<C> c;
  const std::size_t rows = operands.a.rows;
  c.allocate_rows(rows);
  constexpr bool narrower = sizeof(typename C::size_type) != sizeof(Offset);
  const Array<Offset> wide_row_map("mspgemm::product::row_map", narrower ? rows + 1 : 0);
  Offset* const row_map = narrower ? wide_row_map.data() : reinterpret_cast<Offset*>(c.row_map.data());
  row_map[0] = 0;

  TaskSizes sizes(plan.tasks.size());
  const auto compute = [&](std::size_t capacity, bool is_first) {
    const ProfilingRegion region("mspgemm::numeric_phase");
    c.entries = {};
    c.values = {};
    c.allocate_entries(capacity);
    if constexpr (WithValues) c.allocate_values(capacity);
    call.c_arrays = {range_of(c.entries), range_of(c.values)};
    auto* const entries = reinterpret_cast<typename I::Ordinal*>(c.entries.data());
    Destination<I> destination{is_first ? row_map : nullptr, entries, c.values.data(), capacity};
    destination.is_guessed = is_first && capacity < plan.bound;
    Passes<Space, Operands>::run(space, call, operands,
                                 {"mspgemm::product::numeric", plan, plan.tasks, sizes, destination});
  };
  if (room) {
    compute(*room, true);
  } else {
    const ProfilingRegion region("mspgemm::symbolic_phase");
    const Pass<I> pass{"mspgemm::product::symbolic", plan, plan.tasks, sizes, {row_map}};
    Passes<Space, typename Operands::Symbolic>::run(space, call, operands.symbolic(), pass);
  }
  const std::size_t size = row_map[rows];
  // A first phase that outgrew its room has at least counted the entries.
  const bool two_phases = !room || size > *room;
  if (two_phases) {
    check_result_size(sizes.offsets().back(), true, most_entries,
                      sizeof(typename C::value_type) + sizeof(typename I::Ordinal));
    compute(size, false);
  }

  inputs.restore_columns(call.executor, reinterpret_cast<typename I::Ordinal*>(c.entries.data()), size);
  if constexpr (narrower) convert_indices(call.executor, row_map, rows + 1, c.row_map.data());
  c.entries = shrink(call.executor, "mspgemm::matrix::entries", c.entries, size);
  if constexpr (WithValues) c.values = shrink(call.executor, "mspgemm::matrix::values", c.values, size);
  call.report.phases = two_phases ? 2 : 1;
  call.finish({range_of(c.row_map), range_of(c.entries), range_of(c.values)});
  return c;
}

}  // namespace mspgemm::impl::MSPGEMM_IMPL_ISA
