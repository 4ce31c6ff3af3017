#pragma once

#include <array>
#include <atomic>
#include <cstddef>
#include <mspgemm/execution/plan.hpp>
#include <mspgemm/memory/carver.hpp>
#include <vector>

namespace mspgemm::impl {

/// How many entries each task gave, published as soon as it ends.
class TaskSizes {
 public:
  explicit TaskSizes(std::size_t tasks) : sizes_(tasks) {}

  void publish(std::size_t task, std::size_t size) { sizes_[task].store(size + 1, std::memory_order_relaxed); }
  bool is_known(std::size_t task) const { return sizes_[task].load(std::memory_order_relaxed) != 0; }
  std::size_t operator[](std::size_t task) const { return sizes_[task].load(std::memory_order_relaxed) - 1; }

  /// Where each task's entries start, and at the end their total.
  std::vector<std::size_t> offsets() const;

 private:
  std::vector<std::atomic<std::size_t>> sizes_;
};

/// The arrays that a kernel fills. Any may be null: a symbolic phase wants only the row map.
template <class I>
struct Destination {
  typename I::Offset* row_map = nullptr;
  typename I::Ordinal* entries = nullptr;
  void* values = nullptr;
};

/// Carries one worker's results to their final place, which is known once all earlier tasks have ended. Until then they
/// wait in a few slots in the cache. So one phase writes C once, in order, and touches no page beyond its last entry.
template <class I>
class Courier {
 public:
  struct Slot {
    typename I::Ordinal* columns = nullptr;
    std::byte* values = nullptr;
    std::size_t task = idle;
  };

  Courier(const Plan<I>& plan, const std::vector<Task>& tasks, TaskSizes& sizes, const Destination<I>& destination,
          std::size_t value_bytes, Carver& carver);

  /// A slot with room for any task. It waits if all are full, which the worker with the earliest task never does.
  Slot& acquire();
  /// The slot now holds `size` entries of `task`, whose rows' ends in the row map count from its own start.
  void submit(Slot& slot, std::size_t task, std::size_t size);
  void finish();

 private:
  static constexpr std::size_t idle = ~std::size_t{0};
  void deliver_ready();

  const std::vector<Task>& tasks_;
  TaskSizes& sizes_;
  Destination<I> destination_;
  std::size_t value_bytes_;
  std::array<Slot, 8> slots_;
  std::size_t slot_count_;
  std::size_t held_ = 0;
  /// The first task that this worker has not yet passed, and where its entries start.
  std::size_t task_ = 0;
  std::size_t offset_ = 0;
};

}  // namespace mspgemm::impl
