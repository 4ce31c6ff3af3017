#pragma once

#include <Kokkos_Macros.hpp>
#include <cmath>
#include <cstdint>

namespace mspgemm::impl {

/// Path counts are doubles while they stay below this, which keeps their reciprocals normal too.
inline constexpr double most_plain_paths = 1e280;

/// A non-negative double with an exponent of its own, for path counts that pass `most_plain_paths`. Its functions
/// are marked as those of the built-in semirings are, which call them.
class WideDouble {
 public:
  WideDouble() = default;
  KOKKOS_FUNCTION explicit WideDouble(double value) : WideDouble(value, 0) {}
  KOKKOS_FUNCTION explicit operator double() const { return shifted(0); }

  KOKKOS_FUNCTION friend WideDouble operator*(const WideDouble& x, const WideDouble& y) {
    return {x.fraction_ * y.fraction_, x.exponent_ + y.exponent_};
  }
  KOKKOS_FUNCTION friend WideDouble operator/(const WideDouble& x, const WideDouble& y) {
    return {x.fraction_ / y.fraction_, x.exponent_ - y.exponent_};
  }
  KOKKOS_FUNCTION friend WideDouble operator+(const WideDouble& x, const WideDouble& y) {
    if (x.fraction_ == 0 || y.fraction_ == 0) return x.fraction_ == 0 ? y : x;
    const std::int64_t exponent = x.exponent_ < y.exponent_ ? y.exponent_ : x.exponent_;
    return {x.shifted(exponent) + y.shifted(exponent), exponent};
  }

 private:
  KOKKOS_FUNCTION WideDouble(double value, std::int64_t exponent) {
    int more = 0;
    fraction_ = std::frexp(value, &more);
    exponent_ = exponent + more;
  }

  /// This number divided by 2^exponent.
  KOKKOS_FUNCTION double shifted(std::int64_t exponent) const {
    constexpr std::int64_t beyond_doubles = 4096;
    const std::int64_t shift = exponent_ - exponent;
    return std::ldexp(fraction_, static_cast<int>(shift < -beyond_doubles  ? -beyond_doubles
                                                  : shift > beyond_doubles ? beyond_doubles
                                                                           : shift));
  }

  double fraction_ = 0;
  std::int64_t exponent_ = 0;
};

template <class Count>
struct PathState {
  /// σ, and the sum of (targets + δ) / σ over the successors, which makes δ their product.
  Count paths;
  Count sum;
};

inline bool is_too_many(double paths) { return paths > most_plain_paths; }
inline bool is_too_many(const WideDouble& /*paths*/) { return false; }

}  // namespace mspgemm::impl
