#pragma once

// The set-up of smoothed-aggregation multigrid on Tpetra.

#include <Tpetra_Vector.hpp>
#include <deque>
#include <mspgemm/tpetra/masked_spgemm_into.hpp>
#include <mspgemm/tpetra/spgemm.hpp>

namespace multigrid {

using Matrix = Tpetra::CrsMatrix<double>;
using Map = Teuchos::RCP<const Matrix::map_type>;
using Global = Matrix::global_ordinal_type;

/// Diffusion on a square grid. The conductivity along its lines is `along`, and across them 1.
inline void set_diffusion(Matrix& A, Global side, double along) {
  const bool is_new = !A.isFillComplete();
  A.resumeFill();
  const auto rows = A.getRowMap()->getMyGlobalIndices();
  for (std::size_t n = 0; n < rows.extent(0); ++n) {
    const Global i = rows(n);
    const auto set = [&](Global j, double value) {
      is_new ? A.insertGlobalValues(i, 1, &value, &j) : void(A.replaceGlobalValues(i, 1, &value, &j));
    };
    set(i, 2 * along + 2);
    if (i % side != 0) set(i - 1, -along);
    if (i % side != side - 1) set(i + 1, -along);
    if (i >= side) set(i - side, -1);
    if (i < side * (side - 1)) set(i + side, -1);
  }
  A.fillComplete();
}

/// A column of ones for each aggregate. A row that is still free starts one, with its free neighbours on this rank.
inline Teuchos::RCP<Matrix> tentative_prolongator(const Matrix& A) {
  const auto own = A.getLocalMatrixHost();
  std::vector<int> aggregates(own.numRows(), -1);
  int count = 0;
  for (int i = 0; i < own.numRows(); ++i) {
    if (aggregates[i] >= 0) continue;
    aggregates[i] = count;
    for (auto p = own.graph.row_map(i); p < own.graph.row_map(i + 1); ++p) {
      const int j = A.getRowMap()->getLocalElement(A.getColMap()->getGlobalElement(own.graph.entries(p)));
      if (j >= 0 && aggregates[j] < 0) aggregates[j] = count;
    }
    ++count;
  }
  const auto unknown = Teuchos::OrdinalTraits<Tpetra::global_size_t>::invalid();
  const Map coarse = Teuchos::rcp(new Matrix::map_type(unknown, static_cast<std::size_t>(count), 0, A.getComm()));
  auto T = Teuchos::rcp(new Matrix(A.getRowMap(), coarse, 1));
  for (int i = 0; i < own.numRows(); ++i) T->insertLocalValues(i, Teuchos::tuple(aggregates[i]), Teuchos::tuple(1.0));
  T->fillComplete(coarse, A.getRowMap());
  return T;
}

/// One step of Jacobi's iteration, I - 2/3 D⁻¹A, on the graph of A.
inline Teuchos::RCP<Matrix> smoother(const Matrix& A) {
  auto S = Teuchos::rcp(new Matrix(A.getCrsGraph()));
  S->fillComplete(A.getDomainMap(), A.getRangeMap());
  const auto from = A.getLocalMatrixHost();
  const auto to = S->getLocalMatrixHost();
  for (int i = 0; i < from.numRows(); ++i) {
    const int column = A.getColMap()->getLocalElement(A.getRowMap()->getGlobalElement(i));
    auto diagonal = from.graph.row_map(i);
    while (from.graph.entries(diagonal) != column) ++diagonal;
    for (auto p = from.graph.row_map(i); p < from.graph.row_map(i + 1); ++p)
      to.values(p) = (p == diagonal ? 1 : 0) - 2 * from.values(p) / (3 * from.values(diagonal));
  }
  return S;
}

struct Level {
  Teuchos::RCP<Matrix> A, T, P, coarse;
  mspgemm::tpetra::Handle smoothing, coarsening;
};

inline std::deque<Level> set_up(Teuchos::RCP<Matrix> A) {
  std::deque<Level> levels;
  while (A->getGlobalNumRows() > 20) {
    Level& level = levels.emplace_back();
    level.A = A;
    level.T = tentative_prolongator(*A);
    level.P = mspgemm::tpetra::spgemm(smoother(*A), level.T);
    A = level.coarse = mspgemm::tpetra::triple_product(mspgemm::transposed(level.P), A, level.P);
  }
  return levels;
}

/// For new values in the finest A. The aggregates and all patterns stay.
inline void set_up_again(std::deque<Level>& levels) {
  for (auto& [A, T, P, coarse, smoothing, coarsening] : levels) {
    mspgemm::tpetra::masked_spgemm_into(smoothing, 1.0, smoother(*A), T, 0.0, P);
    mspgemm::tpetra::triple_product_into(coarsening, 1.0, mspgemm::transposed(P), A, P, 0.0, coarse);
  }
}

}  // namespace multigrid
