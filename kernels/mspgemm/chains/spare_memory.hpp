#pragma once

#include <algorithm>
#include <atomic>
#include <new>
#include <vector>

namespace mspgemm::impl {

/// The part of a budget in which tasks keep what they could also compute again. Threads may share it.
class SpareMemory {
 public:
  explicit SpareMemory(std::size_t bytes) : bytes_(bytes) {}

  /// Adds `count` items to a list, and returns the first. If there is no room, it frees the list and returns null.
  template <class T>
  T* extend(std::vector<T>& list, std::size_t count) noexcept {
    const std::size_t size = list.size();
    if (size + count >= list.capacity()) {
      const std::size_t room = std::max(2 * list.capacity(), size + count + 1);
      try {
        if ((used_ += (room - list.capacity()) * sizeof(T)) > bytes_) throw std::bad_alloc();
        list.reserve(room);
      } catch (const std::bad_alloc&) {
        list = std::vector<T>();
        return nullptr;
      }
    }
    list.resize(size + count);
    return list.data() + size;
  }

  std::size_t used() const { return std::min(used_.load(), bytes_); }

 private:
  std::size_t bytes_;
  std::atomic<std::size_t> used_{0};
};

}  // namespace mspgemm::impl
