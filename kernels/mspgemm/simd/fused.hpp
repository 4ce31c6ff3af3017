#pragma once

#include <array>
#include <cstring>
#include <mspgemm/simd/intrinsics.hpp>
#include <mspgemm/support/semiring_traits.hpp>

namespace mspgemm::impl::MSPGEMM_IMPL_ISA {

/// `sum += factor * terms` on a T or a vector of them, rounded as `add_product` does at any level of optimisation. The
/// factor is a T, or has one for each lane.
template <class T, class V, class Factor>
[[gnu::always_inline]] inline void add_fused(V& sum, const Factor& factor, const V& terms) {
  constexpr std::size_t lanes = sizeof(V) / sizeof(T);  // NOLINT(bugprone-sizeof-expression)
  constexpr bool fuses = MSPGEMM_IMPL_FUSES;
  if constexpr (!fuses) {
    sum += terms * factor;
#if MSPGEMM_IMPL_PATH >= MSPGEMM_IMPL_AVX2 && defined(__FMA__) && !defined(__NVCC__)
  } else if constexpr (lanes != 1) {
    const V factors = factor - V{};
    if constexpr (sizeof(V) == 32 && sizeof(T) == 8) sum = _mm256_fmadd_pd(factors, terms, sum);
    if constexpr (sizeof(V) == 32 && sizeof(T) == 4) sum = _mm256_fmadd_ps(factors, terms, sum);
    if constexpr (sizeof(V) == 16 && sizeof(T) == 8) sum = _mm_fmadd_pd(factors, terms, sum);
    if constexpr (sizeof(V) == 16 && sizeof(T) == 4) sum = _mm_fmadd_ps(factors, terms, sum);
    static_assert(sizeof(V) == 32 || sizeof(V) == 16);
#endif
  } else {
    std::array<T, lanes> sums, factors, others;
    std::memcpy(sums.data(), &sum, sizeof sum);
    std::memcpy(factors.data(), &factor, sizeof factor);
    std::memcpy(others.data(), &terms, sizeof terms);
    for (std::size_t l = 0; l < lanes; ++l)
      sums[l] = std::fma(factors[std::is_same_v<Factor, T> ? 0 : l], others[l], sums[l]);
    std::memcpy(&sum, sums.data(), sizeof sum);
  }
}

}  // namespace mspgemm::impl::MSPGEMM_IMPL_ISA
