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

template <class... Factors>
using DefaultSemiring = PlusTimes<std::common_type_t<ValueOf<Factors>...>>;

/// The default semiring also holds the values of a weighted mask.
template <class Mask, class Otherwise>
using WeightsOr = std::conditional_t<is_weighted<Mask>, Mask, Otherwise>;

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

/// For the calls that take a weighted mask too.
template <class Space, class Mask, class Semiring>
struct CheckAnyMask : CheckMask<Space, Mask> {};

template <class Space, class Matrix, class Semiring>
struct CheckAnyMask<Space, Weighted<Matrix>, Semiring> {
  static_assert(is_crs_matrix<Matrix>, "mspgemm: weighted() takes a KokkosSparse::CrsMatrix");
  using Weight = ValueOf<Matrix>;
  using Value = typename std::conditional_t<is_semiring<Semiring>, Semiring, PlusTimes<Weight>>::value_type;
  static constexpr bool holds_weights =
      is_number<Value> && is_number<Weight> && std::is_convertible_v<Weight, Value> &&
      std::is_same_v<std::common_type_t<RealPart<Value>, RealPart<Weight>>, RealPart<Value>>;
  static_assert(holds_weights,
                "mspgemm: the semiring's value_type must be a number that holds those of a weighted mask");
  static constexpr bool passes = is_crs_matrix<Matrix> && holds_weights && CheckMask<Space, MatrixOf<Matrix>>::passes;
};

template <class Space, class X, class Y, class Semiring>
struct CheckDenseFactors {
  static constexpr bool are_matrices =
      (is_dense<X> && (is_dense<Y> || is_crs_matrix<Stored<Y>>)) || (is_crs_matrix<Stored<X>> && is_dense<Y>);
  static_assert(are_matrices,
                "mspgemm: X and Y must be rank-2 Kokkos::Views, or transposed() of those; one may be a CrsMatrix");
  static_assert(is_within_reach<Space, MatrixOf<X>> && is_within_reach<Space, MatrixOf<Y>>,
                "mspgemm: X and Y must be in memory that the execution space can read");
  static constexpr bool passes = are_matrices && CheckSemiring<Semiring>::passes;
};

template <class View, class = void>
inline constexpr bool is_index_list = false;
template <class View>
inline constexpr bool is_index_list<View, std::enable_if_t<Kokkos::is_view<View>::value>> =
    View::traits::rank == 1 && std::is_integral_v<typename View::value_type> &&
    sizeof(typename View::value_type) >= 4 && is_on_host<View>;

template <class Space, class Rows, class Columns>
struct CheckPairs {
  static_assert(is_host_space<Space>, "mspgemm: product_at takes a host execution space");
  static_assert(
      is_index_list<Rows> && is_index_list<Columns>,
      "mspgemm: the rows and the columns must be rank-1 Kokkos::Views of 32-bit or 64-bit integers, on the host");
  static constexpr bool passes = is_host_space<Space> && is_index_list<Rows> && is_index_list<Columns>;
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
struct AllPass {
  static constexpr bool passes = (Checks::passes & ...) != 0;
};
template <class... Checks>
inline constexpr bool all_pass = AllPass<Checks...>::passes;

template <class Space, class R, class A, class P, class Semiring>
struct CheckTriple {
  static constexpr bool are_matrices = is_crs_matrix<Stored<R>> && is_crs_matrix<Stored<A>> && is_crs_matrix<Stored<P>>;
  static_assert(are_matrices, "mspgemm: R, A and P must each be a KokkosSparse::CrsMatrix, or transposed() of one");
  static_assert(is_within_reach<Space, MatrixOf<R>> && is_within_reach<Space, MatrixOf<A>> &&
                    is_within_reach<Space, MatrixOf<P>>,
                "mspgemm: R, A and P must be in memory that the execution space can read");
  static_assert(sizeof(typename MatrixOf<R>::ordinal_type) >= 4 && sizeof(typename MatrixOf<A>::ordinal_type) >= 4,
                "mspgemm: the ordinal types of R and A must have 32 or 64 bits");
  static constexpr bool passes = are_matrices && CheckSemiring<Semiring>::passes;
};

/// `C` is the matrix that is written to, or void.
template <class Space, class Semiring, class C, class... Factors>
struct CheckBlocks {
  using Value = ValueOf<std::tuple_element_t<0, std::tuple<Factors...>>>;
  using Result = std::conditional_t<std::is_void_v<C>, BlockMatrix<Value>, C>;
  static constexpr bool are_blocks = (has_blocks<Factors> && ... && Blocks<Result>::exist);
  static_assert(are_blocks, "mspgemm: if one operand is a block matrix, all must be");
  static constexpr bool is_ordinary = std::is_same_v<Semiring, PlusTimes<Value>> && !std::is_same_v<Value, bool> &&
                                      std::is_same_v<typename MatrixOf<Result>::value_type, Value> &&
                                      (std::is_same_v<ValueOf<Factors>, Value> && ...);
  static_assert(is_ordinary, "mspgemm: block matrices must all hold one type of number, and take only plus-times");
  static constexpr bool is_host =
      (is_on_host<MatrixOf<Factors>> && ... && (is_host_space<Space> && is_on_host<MatrixOf<Result>>));
  static_assert(is_host, "mspgemm: block matrices must be in host memory, and take a host execution space");
  static_assert(((sizeof(typename MatrixOf<Factors>::ordinal_type) >= 4) && ...),
                "mspgemm: the ordinal type of a block matrix must have 32 or 64 bits");
  static constexpr bool passes = are_blocks && is_ordinary && is_host;
};

/// For the calls that take block matrices too. `Points` has the checks for those that are none.
template <class Points, class Space, class Semiring, class C, class... Factors>
using CheckKind = std::conditional_t<(has_blocks<Factors> || ... || Blocks<C>::exist),
                                     CheckBlocks<Space, Semiring, C, Factors...>, Points>;

}  // namespace mspgemm::impl
