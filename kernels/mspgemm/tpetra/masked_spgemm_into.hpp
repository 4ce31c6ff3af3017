#pragma once

// A product of row-distributed Tpetra matrices into one that the caller owns, on its own pattern. It is collective.
//
// All three must be fill-complete, and C stays so. They may be distributed differently, and C may be A or B. Each
// may be an RCP, and A may be `transposed()`. An error on one rank is thrown on all, and leaves C as it was on all.
//
// The first call on a handle prepares it, and later ones move only values between the ranks. They throw
// std::invalid_argument if a map or a pattern has changed.

#include <mspgemm/tpetra/impl/calls.hpp>

namespace mspgemm::tpetra {
inline namespace MSPGEMM_IMPL_ISA {

/// C = beta·C + alpha·A·B. With a beta of 0, C's old values are not read.
template <class Matrix, class AMatrix = Matrix, class BMatrix = Matrix>
void masked_spgemm_into(const impl::ScalarOf<Matrix>& alpha, const AMatrix& A, const BMatrix& B,
                        const impl::ScalarOf<Matrix>& beta, Matrix& C, const Options& options = {}) {
  impl::isa::distributed_into("mspgemm::tpetra::masked_spgemm_into", nullptr, impl::PlusTimesOf<Matrix>(),
                              impl::isa::scaled<Matrix>(alpha, beta), options, C, A, B);
}

template <class Matrix, class AMatrix = Matrix, class BMatrix = Matrix>
void masked_spgemm_into(Handle& handle, const impl::ScalarOf<Matrix>& alpha, const AMatrix& A, const BMatrix& B,
                        const impl::ScalarOf<Matrix>& beta, Matrix& C, const Options& options = {}) {
  impl::isa::distributed_into("mspgemm::tpetra::masked_spgemm_into", &handle, impl::PlusTimesOf<Matrix>(),
                              impl::isa::scaled<Matrix>(alpha, beta), options, C, A, B);
}

/// Over a semiring, adds the product to C or overwrites C with it. An entry that no product reaches stays, or becomes
/// `zero()`.
template <class Matrix, class Semiring, class AMatrix = Matrix, class BMatrix = Matrix>
void masked_spgemm_into(const AMatrix& A, const BMatrix& B, Matrix& C, const Semiring& semiring, Update update,
                        const Options& options = {}) {
  impl::isa::distributed_into("mspgemm::tpetra::masked_spgemm_into", nullptr, semiring, update, options, C, A, B);
}

template <class Matrix, class Semiring, class AMatrix = Matrix, class BMatrix = Matrix>
void masked_spgemm_into(Handle& handle, const AMatrix& A, const BMatrix& B, Matrix& C, const Semiring& semiring,
                        Update update, const Options& options = {}) {
  impl::isa::distributed_into("mspgemm::tpetra::masked_spgemm_into", &handle, semiring, update, options, C, A, B);
}

}  // namespace MSPGEMM_IMPL_ISA
}  // namespace mspgemm::tpetra
