#pragma once

#include <atomic>
#include <mspgemm/memory/scratch_layout.hpp>
#include <mspgemm/planning/plan.hpp>
#include <mspgemm/support/keep_bound.hpp>

namespace mspgemm::impl {

/// How many entries each task gave, published as soon as it ends.
class TaskSizes {
 public:
  explicit TaskSizes(std::size_t tasks) : sizes_(tasks) {}

  /// A second phase must publish the size that the first one did.
  void publish(std::size_t task, std::size_t size) {
    if (is_known(task) && size != (*this)[task])
      report_broken_bound("a task's entries in the second phase", size, (*this)[task]);
    sizes_[task].store(size + 1, std::memory_order_relaxed);
  }
  bool is_known(std::size_t task) const { return sizes_[task].load(std::memory_order_relaxed) != 0; }
  std::size_t operator[](std::size_t task) const { return sizes_[task].load(std::memory_order_relaxed) - 1; }

  /// Where each task's entries start, and at the end their total.
  std::vector<std::size_t> offsets() const {
    std::vector<std::size_t> starts{0};
    for (std::size_t task = 0; task < sizes_.size(); ++task) starts.push_back(starts.back() + (*this)[task]);
    return starts;
  }

 private:
  std::vector<std::atomic<std::size_t>> sizes_;
};

/// The arrays that a kernel fills. Any may be null: a symbolic phase wants only the row map.
template <class I>
struct Destination {
  typename I::Offset* row_map = nullptr;
  typename I::Ordinal* entries = nullptr;
  void* values = nullptr;
  /// The length of `entries` and of `values`.
  std::size_t capacity = SIZE_MAX;
};

/// One run over a list of a plan's tasks. A phase, a reduction and a numeric call differ only in where results go.
template <class I>
struct Pass {
  const char* label;
  const Plan<I>& plan;
  const std::vector<Task>& tasks;
  TaskSizes& sizes;
  Destination<I> destination;
  /// If set, each task's values are added up into its element. A reduction delivers nothing else.
  void* sums = nullptr;
};

/// Writes one worker's rows to their final place, which is known once all earlier tasks have ended. Until then they
/// wait in a buffer in the cache. So one phase writes C once, in order, and touches no page beyond its last entry.
template <class I>
class OrderedRowWriter {
 public:
  struct Slot {
    typename I::Ordinal* columns = nullptr;
    std::byte* values = nullptr;
  };

  OrderedRowWriter(const Pass<I>& pass, std::size_t value_bytes, ScratchLayout& layout);

  /// Room for any task. It waits if the buffer is full, which the worker with the earliest task never does.
  Slot acquire();
  /// That room now holds `size` entries of `task`, whose rows' ends in the row map count from its own start.
  void submit(std::size_t task, std::size_t size);
  void finish();

 private:
  Slot at(std::size_t entry) const { return {buffer_.columns + entry, buffer_.values + entry * value_bytes_}; }
  void deliver_ready();

  const Pass<I>& pass_;
  std::size_t value_bytes_;
  Slot buffer_;
  /// How many entries may wait while there is still room for a task.
  std::size_t slack_;
  /// The tasks that wait, and their entries in the buffer.
  std::array<std::size_t, 256> queue_{};
  Span queued_;
  Span entries_;
  /// The first task that this worker has not yet passed, and where its entries start.
  std::size_t task_ = 0;
  std::size_t offset_ = 0;
};

}  // namespace mspgemm::impl
