#pragma once

// A product of row-distributed Tpetra matrices into one that the caller owns, on its own pattern. It is collective.
//
// All three must be fill-complete, and C stays so. They may be distributed differently, and C may be A or B. An error
// on one rank is thrown on all, and leaves C as it was on all.
//
// The first call on a handle prepares it, and later ones move only values between the ranks. They throw
// std::invalid_argument if a map or a pattern has changed.

#include <mspgemm/tpetra/impl/calls.hpp>

namespace mspgemm::tpetra {
inline namespace MSPGEMM_IMPL_ISA {

/// C = beta·C + alpha·A·B. With a beta of 0, C's old values are not read.
template <class Matrix>
void masked_spgemm_into(const impl::ScalarOf<Matrix>& alpha, const Matrix& A, const Matrix& B,
                        const impl::ScalarOf<Matrix>& beta, Matrix& C, const Options& options = {}) {
  using Ring = impl::PlusTimesOf<Matrix>;
  impl::isa::distributed_into(nullptr, A, B, C, Ring(), impl::isa::Scaled<typename Ring::value_type>{alpha, beta},
                              options);
}

template <class Matrix>
void masked_spgemm_into(Handle& handle, const impl::ScalarOf<Matrix>& alpha, const Matrix& A, const Matrix& B,
                        const impl::ScalarOf<Matrix>& beta, Matrix& C, const Options& options = {}) {
  using Ring = impl::PlusTimesOf<Matrix>;
  impl::isa::distributed_into(&handle, A, B, C, Ring(), impl::isa::Scaled<typename Ring::value_type>{alpha, beta},
                              options);
}

/// Over a semiring, adds A·B to C or overwrites C with it. An entry that no product reaches stays, or becomes `zero()`.
template <class Matrix, class Semiring>
void masked_spgemm_into(const Matrix& A, const Matrix& B, Matrix& C, const Semiring& semiring, Update update,
                        const Options& options = {}) {
  impl::isa::distributed_into(nullptr, A, B, C, semiring, update, options);
}

template <class Matrix, class Semiring>
void masked_spgemm_into(Handle& handle, const Matrix& A, const Matrix& B, Matrix& C, const Semiring& semiring,
                        Update update, const Options& options = {}) {
  impl::isa::distributed_into(&handle, A, B, C, semiring, update, options);
}

}  // namespace MSPGEMM_IMPL_ISA
}  // namespace mspgemm::tpetra
