#pragma once

// The heavy templates are compiled with the library for the commonest products: plus-times on floats and doubles, and
// counting, with `int` ordinals and either width of offset. A file with other compiler flags compiles its own.

#include <mspgemm/chains/chain.hpp>
#include <mspgemm/execution/passes.hpp>
#include <mspgemm/general/product.hpp>
#include <mspgemm/reuse/replay.hpp>
#include <mspgemm/selection/shortlist.hpp>

// NOLINTBEGIN(bugprone-macro-parentheses): EXTERN is that keyword, or nothing
#define MSPGEMM_IMPL_FUNCTION(EXTERN, ...) EXTERN template decltype(__VA_ARGS__) __VA_ARGS__

#define MSPGEMM_IMPL_INPUTS(EXTERN, I, LOOPS)                                           \
  EXTERN template void InputMatrices<I>::prepare(const LOOPS&, const Needs&);           \
  MSPGEMM_IMPL_FUNCTION(EXTERN, fill<LOOPS, I::Offset>);                                \
  MSPGEMM_IMPL_FUNCTION(EXTERN, sort_rows<LOOPS, I>);                                   \
  MSPGEMM_IMPL_FUNCTION(EXTERN, copy_values<float, LOOPS, I, float, PlusTimes<float>>); \
  MSPGEMM_IMPL_FUNCTION(EXTERN, copy_values<double, LOOPS, I, double, PlusTimes<double>>)

#define MSPGEMM_IMPL_PRODUCT(EXTERN, ...)                                                \
  EXTERN template struct isa::Passes<Host, isa::Operands<Index32Offset32, __VA_ARGS__>>; \
  EXTERN template struct isa::Passes<Host, isa::Operands<Index32Offset64, __VA_ARGS__>>; \
  EXTERN template class isa::general::Product<Host, Index32Offset64, __VA_ARGS__>;       \
  EXTERN template struct isa::general::Launcher<                                         \
      Host, isa::Operands<Index32Offset64, __VA_ARGS__>,                                 \
      isa::general::SinkOnHost<Host, isa::Operands<Index32Offset64, __VA_ARGS__>>>

#define MSPGEMM_IMPL_PLUS_TIMES(EXTERN, T)                                                \
  MSPGEMM_IMPL_PRODUCT(EXTERN, PlusTimes<T>, T, T);                                       \
  EXTERN template struct isa::Replay<isa::Operands<Index32Offset32, PlusTimes<T>, T, T>>; \
  EXTERN template struct isa::Replay<isa::Operands<Index32Offset64, PlusTimes<T>, T, T>>; \
  EXTERN template class isa::Shortlist<std::int32_t, T>

#define MSPGEMM_IMPL_COMPILED(EXTERN)                                                                                 \
  MSPGEMM_IMPL_PRODUCT(EXTERN, PatternSemiring, NoValue, NoValue);                                                    \
  MSPGEMM_IMPL_PLUS_TIMES(EXTERN, float);                                                                             \
  MSPGEMM_IMPL_PLUS_TIMES(EXTERN, double);                                                                            \
  EXTERN template struct isa::Passes<Host, isa::Operands<Index32Offset64, PlusPair<std::int64_t>, NoValue, NoValue>>; \
  EXTERN template class isa::Chain<Index32Offset32, double>;                                                          \
  EXTERN template class isa::Chain<Index32Offset64, double>;                                                          \
  EXTERN template struct isa::general::Kernels<Host>;                                                                 \
  MSPGEMM_IMPL_FUNCTION(EXTERN, isa::general::check_pattern<Host, Index32Offset64>);                                  \
  MSPGEMM_IMPL_FUNCTION(EXTERN, isa::general::transpose_with_sources<Host, Index32Offset64>);                         \
  MSPGEMM_IMPL_FUNCTION(EXTERN, convert_indices<isa::general::Kernels<Host>, std::uint64_t, std::uint32_t>);          \
  MSPGEMM_IMPL_INPUTS(EXTERN, Index32Offset64, isa::general::Kernels<Host>);                                          \
  MSPGEMM_IMPL_INPUTS(EXTERN, Index32Offset32, Executor);                                                             \
  MSPGEMM_IMPL_INPUTS(EXTERN, Index32Offset64, Executor)
// NOLINTEND(bugprone-macro-parentheses)

namespace mspgemm::impl {

using Host = Kokkos::DefaultHostExecutionSpace;

#ifdef MSPGEMM_IMPL_MATCHES_LIBRARY
MSPGEMM_IMPL_COMPILED(extern);
#endif

}  // namespace mspgemm::impl
