// The widest detour of two steps around each edge.

#include <algorithm>
#include <mspgemm/masked_spgemm.hpp>

#include "small_matrix.hpp"

struct MaxMin {
  using value_type = double;
  static constexpr bool speculative = true;  // Products outside the mask do no harm.
  static double zero() { return 0; }
  static double add(double x, double y) { return std::max(x, y); }
  static double multiply(double a, double b) { return std::min(a, b); }
};

int main(int argc, char** argv) {
  const Kokkos::ScopeGuard guard(argc, argv);
  const Matrix A = small_matrix({{0, 5, 2, 1}, {0, 0, 0, 4}, {0, 0, 0, 9}, {0, 0, 0, 0}});
  print("widest detours", mspgemm::masked_spgemm(A, A, A, MaxMin{}));
}
