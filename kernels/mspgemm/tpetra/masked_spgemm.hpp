#pragma once

// The masked product of row-distributed Tpetra matrices. This header brings in all the other products too.

#include <mspgemm/masked_spgemm.hpp>
#include <mspgemm/tpetra/masked_spgemm_into.hpp>
#include <mspgemm/tpetra/spgemm.hpp>

namespace mspgemm::tpetra {
inline namespace MSPGEMM_IMPL_ISA {

/// C = M .* (A·B), fill-complete, with the row and range maps of A and the domain map of B. It is collective. If A is
/// `transposed(At)`, its row and range maps are the domain map of At.
///
/// The operands must be fill-complete, and may be RCPs and distributed differently. M may be a Tpetra::CrsGraph, or
/// `no_mask`. Each rank imports the rows of B that its rows of A refer to, leaving out rows of A that the mask rules
/// out whole. An error on one rank is thrown on all.
template <class Mask, class Matrix, class Semiring, class BMatrix = Matrix, impl::IfSemiring<Semiring> = 0>
Teuchos::RCP<impl::TpetraMatrixOf<Matrix>> masked_spgemm(const Mask& M, const Matrix& A, const BMatrix& B,
                                                         const Semiring& semiring, const Options& options = {}) {
  return impl::isa::distributed_call("mspgemm::tpetra::masked_spgemm", nullptr, semiring, options, M, A, B);
}

template <class Mask, class Matrix, class BMatrix = Matrix>
Teuchos::RCP<impl::TpetraMatrixOf<Matrix>> masked_spgemm(const Mask& M, const Matrix& A, const BMatrix& B,
                                                         const Options& options = {}) {
  return impl::isa::distributed_call("mspgemm::tpetra::masked_spgemm", nullptr, impl::PlusTimesOf<Matrix>(), options, M,
                                     A, B);
}

/// The same two on a handle.
template <class Mask, class Matrix, class Semiring, class BMatrix = Matrix, impl::IfSemiring<Semiring> = 0>
Teuchos::RCP<impl::TpetraMatrixOf<Matrix>> masked_spgemm(Handle& handle, const Mask& M, const Matrix& A,
                                                         const BMatrix& B, const Semiring& semiring,
                                                         const Options& options = {}) {
  return impl::isa::distributed_call("mspgemm::tpetra::masked_spgemm", &handle, semiring, options, M, A, B);
}

template <class Mask, class Matrix, class BMatrix = Matrix>
Teuchos::RCP<impl::TpetraMatrixOf<Matrix>> masked_spgemm(Handle& handle, const Mask& M, const Matrix& A,
                                                         const BMatrix& B, const Options& options = {}) {
  return impl::isa::distributed_call("mspgemm::tpetra::masked_spgemm", &handle, impl::PlusTimesOf<Matrix>(), options, M,
                                     A, B);
}

}  // namespace MSPGEMM_IMPL_ISA
}  // namespace mspgemm::tpetra
