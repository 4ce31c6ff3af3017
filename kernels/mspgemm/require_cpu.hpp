#pragma once

// Include this in one file of a program. Before main, it checks that the CPU has the instructions that the program was
// compiled for, and otherwise says which one is missing and exits with status 1.

#if defined(__x86_64__) && defined(__GNUC__)

#include <unistd.h>

#include <cstring>

// These functions themselves must run on any CPU.
#define MSPGEMM_IMPL_BASELINE __attribute__((target("no-avx,no-bmi,no-bmi2,no-movbe")))

namespace mspgemm::impl {

MSPGEMM_IMPL_BASELINE static void require_extension(bool supported, const char* name) {
  if (supported) return;
  const auto say = &write;
  const char* const before = "mspgemm: this program was built for a CPU with ";
  const char* const after = ", which this one lacks. Build it on this machine, or with the portable preset.\n";
  say(STDERR_FILENO, before, strlen(before));
  say(STDERR_FILENO, name, strlen(name));
  say(STDERR_FILENO, after, strlen(after));
  _exit(1);
}

#define MSPGEMM_IMPL_REQUIRE(NAME) require_extension(__builtin_cpu_supports(NAME), NAME)

// The earliest priority that is not reserved, so before any C++ initialiser of the program.
__attribute__((constructor(101))) MSPGEMM_IMPL_BASELINE static void require_cpu() {
  __builtin_cpu_init();
  MSPGEMM_IMPL_REQUIRE("sse2");
#ifdef __AVX512F__
  MSPGEMM_IMPL_REQUIRE("avx512f");
#endif
#ifdef __AVX512CD__
  MSPGEMM_IMPL_REQUIRE("avx512cd");
#endif
#ifdef __AVX512VL__
  MSPGEMM_IMPL_REQUIRE("avx512vl");
#endif
#ifdef __AVX512BW__
  MSPGEMM_IMPL_REQUIRE("avx512bw");
#endif
#ifdef __AVX512DQ__
  MSPGEMM_IMPL_REQUIRE("avx512dq");
#endif
#ifdef __AVX512VBMI__
  MSPGEMM_IMPL_REQUIRE("avx512vbmi");
#endif
#ifdef __AVX512VBMI2__
  MSPGEMM_IMPL_REQUIRE("avx512vbmi2");
#endif
#ifdef __AVX512VPOPCNTDQ__
  MSPGEMM_IMPL_REQUIRE("avx512vpopcntdq");
#endif
#ifdef __AVX2__
  MSPGEMM_IMPL_REQUIRE("avx2");
#endif
#ifdef __FMA__
  MSPGEMM_IMPL_REQUIRE("fma");
#endif
#ifdef __BMI2__
  MSPGEMM_IMPL_REQUIRE("bmi2");
#endif
#ifdef __AVX__
  MSPGEMM_IMPL_REQUIRE("avx");
#endif
#ifdef __SSE4_2__
  MSPGEMM_IMPL_REQUIRE("sse4.2");
#endif
}

}  // namespace mspgemm::impl

#undef MSPGEMM_IMPL_REQUIRE
#undef MSPGEMM_IMPL_BASELINE

#endif
