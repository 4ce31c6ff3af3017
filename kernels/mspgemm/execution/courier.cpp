#include <sched.h>

#include <algorithm>
#include <cstring>
#include <mspgemm/execution/courier.hpp>

namespace mspgemm::impl {

std::vector<std::size_t> TaskSizes::offsets() const {
  std::vector<std::size_t> offsets(sizes_.size() + 1);
  for (std::size_t task = 0; task < sizes_.size(); ++task) offsets[task + 1] = offsets[task] + (*this)[task];
  return offsets;
}

template <class I>
Courier<I>::Courier(const Plan<I>& plan, const std::vector<Task>& tasks, TaskSizes& sizes,
                    const Destination<I>& destination, std::size_t value_bytes, Carver& carver)
    : tasks_(tasks), sizes_(sizes), destination_(destination), value_bytes_(value_bytes) {
  // Accumulators may use the room of a whole mask row, and write a vector past their last entry.
  const bool uses_mask_room = plan.request.algorithm == Algorithm::Auto && !plan.request.complement;
  const std::size_t capacity = plan.task_bound + (uses_mask_room ? plan.limits.mask : 0) + 4 * plan.request.lanes;
  const std::size_t affordable =
      plan.request.tuning.allowance() / 4 / (capacity * (value_bytes + sizeof(typename I::Ordinal)));
  slot_count_ = plan.request.reduce ? 1 : std::clamp<std::size_t>(affordable, 1, slots_.size());
  for (std::size_t s = 0; s < slot_count_; ++s) {
    slots_[s].columns = carver.take<typename I::Ordinal>(capacity);
    slots_[s].values = carver.take<std::byte>(capacity * value_bytes);
  }
}

template <class I>
typename Courier<I>::Slot& Courier<I>::acquire() {
  for (deliver_ready(); held_ == slot_count_; deliver_ready()) sched_yield();
  return *std::find_if(slots_.begin(), slots_.end(), [](const Slot& slot) { return slot.task == idle; });
}

template <class I>
void Courier<I>::submit(Slot& slot, std::size_t task, std::size_t size) {
  sizes_.publish(task, size);
  slot.task = task;
  ++held_;
}

template <class I>
void Courier<I>::finish() {
  for (deliver_ready(); held_ != 0; deliver_ready()) sched_yield();
}

template <class I>
void Courier<I>::deliver_ready() {
  while (held_ != 0) {
    Slot& slot =
        *std::min_element(slots_.begin(), slots_.end(), [](const Slot& x, const Slot& y) { return x.task < y.task; });
    for (; task_ < slot.task; ++task_) {
      if (!sizes_.is_known(task_)) return;
      offset_ += sizes_[task_];
    }
    const std::size_t size = sizes_[slot.task];
    if (destination_.entries != nullptr) std::copy_n(slot.columns, size, destination_.entries + offset_);
    if (destination_.values != nullptr) {
      std::memcpy(static_cast<std::byte*>(destination_.values) + offset_ * value_bytes_, slot.values,
                  size * value_bytes_);
    }
    const Task& task = tasks_[slot.task];
    if (destination_.row_map != nullptr && task.ends_rows) {
      auto* const ends = destination_.row_map + 1;
      const auto offset = static_cast<typename I::Offset>(offset_);
      for (std::size_t i = task.rows.begin, end = task.rows.end; i < end; ++i) ends[i] += offset;
    }
    slot.task = idle;
    --held_;
  }
}

#define MSPGEMM_IMPL_COURIER(I) template class Courier<I>;
MSPGEMM_IMPL_FOR_EACH_INDICES(MSPGEMM_IMPL_COURIER)

}  // namespace mspgemm::impl
