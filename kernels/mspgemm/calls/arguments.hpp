#pragma once

// The types that a call accepts. Any other gets a message that names the argument.

#include <mspgemm/reuse/handle_state.hpp>
#include <mspgemm/selection/cutoff.hpp>
#include <mspgemm/sparse/graph_mask.hpp>

namespace mspgemm::impl {

/// These tell the overloads of a call apart, and leave all else to the checks below.
template <class T>
using IfSpace = std::enable_if_t<Kokkos::is_execution_space<T>::value, int>;
template <class T>
using IfOperand = std::enable_if_t<!Kokkos::is_execution_space<T>::value && !std::is_same_v<T, Handle>, int>;
template <class T>
using IfSemiring = std::enable_if_t<!std::is_convertible_v<const T&, Options>, int>;

template <class A, class B>
using DefaultSemiring = PlusTimes<std::common_type_t<ValueOf<A>, ValueOf<B>>>;

template <class T, class = void>
inline constexpr bool is_semiring = false;
template <class T>
inline constexpr bool is_semiring<
    T, std::void_t<typename T::value_type, decltype(std::declval<const T&>().add(std::declval<const T&>().zero(),
                                                                                 std::declval<const T&>().zero()))>> =
    std::is_copy_constructible_v<T>;

template <class Semiring>
struct CheckSemiring {
  static constexpr bool passes = is_semiring<Semiring>;
  static_assert(passes,
                "mspgemm: the semiring must be a copyable type with value_type, zero(), add(x, y) and multiply(a, b)");
};

template <class Space, class A, class B, class Semiring>
struct CheckFactors {
  static_assert(is_crs_matrix<Stored<A>>, "mspgemm: A must be a KokkosSparse::CrsMatrix, or transposed() of one");
  static_assert(is_crs_matrix<Stored<B>>, "mspgemm: B must be a KokkosSparse::CrsMatrix, or transposed() of one");
  static_assert(is_within_reach<Space, MatrixOf<A>>, "mspgemm: A must be in memory that the execution space can read");
  static_assert(is_within_reach<Space, MatrixOf<B>>, "mspgemm: B must be in memory that the execution space can read");
  static_assert(sizeof(typename MatrixOf<A>::ordinal_type) >= 4,
                "mspgemm: the ordinal type of A, which C shares, must have 32 or 64 bits");
  static constexpr bool passes =
      is_crs_matrix<Stored<A>> && is_crs_matrix<Stored<B>> && CheckSemiring<Semiring>::passes;
};

template <class Space, class Mask>
struct CheckMask {
  static constexpr bool passes = is_crs_matrix<Mask> || is_crs_graph<Mask>;
  static_assert(
      passes,
      "mspgemm: the mask M must be a KokkosSparse::CrsMatrix, a StaticCrsGraph or no_mask, and not transposed()");
  static_assert(is_within_reach<Space, typename std::conditional_t<passes, Mask, MatrixOf<Mask>>::device_type> ||
                    !passes,
                "mspgemm: the mask M must be in memory that the execution space can read");
};

template <class Space>
struct CheckMask<Space, NoMask> {
  static constexpr bool passes = true;
};

/// For the arguments that follow the operands, if there are any.
template <class Semiring, class... Wanted>
struct CheckWanted {
  static constexpr bool passes = true;
};
template <class Semiring, class T, class Score>
struct CheckWanted<Semiring, Best<T, Score>> {
  using Value = typename std::conditional_t<is_semiring<Semiring>, Semiring, PlusTimes<T>>::value_type;
  static_assert(is_ordered<T>,
                "mspgemm: the values of Best<T> have no order; give T an operator<, or rank by a score that has one");
  static constexpr bool gives_scores = std::is_invocable_r_v<T, const Score&, const Value&, int, int>;
  static_assert(
      gives_scores,
      "mspgemm: the semiring's values must convert to the T of Best<T>, or else need a score(value, i, j) that does");
  static constexpr bool passes = is_ordered<T> && gives_scores;
};

template <class Space, class C, class Semiring>
struct CheckResult {
  static constexpr bool passes = is_crs_matrix<C>;
  static_assert(passes, "mspgemm: C must be a KokkosSparse::CrsMatrix, and not transposed()");
  static_assert(is_within_reach<Space, MatrixOf<C>>, "mspgemm: C must be in memory that the execution space can write");
  static_assert(
      !passes || std::is_same_v<typename MatrixOf<C>::value_type,
                                typename std::conditional_t<is_semiring<Semiring>, Semiring, MatrixOf<C>>::value_type>,
      "mspgemm: C must hold the semiring's value_type, and not as const");
};

/// For the C that a symbolic call makes.
template <class A, class C>
struct CheckIndicesOfC {
  static constexpr bool passes =
      std::is_same_v<typename MatrixOf<C>::ordinal_type, typename MatrixOf<A>::non_const_ordinal_type> &&
      std::is_same_v<typename MatrixOf<C>::size_type, typename MatrixOf<A>::non_const_size_type>;
  static_assert(passes || !is_crs_matrix<C> || !is_crs_matrix<Stored<A>>,
                "mspgemm: C must have the ordinal and offset types of A");
};

/// Whether all of them pass. Each is asked, so that each gives its message.
template <class... Checks>
inline constexpr bool all_pass = (Checks::passes & ...) != 0;

}  // namespace mspgemm::impl
