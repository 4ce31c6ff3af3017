#pragma once

#include <array>
#include <cstdint>
#include <mspgemm/support/device_code.hpp>
#include <tuple>

namespace mspgemm::impl {

/// Device code leaves it out.
KOKKOS_FORCEINLINE_FUNCTION void prefetch([[maybe_unused]] const void* address) {
#ifndef MSPGEMM_IMPL_ON_DEVICE
  __builtin_prefetch(address);
  // Without a side effect, GCC drops the calls to a function that only prefetches.
  __asm__ volatile("");
#endif
}

/// Keeps the loop around it scalar. The compiler would use gathers, which on many CPUs are several times slower.
inline void stay_scalar() { __asm__ volatile(""); }

/// Keeps a number or a pointer out of vector registers, where GCC would update two of them together, and slowly.
template <class T>
[[gnu::always_inline]] inline void stay_in_register(T& value) {
  __asm__("" : "+r"(value));
}

/// Has an array that was stored as vectors read again from memory, which is quicker than taking the vectors apart.
template <class T>
[[gnu::always_inline]] inline void stay_in_memory(T& array) {
  __asm__("" : "+m"(array));
}

/// One of two pointers, without a branch. Compilers would often make one, and it would be mispredicted half of the
/// time.
template <class T>
[[gnu::always_inline]] inline T* select(bool is_first, T* first, T* second) {
  stay_in_register(first);
  T* chosen = is_first ? first : second;
  stay_in_register(chosen);
  return chosen;
}

/// Keeps values that the loop around it adds up apart from each other, for the same reason.
template <class... T>
[[gnu::always_inline]] inline void stay_apart([[maybe_unused]] T&... values) {
#ifdef __x86_64__
  if constexpr (((std::is_same_v<T, double> || std::is_same_v<T, float>)&&...))
    ([](T& value) { __asm__("" : "+x"(value)); }(values), ...);
#endif
  stay_scalar();
}

/// Fetches up to four ranges of memory, a cache line at each `step()`. A loop that takes its data out of order then
/// finds the next lot in the cache, without the stall that fetching it all at once would cause.
class Prefetcher {
 public:
  template <class T>
  void add(const T* begin, std::size_t count) {
    if (std::is_empty_v<T> || count == 0) return;
    const auto address = reinterpret_cast<std::uintptr_t>(begin);
    waiting_[size_++] = {address, address + count * sizeof(T)};
  }

  [[gnu::always_inline]] void step() {
    if (at_ >= end_) {
      if (size_ == 0) return;
      std::tie(at_, end_) = waiting_[--size_];
    }
    prefetch(reinterpret_cast<const void*>(at_));  // NOLINT(performance-no-int-to-ptr)
    at_ += 64;
  }

 private:
  std::uintptr_t at_ = 0;
  std::uintptr_t end_ = 0;
  std::size_t size_ = 0;
  std::array<std::pair<std::uintptr_t, std::uintptr_t>, 4> waiting_;
};

}  // namespace mspgemm::impl
