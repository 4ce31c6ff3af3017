#pragma once

// The heavy templates are compiled with the library for the commonest products: plus-times on floats and doubles, and
// counting, with `int` ordinals and either width of offset. A file with other compiler flags compiles its own.

#include <mspgemm/execution/passes.hpp>
#include <mspgemm/general/product.hpp>

// NOLINTBEGIN(bugprone-macro-parentheses): EXTERN is that keyword, or nothing
#define MSPGEMM_IMPL_COMPILED_FOR(EXTERN, ...)                                 \
  EXTERN template struct Passes<Host, Operands<Index32Offset32, __VA_ARGS__>>; \
  EXTERN template struct Passes<Host, Operands<Index32Offset64, __VA_ARGS__>>; \
  EXTERN template class general::Product<Host, std::int32_t, __VA_ARGS__>;     \
  EXTERN template struct general::Launcher<Host, Operands<Index32Offset64, __VA_ARGS__>, HostSink<__VA_ARGS__>>

#define MSPGEMM_IMPL_COMPILED(EXTERN)                                                                       \
  MSPGEMM_IMPL_COMPILED_FOR(EXTERN, PatternSemiring, NoValue, NoValue);                                     \
  MSPGEMM_IMPL_COMPILED_FOR(EXTERN, PlusTimes<float>, float, float);                                        \
  MSPGEMM_IMPL_COMPILED_FOR(EXTERN, PlusTimes<double>, double, double);                                     \
  EXTERN template struct Passes<Host, Operands<Index32Offset64, PlusPair<std::int64_t>, NoValue, NoValue>>; \
  EXTERN template decltype(general::checked<Host, std::int32_t>) general::checked<Host, std::int32_t>;      \
  EXTERN template decltype(general::transpose<Host, std::int32_t>) general::transpose<Host, std::int32_t>;  \
  EXTERN template decltype(general::scan<Host>) general::scan<Host>
// NOLINTEND(bugprone-macro-parentheses)

namespace mspgemm::impl::MSPGEMM_IMPL_ISA {

using Host = Kokkos::DefaultHostExecutionSpace;
template <class Semiring, class AValue, class BValue>
using HostSink = general::AnySink<Host, std::int32_t, typename Semiring::value_type>;

#ifdef MSPGEMM_IMPL_MATCHES_LIBRARY
MSPGEMM_IMPL_COMPILED(extern);
#endif

}  // namespace mspgemm::impl::MSPGEMM_IMPL_ISA
