#pragma once

// What the Tpetra calls share before they reach a DistributedProduct: the checks of their types, and the handle.

#include <mspgemm/tpetra/handle.hpp>
#include <mspgemm/tpetra/impl/distributed_product.hpp>

namespace mspgemm::impl {

template <class T, class = void>
inline constexpr bool is_tpetra_matrix = false;
template <class T>
inline constexpr bool is_tpetra_matrix<T, std::void_t<typename T::crs_graph_type, typename T::impl_scalar_type>> =
    std::is_base_of_v<Tpetra::CrsMatrix<typename T::scalar_type, typename T::local_ordinal_type,
                                        typename T::global_ordinal_type, typename T::node_type>,
                      T>;

/// A type that is no matrix gets a stand-in, so that a call gets as far as saying so.
template <class T>
using TpetraMatrixOf = std::conditional_t<is_tpetra_matrix<T>, T, Tpetra::CrsMatrix<>>;
template <class T>
using ScalarOf = typename TpetraMatrixOf<T>::scalar_type;
template <class T>
using PlusTimesOf = PlusTimes<typename TpetraMatrixOf<T>::impl_scalar_type>;

template <class Mask, class Matrix, class Semiring>
struct CheckTpetraTypes {
  static constexpr bool is_graph = std::is_base_of_v<typename TpetraMatrixOf<Matrix>::crs_graph_type, Mask>;
  static constexpr bool passes =
      is_tpetra_matrix<Matrix> && (is_tpetra_matrix<Mask> || is_graph) && CheckSemiring<Semiring>::passes;
  static_assert(is_tpetra_matrix<Matrix>,
                "mspgemm: A and B, and any C, must be of one type of Tpetra::CrsMatrix, and no RCP");
  static_assert(is_tpetra_matrix<Mask> || is_graph,
                "mspgemm: the mask M must be a Tpetra::CrsMatrix, or a CrsGraph like A's");
  static_assert(!passes ||
                    std::is_same_v<typename std::conditional_t<passes, Semiring, PlusTimesOf<Matrix>>::value_type,
                                   typename PlusTimesOf<Matrix>::value_type>,
                "mspgemm: the semiring's value_type must be the impl_scalar_type of A and B");
};

namespace MSPGEMM_IMPL_ISA {

/// Returns `run(product, options)`, with the handle's product if it has one of this type. `handle` may be null.
template <class Product, class Mask, class Matrix, class Run>
auto with_distributed(tpetra::Handle* handle, const Mask& M, const Matrix& A, const Matrix& B,
                      const tpetra::Options& given, const Run& run) {
  if (handle == nullptr) {
    Product product(M, A, B, given);
    return run(product, given);
  }
  tpetra::Options options;
  on_all_ranks(*A.getComm(), [&] { options = with_call_options(handle->options(), given); });
  options.traffic = given.traffic != nullptr ? given.traffic : handle->options().traffic;
  std::shared_ptr<Product> product = kept_as<Product>(impl_state(*handle));
  if (product != nullptr) {
    product->check_unchanged(M, A, B, options);
  } else {
    product = std::make_shared<Product>(M, A, B, options);
    product->remember(M, A, B, options);
  }
  auto result = run(*product, options);
  impl_state(*handle) = product;
  return result;
}

template <class Mask, class Matrix, class Semiring>
Teuchos::RCP<Matrix> distributed_call(tpetra::Handle* handle, const Mask& M, const Matrix& A, const Matrix& B,
                                      const Semiring& semiring, const tpetra::Options& options) {
  using Check = CheckTpetraTypes<Mask, Matrix, Semiring>;
  if constexpr (Check::passes && Check::is_graph) {
    on_all_ranks(*M.getComm(), [&] {
      if (!M.isFillComplete()) reject_operand("M", "it is not fill-complete");
    });
    Matrix mask(Teuchos::rcpFromRef(M));
    mask.fillComplete(M.getDomainMap(), M.getRangeMap());
    return distributed_call(handle, mask, A, B, semiring, options);
  } else if constexpr (Check::passes) {
    const ProfilingRegion region("mspgemm::tpetra::masked_spgemm");
    return with_distributed<DistributedProduct<Mask, Matrix, RowUse::Store>>(
        handle, M, A, B, options,
        [&](auto& product, const tpetra::Options& own) { return product.build(A, B, semiring, own); });
  } else {
    return {};
  }
}

/// `how` is an Update, or the rule for alpha and beta.
template <class Matrix, class Semiring, class How>
void distributed_into(tpetra::Handle* handle, const Matrix& A, const Matrix& B, Matrix& C, const Semiring& semiring,
                      const How& how, const tpetra::Options& options) {
  if constexpr (CheckTpetraTypes<Matrix, Matrix, Semiring>::passes) {
    const ProfilingRegion region("mspgemm::tpetra::masked_spgemm_into");
    with_distributed<DistributedProduct<Matrix, Matrix, RowUse::Update>>(
        handle, C, A, B, options, [&](auto& product, const tpetra::Options& own) {
          product.update(A, B, C, semiring, rule_for(semiring, how), own);
          return NoValue();
        });
  }
}

}  // namespace MSPGEMM_IMPL_ISA
}  // namespace mspgemm::impl
