#pragma once

// How a product changes the values of a matrix that exists. A rule has two forms. The tuned path calls it with `each`,
// which it calls once with the `update(c, sum)` that suits its numbers. The general path calls `apply(c, sum)` for each
// entry, with a null sum where no product reaches it.

#include <mspgemm/simd/isa.hpp>
#include <mspgemm/sparse/input_matrices.hpp>

namespace mspgemm::impl::MSPGEMM_IMPL_ISA {

/// C = beta·C + alpha·sum.
template <class T>
struct Scaled {
  T alpha;
  T beta;

  template <class Each>
  void operator()(const Each& each) const {
    using Ring = PlusTimes<T>;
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
  static constexpr bool skips_unreached = false;

  KOKKOS_INLINE_FUNCTION void apply(T& c, const T* sum) const {
    using Ring = PlusTimes<T>;
    const bool adds = sum != nullptr && !(alpha == T(0)) && !(*sum == T(0));
    const T term = !adds ? T(0) : alpha == T(1) ? *sum : Ring::multiply(alpha, *sum);
    c = beta == T(0) ? term : Ring::add(Ring::multiply(beta, c), term);
  }
};

/// C = add(C, sum), or C = sum.
template <class Semiring>
struct Updated {
  using Value = typename Semiring::value_type;

  Updated(const Semiring& given, Update update)
      : semiring(given),
        accumulates(update == Update::Accumulate),
        skips_unreached(accumulates && !has_exact_zero<Semiring>) {}

  template <class Each>
  void operator()(const Each& each) const {
    if (accumulates) return each([own = semiring](Value& c, const Value& sum) { c = own.add(c, sum); });
    each([](Value& c, const Value& sum) { c = sum; });
  }

  KOKKOS_INLINE_FUNCTION void apply(Value& c, const Value* sum) const {
    if (sum != nullptr) c = accumulates ? Value(semiring.add(c, *sum)) : *sum;
    if (sum == nullptr && !accumulates) c = semiring.zero();
  }

  Semiring semiring;
  bool accumulates;
  bool skips_unreached;
};

/// Throws unless C can take the product, whatever their patterns are.
template <class Semiring, class AOperand, class BOperand, class CMatrix>
void check_update(const AOperand& A, const BOperand& B, const CMatrix& C, const Options& options) {
  static_assert(std::is_same_v<typename CMatrix::value_type, typename Semiring::value_type>,
                "mspgemm: C must hold the semiring's value_type, and not as const");
  if (options.mask != MaskMode::Keep)
    throw std::invalid_argument("Options::mask is Complement, but a product into C is masked by the pattern of C");
  check_values("C", C);
  if (reads_a<Semiring>) check_values("A", stored(A));
  if (reads_b<Semiring>) check_values("B", stored(B));
}

template <class X, class Y>
bool share_values(const X& x, const Y& y) {
  const auto begin = [](const auto& m) { return reinterpret_cast<std::uintptr_t>(m.values.data()); };
  const auto end = [&](const auto& m) { return begin(m) + m.values.extent(0) * sizeof(*m.values.data()); };
  return begin(x) < end(y) && begin(y) < end(x);
}

}  // namespace mspgemm::impl::MSPGEMM_IMPL_ISA
