// Lowers the energy trace(Pᵀ·A·P) of a multigrid prolongator by steepest descent. P keeps its pattern, and goes on
// interpolating the constant vector. Each step takes two products on that pattern, and one handle serves them all.

#include "energy_minimisation.hpp"

#include <cstdio>
#include <mspgemm/masked_spgemm.hpp>

using Matrix = KokkosSparse::CrsMatrix<double, int, Kokkos::DefaultHostExecutionSpace::device_type, void, std::size_t>;

Matrix assemble(int columns, Row (*row_of)(int)) {
  const Matrix::row_map_type::non_const_type row_map("row_map", points + 1);
  for (int i = 0; i < points; ++i) row_map(i + 1) = row_map(i) + row_of(i).size();
  const Matrix::index_type entries("entries", row_map(points));
  const Matrix::values_type values("values", row_map(points));
  for (int i = 0, p = 0; i < points; ++i) {
    for (const auto& [j, value] : row_of(i)) {
      entries(p) = j;
      values(p++) = value;
    }
  }
  return {"matrix", points, columns, row_map(points), values, row_map, entries};
}

int main(int argc, char** argv) {
  const Kokkos::ScopeGuard guard(argc, argv);
  const Matrix A = assemble(points, laplacian_row);
  const Matrix P = assemble(aggregates, tentative_row);
  const Matrix G("gradient", aggregates, Matrix::values_type("values", P.nnz()), P.graph);
  const Matrix AG("curvature", aggregates, Matrix::values_type("values", P.nnz()), P.graph);

  mspgemm::Handle handle;
  for (int step = 0; step < 5; ++step) {
    mspgemm::masked_spgemm_into(handle, 1.0, A, P, 0.0, G);  // G = A·P, on the pattern of P
    std::printf("energy %.2f, %zu entries, %d rows off the constant\n", dot(P, G), P.nnz(), rows_off_constant(P));
    keep_constant_vector(G);
    mspgemm::masked_spgemm_into(handle, 1.0, A, G, 0.0, AG);
    step_along(G, dot(G, G) / dot(G, AG), P);
  }
}
