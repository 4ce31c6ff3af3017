#pragma once

#include <mspgemm/semirings.hpp>
#include <type_traits>

#include "arguments.hpp"

namespace mspgemm::cli {

/// A built-in semiring chosen at run time. It spares the build a copy of every accumulator for each name, at the price
/// of a predictable branch. Complex numbers have no order, so the caller must refuse min_plus and max_times for them.
template <class T>
struct NamedSemiring {
  using value_type = T;
  static constexpr bool speculative = true;

  SemiringName name;

  T zero() const {
    return apply([](const auto& semiring) { return semiring.zero(); });
  }
  T add(const T& x, const T& y) const {
    return apply([&](const auto& semiring) { return semiring.add(x, y); });
  }
  T multiply(const T& a, const T& b) const {
    return apply([&](const auto& semiring) { return semiring.multiply(a, b); });
  }

 private:
  template <class Action>
  T apply(const Action& action) const {
    if constexpr (std::is_arithmetic_v<T>) {
      if (name == SemiringName::MinPlus) return action(MinPlus<T>{});
      if (name == SemiringName::MaxTimes) return action(MaxTimes<T>{});
    }
    if (name == SemiringName::PlusPair) return action(PlusPair<T>{});
    if (name == SemiringName::PlusFirst) return action(PlusFirst<T>{});
    if (name == SemiringName::PlusSecond) return action(PlusSecond<T>{});
    return name == SemiringName::OrAnd ? action(OrAnd<T>{}) : action(PlusTimes<T>{});
  }
};

}  // namespace mspgemm::cli
