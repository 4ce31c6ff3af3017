// Many products on one pattern.

#include <mspgemm/masked_spgemm.hpp>

#include "small_matrix.hpp"

int main(int argc, char** argv) {
  const Kokkos::ScopeGuard guard(argc, argv);
  const Space space;
  const Matrix M = small_matrix({{1, 0}, {0, 1}});
  const Matrix A = small_matrix({{1, 2}, {3, 4}});

  mspgemm::Handle handle;
  Matrix C;
  mspgemm::masked_spgemm_symbolic(space, handle, M, A, A, C);
  for (int step = 0; step < 2; ++step) {
    mspgemm::masked_spgemm_numeric(space, handle, M, A, A, C);
    print("diagonal", C);
    A.values(0) += 1;
  }
}
