#pragma once

#include <mspgemm/execution/outbox.hpp>
#include <mspgemm/execution/task_mask.hpp>
#include <mspgemm/execution/task_rows.hpp>
#include <mspgemm/support/keep_bound.hpp>

namespace mspgemm::impl::MSPGEMM_IMPL_ISA {

/// One thread's part in a pass: takes a task's rows through an accumulator, and on to the receiver.
template <class Operands>
class Worker {
 public:
  using I = typename Operands::I;
  using Value = typename Operands::Value;

  Worker(const Operands& operands, const Pass<I, Value>& pass, ScratchLayout& layout)
      : operands_(operands),
        pass_(pass),
        outbox_(pass.plan, pass.receiver, layout),
        mask_(operands.mask, pass.plan, layout),
        trim_room_(layout.take<std::byte>(pass.receiver.trim_bytes)) {}

  void run(std::size_t t, TaskRows<Operands>& accumulator) {
    PretendedThreads::begin_task();
    Task task = pass_.tasks[t];
    const auto [columns, values, ends] = outbox_.acquire();
    mask_.go_to(task.rows, needs_order(task));
    if (pass_.receiver.overwritten != nullptr && mask_.places == nullptr && !task.is_piece) {
      Task head = task;
      head.rows.end = task.rows.begin = first_to_spill(task.rows);
      multiply(accumulator, head, {columns, pass_.receiver.overwritten + operands_.mask.row_map[head.rows.begin]},
               ends);
    }
    std::size_t size = multiply(accumulator, task, {columns, values}, ends);
    keep_bound("the entries of a task", size, task.bound);
    if (operands_.weights != nullptr) weigh(task.rows, {columns, values}, ends);
    if (const auto* const given = operands_.given_columns)
      std::transform(columns, columns + size, columns, [given](std::size_t j) { return given[j]; });
    if (pass_.receiver.trim) size = pass_.receiver.trim({task.rows, columns, values, ends}, trim_room_);
    const std::size_t first = task.rows.size() != 0 ? allowed(task, task.rows.begin).begin : 0;
    outbox_.send({t, task.rows.begin, task.rows.size(), t == 0 || pass_.tasks[t - 1].ends_rows, task.ends_rows, size,
                  columns, values, ends, mask_.first + first,
                  mask_.places != nullptr ? mask_.places + first : nullptr});
  }

  /// Waits until the receiver has taken all of its tasks.
  void flush() { outbox_.flush(); }

 private:
  using Output = typename Operands::Output;

  /// A task's entries of a row, among those of `mask_`.
  Span allowed(const Task& task, std::size_t i) const {
    const Span whole{operands_.mask.row_map[i] - mask_.first, operands_.mask.row_map[i + 1] - mask_.first};
    return task.is_piece ? cut(mask_.entries, whole, task.columns) : whole;
  }

  bool needs_order(const Task& task) const {
    const Plan<I>& plan = pass_.plan;
    if (!plan.request.has_unsorted_mask) return false;
    ChoiceSet choices = 0;
    for (std::size_t i = task.rows.begin; i < task.rows.end; ++i) choices |= only(plan.choices[i]);
    return task.is_piece || (choices & plan.ordered) != 0;
  }

  [[gnu::noinline]] void weigh(Span rows, const Output& out, const typename I::Offset* ends) const {
    for (std::size_t r = 0, begin = 0; r < rows.size(); begin = ends[r++]) {
      const Span own = operands_.mask.row(rows.begin + r);
      for (std::size_t e = begin; e < ends[r]; ++e) operands_.weigh(own, e - begin, out.columns[e], out.values[e]);
    }
  }

  /// The first of some rows in place that may write past the end of the last.
  std::size_t first_to_spill(Span rows) const {
    const auto* const ends = operands_.mask.row_map + 1;
    const std::size_t end = operands_.mask.row_map[rows.end];
    return end < most_spilled ? rows.begin : first_at_least(ends, rows, end - most_spilled + 1);
  }

  std::size_t multiply(TaskRows<Operands>& accumulator, const Task& task, const Output& out,
                       typename I::Offset* ends) const {
    if (task.rows.size() == 0) return 0;
    const std::size_t i = task.rows.begin;
    const Span mask = allowed(task, i);
    const Span all_columns{0, operands_.mask.columns};
    typename Operands::Row row{i, mask_.entries + mask.begin, mask.size(), operands_.a.row(i), false, all_columns};
    row.choice = pass_.plan.choices[i];
    row.rows_end = task.rows.end;
    row.is_copy = mask_.places != nullptr;
    row.in_place = pass_.in_place;
    if (task.is_piece) {
      row.a = task.a;
      row.is_cut = task.columns.size() != all_columns.size();
      row.columns = task.columns;
      row.choice = task.choice;
    }
    return accumulator.multiply(row, out, ends);
  }

  const Operands& operands_;
  const Pass<I, Value>& pass_;
  Outbox<I, Value> outbox_;
  TaskMask<I> mask_;
  std::byte* trim_room_;
};

}  // namespace mspgemm::impl::MSPGEMM_IMPL_ISA
