// Builds a multigrid hierarchy, and sets it up again as the coefficients change.

#include "smoothed_aggregation.hpp"

#include <Tpetra_Core.hpp>
#include <cstdio>

int main(int argc, char** argv) {
  const Tpetra::ScopeGuard guard(&argc, &argv);
  const auto comm = Tpetra::getDefaultComm();
  const multigrid::Global side = 60;
  const auto A =
      Teuchos::rcp(new multigrid::Matrix(Teuchos::rcp(new multigrid::Matrix::map_type(side * side, 0, comm)), 5));
  multigrid::set_diffusion(*A, side, 1);
  auto levels = multigrid::set_up(A);
  for (const double along : {2, 4}) {
    multigrid::set_diffusion(*A, side, along);
    multigrid::set_up_again(levels);
    for (const multigrid::Level& level : levels) {
      const double norm = level.coarse->getFrobeniusNorm();
      if (comm->getRank() == 0)
        std::printf("%zu rows to %zu, of norm %.2f\n", level.A->getGlobalNumRows(), level.coarse->getGlobalNumRows(),
                    norm);
    }
  }
}
