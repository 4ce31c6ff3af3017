#pragma once

// A library that is built without a vector path holds the applications a second time, compiled with -mavx2. Only a
// caller that is itself compiled for AVX2 names that copy, so only its program links any of that code.

#include <mspgemm/simd/isa.hpp>

#if defined(MSPGEMM_IMPL_HAS_AVX2_APPLICATIONS) && MSPGEMM_IMPL_PATH >= MSPGEMM_IMPL_AVX2
#define MSPGEMM_IMPL_APPLICATIONS with_avx2
#else
#define MSPGEMM_IMPL_APPLICATIONS as_built
#endif
