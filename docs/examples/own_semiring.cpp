// The widest detour of two steps around each edge.

#include <mspgemm/masked_spgemm.hpp>

#include "small_matrix.hpp"

// KOKKOS_FUNCTION is needed only for a device.
struct MaxMin {
  using value_type = double;
  static constexpr bool speculative = true;  // Products outside the mask do no harm.
  KOKKOS_FUNCTION static double zero() { return 0; }
  KOKKOS_FUNCTION static double add(double x, double y) { return x < y ? y : x; }
  KOKKOS_FUNCTION static double multiply(double a, double b) { return a < b ? a : b; }
};

int main(int argc, char** argv) {
  const Kokkos::ScopeGuard guard(argc, argv);
  const Matrix A = small_matrix({{0, 5, 2, 1}, {0, 0, 0, 4}, {0, 0, 0, 9}, {0, 0, 0, 0}});
  print("widest detours", mspgemm::masked_spgemm(A, A, A, MaxMin{}));
}
