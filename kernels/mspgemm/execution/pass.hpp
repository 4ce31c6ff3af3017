#pragma once

#include <atomic>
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

  /// The task whose entries a receiver takes next.
  std::atomic<std::size_t> turn{0};

 private:
  std::vector<std::atomic<std::size_t>> sizes_;
};

/// Stands in place of the column of an entry that no product reached.
inline constexpr int unreached = -1;

/// The entries that a task gave, while they are still in its worker's cache.
template <class I>
struct Finished {
  std::size_t size = 0;
  const typename I::Ordinal* columns = nullptr;
  const void* values = nullptr;
  /// In place, they are the mask's entries from `first` on; or those at `places`, if its rows had to be sorted.
  std::size_t first = 0;
  const typename I::Offset* places = nullptr;
};

/// Takes the entries of a C that is not being built.
template <class I>
class Receiver {
 public:
  /// Called once, when the pass can no longer fail. If it throws, nothing is taken.
  virtual void begin() {}
  virtual void take(const Finished<I>& entries) noexcept = 0;

 protected:
  ~Receiver() = default;
};

/// Where a pass puts C. Any part may be null: a symbolic phase wants only the row map.
template <class I>
struct Destination {
  typename I::Offset* row_map = nullptr;
  typename I::Ordinal* entries = nullptr;
  void* values = nullptr;
  /// The length of `entries` and of `values`.
  std::size_t capacity = SIZE_MAX;

  /// If set, gets every task's entries instead. In place it gets them at once, with one for each mask entry, and
  /// `values` are those that it will write. Otherwise it gets one task at a time, in their order.
  Receiver<I>* receiver = nullptr;
  /// If set, each whole row's values are added up into its element.
  void* row_sums = nullptr;
  /// If `capacity` is only a guess, then tasks past it are counted and not written.
  bool is_guessed = false;
};

/// One run over a list of a plan's tasks. The calls differ only in where results go.
template <class I>
struct Pass {
  const char* label;
  const Plan<I>& plan;
  const std::vector<Task>& tasks;
  TaskSizes& sizes;
  Destination<I> destination;
  /// If set, each task's values are added up into its element, unless its rows have sums of their own.
  void* sums = nullptr;

  bool is_in_place() const { return plan.request.in_place && destination.receiver != nullptr; }
  /// Whether a task's entries wait for those of earlier tasks.
  bool is_ordered() const { return !plan.request.reduce && !is_in_place(); }
};

}  // namespace mspgemm::impl
