#pragma once

// The products of a solver's set-up, which have no mask. Operands may be `transposed()`, and are all CrsMatrix or all
// block matrices. The first call on a handle finds the pattern of C, and later ones compute only its values. They must
// have operands of the same patterns: `Inputs::Check` throws std::invalid_argument if they do not.

#include <mspgemm/calls/call_forms.hpp>
#include <mspgemm/calls/triple_call.hpp>
#include <mspgemm/handle.hpp>

namespace mspgemm {
inline namespace MSPGEMM_IMPL_CALLS {

/// `spgemm([space,] [handle,] A, B [, semiring] [, options])` is A·B, as `masked_spgemm(no_mask, A, B)` gives it.
MSPGEMM_IMPL_CALL(spgemm, unmasked_call, AMatrix, (AMatrix, BMatrix), (class AMatrix, class BMatrix, ),
                  (const AMatrix& A, const BMatrix& B, ), (A, B))

/// `triple_product([space,] [handle,] R, A, P [, semiring] [, options])` is R·(A·P), with sorted rows and the index
/// types of R. Over plus-times, it may be rounded as (R·A)·P is.
MSPGEMM_IMPL_CALL(triple_product, unmasked_call, RMatrix, (RMatrix, AMatrix, PMatrix),
                  (class RMatrix, class AMatrix, class PMatrix, ),
                  (const RMatrix& R, const AMatrix& A, const PMatrix& P, ), (R, A, P))

/// C = beta·C + alpha·R·A·P, on the pattern of C and by the rules of `masked_spgemm_into`.
template <class Space, class RMatrix, class AMatrix, class PMatrix, class CMatrix, impl::IfSpace<Space> = 0>
void triple_product_into(const Space& space, const impl::ValueOf<CMatrix>& alpha, const RMatrix& R, const AMatrix& A,
                         const PMatrix& P, const impl::ValueOf<CMatrix>& beta, const CMatrix& C,
                         const Options& options = {}) {
  using Value = impl::ValueOf<CMatrix>;
  impl::calls::triple_into_call(space, impl::Afresh(), R, A, P, C, PlusTimes<Value>{},
                                impl::isa::Scaled<Value>{alpha, beta}, options);
}

template <class Space, class RMatrix, class AMatrix, class PMatrix, class CMatrix, impl::IfSpace<Space> = 0>
void triple_product_into(const Space& space, Handle& handle, const impl::ValueOf<CMatrix>& alpha, const RMatrix& R,
                         const AMatrix& A, const PMatrix& P, const impl::ValueOf<CMatrix>& beta, const CMatrix& C,
                         const Options& options = {}) {
  using Value = impl::ValueOf<CMatrix>;
  impl::calls::triple_into_call(space, handle, R, A, P, C, PlusTimes<Value>{}, impl::isa::Scaled<Value>{alpha, beta},
                                options);
}

template <class RMatrix, class AMatrix, class PMatrix, class CMatrix>
void triple_product_into(const impl::ValueOf<CMatrix>& alpha, const RMatrix& R, const AMatrix& A, const PMatrix& P,
                         const impl::ValueOf<CMatrix>& beta, const CMatrix& C, const Options& options = {}) {
  triple_product_into(impl::SpaceOf<CMatrix>(), alpha, R, A, P, beta, C, options);
}

template <class RMatrix, class AMatrix, class PMatrix, class CMatrix>
void triple_product_into(Handle& handle, const impl::ValueOf<CMatrix>& alpha, const RMatrix& R, const AMatrix& A,
                         const PMatrix& P, const impl::ValueOf<CMatrix>& beta, const CMatrix& C,
                         const Options& options = {}) {
  triple_product_into(impl::SpaceOf<CMatrix>(), handle, alpha, R, A, P, beta, C, options);
}

/// Over a semiring, adds R·(A·P) to C or overwrites C with it.
template <class Space, class RMatrix, class AMatrix, class PMatrix, class CMatrix, class Semiring,
          impl::IfSpace<Space> = 0>
void triple_product_into(const Space& space, const RMatrix& R, const AMatrix& A, const PMatrix& P, const CMatrix& C,
                         const Semiring& semiring, Update update, const Options& options = {}) {
  impl::calls::triple_into_call(space, impl::Afresh(), R, A, P, C, semiring, update, options);
}

template <class Space, class RMatrix, class AMatrix, class PMatrix, class CMatrix, class Semiring,
          impl::IfSpace<Space> = 0>
void triple_product_into(const Space& space, Handle& handle, const RMatrix& R, const AMatrix& A, const PMatrix& P,
                         const CMatrix& C, const Semiring& semiring, Update update, const Options& options = {}) {
  impl::calls::triple_into_call(space, handle, R, A, P, C, semiring, update, options);
}

template <class RMatrix, class AMatrix, class PMatrix, class CMatrix, class Semiring>
void triple_product_into(const RMatrix& R, const AMatrix& A, const PMatrix& P, const CMatrix& C,
                         const Semiring& semiring, Update update, const Options& options = {}) {
  triple_product_into(impl::SpaceOf<CMatrix>(), R, A, P, C, semiring, update, options);
}

template <class RMatrix, class AMatrix, class PMatrix, class CMatrix, class Semiring>
void triple_product_into(Handle& handle, const RMatrix& R, const AMatrix& A, const PMatrix& P, const CMatrix& C,
                         const Semiring& semiring, Update update, const Options& options = {}) {
  triple_product_into(impl::SpaceOf<CMatrix>(), handle, R, A, P, C, semiring, update, options);
}

}  // namespace MSPGEMM_IMPL_CALLS
}  // namespace mspgemm
