#pragma once

// NOLINTBEGIN(bugprone-macro-parentheses): the arguments are names and lists of parameters

/// Defines the eight overloads of `NAME([space,] [handle,] operands... [, semiring] [, options])`. They are no variadic
/// template, since that could not take options in braces.
///
/// The arguments are the name, the function in `impl::calls` that does the work, and the first operand's type. Lists in
/// parentheses follow: the factors' types, and the operands' template parameters, declarations and names. The default
/// space is that of `AMatrix`.
#define MSPGEMM_IMPL_CALL(...)                                                                                  \
  MSPGEMM_IMPL_CALL_FORMS((class Space, ), impl::IfSpace<Space>, (const Space& space, ), space, impl::Afresh(), \
                          __VA_ARGS__)                                                                          \
  MSPGEMM_IMPL_CALL_FORMS((class Space, ), impl::IfSpace<Space>, (const Space& space, Handle& handle, ), space, \
                          handle, __VA_ARGS__)                                                                  \
  MSPGEMM_IMPL_CALL_FORMS((), int, (), impl::SpaceOf<AMatrix>(), impl::Afresh(), __VA_ARGS__)                   \
  MSPGEMM_IMPL_CALL_FORMS((), int, (Handle & handle, ), impl::SpaceOf<AMatrix>(), handle, __VA_ARGS__)

#define MSPGEMM_IMPL_LIST(...) __VA_ARGS__
#define MSPGEMM_IMPL_CALL_FORMS(TYPES, CONDITION, PARAMETERS, SPACE, KEEPER, NAME, WORK, FIRST, FACTORS, OWN_TYPES, \
                                OWN, PASSED)                                                                        \
  template <MSPGEMM_IMPL_LIST TYPES MSPGEMM_IMPL_LIST OWN_TYPES class Semiring, CONDITION = 0,                      \
            impl::IfOperand<FIRST> = 0, impl::IfSemiring<Semiring> = 0>                                             \
  auto NAME(MSPGEMM_IMPL_LIST PARAMETERS MSPGEMM_IMPL_LIST OWN const Semiring& semiring,                            \
            const Options& options = {}) {                                                                          \
    return impl::calls::WORK("mspgemm::" #NAME, SPACE, KEEPER, semiring, options, MSPGEMM_IMPL_LIST PASSED);        \
  }                                                                                                                 \
  template <MSPGEMM_IMPL_LIST TYPES MSPGEMM_IMPL_LIST OWN_TYPES CONDITION = 0, impl::IfOperand<FIRST> = 0>          \
  auto NAME(MSPGEMM_IMPL_LIST PARAMETERS MSPGEMM_IMPL_LIST OWN const Options& options = {}) {                       \
    return impl::calls::WORK("mspgemm::" #NAME, SPACE, KEEPER, impl::DefaultSemiring<MSPGEMM_IMPL_LIST FACTORS>(),  \
                             options, MSPGEMM_IMPL_LIST PASSED);                                                    \
  }

// NOLINTEND(bugprone-macro-parentheses)
