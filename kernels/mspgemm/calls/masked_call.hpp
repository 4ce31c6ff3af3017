#pragma once

#include <mspgemm/calls/compute.hpp>

namespace mspgemm::impl::MSPGEMM_IMPL_CALLS {

template <template <class, class> class Destination, class Space, class Keeper, class Mask, class AOperand,
          class BOperand, class Semiring>
auto masked_call(const char* label, const Space& space, Keeper&& keeper, const Mask& M, const AOperand& A,
                 const BOperand& B, const Semiring& semiring, const Options& options) {
  if constexpr (all_pass<CheckMask<Space, Mask>, CheckFactors<Space, AOperand, BOperand, Semiring>>) {
    const ProfilingRegion region(label);
    return calls::compute(space, keeper, options, as_mask(M, B), A, B, semiring,
                          Destination<Stored<AOperand>, Semiring>());
  }
}

}  // namespace mspgemm::impl::MSPGEMM_IMPL_CALLS

/// Defines the eight overloads of `NAME([space,] [handle,] M, A, B [, semiring] [, options])`. They are no variadic
/// template, since that could not take options in braces.
#define MSPGEMM_IMPL_MASKED_CALL(NAME, DESTINATION)                                                                \
  MSPGEMM_IMPL_CALL_FORMS(NAME, DESTINATION, (class Space, ), impl::IfSpace<Space>, (const Space& space, ), space, \
                          impl::Afresh())                                                                          \
  MSPGEMM_IMPL_CALL_FORMS(NAME, DESTINATION, (class Space, ), impl::IfSpace<Space>,                                \
                          (const Space& space, Handle& handle, ), space, handle)                                   \
  MSPGEMM_IMPL_CALL_FORMS(NAME, DESTINATION, (), int, (), impl::SpaceOf<AMatrix>(), impl::Afresh())                \
  MSPGEMM_IMPL_CALL_FORMS(NAME, DESTINATION, (), int, (Handle & handle, ), impl::SpaceOf<AMatrix>(), handle)

// NOLINTBEGIN(bugprone-macro-parentheses): the arguments are names and lists of parameters
#define MSPGEMM_IMPL_LIST(...) __VA_ARGS__
#define MSPGEMM_IMPL_CALL_FORMS(NAME, DESTINATION, TYPES, CONDITION, PARAMETERS, SPACE, KEEPER)                       \
  template <MSPGEMM_IMPL_LIST TYPES class Mask, class AMatrix, class BMatrix, class Semiring, CONDITION = 0,          \
            impl::IfOperand<Mask> = 0, impl::IfSemiring<Semiring> = 0>                                                \
  auto NAME(MSPGEMM_IMPL_LIST PARAMETERS const Mask& M, const AMatrix& A, const BMatrix& B, const Semiring& semiring, \
            const Options& options = {}) {                                                                            \
    return impl::calls::masked_call<DESTINATION>("mspgemm::" #NAME, SPACE, KEEPER, M, A, B, semiring, options);       \
  }                                                                                                                   \
  template <MSPGEMM_IMPL_LIST TYPES class Mask, class AMatrix, class BMatrix, CONDITION = 0,                          \
            impl::IfOperand<Mask> = 0>                                                                                \
  auto NAME(MSPGEMM_IMPL_LIST PARAMETERS const Mask& M, const AMatrix& A, const BMatrix& B,                           \
            const Options& options = {}) {                                                                            \
    return impl::calls::masked_call<DESTINATION>("mspgemm::" #NAME, SPACE, KEEPER, M, A, B,                           \
                                                 impl::DefaultSemiring<AMatrix, BMatrix>(), options);                 \
  }
// NOLINTEND(bugprone-macro-parentheses)
