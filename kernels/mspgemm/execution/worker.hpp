#pragma once

#include <mspgemm/accumulators/operands.hpp>
#include <mspgemm/execution/outbox.hpp>
#include <mspgemm/execution/task_mask.hpp>
#include <mspgemm/support/keep_bound.hpp>

namespace mspgemm::impl::MSPGEMM_IMPL_ISA {

/// One thread's part in a pass: takes a task's rows through its accumulator, and on to the receiver.
template <class Operands, class Accumulator>
class Worker {
 public:
  using I = typename Operands::I;
  using Value = typename Operands::Value;

  Worker(const Operands& operands, const Pass<I, Value>& pass, ScratchLayout& layout)
      : operands_(operands),
        pass_(pass),
        outbox_(pass.plan, pass.receiver, layout),
        mask_(operands.mask, pass.plan, layout),
        accumulator_(operands, layout) {}

  void run(std::size_t t) {
    PretendedThreads::begin_task();
    const Task& task = pass_.tasks[t];
    const auto [columns, values, ends] = outbox_.acquire();
    mask_.go_to(task.rows);
    const std::size_t size = multiply(task, {columns, values}, ends);
    keep_bound("the entries of a task", size, task.bound);
    if (const auto* const given = operands_.given_columns)
      std::transform(columns, columns + size, columns, [given](std::size_t j) { return given[j]; });
    const std::size_t first = allowed(task, task.rows.begin).begin;
    outbox_.send({t, task.rows.begin, task.rows.size(), t == 0 || pass_.tasks[t - 1].ends_rows, task.ends_rows, size,
                  columns, values, ends, mask_.first + first,
                  mask_.places != nullptr ? mask_.places + first : nullptr});
  }

  /// Waits until the receiver has taken all of its tasks.
  void flush() { outbox_.flush(); }

 private:
  using Output = typename Operands::Output;

  /// Where a task's entries of a row start among those of `mask_`; and for a piece, where they end.
  Span allowed(const Task& task, std::size_t i) const {
    const std::size_t begin = operands_.mask.row_map[i] - mask_.first;
    if (!task.is_piece) return {begin, begin};
    return cut(mask_.entries, {begin, operands_.mask.row_map[i + 1] - mask_.first}, task.columns);
  }

  std::size_t multiply(const Task& task, const Output& out, typename I::Offset* ends) {
    const auto* const mask_map = operands_.mask.row_map;
    const Choice* const choices = pass_.plan.choices.data();
    const bool in_place = pass_.in_place;
    typename Operands::Row row{0, nullptr, 0, {}, false, {0, operands_.mask.columns}};
    row.rows_end = task.rows.end;
    row.is_copy = mask_.places != nullptr;
    row.in_place = in_place;
    std::size_t size = 0;
    for (std::size_t i = task.rows.begin, end = task.rows.end; i < end; ++i) {
      std::size_t length = 0;
      const Output rest{out.columns + size, out.values + size};
      if (choices[i] != Choice::Skip || in_place) {
        Span mask{mask_map[i] - mask_.first, mask_map[i + 1] - mask_.first};
        row.index = i;
        row.a = operands_.a.row(i);
        row.choice = choices[i];
        if (task.is_piece) mask = narrow(row, task);
        row.mask = mask_.entries + mask.begin;
        row.mask_size = mask.size();
        if (row.choice != Choice::Skip && (row.mask_size != 0 || operands_.complement) && row.a.size() != 0)
          length = accumulator_.multiply(row, rest);
        if (in_place && length != row.mask_size) length = spread(row, rest, length);
      }
      size += length;
      *ends++ = static_cast<typename I::Offset>(size);
    }
    return size;
  }

  /// Makes a row the piece that a task has of it, and returns that piece's mask.
  Span narrow(typename Operands::Row& row, const Task& task) const {
    row.a = task.a;
    row.is_cut = task.columns.size() != operands_.mask.columns;
    row.columns = task.columns;
    row.choice = task.choice;
    return allowed(task, row.index);
  }

  /// Moves a row's entries to the places of their columns in the mask, and fills the others.
  [[gnu::noinline]] std::size_t spread(const typename Operands::Row& row, const Output& out, std::size_t size) const {
    const Value zero = operands_.semiring.zero();
    const auto* const mask = row.mask;
    for (std::size_t m = row.mask_size; m > size;) {
      const bool is_reached = mask[--m] == (size != 0 ? out.columns[size - 1] : unreached);
      size -= is_reached ? 1 : 0;
      out.values[m] = is_reached ? out.values[size] : zero;
      if constexpr (!has_exact_zero<typename Operands::Semiring>) out.columns[m] = is_reached ? mask[m] : unreached;
    }
    return row.mask_size;
  }

  const Operands& operands_;
  const Pass<I, Value>& pass_;
  Outbox<I, Value> outbox_;
  TaskMask<I> mask_;
  Accumulator accumulator_;
};

}  // namespace mspgemm::impl::MSPGEMM_IMPL_ISA
