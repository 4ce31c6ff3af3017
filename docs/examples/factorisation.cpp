// Fits W·Hᵀ to the known entries of a matrix of rank 2, by gradient descent, and then predicts the others.

#include <cmath>
#include <mspgemm/masked_gemm.hpp>
#include <random>

#include "small_matrix.hpp"

using Factor = Kokkos::View<double**, Kokkos::LayoutRight, Kokkos::HostSpace>;
constexpr int size = 40;
constexpr int rank = 2;

namespace {

double truth(int i, int j) { return 1 + std::sin(i) * std::cos(j); }

/// The root of the mean square of `difference(i, j, value)` over a matrix's entries.
template <class Difference>
double error_of(const Matrix& matrix, const Difference& difference) {
  double sum = 0;
  for (int i = 0; i < size; ++i) {
    const auto row = matrix.rowConst(i);
    for (int e = 0; e < row.length; ++e) sum += std::pow(difference(i, row.colidx(e), row.value(e)), 2);
  }
  return std::sqrt(sum / static_cast<double>(matrix.nnz()));
}

/// Moves each row of W and H along the residuals that it has a part in.
void descend(const Matrix& residual, const Factor& W, const Factor& H) {
  constexpr double rate = 0.05;
  for (int i = 0; i < size; ++i) {
    const auto row = residual.rowConst(i);
    for (int e = 0; e < row.length; ++e) {
      for (int k = 0; k < rank; ++k) {
        const double w = W(i, k);
        W(i, k) += rate * row.value(e) * H(row.colidx(e), k);
        H(row.colidx(e), k) += rate * row.value(e) * w;
      }
    }
  }
}

}  // namespace

int main(int argc, char** argv) {
  const Kokkos::ScopeGuard guard(argc, argv);
  std::mt19937 random(1);
  std::vector<std::vector<double>> known(size, std::vector<double>(size));
  const Factor W("W", size, rank);
  const Factor H("H", size, rank);
  for (int i = 0; i < size; ++i) {
    for (int j = 0; j < size; ++j) known[i][j] = random() % 10 < 3 ? truth(i, j) : 0;
    for (int k = 0; k < rank; ++k) W(i, k) = H(i, k) = static_cast<double>(random() % 100) / 100;
  }
  const Matrix R = small_matrix(known);
  const Matrix residual = small_matrix(known);

  for (int step = 0; step <= 300; ++step) {
    Kokkos::deep_copy(residual.values, R.values);
    mspgemm::masked_gemm_into(-1.0, W, mspgemm::transposed(H), 1.0, residual);  // R - W·Hᵀ, where R is known
    if (step % 100 == 0)
      std::printf("step %d: error %.4f\n", step, error_of(residual, [](int, int, double r) { return r; }));
    descend(residual, W, H);
  }

  mspgemm::Options unknown;
  unknown.mask = mspgemm::MaskMode::Complement;
  const Matrix predicted = mspgemm::masked_gemm(R, W, mspgemm::transposed(H), unknown);
  std::printf("unknown entries: error %.4f\n",
              error_of(predicted, [](int i, int j, double x) { return x - truth(i, j); }));
}
