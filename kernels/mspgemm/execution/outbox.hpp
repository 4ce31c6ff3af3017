#pragma once

#include <sched.h>

#include <mspgemm/execution/receiver.hpp>

namespace mspgemm::impl {

/// The buffer that one worker writes its rows to. Tasks that the receiver cannot take yet wait in it, in the cache.
template <class I, class Value>
class Outbox {
 public:
  struct Room {
    typename I::Ordinal* columns;
    Value* values;
    typename I::Offset* ends;
  };

  Outbox(const Plan<I>& plan, const Receiver<I, Value>& receiver, ScratchLayout& layout) : receiver_(receiver) {
    const std::size_t entries = plan.task_bound + most_spilled;
    if (receiver.waits != Waits::Never) {
      // The slack lets a worker run on while another takes a page fault or is interrupted.
      constexpr std::size_t slack_tasks = 16;
      const std::size_t bytes = plan.request.tuning.allowance() / 4;
      spare_entries_ = std::min({bytes / (sizeof(Value) + sizeof(*start_.columns)), slack_tasks * entries, plan.bound});
      spare_rows_ = std::min({bytes / 4 / sizeof(*start_.ends), slack_tasks * plan.task_rows, plan.choices.size()});
    }
    start_ = {layout.take<typename I::Ordinal>(entries + spare_entries_), layout.take<Value>(entries + spare_entries_),
              layout.take<typename I::Offset>(plan.task_rows + spare_rows_)};
  }

  /// Room for any task. It waits if the buffer is full, which the worker with the earliest task never does.
  Room acquire() {
    offer_waiting();
    if (entries_ > spare_entries_ || rows_ > spare_rows_ || waiting_.end == tasks_.size()) flush();
    return {start_.columns + entries_, start_.values + entries_, start_.ends + rows_};
  }

  /// For the task that now fills that room.
  void send(const FinishedTask<I, Value>& task) {
    if (receiver_.take(task)) return;
    tasks_[waiting_.end++] = task;
    entries_ += task.size;
    rows_ += task.rows;
  }

  /// Waits until the receiver has taken every task.
  void flush() {
    for (offer_waiting(); waiting_.size() != 0; offer_waiting()) sched_yield();
  }

 private:
  void offer_waiting() {
    for (; waiting_.size() != 0; ++waiting_.begin) {
      if (!receiver_.take(tasks_[waiting_.begin])) return;
    }
    waiting_ = {};
    entries_ = rows_ = 0;
  }

  const Receiver<I, Value>& receiver_;
  Room start_{};
  /// How much may be in use while there is still room for a task, and how much is.
  std::size_t spare_entries_ = 0;
  std::size_t spare_rows_ = 0;
  std::size_t entries_ = 0;
  std::size_t rows_ = 0;
  std::array<FinishedTask<I, Value>, 128> tasks_;
  Span waiting_;
};

}  // namespace mspgemm::impl
