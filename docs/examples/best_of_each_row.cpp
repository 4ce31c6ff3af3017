// For each vertex of a small weighted graph, the best vertex that is two steps away and not one.

#include <mspgemm/masked_spgemm.hpp>

#include "small_matrix.hpp"

int main(int argc, char** argv) {
  const Kokkos::ScopeGuard guard(argc, argv);
  const Matrix A = small_matrix({{1, 2, 0, 0}, {0, 1, 3, 4}, {5, 0, 1, 1}, {0, 0, 0, 1}});
  mspgemm::Options options;
  options.mask = mspgemm::MaskMode::Complement;

  mspgemm::Best<double> best;
  best.count = 1;
  print("strongest", mspgemm::masked_spgemm_top(A, A, A, best, options));

  const auto by_distance = [](double value, int i, int j) { return value / std::abs(i - j); };
  print("for its distance", mspgemm::masked_spgemm_top(A, A, A, best.scored_by(by_distance), options));
}
