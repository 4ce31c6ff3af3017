#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>

namespace mspgemm::impl {

/// Path counts are doubles while they stay below this, which keeps their reciprocals normal too.
inline constexpr double most_plain_paths = 1e280;

/// A non-negative double with an exponent of its own, for path counts that pass `most_plain_paths`.
class WideDouble {
 public:
  WideDouble() = default;
  explicit WideDouble(double value) : WideDouble(value, 0) {}
  explicit operator double() const { return shifted(0); }

  friend WideDouble operator*(const WideDouble& x, const WideDouble& y) {
    return {x.fraction_ * y.fraction_, x.exponent_ + y.exponent_};
  }
  friend WideDouble operator/(const WideDouble& x, const WideDouble& y) {
    return {x.fraction_ / y.fraction_, x.exponent_ - y.exponent_};
  }
  friend WideDouble operator+(const WideDouble& x, const WideDouble& y) {
    if (x.fraction_ == 0 || y.fraction_ == 0) return x.fraction_ == 0 ? y : x;
    const std::int64_t exponent = std::max(x.exponent_, y.exponent_);
    return {x.shifted(exponent) + y.shifted(exponent), exponent};
  }

 private:
  WideDouble(double value, std::int64_t exponent) {
    int more = 0;
    fraction_ = std::frexp(value, &more);
    exponent_ = exponent + more;
  }

  /// This number divided by 2^exponent.
  double shifted(std::int64_t exponent) const {
    constexpr std::int64_t beyond_doubles = 4096;
    return std::ldexp(fraction_, static_cast<int>(std::clamp(exponent_ - exponent, -beyond_doubles, beyond_doubles)));
  }

  double fraction_ = 0;
  std::int64_t exponent_ = 0;
};

inline bool is_too_many(double paths) { return paths > most_plain_paths; }
inline bool is_too_many(const WideDouble& /*paths*/) { return false; }

}  // namespace mspgemm::impl
