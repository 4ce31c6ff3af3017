// A coarse operator, and its new values once the fine one has changed.

#include <mspgemm/spgemm.hpp>

#include "small_matrix.hpp"

int main(int argc, char** argv) {
  const Kokkos::ScopeGuard guard(argc, argv);
  const Matrix A = small_matrix({{2, -1, 0}, {-1, 2, -1}, {0, -1, 2}});
  const Matrix P = small_matrix({{1, 0, 0}, {1, 0, 0}, {0, 1, 0}});
  const auto coarse = mspgemm::triple_product(mspgemm::transposed(P), A, P);
  print("first", coarse);

  A.values(0) = 5;
  mspgemm::Handle handle;
  mspgemm::triple_product_into(handle, 1.0, mspgemm::transposed(P), A, P, 0.0, coarse);
  print("again", coarse);
}
