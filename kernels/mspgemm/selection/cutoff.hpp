#pragma once

#include <mspgemm/best.hpp>
#include <mspgemm/semirings.hpp>
#include <mspgemm/simd/isa.hpp>
#include <mspgemm/support/device_code.hpp>
#include <stdexcept>
#include <string>

namespace mspgemm::impl {

template <class T, class = void>
inline constexpr bool is_ordered = false;
template <class T>
inline constexpr bool is_ordered<T, std::void_t<decltype(std::declval<const T&>() < std::declval<const T&>())>> = true;

MSPGEMM_IMPL_BEGIN_ANY_CALLEE

/// Whether a score has a place in the order, as NaN has not.
template <class T, class = void>
struct Comparable {
  KOKKOS_FORCEINLINE_FUNCTION static bool test(const T& /*x*/) { return true; }
};
template <class T>
struct Comparable<T, std::void_t<decltype(std::declval<const T&>() != std::declval<const T&>())>> {
  KOKKOS_FORCEINLINE_FUNCTION static bool test(const T& x) { return !is_nan(x); }
};

/// The rules of a `Best`, checked, and fit for a device.
template <class T>
struct Cutoff {
  template <class Score>
  [[gnu::always_inline]] explicit Cutoff(const Best<T, Score>& best)
      : count(best.count ? static_cast<std::size_t>(*best.count) : SIZE_MAX),
        threshold(best.threshold.value_or(T())),
        has_threshold(best.threshold.has_value()),
        smallest(best.smallest) {
    if (best.count && *best.count < 1)
      throw std::invalid_argument("Best::count is " + std::to_string(*best.count) + ", but must be at least 1");
    if (!Comparable<T>::test(threshold)) throw std::invalid_argument("Best::threshold is NaN, but must be a number");
  }

  std::size_t count;
  T threshold;
  bool has_threshold;
  bool smallest;

  KOKKOS_FORCEINLINE_FUNCTION bool beats(const T& x, const T& y) const { return smallest ? x < y : y < x; }
  KOKKOS_FORCEINLINE_FUNCTION bool admits(const T& x) const {
    return has_threshold ? beats(x, threshold) : Comparable<T>::test(x);
  }
};

MSPGEMM_IMPL_END_ANY_CALLEE

}  // namespace mspgemm::impl
