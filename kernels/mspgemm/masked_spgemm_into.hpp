#pragma once

// A product into a matrix that the caller owns. Its pattern is the mask, and never changes.
//
// C's rows may be unsorted, and keep their order; a column twice in a row is an error. C may be A or B, or share their
// values: the result is as if they had been copied first. A and B may be `transposed()`. A call that throws leaves C's
// values as they were. If one of the three is a block matrix, all must be.
//
// A handle prepares itself on its first call. Later ones must have the same patterns: `Inputs::Check` throws
// std::invalid_argument if they do not. Without a space, a call runs on the default instance of C's.

#include <mspgemm/calls/into_call.hpp>
#include <mspgemm/handle.hpp>

namespace mspgemm {
inline namespace MSPGEMM_IMPL_CALLS {

/// C = beta·C + alpha·A·B. With a beta of 0, C's old values are not read; with an alpha of 0, the product has no
/// effect.
template <class Space, class AMatrix, class BMatrix, class CMatrix, impl::IfSpace<Space> = 0>
void masked_spgemm_into(const Space& space, const impl::ValueOf<CMatrix>& alpha, const AMatrix& A, const BMatrix& B,
                        const impl::ValueOf<CMatrix>& beta, const CMatrix& C, const Options& options = {}) {
  using Value = impl::ValueOf<CMatrix>;
  impl::calls::into_call(space, impl::Afresh(), A, B, C, PlusTimes<Value>{}, impl::isa::Scaled<Value>{alpha, beta},
                         options);
}

template <class Space, class AMatrix, class BMatrix, class CMatrix, impl::IfSpace<Space> = 0>
void masked_spgemm_into(const Space& space, Handle& handle, const impl::ValueOf<CMatrix>& alpha, const AMatrix& A,
                        const BMatrix& B, const impl::ValueOf<CMatrix>& beta, const CMatrix& C,
                        const Options& options = {}) {
  using Value = impl::ValueOf<CMatrix>;
  impl::calls::into_call(space, handle, A, B, C, PlusTimes<Value>{}, impl::isa::Scaled<Value>{alpha, beta}, options);
}

template <class AMatrix, class BMatrix, class CMatrix>
void masked_spgemm_into(const impl::ValueOf<CMatrix>& alpha, const AMatrix& A, const BMatrix& B,
                        const impl::ValueOf<CMatrix>& beta, const CMatrix& C, const Options& options = {}) {
  masked_spgemm_into(impl::SpaceOf<CMatrix>(), alpha, A, B, beta, C, options);
}

template <class AMatrix, class BMatrix, class CMatrix>
void masked_spgemm_into(Handle& handle, const impl::ValueOf<CMatrix>& alpha, const AMatrix& A, const BMatrix& B,
                        const impl::ValueOf<CMatrix>& beta, const CMatrix& C, const Options& options = {}) {
  masked_spgemm_into(impl::SpaceOf<CMatrix>(), handle, alpha, A, B, beta, C, options);
}

/// Over a semiring, adds A·B to C or overwrites C with it. An entry that no product reaches stays, or becomes `zero()`.
template <class Space, class AMatrix, class BMatrix, class CMatrix, class Semiring, impl::IfSpace<Space> = 0>
void masked_spgemm_into(const Space& space, const AMatrix& A, const BMatrix& B, const CMatrix& C,
                        const Semiring& semiring, Update update, const Options& options = {}) {
  impl::calls::into_call(space, impl::Afresh(), A, B, C, semiring, update, options);
}

template <class Space, class AMatrix, class BMatrix, class CMatrix, class Semiring, impl::IfSpace<Space> = 0>
void masked_spgemm_into(const Space& space, Handle& handle, const AMatrix& A, const BMatrix& B, const CMatrix& C,
                        const Semiring& semiring, Update update, const Options& options = {}) {
  impl::calls::into_call(space, handle, A, B, C, semiring, update, options);
}

template <class AMatrix, class BMatrix, class CMatrix, class Semiring>
void masked_spgemm_into(const AMatrix& A, const BMatrix& B, const CMatrix& C, const Semiring& semiring, Update update,
                        const Options& options = {}) {
  masked_spgemm_into(impl::SpaceOf<CMatrix>(), A, B, C, semiring, update, options);
}

template <class AMatrix, class BMatrix, class CMatrix, class Semiring>
void masked_spgemm_into(Handle& handle, const AMatrix& A, const BMatrix& B, const CMatrix& C, const Semiring& semiring,
                        Update update, const Options& options = {}) {
  masked_spgemm_into(impl::SpaceOf<CMatrix>(), handle, A, B, C, semiring, update, options);
}

}  // namespace MSPGEMM_IMPL_CALLS
}  // namespace mspgemm
