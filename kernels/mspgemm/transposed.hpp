#pragma once

namespace mspgemm {

namespace impl {

template <class Matrix>
struct Transposed {
  Matrix matrix;
  /// If false, it stands for the matrix itself. A caller that decides at run time then compiles one call and not two.
  bool turns = true;
};

template <class Operand>
inline constexpr bool is_transposed = false;
template <class Matrix>
inline constexpr bool is_transposed<Transposed<Matrix>> = true;

template <class Operand>
bool turns([[maybe_unused]] const Operand& operand) {
  if constexpr (is_transposed<Operand>) {
    return operand.turns;
  } else {
    return false;
  }
}

/// The matrix that holds an operand's entries.
template <class Operand>
const auto& stored(const Operand& operand) {
  if constexpr (is_transposed<Operand>) {
    return operand.matrix;
  } else {
    return operand;
  }
}

}  // namespace impl

/// Passed as the operand A or B, stands for the transpose of `matrix`, whose arrays it shares.
template <class Matrix>
impl::Transposed<Matrix> transposed(const Matrix& matrix) {
  return {matrix};
}

}  // namespace mspgemm
