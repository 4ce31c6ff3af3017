#pragma once

#include <cmath>
#include <complex>
#include <cstdint>
#include <mspgemm/semirings.hpp>
#include <mspgemm/support/device_code.hpp>
#include <utility>

namespace Kokkos {  // NOLINT(readability-identifier-naming)
template <class>
class complex;  // NOLINT(readability-identifier-naming)
}

namespace mspgemm::impl {

template <class Semiring, class = void>
inline constexpr bool is_speculative = false;
template <class Semiring>
inline constexpr bool is_speculative<Semiring, std::enable_if_t<Semiring::speculative>> = true;

template <class Semiring, class = void>
inline constexpr bool reads_a = true;
template <class Semiring>
inline constexpr bool reads_a<Semiring, std::enable_if_t<!Semiring::reads_a>> = false;

template <class Semiring, class = void>
inline constexpr bool reads_b = true;
template <class Semiring>
inline constexpr bool reads_b<Semiring, std::enable_if_t<!Semiring::reads_b>> = false;

template <class Semiring, class = void>
inline constexpr bool saturates = false;
template <class Semiring>
inline constexpr bool saturates<Semiring, std::void_t<decltype(std::declval<const Semiring&>().saturated(
                                              std::declval<typename Semiring::value_type>()))>> = true;

template <class Semiring, class A, class B, class = void>
inline constexpr bool multiplies = false;
template <class Semiring, class A, class B>
inline constexpr bool multiplies<Semiring, A, B,
                                 std::void_t<decltype(std::declval<const Semiring&>().multiply(
                                     std::declval<const A&>(), std::declval<const B&>()))>> = true;

/// True if an entry of C follows from the number of its products alone. Such products are counted in vectors.
template <class Semiring>
inline constexpr bool is_counting = false;
template <class T>
inline constexpr bool is_counting<PlusPair<T>> = std::is_arithmetic_v<T>;
template <class T>
inline constexpr bool is_counting<SaturatingPair<T>> = true;

template <class Semiring>
inline constexpr bool is_or_and = false;
template <class T>
inline constexpr bool is_or_and<OrAnd<T>> = true;

/// True for the ordinary product of floats, or of doubles, which the compiler's vectors can compute.
template <class Semiring, class A, class B>
inline constexpr bool multiplies_reals = std::is_same_v<Semiring, PlusTimes<A>>&& std::is_same_v<A, B> &&
                                         (std::is_same_v<A, float> || std::is_same_v<A, double>);

template <class T>
struct RealPartOf {
  using Type = T;
};
template <class T>
struct RealPartOf<Kokkos::complex<T>> : RealPartOf<T> {};
template <class T>
struct RealPartOf<std::complex<T>> : RealPartOf<T> {};
template <class T>
using RealPart = typename RealPartOf<T>::Type;

template <class T>
inline constexpr bool is_number = std::is_arithmetic_v<RealPart<T>>;
/// True for floats, doubles, and complex numbers of those.
template <class T>
inline constexpr bool has_real_parts = std::is_same_v<RealPart<T>, float> || std::is_same_v<RealPart<T>, double>;

/// True if adding zero() leaves every value as it is, so that a sum without terms can be treated as any other. It does
/// not under OrAnd<int>, where it makes 1 of 5.
template <class Semiring, class T = typename Semiring::value_type>
inline constexpr bool has_exact_zero =
    std::is_same_v<Semiring, PlusTimes<T>> || std::is_same_v<Semiring, PlusPair<T>> ||
    std::is_same_v<Semiring, PlusFirst<T>> || std::is_same_v<Semiring, PlusSecond<T>> ||
    std::is_same_v<Semiring, MinPlus<T>> || std::is_same_v<Semiring, MaxTimes<T>>;

template <class T, class Count>
T from_count(const PlusPair<T>& /*semiring*/, Count count) {
  return static_cast<T>(count);
}

template <class T, class Count>
T from_count(const SaturatingPair<T>& semiring, Count count) {
  return count < static_cast<std::uint64_t>(semiring.limit) ? static_cast<T>(count) : semiring.limit;
}

/// Whether the CPU that this is compiled for has a fused multiply-add.
#if defined(__FMA__) || defined(__AVX512F__) || defined(__ARM_FEATURE_FMA) || defined(__FP_FAST_FMA)
#define MSPGEMM_IMPL_FUSES true
#else
#define MSPGEMM_IMPL_FUSES false
#endif

/// `sum + a·b`. A compiler would fuse the two in some loops and not in others, and a handle's bits would then change
/// with its method.
template <class Semiring, class A, class B, class T = typename Semiring::value_type>
[[gnu::always_inline]] inline T add_product(const Semiring& semiring, const typename Semiring::value_type& sum,
                                            const A& a, const B& b) {
  constexpr bool is_real = std::is_same_v<T, float> || std::is_same_v<T, double>;
  if constexpr (MSPGEMM_IMPL_FUSES && is_real && std::is_same_v<Semiring, PlusTimes<T>>) {
    return std::fma(static_cast<T>(a), static_cast<T>(b), sum);
  } else {
    return semiring.add(sum, semiring.multiply(a, b));
  }
}

MSPGEMM_IMPL_BEGIN_ANY_CALLEE

template <class Semiring>
KOKKOS_INLINE_FUNCTION bool is_saturated([[maybe_unused]] const Semiring& semiring,
                                         [[maybe_unused]] const typename Semiring::value_type& value) {
  if constexpr (saturates<Semiring>) {
    return semiring.saturated(value);
  } else {
    return false;
  }
}

/// An operand's value in another type, in which the semiring can add repeated entries.
template <class Value, class Semiring, class Source>
KOKKOS_INLINE_FUNCTION Value convert_value(const Semiring& /*semiring*/, const Source& x) {
  return static_cast<Value>(x);
}
/// A cast could make a true value false, as it makes 0 of 0.5.
template <class Value, class T, class Source>
KOKKOS_INLINE_FUNCTION Value convert_value(const OrAnd<T>& /*semiring*/, const Source& x) {
  return Value(x != Source(0));
}

MSPGEMM_IMPL_END_ANY_CALLEE

/// The types in which a product reads operands that store these.
template <class Semiring, class ASource, class BSource>
struct ValueTypes {
  using Value = typename Semiring::value_type;
  using A = std::conditional_t<reads_a<Semiring>, ASource, NoValue>;
  using B = std::conditional_t<reads_b<Semiring>, BSource, NoValue>;
  static_assert(multiplies<Semiring, A, B>, "mspgemm: semiring.multiply must take a value of A and one of B");
  static_assert(std::is_trivially_destructible_v<Value> && std::is_trivially_destructible_v<B>,
                "mspgemm: values are copied as bytes, so they must own nothing");

  /// Repeated entries are added in the semiring's type, where the operand's own might overflow or round.
  using AWide = std::conditional_t<reads_a<Semiring> && std::is_convertible_v<A, Value>, Value, A>;
  using BWide = std::conditional_t<reads_b<Semiring> && std::is_convertible_v<B, Value>, Value, B>;
  static constexpr bool widens =
      (!std::is_same_v<AWide, A> || !std::is_same_v<BWide, B>)&&multiplies<Semiring, AWide, BWide>;
};

/// The semiring of a symbolic phase.
using PatternSemiring = PlusPair<std::uint32_t>;

}  // namespace mspgemm::impl
