#pragma once

// Many products on one pattern: a symbolic call finds the pattern of C, and each numeric call fills its values.
// Without a space, they run on the default instance of A's. The class Handle is in reuse/handle_state.hpp.

#include <mspgemm/calls/new_call.hpp>

namespace mspgemm {
inline namespace MSPGEMM_IMPL_CALLS {

/// Gives C the pattern of M .* (A·B), with values of zero. On an exception, C and the handle stay as they were.
template <class Space, class Mask, class AMatrix, class BMatrix, class CMatrix, impl::IfSpace<Space> = 0>
void masked_spgemm_symbolic(const Space& space, Handle& handle, const Mask& M, const AMatrix& A, const BMatrix& B,
                            CMatrix& C, const Options& options = {}) {
  using Value = impl::ValueOf<CMatrix>;
  using Counting = impl::PatternSemiring;
  if constexpr (impl::all_pass<impl::CheckMask<Space, Mask>, impl::CheckFactors<Space, AMatrix, BMatrix, Counting>,
                               impl::CheckResult<Space, CMatrix, PlusTimes<Value>>,
                               impl::CheckIndicesOfC<AMatrix, CMatrix>>) {
    const impl::ProfilingRegion region("mspgemm::masked_spgemm_symbolic");
    const Options own = impl::with_call_options(handle.options(), options);
    const auto& mask = impl::as_mask(M, A, B);
    const auto graph = impl::calls::compute(space, impl::Afresh(), own, mask, A, B, Counting(),
                                            impl::isa::NewMatrix<impl::Stored<AMatrix>, Counting>())
                           .graph;
    using Result = impl::MatrixLike<impl::Stored<AMatrix>, Value>;
    const std::size_t size = graph.entries.extent(0);
    const auto zeros = impl::allocate_view<typename Result::values_type>("mspgemm::matrix::values", size);
    impl::calls::with_loops(space, own, [&](const auto& loops) { impl::fill(loops, zeros.data(), size, Value{}); });
    const Result result("mspgemm::matrix", static_cast<typename Result::ordinal_type>(mask.numCols()), zeros, graph);
    impl::HandleState state;
    state.numeric.signatures = impl::calls::signatures_of(space, own, mask, A, B, result);
    C = result;
    impl_state(handle) = std::move(state);
  }
}

template <class Mask, class AMatrix, class BMatrix, class CMatrix>
void masked_spgemm_symbolic(Handle& handle, const Mask& M, const AMatrix& A, const BMatrix& B, CMatrix& C,
                            const Options& options = {}) {
  masked_spgemm_symbolic(impl::SpaceOf<AMatrix>(), handle, M, A, B, C, options);
}

/// Overwrites the values of the C that the symbolic call made. M, A and B must have the patterns that they had then:
/// `Inputs::Check` throws std::invalid_argument if they do not.
template <class Space, class Mask, class AMatrix, class BMatrix, class CMatrix,
          class Semiring = PlusTimes<impl::ValueOf<CMatrix>>, impl::IfSpace<Space> = 0, impl::IfSemiring<Semiring> = 0>
void masked_spgemm_numeric(const Space& space, Handle& handle, const Mask& M, const AMatrix& A, const BMatrix& B,
                           const CMatrix& C, const Semiring& semiring = {}, const Options& options = {}) {
  if constexpr (impl::all_pass<impl::CheckMask<Space, Mask>, impl::CheckFactors<Space, AMatrix, BMatrix, Semiring>,
                               impl::CheckResult<Space, CMatrix, Semiring>, impl::CheckIndicesOfC<AMatrix, CMatrix>>) {
    const impl::ProfilingRegion region("mspgemm::masked_spgemm_numeric");
    impl::Repetition& numeric = impl_state(handle).numeric;
    if (numeric.signatures.empty())
      throw std::invalid_argument("masked_spgemm_numeric needs a handle that has been through masked_spgemm_symbolic");
    const Options own = impl::calls::options_on(handle, options);
    impl::check_unchanged(numeric.signatures, impl::calls::signatures_of(space, own, impl::as_mask(M, A, B), A, B, C),
                          "MABC", "its pattern is not the one that masked_spgemm_symbolic saw; call that again");
    impl::calls::fill_product(space, &numeric.product, own, A, B, C, semiring);
  }
}

/// The same with options and no semiring. It does not take them in braces, since `{}` there has always been the
/// semiring.
template <class Space, class Mask, class AMatrix, class BMatrix, class CMatrix, class Given, impl::IfSpace<Space> = 0,
          std::enable_if_t<std::is_convertible_v<const Given&, Options>, int> = 0>
void masked_spgemm_numeric(const Space& space, Handle& handle, const Mask& M, const AMatrix& A, const BMatrix& B,
                           const CMatrix& C, const Given& options) {
  masked_spgemm_numeric(space, handle, M, A, B, C, PlusTimes<impl::ValueOf<CMatrix>>(), options);
}

template <class Mask, class AMatrix, class BMatrix, class CMatrix, class... SemiringAndOptions>
void masked_spgemm_numeric(Handle& handle, const Mask& M, const AMatrix& A, const BMatrix& B, const CMatrix& C,
                           const SemiringAndOptions&... rest) {
  masked_spgemm_numeric(impl::SpaceOf<AMatrix>(), handle, M, A, B, C, rest...);
}

}  // namespace MSPGEMM_IMPL_CALLS
}  // namespace mspgemm
