#pragma once

// The files of one program may be compiled with different flags, and the library with others again. The linker keeps
// one copy of each inline function, so all that changes with the flags has the flags in its name. It lives in
// `impl::MSPGEMM_IMPL_ISA`, and the public calls that lead there in an inline namespace of the same name.
// Nothing else may name `isa::`, unless it is compiled only once. Types outside it have one layout under all flags.

#include <mspgemm/simd/cpu.hpp>

// The vector path. The library's own files are told theirs, as MSPGEMM_IMPL_LIBRARY_PATH tells it to callers.
#ifndef MSPGEMM_IMPL_PATH
#if !defined(__AVX2__) || !defined(__x86_64__)
#define MSPGEMM_IMPL_PATH 0
#elif !defined(__AVX512F__) || !defined(__BMI2__)
#define MSPGEMM_IMPL_PATH 1
#elif defined(__AVX512VPOPCNTDQ__)
#define MSPGEMM_IMPL_PATH 4
#elif defined(__AVX512BW__)
#define MSPGEMM_IMPL_PATH 3
#else
#define MSPGEMM_IMPL_PATH 2
#endif
#endif

#define MSPGEMM_IMPL_PORTABLE 0
#define MSPGEMM_IMPL_AVX2 1
#define MSPGEMM_IMPL_AVX512F 2
#define MSPGEMM_IMPL_AVX512BW 3
#define MSPGEMM_IMPL_AVX512POPCNT 4

// A file that lets the compiler assume there is no NaN, or reorder sums, must not lend that code to the others.
#if defined(__FAST_MATH__) || defined(__ASSOCIATIVE_MATH__) || (defined(__FINITE_MATH_ONLY__) && __FINITE_MATH_ONLY__)
#define MSPGEMM_IMPL_WITH_MATH(NAME) NAME##_fast_math
#else
#define MSPGEMM_IMPL_WITH_MATH(NAME) NAME
#if defined(MSPGEMM_IMPL_LIBRARY_PATH) && MSPGEMM_IMPL_LIBRARY_PATH == MSPGEMM_IMPL_PATH
#define MSPGEMM_IMPL_MATCHES_LIBRARY
#endif
#endif

#if MSPGEMM_IMPL_PATH == MSPGEMM_IMPL_PORTABLE
#define MSPGEMM_IMPL_ISA MSPGEMM_IMPL_WITH_MATH(isa_portable)
#elif MSPGEMM_IMPL_PATH == MSPGEMM_IMPL_AVX2
#define MSPGEMM_IMPL_ISA MSPGEMM_IMPL_WITH_MATH(isa_avx2)
#elif MSPGEMM_IMPL_PATH == MSPGEMM_IMPL_AVX512F
#define MSPGEMM_IMPL_ISA MSPGEMM_IMPL_WITH_MATH(isa_avx512f)
#elif MSPGEMM_IMPL_PATH == MSPGEMM_IMPL_AVX512BW
#define MSPGEMM_IMPL_ISA MSPGEMM_IMPL_WITH_MATH(isa_avx512bw)
#else
#define MSPGEMM_IMPL_ISA MSPGEMM_IMPL_WITH_MATH(isa_avx512popcnt)
#endif

namespace mspgemm::impl {
namespace MSPGEMM_IMPL_ISA {}
namespace isa = MSPGEMM_IMPL_ISA;  // NOLINT(misc-unused-alias-decls)
}  // namespace mspgemm::impl
