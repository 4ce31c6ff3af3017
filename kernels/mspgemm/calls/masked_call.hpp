#pragma once

#include <mspgemm/calls/compute.hpp>

namespace mspgemm::impl::MSPGEMM_IMPL_CALLS {

/// `wanted` is what the destination is made from, if anything.
template <template <class...> class Destination, class Space, class Keeper, class Mask, class AOperand, class BOperand,
          class Semiring, class... Wanted>
auto masked_call(const char* label, const Space& space, Keeper&& keeper, const Mask& M, const AOperand& A,
                 const BOperand& B, const Semiring& semiring, const Options& options, const Wanted&... wanted) {
  if constexpr (all_pass<CheckMask<Space, Mask>, CheckFactors<Space, AOperand, BOperand, Semiring>,
                         CheckWanted<Semiring, Wanted...>>) {
    const ProfilingRegion region(label);
    return calls::compute(space, keeper, options, as_mask(M, A, B), A, B, semiring,
                          Destination<Stored<AOperand>, Semiring, Wanted...>{wanted...});
  }
}

}  // namespace mspgemm::impl::MSPGEMM_IMPL_CALLS

/// Defines the eight overloads of `NAME([space,] [handle,] M, A, B [, semiring] [, options])`. They are no variadic
/// template, since that could not take options in braces.
#define MSPGEMM_IMPL_MASKED_CALL(NAME, DESTINATION) MSPGEMM_IMPL_MASKED_CALL_WITH(NAME, DESTINATION, (), (), ())

/// The same with a parameter after B. The last three are its template parameters, its declaration, and its name.
#define MSPGEMM_IMPL_MASKED_CALL_WITH(...)                                                                      \
  MSPGEMM_IMPL_CALL_FORMS((class Space, ), impl::IfSpace<Space>, (const Space& space, ), space, impl::Afresh(), \
                          __VA_ARGS__)                                                                          \
  MSPGEMM_IMPL_CALL_FORMS((class Space, ), impl::IfSpace<Space>, (const Space& space, Handle& handle, ), space, \
                          handle, __VA_ARGS__)                                                                  \
  MSPGEMM_IMPL_CALL_FORMS((), int, (), impl::SpaceOf<AMatrix>(), impl::Afresh(), __VA_ARGS__)                   \
  MSPGEMM_IMPL_CALL_FORMS((), int, (Handle & handle, ), impl::SpaceOf<AMatrix>(), handle, __VA_ARGS__)

// NOLINTBEGIN(bugprone-macro-parentheses): the arguments are names and lists of parameters
#define MSPGEMM_IMPL_LIST(...) __VA_ARGS__
#define MSPGEMM_IMPL_CALL_FORMS(TYPES, CONDITION, PARAMETERS, SPACE, KEEPER, NAME, DESTINATION, OWN_TYPES, OWN, \
                                PASSED)                                                                         \
  template <MSPGEMM_IMPL_LIST TYPES class Mask, class AMatrix, class BMatrix,                                   \
            MSPGEMM_IMPL_LIST OWN_TYPES class Semiring, CONDITION = 0, impl::IfOperand<Mask> = 0,               \
            impl::IfSemiring<Semiring> = 0>                                                                     \
  auto NAME(MSPGEMM_IMPL_LIST PARAMETERS const Mask& M, const AMatrix& A, const BMatrix& B,                     \
            MSPGEMM_IMPL_LIST OWN const Semiring& semiring, const Options& options = {}) {                      \
    return impl::calls::masked_call<DESTINATION>("mspgemm::" #NAME, SPACE, KEEPER, M, A, B, semiring,           \
                                                 options MSPGEMM_IMPL_LIST PASSED);                             \
  }                                                                                                             \
  template <MSPGEMM_IMPL_LIST TYPES class Mask, class AMatrix, class BMatrix,                                   \
            MSPGEMM_IMPL_LIST OWN_TYPES CONDITION = 0, impl::IfOperand<Mask> = 0>                               \
  auto NAME(MSPGEMM_IMPL_LIST PARAMETERS const Mask& M, const AMatrix& A, const BMatrix& B,                     \
            MSPGEMM_IMPL_LIST OWN const Options& options = {}) {                                                \
    return impl::calls::masked_call<DESTINATION>("mspgemm::" #NAME, SPACE, KEEPER, M, A, B,                     \
                                                 impl::DefaultSemiring<AMatrix, BMatrix>(),                     \
                                                 options MSPGEMM_IMPL_LIST PASSED);                             \
  }
// NOLINTEND(bugprone-macro-parentheses)
