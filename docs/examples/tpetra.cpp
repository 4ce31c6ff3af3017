// The square of a distributed 1-D Laplacian, kept to the Laplacian's own pattern.

#include <Tpetra_Core.hpp>
#include <cstdio>
#include <mspgemm/tpetra/masked_spgemm.hpp>

int main(int argc, char** argv) {
  const Tpetra::ScopeGuard guard(&argc, &argv);
  using Matrix = Tpetra::CrsMatrix<double>;
  using Global = Matrix::global_ordinal_type;
  const Global n = 10;
  const auto map = Teuchos::rcp(new Matrix::map_type(n, 0, Tpetra::getDefaultComm()));
  Matrix A(map, 3);
  for (Global i = map->getMinGlobalIndex(); i <= map->getMaxGlobalIndex(); ++i) {
    for (Global j = std::max<Global>(i - 1, 0); j <= std::min(i + 1, n - 1); ++j) {
      A.insertGlobalValues(i, Teuchos::tuple(j), Teuchos::tuple(i == j ? 2.0 : -1.0));
    }
  }
  A.fillComplete();

  const Teuchos::RCP<Matrix> C = mspgemm::tpetra::masked_spgemm(A, A, A);

  const double norm = C->getFrobeniusNorm();
  if (map->getComm()->getRank() == 0)
    std::printf("%zu entries, squared norm %g\n", C->getGlobalNumEntries(), norm * norm);
}
