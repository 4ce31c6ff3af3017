// The same descent as in energy_minimisation.cpp, on distributed matrices. After the handle's first call, only values
// go between the ranks.

#include <Tpetra_Core.hpp>
#include <cstdio>
#include <mspgemm/tpetra/masked_spgemm.hpp>

#include "energy_minimisation.hpp"

using Matrix = Tpetra::CrsMatrix<double>;
using Map = Teuchos::RCP<const Matrix::map_type>;

Teuchos::RCP<Matrix> assemble(const Map& rows, const Map& columns, Row (*row_of)(int)) {
  auto matrix = Teuchos::rcp(new Matrix(rows, 7));
  for (auto i = rows->getMinGlobalIndex(); i <= rows->getMaxGlobalIndex(); ++i) {
    for (const auto& [j, value] : row_of(static_cast<int>(i)))
      matrix->insertGlobalValues(i, Teuchos::tuple<Matrix::global_ordinal_type>(j), Teuchos::tuple(value));
  }
  matrix->fillComplete(columns, rows);
  return matrix;
}

int main(int argc, char** argv) {
  const Tpetra::ScopeGuard guard(&argc, &argv);
  const auto comm = Tpetra::getDefaultComm();
  const auto over_all_ranks = [&](auto own) {
    auto total = own;
    Teuchos::reduceAll(*comm, Teuchos::REDUCE_SUM, own, Teuchos::outArg(total));
    return total;
  };
  const Map fine = Teuchos::rcp(new Matrix::map_type(points, 0, comm));
  const Map coarse = Teuchos::rcp(new Matrix::map_type(aggregates, 0, comm));
  const auto A = assemble(fine, fine, laplacian_row);
  const auto P = assemble(fine, coarse, tentative_row);
  Matrix G(P->getCrsGraph());
  Matrix AG(P->getCrsGraph());
  G.fillComplete(coarse, fine);
  AG.fillComplete(coarse, fine);
  // Asked for anew each time, so that Tpetra keeps the host's values and a device's in step.
  const auto own = [](const Matrix& matrix) { return matrix.getLocalMatrixHost(); };

  mspgemm::tpetra::Handle handle;
  for (int step = 0; step < 5; ++step) {
    mspgemm::tpetra::masked_spgemm_into(handle, 1.0, *A, *P, 0.0, G);  // G = A·P, on the pattern of P
    const double energy = over_all_ranks(dot(own(*P), own(G)));
    const int off = over_all_ranks(rows_off_constant(own(*P)));
    if (comm->getRank() == 0)
      std::printf("energy %.2f, %zu entries, %d rows off the constant\n", energy, P->getGlobalNumEntries(), off);
    keep_constant_vector(own(G));
    mspgemm::tpetra::masked_spgemm_into(handle, 1.0, *A, G, 0.0, AG);
    const double length = over_all_ranks(dot(own(G), own(G))) / over_all_ranks(dot(own(G), own(AG)));
    step_along(own(G), length, own(*P));
  }
}
