#pragma once

// What every file of products needs, whatever its values. It is compiled once, in patterns.cpp.

#include <mspgemm/masked_spgemm.hpp>

// NOLINTBEGIN(bugprone-macro-parentheses): EXTERN is that keyword, or nothing
#define MSPGEMM_PYTHON_PATTERNS_OF(EXTERN, I)                                                    \
  EXTERN template struct isa::Passes<Host, isa::Operands<I, PatternSemiring, NoValue, NoValue>>; \
  EXTERN template void InputMatrices<I>::prepare(const Executor&, const Needs&);                 \
  MSPGEMM_IMPL_FUNCTION(EXTERN, sort_rows<Executor, I>);                                         \
  MSPGEMM_IMPL_FUNCTION(EXTERN, drop_unused_columns<Executor, I>)

#define MSPGEMM_PYTHON_PATTERNS(EXTERN)                                       \
  MSPGEMM_PYTHON_PATTERNS_OF(EXTERN, Index32Offset32);                        \
  MSPGEMM_PYTHON_PATTERNS_OF(EXTERN, Index32Offset64);                        \
  MSPGEMM_PYTHON_PATTERNS_OF(EXTERN, Index64Offset64);                        \
  MSPGEMM_IMPL_FUNCTION(EXTERN, calls::count_outside<Host, Index32Offset64>); \
  MSPGEMM_IMPL_FUNCTION(EXTERN, calls::count_outside<Host, Index64Offset64>)
// NOLINTEND(bugprone-macro-parentheses)

// That file is not compiled for AVX-512.
#if MSPGEMM_IMPL_PATH < MSPGEMM_IMPL_AVX512F
namespace mspgemm::impl {
MSPGEMM_PYTHON_PATTERNS(extern);
}
#endif
