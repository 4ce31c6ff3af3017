#pragma once

namespace mspgemm {

namespace impl {

template <class Matrix>
struct Weighted : Matrix {
  /// If false, it is a plain mask. A caller that decides at run time then compiles one call and not two.
  bool weighs = true;
};

template <class Mask>
inline constexpr bool is_weighted = false;
template <class Matrix>
inline constexpr bool is_weighted<Weighted<Matrix>> = true;

template <class Mask>
bool weighs([[maybe_unused]] const Mask& M) {
  if constexpr (is_weighted<Mask>) {
    return M.weighs;
  } else {
    return false;
  }
}

}  // namespace impl

/// Passed as the mask M, has each entry of the product multiplied by that of `matrix`, whose arrays it shares. This is
/// the ordinary multiplication of numbers, under every semiring.
template <class Matrix>
impl::Weighted<Matrix> weighted(const Matrix& matrix) {
  return {matrix};
}

}  // namespace mspgemm
