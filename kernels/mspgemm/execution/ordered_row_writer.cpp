#include <sched.h>

#include <algorithm>
#include <cstring>
#include <mspgemm/execution/ordered_row_writer.hpp>

namespace mspgemm::impl {

template <class I>
OrderedRowWriter<I>::OrderedRowWriter(const Pass<I>& pass, std::size_t value_bytes, ScratchLayout& layout)
    : pass_(pass), value_bytes_(value_bytes) {
  const Plan<I>& plan = pass.plan;
  const std::size_t capacity = plan.task_bound + most_spilled;
  // The slack lets a worker run on while another takes a page fault or is interrupted.
  const std::size_t affordable = plan.request.tuning.allowance() / 4 / (value_bytes + sizeof(typename I::Ordinal));
  slack_ = !pass.is_ordered() ? 0 : std::min({affordable, 16 * capacity, plan.bound});
  buffer_ = {layout.take<typename I::Ordinal>(capacity + slack_),
             layout.take<std::byte>((capacity + slack_) * value_bytes)};
}

template <class I>
typename OrderedRowWriter<I>::Slot OrderedRowWriter<I>::acquire() {
  deliver_ready();
  if (entries_.end > slack_ || queued_.end == queue_.size()) finish();
  return at(entries_.end);
}

template <class I>
void OrderedRowWriter<I>::submit(std::size_t task, std::size_t size) {
  pass_.sizes.publish(task, size);
  queue_[queued_.end++] = task;
  entries_.end += size;
}

template <class I>
void OrderedRowWriter<I>::finish() {
  for (deliver_ready(); queued_.size() != 0; deliver_ready()) sched_yield();
}

template <class I>
void OrderedRowWriter<I>::deliver_ready() {
  const Destination<I>& destination = pass_.destination;
  if (destination.receiver != nullptr) return hand_over_ready();
  for (; queued_.size() != 0; ++queued_.begin) {
    for (; task_ < queue_[queued_.begin]; ++task_) {
      if (!pass_.sizes.is_known(task_)) return;
      offset_ += pass_.sizes[task_];
    }
    const std::size_t size = pass_.sizes[task_];
    const Slot slot = at(entries_.begin);
    entries_.begin += size;
    const bool fits = offset_ + size <= destination.capacity;
    if (!destination.is_guessed) keep_bound("the entries delivered", offset_ + size, destination.capacity);
    if (fits && destination.entries != nullptr) std::copy_n(slot.columns, size, destination.entries + offset_);
    auto* const values = static_cast<std::byte*>(destination.values);
    if (fits && values != nullptr) std::memcpy(values + offset_ * value_bytes_, slot.values, size * value_bytes_);
    const Task& task = pass_.tasks[task_];
    if (destination.row_map != nullptr && task.ends_rows) {
      auto* const ends = destination.row_map + 1;
      const auto offset = static_cast<typename I::Offset>(offset_);
      for (std::size_t i = task.rows.begin, end = task.rows.end; i < end; ++i) ends[i] += offset;
    }
  }
  queued_ = entries_ = {};
}

template <class I>
void OrderedRowWriter<I>::hand_over_ready() {
  for (; queued_.size() != 0; ++queued_.begin) {
    const std::size_t task = queue_[queued_.begin];
    if (pass_.sizes.turn.load(std::memory_order_acquire) != task) return;
    const Slot slot = at(entries_.begin);
    entries_.begin += pass_.sizes[task];
    pass_.destination.receiver->take({pass_.sizes[task], slot.columns, slot.values});
    pass_.sizes.turn.store(task + 1, std::memory_order_release);
  }
  queued_ = entries_ = {};
}

template class OrderedRowWriter<Index32Offset32>;
template class OrderedRowWriter<Index32Offset64>;
template class OrderedRowWriter<Index64Offset64>;

}  // namespace mspgemm::impl
