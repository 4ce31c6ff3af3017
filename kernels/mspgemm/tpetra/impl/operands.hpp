#pragma once

// What the Tpetra calls take: a matrix, an RCP of one, or `transposed()` of either.

#include <Tpetra_CrsMatrix.hpp>
#include <mspgemm/calls/arguments.hpp>

namespace mspgemm::impl {

/// `get(given)` is the Tpetra object that stands behind an argument. xpetra.hpp adds to this.
template <class T, class = void>
struct Unwrap {
  static const T& get(const T& given) { return given; }
};
template <class T>
struct Unwrap<Teuchos::RCP<T>> {
  static const auto& get(const Teuchos::RCP<T>& given) {
    if (given.is_null()) throw std::invalid_argument("an operand is a null RCP");
    return Unwrap<std::remove_const_t<T>>::get(*given);
  }
};
template <class T>
struct Unwrap<Transposed<T>> {
  static const auto& get(const Transposed<T>& given) { return Unwrap<T>::get(given.matrix); }
};

template <class T>
const auto& unwrap(const T& given) {
  return Unwrap<T>::get(given);
}
template <class T>
using Unwrapped = std::decay_t<decltype(unwrap(std::declval<const T&>()))>;

template <class T, class = void>
inline constexpr bool is_tpetra_matrix = false;
template <class T>
inline constexpr bool is_tpetra_matrix<T, std::void_t<typename T::crs_graph_type, typename T::impl_scalar_type>> =
    std::is_base_of_v<Tpetra::CrsMatrix<typename T::scalar_type, typename T::local_ordinal_type,
                                        typename T::global_ordinal_type, typename T::node_type>,
                      T>;

/// A type that is no matrix gets a stand-in, so that a call gets as far as saying so.
template <class T>
using TpetraMatrixOf = std::conditional_t<is_tpetra_matrix<Unwrapped<T>>, Unwrapped<T>, Tpetra::CrsMatrix<>>;
template <class T>
using ScalarOf = typename TpetraMatrixOf<T>::scalar_type;
template <class T>
using PlusTimesOf = PlusTimes<typename TpetraMatrixOf<T>::impl_scalar_type>;

template <class T>
inline constexpr bool is_read_only = std::is_const_v<T>;
template <class T>
inline constexpr bool is_read_only<Teuchos::RCP<T>> = std::is_const_v<T>;
template <class T>
inline constexpr bool is_read_only<const Teuchos::RCP<T>> = std::is_const_v<T>;

template <class Semiring, class Mask, class First, class... Others>
struct CheckTpetraTypes {
  using Matrix = TpetraMatrixOf<First>;
  static constexpr bool is_graph = std::is_base_of_v<typename Matrix::crs_graph_type, Unwrapped<Mask>>;
  static constexpr bool is_mask =
      (is_tpetra_matrix<Unwrapped<Mask>> || is_graph || std::is_same_v<Mask, NoMask>)&&!is_transposed<Mask>;
  static constexpr bool are_matrices =
      (std::is_same_v<Unwrapped<First>, Matrix> && ... && std::is_same_v<Unwrapped<Others>, Matrix>);
  static constexpr bool passes = are_matrices && is_mask && CheckSemiring<Semiring>::passes;
  static_assert(are_matrices,
                "mspgemm: the factors, and any C, must be of one type of Tpetra::CrsMatrix, or RCPs of it");
  static_assert(!(is_transposed<Others> || ...), "mspgemm: on Tpetra, only the first factor may be transposed()");
  static_assert(is_mask, "mspgemm: the mask M must be a Tpetra::CrsMatrix, a CrsGraph like A's, or no_mask");
  static_assert(!passes ||
                    std::is_same_v<typename std::conditional_t<passes, Semiring, PlusTimesOf<Matrix>>::value_type,
                                   typename PlusTimesOf<Matrix>::value_type>,
                "mspgemm: the semiring's value_type must be the impl_scalar_type of A and B");
};

}  // namespace mspgemm::impl
