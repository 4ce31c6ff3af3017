#pragma once

#include <mspgemm/memory/scratch_layout.hpp>
#include <mspgemm/planning/plan.hpp>

namespace mspgemm::impl {

/// The mask entries of one task, with each row in order. A matrix that is written in place may have them in any, and
/// is sorted here a task at a time, so that there is no copy of the whole.
template <class I>
class TaskMask {
 public:
  TaskMask(const Pattern<I>& mask, const Plan<I>& plan, ScratchLayout& layout)
      : entries(mask.entries),
        mask_(mask),
        sorts_(plan.request.has_unsorted_mask),
        columns_(layout.take<typename I::Ordinal>(sorts_ ? plan.task_bound : 0)),
        places_(layout.take<typename I::Offset>(sorts_ ? plan.task_bound : 0)) {}

  /// Unless it `needs_order`, the entries are the mask's own.
  void go_to(Span rows, bool needs_order = true) {
    first = 0, entries = mask_.entries, places = nullptr;
    if (sorts_ && needs_order) sort(rows);
  }

  /// `entries[0]` stands for this entry of the mask.
  std::size_t first = 0;
  const typename I::Ordinal* entries;
  /// Where the mask has each of `entries`. Null if they are its own.
  const typename I::Offset* places = nullptr;

 private:
  void sort(Span rows);

  Pattern<I> mask_;
  bool sorts_;
  typename I::Ordinal* columns_;
  typename I::Offset* places_;
};

}  // namespace mspgemm::impl
