#pragma once

#include <mspgemm/accumulators/operands.hpp>
#include <mspgemm/execution/ordered_row_writer.hpp>
#include <mspgemm/execution/task_mask.hpp>

namespace mspgemm::impl::MSPGEMM_IMPL_ISA {

/// One thread's part in a pass: takes a task's rows through its accumulator, and on to the destination.
template <class Operands, class Accumulator>
class Worker {
 public:
  using I = typename Operands::I;

  Worker(const Operands& operands, const Pass<I>& pass, ScratchLayout& layout)
      : operands_(operands),
        pass_(pass),
        writer_(pass, sizeof(Value), layout),
        mask_(operands.mask, pass.plan, layout),
        accumulator_(operands, layout) {}

  void run(std::size_t t) {
    PretendedThreads::begin_task();
    const Task& task = pass_.tasks[t];
    const auto slot = writer_.acquire();
    const Output out{slot.columns, reinterpret_cast<Value*>(slot.values)};
    mask_.go_to(task.rows);
    const std::size_t size = multiply(task, out);
    keep_bound("the entries of a task", size, task.bound);
    if (pass_.is_ordered()) writer_.submit(t, size);
    if (pass_.is_in_place()) {
      const std::size_t first = allowed(task, task.rows.begin).begin;
      pass_.destination.receiver->take({size, out.columns, out.values, mask_.first + first,
                                        mask_.places != nullptr ? mask_.places + first : nullptr});
    }
    if (pass_.sums != nullptr && (task.is_piece || pass_.destination.row_sums == nullptr))
      static_cast<Value*>(pass_.sums)[t] = sum_of(out.values, size);
  }

  /// Waits until all of its tasks are delivered.
  void finish() { writer_.finish(); }

 private:
  using Value = typename Operands::Value;
  using Output = typename Operands::Output;

  /// Where a task's entries of a row start among those of `mask_`; and for a piece, where they end.
  Span allowed(const Task& task, std::size_t i) const {
    const std::size_t begin = operands_.mask.row_map[i] - mask_.first;
    if (!task.is_piece) return {begin, begin};
    return cut(mask_.entries, {begin, operands_.mask.row_map[i + 1] - mask_.first}, task.columns);
  }

  std::size_t multiply(const Task& task, const Output& out) {
    const auto* const mask_map = operands_.mask.row_map;
    const Choice* const choices = pass_.plan.choices.data();
    auto* const row_map = task.ends_rows ? pass_.destination.row_map : nullptr;
    auto* const row_sums = task.is_piece ? nullptr : static_cast<Value*>(pass_.destination.row_sums);
    const bool in_place = pass_.is_in_place();
    typename Operands::Row row{0,
                               nullptr,
                               0,
                               {},
                               false,
                               {0, operands_.mask.columns},
                               Choice::Skip,
                               task.rows.end,
                               mask_.places != nullptr,
                               in_place};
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
      if (row_map != nullptr) row_map[i + 1] = static_cast<typename I::Offset>(size);
      if (row_sums != nullptr) row_sums[i] = sum_of(rest.values, length);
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

  Value sum_of(const Value* values, std::size_t size) const {
    const auto semiring = operands_.semiring;
    Value sum = semiring.zero();
    for (std::size_t e = 0; e < size; ++e) sum = semiring.add(sum, values[e]);
    return sum;
  }

  const Operands& operands_;
  const Pass<I>& pass_;
  OrderedRowWriter<I> writer_;
  TaskMask<I> mask_;
  Accumulator accumulator_;
};

}  // namespace mspgemm::impl::MSPGEMM_IMPL_ISA
