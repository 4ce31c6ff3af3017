#pragma once

// The products of a solver's set-up, on row-distributed Tpetra matrices. They are collective, and take operands and
// handles as the calls of masked_spgemm.hpp do. The first factor may be `transposed()`.

#include <mspgemm/spgemm.hpp>
#include <mspgemm/tpetra/impl/calls.hpp>

namespace mspgemm::tpetra {
inline namespace MSPGEMM_IMPL_ISA {

/// A·B, as `masked_spgemm(no_mask, A, B)` gives it.
template <class AMatrix, class BMatrix, class Semiring, impl::IfSemiring<Semiring> = 0>
Teuchos::RCP<impl::TpetraMatrixOf<AMatrix>> spgemm(const AMatrix& A, const BMatrix& B, const Semiring& semiring,
                                                   const Options& options = {}) {
  return impl::isa::distributed_call("mspgemm::tpetra::spgemm", nullptr, semiring, options, no_mask, A, B);
}

template <class AMatrix, class BMatrix>
Teuchos::RCP<impl::TpetraMatrixOf<AMatrix>> spgemm(const AMatrix& A, const BMatrix& B, const Options& options = {}) {
  return impl::isa::distributed_call("mspgemm::tpetra::spgemm", nullptr, impl::PlusTimesOf<AMatrix>(), options, no_mask,
                                     A, B);
}

/// The same two on a handle.
template <class AMatrix, class BMatrix, class Semiring, impl::IfSemiring<Semiring> = 0>
Teuchos::RCP<impl::TpetraMatrixOf<AMatrix>> spgemm(Handle& handle, const AMatrix& A, const BMatrix& B,
                                                   const Semiring& semiring, const Options& options = {}) {
  return impl::isa::distributed_call("mspgemm::tpetra::spgemm", &handle, semiring, options, no_mask, A, B);
}

template <class AMatrix, class BMatrix>
Teuchos::RCP<impl::TpetraMatrixOf<AMatrix>> spgemm(Handle& handle, const AMatrix& A, const BMatrix& B,
                                                   const Options& options = {}) {
  return impl::isa::distributed_call("mspgemm::tpetra::spgemm", &handle, impl::PlusTimesOf<AMatrix>(), options, no_mask,
                                     A, B);
}

/// R·A·P, fill-complete, with the row and range maps of R and the domain map of P.
template <class RMatrix, class AMatrix, class PMatrix, class Semiring, impl::IfSemiring<Semiring> = 0>
Teuchos::RCP<impl::TpetraMatrixOf<RMatrix>> triple_product(const RMatrix& R, const AMatrix& A, const PMatrix& P,
                                                           const Semiring& semiring, const Options& options = {}) {
  return impl::isa::distributed_call("mspgemm::tpetra::triple_product", nullptr, semiring, options, no_mask, R, A, P);
}

template <class RMatrix, class AMatrix, class PMatrix>
Teuchos::RCP<impl::TpetraMatrixOf<RMatrix>> triple_product(const RMatrix& R, const AMatrix& A, const PMatrix& P,
                                                           const Options& options = {}) {
  return impl::isa::distributed_call("mspgemm::tpetra::triple_product", nullptr, impl::PlusTimesOf<RMatrix>(), options,
                                     no_mask, R, A, P);
}

/// The same two on a handle.
template <class RMatrix, class AMatrix, class PMatrix, class Semiring, impl::IfSemiring<Semiring> = 0>
Teuchos::RCP<impl::TpetraMatrixOf<RMatrix>> triple_product(Handle& handle, const RMatrix& R, const AMatrix& A,
                                                           const PMatrix& P, const Semiring& semiring,
                                                           const Options& options = {}) {
  return impl::isa::distributed_call("mspgemm::tpetra::triple_product", &handle, semiring, options, no_mask, R, A, P);
}

template <class RMatrix, class AMatrix, class PMatrix>
Teuchos::RCP<impl::TpetraMatrixOf<RMatrix>> triple_product(Handle& handle, const RMatrix& R, const AMatrix& A,
                                                           const PMatrix& P, const Options& options = {}) {
  return impl::isa::distributed_call("mspgemm::tpetra::triple_product", &handle, impl::PlusTimesOf<RMatrix>(), options,
                                     no_mask, R, A, P);
}

/// C = beta·C + alpha·R·A·P, on the pattern of C and by the rules of `masked_spgemm_into`.
template <class Matrix, class RMatrix, class AMatrix, class PMatrix>
void triple_product_into(const impl::ScalarOf<Matrix>& alpha, const RMatrix& R, const AMatrix& A, const PMatrix& P,
                         const impl::ScalarOf<Matrix>& beta, Matrix& C, const Options& options = {}) {
  impl::isa::distributed_into("mspgemm::tpetra::triple_product_into", nullptr, impl::PlusTimesOf<Matrix>(),
                              impl::isa::scaled<Matrix>(alpha, beta), options, C, R, A, P);
}

template <class Matrix, class RMatrix, class AMatrix, class PMatrix>
void triple_product_into(Handle& handle, const impl::ScalarOf<Matrix>& alpha, const RMatrix& R, const AMatrix& A,
                         const PMatrix& P, const impl::ScalarOf<Matrix>& beta, Matrix& C, const Options& options = {}) {
  impl::isa::distributed_into("mspgemm::tpetra::triple_product_into", &handle, impl::PlusTimesOf<Matrix>(),
                              impl::isa::scaled<Matrix>(alpha, beta), options, C, R, A, P);
}

/// Over a semiring, adds the product to C or overwrites C with it. An entry that no product reaches stays, or becomes
/// `zero()`.
template <class Matrix, class Semiring, class RMatrix, class AMatrix, class PMatrix>
void triple_product_into(const RMatrix& R, const AMatrix& A, const PMatrix& P, Matrix& C, const Semiring& semiring,
                         Update update, const Options& options = {}) {
  impl::isa::distributed_into("mspgemm::tpetra::triple_product_into", nullptr, semiring, update, options, C, R, A, P);
}

template <class Matrix, class Semiring, class RMatrix, class AMatrix, class PMatrix>
void triple_product_into(Handle& handle, const RMatrix& R, const AMatrix& A, const PMatrix& P, Matrix& C,
                         const Semiring& semiring, Update update, const Options& options = {}) {
  impl::isa::distributed_into("mspgemm::tpetra::triple_product_into", &handle, semiring, update, options, C, R, A, P);
}

}  // namespace MSPGEMM_IMPL_ISA
}  // namespace mspgemm::tpetra
