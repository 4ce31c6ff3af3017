#pragma once

#include <atomic>
#include <mspgemm/execution/receiver.hpp>
#include <mspgemm/support/keep_bound.hpp>

namespace mspgemm::impl {

/// Where each task's entries start among those of all, worked out while the tasks run.
class TaskOffsets {
 public:
  explicit TaskOffsets(std::size_t tasks) : sizes_(tasks), ends_(tasks) {}

  /// A task's start, once all earlier tasks have given their sizes. A second phase must give the sizes of the first.
  std::optional<std::size_t> place(std::size_t task, std::size_t size) {
    const std::size_t known = load(sizes_[task]);
    if (known != unknown && size != known) report_broken_bound("a task's entries in the second phase", size, known);
    if (known == unknown) store(sizes_[task], size);
    std::size_t start = 0;
    std::size_t next = task;
    for (; next != 0 && load(ends_[next - 1]) == unknown; --next) {
      const std::size_t before = load(sizes_[next - 1]);
      if (before == unknown) return std::nullopt;
      start += before;
    }
    start += this->start(next);
    store(ends_[task], start + size);
    return start;
  }

  /// For a task that follows a placed one.
  std::size_t start(std::size_t task) const { return task != 0 ? load(ends_[task - 1]) : 0; }
  std::size_t total() const { return start(ends_.size()); }

 private:
  /// Numbers are stored plus one, so that the vectors start with all of them unknown.
  static constexpr std::size_t unknown = SIZE_MAX;
  static std::size_t load(const std::atomic<std::size_t>& number) { return number.load(std::memory_order_relaxed) - 1; }
  static void store(std::atomic<std::size_t>& number, std::size_t value) {
    number.store(value + 1, std::memory_order_relaxed);
  }

  std::vector<std::atomic<std::size_t>> sizes_;
  std::vector<std::atomic<std::size_t>> ends_;
};

struct CopyValues {
  template <class Task, class Value>
  void operator()(const Task& task, Value* to) const {
    std::copy_n(task.values, task.size, to);
  }
};

/// Copies each task to its final place in the arrays of a CSR matrix. So one phase writes C once, in order, and touches
/// no page beyond its last entry. Tasks that do not fit the `capacity` are only counted.
template <class I, class Stored, class Value = Stored, class Store = CopyValues>
Receiver<I, Value> csr_writer(const char* label, TaskOffsets& offsets, typename I::Offset* row_map,
                              std::size_t capacity = 0, typename I::Ordinal* columns = nullptr,
                              Stored* values = nullptr, const Store& store = {}) {
  const auto take = [=, &offsets](FinishedTask<I, Value> task) {
    const std::optional<std::size_t> start = offsets.place(task.index, task.size);
    if (start && *start + task.size <= capacity) {
      std::copy_n(task.columns, task.size, columns + *start);
      store(task, values + *start);
    }
    if (start && task.ends_rows) {
      std::transform(task.ends, task.ends + task.rows, row_map + task.first_row + 1,
                     [by = static_cast<typename I::Offset>(*start)](typename I::Offset end) { return end + by; });
    }
    return start.has_value();
  };
  return {label, Waits::ForSizes, take};
}

}  // namespace mspgemm::impl
