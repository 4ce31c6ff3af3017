#pragma once

// How a product changes the values of a matrix that exists. `rule(each)` calls `each(update)` once, with the
// `update(c, sum)` that suits the rule's numbers, so that a loop over many entries tests none of them. An entry that no
// product reaches gets the sum `rule.zero()`, unless `rule.skips_unreached`. If `rule.overwrites()`, C is just the sum.

#include <mspgemm/options.hpp>
#include <mspgemm/simd/isa.hpp>
#include <mspgemm/support/semiring_traits.hpp>

namespace mspgemm::impl::MSPGEMM_IMPL_ISA {

MSPGEMM_IMPL_BEGIN_ANY_CALLEE

/// C = beta·C + alpha·sum.
template <class T>
struct Scaled {
  using Ring = PlusTimes<T>;
  static constexpr bool skips_unreached = false;
  T alpha;
  T beta;

  KOKKOS_INLINE_FUNCTION static T zero() { return T(0); }
  bool overwrites() const { return alpha == T(1) && beta == T(0); }

  template <class Each>
  KOKKOS_INLINE_FUNCTION void operator()(const Each& each) const {
    const auto scale = [own = *this](const T& sum) { return Ring::multiply(own.alpha, sum); };
    const auto keep = [own = *this](const T& c) { return Ring::multiply(own.beta, c); };
    if (alpha == T(0) || !(scale(T(0)) == T(0))) {
      // An infinite alpha must not spoil the entries that no product reached, nor a NaN in A those of a zero alpha.
      return each([=, own = *this](T& c, const T& sum) {
        c = Ring::add(own.beta == T(0) ? T(0) : keep(c), own.alpha == T(0) || sum == T(0) ? T(0) : scale(sum));
      });
    }
    if (!(beta == T(0))) return each([=](T& c, const T& sum) { c = Ring::add(keep(c), scale(sum)); });
    if (alpha == T(1)) return each([](T& c, const T& sum) { c = sum; });
    each([=](T& c, const T& sum) { c = scale(sum); });
  }
};

/// C = add(C, sum), or C = sum.
template <class Semiring>
struct Updated {
  using Value = typename Semiring::value_type;
  Semiring semiring;
  Update update;
  bool skips_unreached = update == Update::Accumulate && !has_exact_zero<Semiring>;

  KOKKOS_INLINE_FUNCTION Value zero() const { return semiring.zero(); }
  bool overwrites() const { return update == Update::Overwrite; }

  template <class Each>
  KOKKOS_INLINE_FUNCTION void operator()(const Each& each) const {
    if (update == Update::Accumulate)
      return each([own = semiring](Value& c, const Value& sum) { c = own.add(c, sum); });
    each([](Value& c, const Value& sum) { c = sum; });
  }
};

MSPGEMM_IMPL_END_ANY_CALLEE

/// The rule of a call that was given an Update, or alpha and beta.
template <class Semiring>
Updated<Semiring> rule_for(const Semiring& semiring, Update update) {
  return {semiring, update};
}
template <class T>
Scaled<T> rule_for(const PlusTimes<T>& /*semiring*/, const Scaled<T>& rule) {
  return rule;
}

}  // namespace mspgemm::impl::MSPGEMM_IMPL_ISA
