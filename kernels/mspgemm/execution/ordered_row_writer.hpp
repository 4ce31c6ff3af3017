#pragma once

#include <mspgemm/execution/pass.hpp>
#include <mspgemm/memory/scratch_layout.hpp>

namespace mspgemm::impl {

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
  void hand_over_ready();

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
