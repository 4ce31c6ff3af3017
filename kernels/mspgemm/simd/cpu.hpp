#pragma once

// Compares the instructions that a file was compiled for with those of the CPU, before main.

#if defined(__x86_64__) && defined(__GNUC__) && !defined(__CUDA_ARCH__)
#define MSPGEMM_IMPL_CHECKS_CPU

// The extensions that a compiler uses unasked, newest first: its macro, the name, and where CPUID has the bit.
// clang-format off
#define MSPGEMM_IMPL_EXTENSIONS(DO)                          \
  DO(__AVX512F__, "avx512f", Leaf7B, 16)                     \
  DO(__AVX512CD__, "avx512cd", Leaf7B, 28)                   \
  DO(__AVX512VL__, "avx512vl", Leaf7B, 31)                   \
  DO(__AVX512BW__, "avx512bw", Leaf7B, 30)                   \
  DO(__AVX512DQ__, "avx512dq", Leaf7B, 17)                   \
  DO(__AVX512VBMI__, "avx512vbmi", Leaf7C, 1)                \
  DO(__AVX512VBMI2__, "avx512vbmi2", Leaf7C, 6)              \
  DO(__AVX512VNNI__, "avx512vnni", Leaf7C, 11)               \
  DO(__AVX512BITALG__, "avx512bitalg", Leaf7C, 12)           \
  DO(__AVX512VPOPCNTDQ__, "avx512vpopcntdq", Leaf7C, 14)     \
  DO(__AVX512FP16__, "avx512fp16", Leaf7D, 23)               \
  DO(__AVX2__, "avx2", Leaf7B, 5)                            \
  DO(__AVX__, "avx", Leaf1C, 28)                             \
  DO(__FMA__, "fma", Leaf1C, 12)                             \
  DO(__F16C__, "f16c", Leaf1C, 29)                           \
  DO(__BMI2__, "bmi2", Leaf7B, 8)                            \
  DO(__BMI__, "bmi", Leaf7B, 3)                              \
  DO(__LZCNT__, "lzcnt", ExtendedC, 5)                       \
  DO(__MOVBE__, "movbe", Leaf1C, 22)                         \
  DO(__FMA4__, "fma4", ExtendedC, 16)                        \
  DO(__XOP__, "xop", ExtendedC, 11)                          \
  DO(__TBM__, "tbm", ExtendedC, 21)                          \
  DO(__SSE4_2__, "sse4.2", Leaf1C, 20)                       \
  DO(__POPCNT__, "popcnt", Leaf1C, 23)                       \
  DO(__SSE4_1__, "sse4.1", Leaf1C, 19)                       \
  DO(__SSSE3__, "ssse3", Leaf1C, 9)                          \
  DO(__SSE3__, "sse3", Leaf1C, 0)                            \
  /* Compilers use the rest so seldom that a program without them is let run. */ \
  DO(__SSE4A__, "sse4a", ExtendedC, 6)                       \
  DO(__GFNI__, "gfni", Leaf7C, 8)                            \
  DO(__AVXVNNI__, "avxvnni", Leaf71A, 4)
// clang-format on

#define MSPGEMM_IMPL_SPELL(VALUE) #VALUE
#define MSPGEMM_IMPL_IS_ENABLED(MACRO, NAME, WORD, BIT) MSPGEMM_IMPL_SPELL(MACRO)[0] == '1',

// For the functions that do the checking, which must themselves run on any CPU.
#define MSPGEMM_IMPL_BASELINE __attribute__((target("no-sse3,no-popcnt,no-bmi,no-bmi2,no-lzcnt,no-movbe,no-tbm")))

namespace mspgemm::impl {

// NOLINTNEXTLINE(modernize-avoid-c-arrays): std::array's members would be compiled for the file's own instructions
static constexpr bool extensions_of_this_file[] = {MSPGEMM_IMPL_EXTENSIONS(MSPGEMM_IMPL_IS_ENABLED)};

/// If the CPU lacks one of `extensions`, says so and exits with status 1.
void require_extensions(const bool* extensions);

// Debug containers have another layout, public types included. So a file that differs from the library in this must
// not link, and the missing name says why.
#ifdef _GLIBCXX_DEBUG
#define MSPGEMM_IMPL_CONTAINERS library_built_with_glibcxx_debug
#else
#define MSPGEMM_IMPL_CONTAINERS library_built_without_glibcxx_debug
#endif
inline namespace MSPGEMM_IMPL_CONTAINERS {
/// The same, but only once an illegal instruction is met, since a program may call that file only on CPUs that suit it.
void expect_extensions(const bool* extensions);
}  // namespace MSPGEMM_IMPL_CONTAINERS

// The earliest priority that is not reserved, so before any C++ initialiser of the program.
__attribute__((constructor(101), unused)) MSPGEMM_IMPL_BASELINE static void expect_extensions_of_this_file() {
  expect_extensions(extensions_of_this_file);
}

}  // namespace mspgemm::impl

#endif
