#pragma once

// Products at given places: of dense matrices at a mask's entries, which is also called SDDMM, and of any at a list of
// pairs. A dense operand is a rank-2 View of any layout. Each operand may be `transposed()`.

#include <mspgemm/calls/call_forms.hpp>
#include <mspgemm/calls/pairs_call.hpp>

namespace mspgemm {
inline namespace MSPGEMM_IMPL_CALLS {

/// `masked_gemm([space,] [handle,] M, X, Y [, semiring] [, options])` is C = M .* (X·Y). One of X and Y may be a
/// CrsMatrix. C has an entry wherever the mask allows one, sorted rows, and the index types of M.
MSPGEMM_IMPL_CALL(masked_gemm, dense_call, Mask, (AMatrix, BMatrix, impl::WeightsOr<Mask, AMatrix>),
                  (class Mask, class AMatrix, class BMatrix, ), (const Mask& M, const AMatrix& X, const BMatrix& Y, ),
                  (M, X, Y))

/// C = beta·C + alpha·X·Y at the entries of C, by the rules of `masked_spgemm_into`.
template <class Space, class XMatrix, class YMatrix, class CMatrix, impl::IfSpace<Space> = 0>
void masked_gemm_into(const Space& space, const impl::ValueOf<CMatrix>& alpha, const XMatrix& X, const YMatrix& Y,
                      const impl::ValueOf<CMatrix>& beta, const CMatrix& C, const Options& options = {}) {
  impl::calls::dense_into_call(space, X, Y, C, impl::isa::Scaled<impl::ValueOf<CMatrix>>{alpha, beta}, options);
}

template <class Space, class XMatrix, class YMatrix, class CMatrix, impl::IfSpace<Space> = 0>
void masked_gemm_into(const Space& space, Handle& handle, const impl::ValueOf<CMatrix>& alpha, const XMatrix& X,
                      const YMatrix& Y, const impl::ValueOf<CMatrix>& beta, const CMatrix& C,
                      const Options& options = {}) {
  masked_gemm_into(space, alpha, X, Y, beta, C, impl::calls::own_options(handle, options));
}

template <class XMatrix, class YMatrix, class CMatrix>
void masked_gemm_into(const impl::ValueOf<CMatrix>& alpha, const XMatrix& X, const YMatrix& Y,
                      const impl::ValueOf<CMatrix>& beta, const CMatrix& C, const Options& options = {}) {
  masked_gemm_into(impl::SpaceOf<CMatrix>(), alpha, X, Y, beta, C, options);
}

template <class XMatrix, class YMatrix, class CMatrix>
void masked_gemm_into(Handle& handle, const impl::ValueOf<CMatrix>& alpha, const XMatrix& X, const YMatrix& Y,
                      const impl::ValueOf<CMatrix>& beta, const CMatrix& C, const Options& options = {}) {
  masked_gemm_into(impl::SpaceOf<CMatrix>(), handle, alpha, X, Y, beta, C, options);
}

/// `product_at([space,] [handle,] rows, columns, A, B [, semiring] [, options])` is a View of the entries of A·B at
/// `(rows(n), columns(n))`, with `semiring.zero()` where there is no term. Each of A and B is sparse or dense. It runs
/// on a host.
MSPGEMM_IMPL_CALL(product_at, pairs_call, Rows, (AMatrix, BMatrix),
                  (class Rows, class Columns, class AMatrix, class BMatrix, ),
                  (const Rows& rows, const Columns& columns, const AMatrix& A, const BMatrix& B, ),
                  (rows, columns, A, B))

}  // namespace MSPGEMM_IMPL_CALLS
}  // namespace mspgemm
