#include <sched.h>

#include <algorithm>
#include <cstring>
#include <mspgemm/execution/courier.hpp>
#include <mspgemm/memory/promise.hpp>

namespace mspgemm::impl {

void TaskSizes::publish(std::size_t task, std::size_t size) {
  if (is_known(task) && size != (*this)[task]) {
    report_broken_bound("a task's entries in the second phase", size, (*this)[task]);
  }
  sizes_[task].store(size + 1, std::memory_order_relaxed);
}

std::vector<std::size_t> TaskSizes::offsets() const {
  std::vector<std::size_t> offsets(sizes_.size() + 1);
  for (std::size_t task = 0; task < sizes_.size(); ++task) offsets[task + 1] = offsets[task] + (*this)[task];
  return offsets;
}

template <class I>
Courier<I>::Courier(const Plan<I>& plan, const std::vector<Task>& tasks, TaskSizes& sizes,
                    const Destination<I>& destination, std::size_t value_bytes, Carver& carver)
    : tasks_(tasks), sizes_(sizes), destination_(destination), value_bytes_(value_bytes) {
  const std::size_t capacity = plan.task_bound + most_spilled;
  // The slack lets a worker run on while another takes a page fault or is interrupted.
  const std::size_t affordable = plan.request.tuning.allowance() / 4 / (value_bytes + sizeof(typename I::Ordinal));
  slack_ = plan.request.reduce ? 0 : std::min({affordable, 16 * capacity, plan.bound});
  buffer_ = {carver.take<typename I::Ordinal>(capacity + slack_),
             carver.take<std::byte>((capacity + slack_) * value_bytes)};
}

template <class I>
typename Courier<I>::Slot Courier<I>::acquire() {
  deliver_ready();
  if (entries_.end > slack_ || queued_.end == queue_.size()) finish();
  return at(entries_.end);
}

template <class I>
void Courier<I>::submit(std::size_t task, std::size_t size) {
  sizes_.publish(task, size);
  queue_[queued_.end++] = task;
  entries_.end += size;
}

template <class I>
void Courier<I>::finish() {
  for (deliver_ready(); queued_.size() != 0; deliver_ready()) sched_yield();
}

template <class I>
void Courier<I>::deliver_ready() {
  for (; queued_.size() != 0; ++queued_.begin) {
    for (; task_ < queue_[queued_.begin]; ++task_) {
      if (!sizes_.is_known(task_)) return;
      offset_ += sizes_[task_];
    }
    const std::size_t size = sizes_[task_];
    const Slot slot = at(entries_.begin);
    entries_.begin += size;
    keep_bound("the entries delivered", offset_ + size, destination_.capacity);
    if (destination_.entries != nullptr) std::copy_n(slot.columns, size, destination_.entries + offset_);
    if (destination_.values != nullptr) {
      std::memcpy(static_cast<std::byte*>(destination_.values) + offset_ * value_bytes_, slot.values,
                  size * value_bytes_);
    }
    const Task& task = tasks_[task_];
    if (destination_.row_map != nullptr && task.ends_rows) {
      auto* const ends = destination_.row_map + 1;
      const auto offset = static_cast<typename I::Offset>(offset_);
      for (std::size_t i = task.rows.begin, end = task.rows.end; i < end; ++i) ends[i] += offset;
    }
  }
  queued_ = entries_ = {};
}

#define MSPGEMM_IMPL_COURIER(I) template class Courier<I>;
MSPGEMM_IMPL_FOR_EACH_INDICES(MSPGEMM_IMPL_COURIER)

}  // namespace mspgemm::impl
