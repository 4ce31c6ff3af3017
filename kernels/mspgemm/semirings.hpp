#pragma once

// A semiring is a copyable struct with
//
//   using value_type = ...;                       the type of C's values
//   value_type zero() const;                      the identity of add
//   value_type add(value_type, value_type) const; associative and commutative
//   value_type multiply(a, b) const;              a from A, b from B, always in this order
//
// The functions may be static, and must not throw. It may also declare
//
//   static constexpr bool speculative = true;     products outside the mask are harmless to evaluate
//   static constexpr bool reads_a = false;        multiply ignores a, and is passed NoValue
//   static constexpr bool reads_b = false;        the same for b
//   bool saturated(value_type) const;             adding to this value can no longer change it

#include <Kokkos_Macros.hpp>
#include <limits>
#include <type_traits>

namespace mspgemm {

/// Stands for the value of an operand that the semiring does not read.
struct NoValue {};

namespace impl {

// Integers wrap around, so that a masked-out product cannot overflow into undefined behaviour.
template <class T>
using Wrapping = std::make_unsigned_t<decltype(T{} + T{})>;

template <class T>
KOKKOS_INLINE_FUNCTION T wrapping_add(const T& x, const T& y) {
  if constexpr (std::is_integral_v<T>) {
    return static_cast<T>(static_cast<Wrapping<T>>(x) + static_cast<Wrapping<T>>(y));
  } else {
    return x + y;
  }
}

template <class T>
KOKKOS_INLINE_FUNCTION T wrapping_multiply(const T& x, const T& y) {
  if constexpr (std::is_same_v<T, bool>) {
    return x && y;
  } else if constexpr (std::is_integral_v<T>) {
    return static_cast<T>(static_cast<Wrapping<T>>(x) * static_cast<Wrapping<T>>(y));
  } else {
    return x * y;
  }
}

// What tests for NaN is always inlined, so that no file gets the copy of one compiled with -ffast-math.
template <class T>
KOKKOS_FORCEINLINE_FUNCTION bool is_nan(const T& x) {
  return x != x;  // NOLINT(misc-redundant-expression): std::isnan is not device-safe
}

/// A branch that is never taken costs less than choosing between the two would. With references for
/// arguments, GCC keeps the sum in memory.
template <class T>
KOKKOS_FORCEINLINE_FUNCTION T unless_nan(T term, T sum) {
  // The addition, which might trap, keeps it a branch.
  if constexpr (std::is_floating_point_v<T>) {
    if (__builtin_expect(is_nan(term), 0)) return term + term;
  } else if (is_nan(term)) {
    return term;
  }
  return sum;
}

template <class T>
inline constexpr T highest = std::numeric_limits<T>::has_infinity ? std::numeric_limits<T>::infinity()
                                                                  : std::numeric_limits<T>::max();

template <class T>
inline constexpr T lowest = std::numeric_limits<T>::has_infinity ? -std::numeric_limits<T>::infinity()
                                                                 : std::numeric_limits<T>::lowest();

/// A sum of integers, which stops at the ends of their type.
template <class T>
KOKKOS_INLINE_FUNCTION T saturating_add(T x, T y) {
  if (y > T(0)) return x > highest<T> - y ? highest<T> : static_cast<T>(x + y);
  return x < lowest<T> - y ? lowest<T> : static_cast<T>(x + y);
}

/// The same for a product. Neither factor may be the lowest value of a signed type.
template <class T>
KOKKOS_INLINE_FUNCTION T saturating_multiply(T x, T y) {
  const T wrapped = wrapping_multiply(x, y);
  const double rounded = static_cast<double>(x) * static_cast<double>(y);
  // Only near the ends does it take a division to tell.
  constexpr double safe = static_cast<double>(highest<T>) / 2;
  if ((rounded < safe && rounded > -safe) || wrapped / x == y) return wrapped;
  return rounded > 0 ? highest<T> : lowest<T>;
}

template <class T>
struct PlusMonoid {
  using value_type = T;
  static constexpr bool speculative = true;
  KOKKOS_INLINE_FUNCTION static T zero() { return T(0); }
  KOKKOS_INLINE_FUNCTION static T add(const T& x, const T& y) { return wrapping_add(x, y); }
};

}  // namespace impl

/// The ordinary matrix product.
template <class T>
struct PlusTimes : impl::PlusMonoid<T> {
  KOKKOS_INLINE_FUNCTION static T multiply(const T& a, const T& b) { return impl::wrapping_multiply(a, b); }
};

/// Counts the pairs A(i,k), B(k,j). It reads no values.
template <class T>
struct PlusPair : impl::PlusMonoid<T> {
  static constexpr bool reads_a = false;
  static constexpr bool reads_b = false;
  template <class First, class Second>
  KOKKOS_INLINE_FUNCTION static T multiply(const First& /*a*/, const Second& /*b*/) {
    return T(1);
  }
};

/// Sums A's values along B's pattern.
template <class T>
struct PlusFirst : impl::PlusMonoid<T> {
  static constexpr bool reads_b = false;
  template <class Second>
  KOKKOS_INLINE_FUNCTION static T multiply(const T& a, const Second& /*b*/) {
    return a;
  }
};

/// Sums B's values along A's pattern.
template <class T>
struct PlusSecond : impl::PlusMonoid<T> {
  static constexpr bool reads_a = false;
  template <class First>
  KOKKOS_INLINE_FUNCTION static T multiply(const First& /*a*/, const T& b) {
    return b;
  }
};

/// Shortest paths of two steps. `zero()` stands for no path, and stays that whatever number is added to it. A sum of
/// integers stops at the ends of their type. A NaN among the terms gives NaN.
template <class T>
struct MinPlus {
  using value_type = T;
  static constexpr bool speculative = true;
  KOKKOS_INLINE_FUNCTION static T zero() { return impl::highest<T>; }
  KOKKOS_FORCEINLINE_FUNCTION static T add(const T& x, const T& y) { return impl::unless_nan(y, y < x ? y : x); }
  KOKKOS_FORCEINLINE_FUNCTION static T multiply(const T& a, const T& b) {
    if constexpr (std::is_integral_v<T>) {
      return a == zero() || b == zero() ? zero() : impl::saturating_add(a, b);
    } else {
      // Two numbers give NaN only if they are the two infinities.
      const T sum = a + b;
      if (__builtin_expect(!impl::is_nan(sum), 1)) return sum;
      return impl::unless_nan(a, impl::unless_nan(b, zero()));
    }
  }
};

/// The largest product. `zero()` times any number is `zero()`, and a product of integers stops at the ends of their
/// type. A NaN among the terms gives NaN.
template <class T>
struct MaxTimes {
  using value_type = T;
  static constexpr bool speculative = true;
  KOKKOS_INLINE_FUNCTION static T zero() { return impl::lowest<T>; }
  KOKKOS_FORCEINLINE_FUNCTION static T add(const T& x, const T& y) { return impl::unless_nan(y, x < y ? y : x); }
  KOKKOS_FORCEINLINE_FUNCTION static T multiply(const T& a, const T& b) {
    if (__builtin_expect(a == zero() || b == zero(), 0) && !impl::is_nan(a) && !impl::is_nan(b)) return zero();
    if constexpr (std::is_integral_v<T>) {
      return impl::saturating_multiply(a, b);
    } else {
      return a * b;
    }
  }
};

/// The Boolean product. Every value but zero is true.
template <class T = bool>
struct OrAnd {
  using value_type = T;
  static constexpr bool speculative = true;
  KOKKOS_INLINE_FUNCTION static T zero() { return T(0); }
  KOKKOS_INLINE_FUNCTION static T add(const T& x, const T& y) { return T(x != T(0) || y != T(0)); }
  template <class First, class Second>
  KOKKOS_INLINE_FUNCTION static T multiply(const First& a, const Second& b) {
    return T(a != First(0) && b != Second(0));
  }
  KOKKOS_INLINE_FUNCTION static bool saturated(const T& x) { return x == T(1); }
};

/// Counts pairs as `PlusPair` does, but only up to a positive `limit`, so that a dot product stops early.
template <class T>
struct SaturatingPair {
  static_assert(std::is_integral_v<T>, "mspgemm::SaturatingPair counts in an integer type");
  using value_type = T;
  static constexpr bool speculative = true;
  static constexpr bool reads_a = false;
  static constexpr bool reads_b = false;

  T limit = std::numeric_limits<T>::max();

  KOKKOS_INLINE_FUNCTION static T zero() { return T(0); }
  KOKKOS_INLINE_FUNCTION T add(const T& x, const T& y) const {
    const T sum = impl::saturating_add(x, y);
    return sum < limit ? sum : limit;
  }
  template <class First, class Second>
  KOKKOS_INLINE_FUNCTION static T multiply(const First& /*a*/, const Second& /*b*/) {
    return T(1);
  }
  KOKKOS_INLINE_FUNCTION bool saturated(const T& x) const { return x >= limit; }
};

}  // namespace mspgemm
