#pragma once

// The masked product of row-distributed Tpetra matrices. This header brings in the product into a matrix too.

#include <mspgemm/masked_spgemm.hpp>
#include <mspgemm/tpetra/masked_spgemm_into.hpp>

namespace mspgemm::tpetra {
inline namespace MSPGEMM_IMPL_ISA {

/// C = M .* (A·B), fill-complete, with the row and range maps of A and the domain map of B. It is collective.
///
/// The operands must be fill-complete, and may be distributed differently. M may be a Tpetra::CrsGraph. Each rank
/// imports the rows of B that its rows of A refer to, leaving out rows of A that the mask rules out whole. An error on
/// one rank is thrown on all.
template <class Mask, class Matrix, class Semiring, impl::IfSemiring<Semiring> = 0>
Teuchos::RCP<Matrix> masked_spgemm(const Mask& M, const Matrix& A, const Matrix& B, const Semiring& semiring,
                                   const Options& options = {}) {
  return impl::isa::distributed_call(nullptr, M, A, B, semiring, options);
}

/// The same over plus-times.
template <class Mask, class Matrix>
Teuchos::RCP<Matrix> masked_spgemm(const Mask& M, const Matrix& A, const Matrix& B, const Options& options = {}) {
  return impl::isa::distributed_call(nullptr, M, A, B, impl::PlusTimesOf<Matrix>(), options);
}

/// The same two on a handle, as for `masked_spgemm_into`.
template <class Mask, class Matrix, class Semiring, impl::IfSemiring<Semiring> = 0>
Teuchos::RCP<Matrix> masked_spgemm(Handle& handle, const Mask& M, const Matrix& A, const Matrix& B,
                                   const Semiring& semiring, const Options& options = {}) {
  return impl::isa::distributed_call(&handle, M, A, B, semiring, options);
}

template <class Mask, class Matrix>
Teuchos::RCP<Matrix> masked_spgemm(Handle& handle, const Mask& M, const Matrix& A, const Matrix& B,
                                   const Options& options = {}) {
  return impl::isa::distributed_call(&handle, M, A, B, impl::PlusTimesOf<Matrix>(), options);
}

}  // namespace MSPGEMM_IMPL_ISA
}  // namespace mspgemm::tpetra
