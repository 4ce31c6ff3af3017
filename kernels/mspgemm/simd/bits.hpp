#pragma once

#include <Kokkos_Macros.hpp>
#include <cstddef>
#include <cstdint>

namespace mspgemm::impl {

inline int popcount(std::uint32_t bits) { return __builtin_popcount(bits); }
inline int popcount(std::uint64_t bits) { return __builtin_popcountll(bits); }

/// The position of the lowest and of the highest bit of a number that is not zero.
inline int lowest_bit(std::uint64_t bits) { return __builtin_ctzll(bits); }
inline int highest_bit(std::uint64_t bits) { return 63 - __builtin_clzll(bits); }

/// A hint, which device code leaves out.
KOKKOS_FORCEINLINE_FUNCTION void prefetch([[maybe_unused]] const void* address) {
#if !defined(__CUDA_ARCH__) && !defined(__HIP_DEVICE_COMPILE__) && !defined(__SYCL_DEVICE_ONLY__)
  __builtin_prefetch(address);
  // Without a side effect, GCC drops the calls to a function that only prefetches.
  __asm__ volatile("");
#endif
}

/// Keeps the loop around it scalar. The compiler would use gathers, which on many CPUs are several times slower.
inline void stay_scalar() { __asm__ volatile(""); }

/// The compiler maps this to whatever vectors the CPU has.
using FourWords [[gnu::vector_size(32)]] = std::uint64_t;

/// Bitmaps have 32-bit words, the size of a vector lane.
using BitmapWord = std::uint32_t;
inline constexpr std::size_t word_bits = 32;

constexpr std::size_t word_of(std::size_t index) { return index / word_bits; }
constexpr BitmapWord bit_of(std::size_t index) { return BitmapWord{1} << (index % word_bits); }

/// Dense rows of bits are stored and compared in blocks of one cache line.
inline constexpr std::size_t block_bits = 512;
inline constexpr std::size_t block_words = block_bits / word_bits;

/// Pads a table of columns: it sorts last and is no column.
inline constexpr std::int32_t table_padding = INT32_MAX;

/// A well-mixed function of `x` (the finaliser of Steele, Lea and Flood's SplitMix64).
constexpr std::uint64_t mix(std::uint64_t x) {
  x = (x ^ (x >> 30U)) * 0xbf58476d1ce4e5b9ULL;
  x = (x ^ (x >> 27U)) * 0x94d049bb133111ebULL;
  return x ^ (x >> 31U);
}

/// 2^64 divided by the golden ratio.
inline constexpr std::uint64_t golden_gamma = 0x9e3779b97f4a7c15ULL;

/// Number `index` of the random stream `seed`. Any thread can compute any number.
constexpr std::uint64_t random_bits(std::uint64_t seed, std::uint64_t index) {
  return mix(mix(seed) + (index + 1) * golden_gamma);
}

}  // namespace mspgemm::impl
