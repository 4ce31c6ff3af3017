// The paths of two steps that an edge closes, in a small weighted graph.

#include <mspgemm/masked_spgemm.hpp>

#include "small_matrix.hpp"

int main(int argc, char** argv) {
  const Kokkos::ScopeGuard guard(argc, argv);
  const Matrix A = small_matrix({{0, 2, 1}, {0, 0, 3}, {4, 0, 0}});

  const Matrix C = mspgemm::masked_spgemm(A, A, A);
  print("A .* (A*A)", C);

  mspgemm::Options options;
  options.mask = mspgemm::MaskMode::Complement;
  print("shortest new paths", mspgemm::masked_spgemm(A, A, A, mspgemm::MinPlus<double>{}, options));
}
