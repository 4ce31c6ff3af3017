#pragma once

#include <Kokkos_Macros.hpp>
#include <cstdint>

namespace mspgemm::impl {

/// A well-mixed function of `x` (the finaliser of Steele, Lea and Flood's SplitMix64).
KOKKOS_INLINE_FUNCTION constexpr std::uint64_t mix(std::uint64_t x) {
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
