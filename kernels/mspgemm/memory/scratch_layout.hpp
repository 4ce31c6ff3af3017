#pragma once

#include <Kokkos_Macros.hpp>
#include <mspgemm/memory/buffer.hpp>

namespace mspgemm::impl {

/// Lays out arrays in one worker's scratch memory. Without memory it only adds up their sizes, so an accumulator's
/// constructor is the one place that says what it needs.
class ScratchLayout {
 public:
  explicit ScratchLayout(std::byte* memory = nullptr) : memory_(memory), gap_(fence_bytes()) {}

  template <class T>
  KOKKOS_INLINE_FUNCTION T* take(std::size_t count) {
    static_assert(alignof(T) <= cache_line_bytes);
    T* array = memory_ != nullptr ? reinterpret_cast<T*>(memory_ + used_) : nullptr;
    const std::size_t bytes = count * sizeof(T);
    const std::size_t room = (bytes + cache_line_bytes - 1) / cache_line_bytes * cache_line_bytes + gap_;
    if (gap_ != 0 && array != nullptr) fence_(array, room, array, bytes);
    used_ += room;
    return array;
  }

  KOKKOS_INLINE_FUNCTION std::size_t used() const { return used_; }

 private:
  std::byte* memory_;
  std::size_t gap_;
  /// Through a pointer, since device code may not name a host function.
  decltype(&fence_in) fence_ = fence_in;
  std::size_t used_ = 0;
};

/// The bytes that `lay_out(layout)` takes.
template <class LayOut>
std::size_t scratch_bytes(const LayOut& lay_out) {
  ScratchLayout layout;
  lay_out(layout);
  return layout.used();
}

/// An array of a worker's scratch memory that is filled at its first use, so that an unused one costs no pages.
template <class T>
class LazyArray {
 public:
  KOKKOS_INLINE_FUNCTION LazyArray(ScratchLayout& layout, std::size_t size)
      : data_(layout.take<T>(size)), unfilled_(size) {}

  KOKKOS_INLINE_FUNCTION T* get(const T& initial = T()) {
    T* const data = data_;
    for (std::size_t i = 0, size = unfilled_; i < size; ++i) data[i] = initial;
    unfilled_ = 0;
    return data;
  }

 private:
  T* data_;
  std::size_t unfilled_;
};

}  // namespace mspgemm::impl
