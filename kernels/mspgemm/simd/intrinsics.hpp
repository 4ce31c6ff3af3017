#pragma once

#include <mspgemm/simd/isa.hpp>

#if MSPGEMM_IMPL_PATH >= MSPGEMM_IMPL_AVX2

// GCC 12 warns about the placeholder values inside its own intrinsics.
#if defined(__GNUC__) && !defined(__clang__)
#pragma GCC diagnostic push
#pragma GCC diagnostic ignored "-Wuninitialized"
#pragma GCC diagnostic ignored "-Wmaybe-uninitialized"
#include <immintrin.h>
#pragma GCC diagnostic pop
#else
#include <immintrin.h>
#endif

#endif
