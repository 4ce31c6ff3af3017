#pragma once

#include <mspgemm/memory/buffer.hpp>
#include <mspgemm/support/device_code.hpp>

namespace mspgemm::impl {

/// Lays out arrays in one worker's scratch memory. Without memory it only adds up their sizes, so an accumulator's
/// constructor is the one place that says what it needs.
class ScratchLayout {
 public:
  explicit ScratchLayout(std::byte* memory = nullptr) : memory_(memory), gap_(fence_bytes()) {}

  /// A copy for other memory. It is how device code gets a layout.
  KOKKOS_INLINE_FUNCTION ScratchLayout in(std::byte* memory) const {
    ScratchLayout copy = *this;
    copy.memory_ = memory;
    return copy;
  }

  template <class T>
  KOKKOS_INLINE_FUNCTION T* take(std::size_t count) {
    static_assert(alignof(T) <= cache_line_bytes);
    return reinterpret_cast<T*>(take_bytes(count * sizeof(T)));
  }

  KOKKOS_INLINE_FUNCTION std::size_t used() const { return used_; }

  /// For memory that goes back to Kokkos.
  KOKKOS_INLINE_FUNCTION void lift_fences() const { fence(memory_, used_, used_); }

 private:
  MSPGEMM_IMPL_OUT_OF_LINE_ON_HOST KOKKOS_INLINE_FUNCTION std::byte* take_bytes(std::size_t bytes) {
    std::byte* const array = memory_ != nullptr ? memory_ + used_ : nullptr;
    const std::size_t room = (bytes + cache_line_bytes - 1) / cache_line_bytes * cache_line_bytes + gap_;
    if (array != nullptr) fence(array, room, bytes);
    used_ += room;
    return array;
  }

  KOKKOS_INLINE_FUNCTION void fence([[maybe_unused]] const void* array, [[maybe_unused]] std::size_t room,
                                    [[maybe_unused]] std::size_t bytes) const {
#ifndef MSPGEMM_IMPL_ON_DEVICE
    if (gap_ != 0) fence_in(array, room, array, bytes);
#endif
  }

  std::byte* memory_;
  std::size_t gap_;
  std::size_t used_ = 0;
};

/// The bytes that `lay_out(layout)` takes.
template <class LayOut>
std::size_t scratch_bytes(const LayOut& lay_out) {
  ScratchLayout layout;
  lay_out(layout);
  return layout.used();
}

/// What stands for a thread's vector lanes where it has none; see general/lanes.hpp.
struct OneLane {
  template <class Step>
  KOKKOS_FORCEINLINE_FUNCTION static void each(std::size_t size, const Step& step) {
    for (std::size_t n = 0; n < size; ++n) step(n);
  }

  template <class Step>
  KOKKOS_FORCEINLINE_FUNCTION static void once(const Step& step) {
    step();
  }

  template <class Step>
  KOKKOS_FORCEINLINE_FUNCTION static std::size_t scan(std::size_t size, std::size_t* /*shared*/, const Step& step) {
    std::size_t kept = 0;
    for (std::size_t n = 0; n < size; ++n) kept += step(n, kept, true) ? 1 : 0;
    return kept;
  }

  KOKKOS_FORCEINLINE_FUNCTION static std::size_t draw(std::size_t* count) { return (*count)++; }

  template <class T>
  KOKKOS_FORCEINLINE_FUNCTION static T compare_exchange(T* place, T expected, T wanted) {
    const T found = *place;
    if (found == expected) *place = wanted;
    return found;
  }
};

/// An array of a worker's scratch memory that is filled at its first use, so that an unused one costs no pages.
template <class T>
class LazyArray {
 public:
  KOKKOS_INLINE_FUNCTION LazyArray(ScratchLayout& layout, std::size_t size)
      : data_(layout.take<T>(size)), unfilled_(size) {}

  template <class Lanes = OneLane>
  KOKKOS_INLINE_FUNCTION T* get(const T& initial = T(), const Lanes& lanes = {}) {
    T* const data = data_;
    lanes.each(unfilled_, [&](std::size_t i) { data[i] = initial; });
    unfilled_ = 0;
    return data;
  }

 private:
  T* data_;
  std::size_t unfilled_;
};

}  // namespace mspgemm::impl
