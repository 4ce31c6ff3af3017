"""Builds a PyAMG hierarchy for elasticity, changes the material, and sets up again on the same patterns."""

from typing import Any

import mspgemm
import numpy as np
import pyamg
import scipy.sparse as sp


def smoother(A: Any) -> Any:
    """One step of Jacobi's iteration, I - ω D⁻¹ A, in the blocks of A. The row sums bound the spectrum."""
    S = pyamg.util.utils.scale_rows(A, -4 / 3 / abs(A).sum(axis=1))
    rows = np.repeat(np.arange(S.indptr.size - 1), np.diff(S.indptr))
    S.data[rows == S.indices] += np.eye(S.blocksize[0])
    return S


class Level:
    """An operator, and the prolongator and the coarse operator that follow from it."""

    def __init__(self, A: Any, modes: Any) -> None:
        aggregates, _ = pyamg.aggregation.standard_aggregation(pyamg.strength.symmetric_strength_of_connection(A))
        self.A = A
        self.T, self.coarse_modes = pyamg.aggregation.fit_candidates(aggregates, modes)
        self.P = mspgemm.spgemm(smoother(A), self.T)
        self.coarse = mspgemm.triple_product(self.P.T, A, self.P)
        self.smoothing, self.coarsening = mspgemm.Handle(), mspgemm.Handle()

    def set_up_again(self) -> None:
        mspgemm.masked_spgemm_into(smoother(self.A), self.T, self.P, handle=self.smoothing)
        mspgemm.triple_product_into(self.P.T, self.A, self.P, self.coarse, handle=self.coarsening)


def set_up(A: Any, modes: Any) -> list[Level]:
    levels = [Level(A, modes)]
    while levels[-1].coarse.shape[0] > 30:
        levels.append(Level(levels[-1].coarse, levels[-1].coarse_modes))
    return levels


def iterations(operators: list[Any], prolongators: list[Any]) -> int:
    """Those of conjugate gradients, with a V-cycle of PyAMG's on these matrices."""
    levels = [pyamg.MultilevelSolver.Level() for _ in operators]
    for level, A in zip(levels, operators, strict=True):
        level.A = A.copy()
    for level, P in zip(levels, prolongators, strict=False):
        level.P = P
    solver = pyamg.MultilevelSolver(levels)
    sweeps = "block_gauss_seidel", {"sweep": "symmetric"}
    pyamg.relaxation.smoothing.change_smoothers(solver, sweeps, sweeps)
    residuals: list[float] = []
    solver.solve(np.ones(operators[0].shape[0]), tol=1e-8, accel="cg", residuals=residuals)
    return len(residuals) - 1


def plate(poisson_ratio: float) -> tuple[Any, Any]:
    A, modes = pyamg.gallery.linear_elasticity((60, 60), nu=poisson_ratio, format="bsr")
    return sp.bsr_array(A), modes


def main() -> None:
    A, modes = plate(0.2)
    levels = set_up(A, modes)
    for poisson_ratio in 0.3, 0.4:
        A.data[:] = plate(poisson_ratio)[0].data
        for level in levels:
            level.set_up_again()
        count = iterations([A, *(level.coarse for level in levels)], [level.P for level in levels])
        print(f"Poisson's ratio {poisson_ratio}: {len(levels) + 1} levels, {count} iterations")


if __name__ == "__main__":
    main()
