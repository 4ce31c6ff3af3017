"""Races the products of a multigrid set-up against MKL and PyAMG. "./run perf setup" calls this."""

import statistics
import time
from collections.abc import Callable
from typing import Any

import mkl_sparse as mkl
import mspgemm
import numpy as np
import pyamg
import scipy.sparse as sp
from race_command import chosen, new_parser, print_heading
from setup_inputs import Level, levels

Sides = dict[str, Callable[[], Any]]
# For each ratio: the other sides, ours, and the targets for the mean and for each input.
RATIOS = {
    "first": (["spmm", "sypr"], "first", 2, 1.5),
    "later": (["sp2m"], "later", 3, 2),
    "first in blocks": (["first"], "first in blocks", 1, 1),
    "later in blocks": (["later"], "later in blocks", 1, 1),
    "masked in blocks": (["masked"], "masked in blocks", 1, 1),
    "over PyAMG": (["PyAMG"], "masked in blocks", 3, 3),
}


def into(call: Callable[..., Any], *operands: Any, **options: Any) -> Callable[[], Any]:
    """The last operand is written to, and returned."""

    def run() -> Any:
        call(*operands, **options)
        return operands[-1]

    return run


def ours(level: Level, A: Any, P: Any, suffix: str, threads: int) -> Sides:
    """SciPy's transpose of points is free, so ours is part of the call. That of blocks is a copy, made beforehand."""
    factors = (A, A) if P is None else (P.T, A, P)
    first: Any = mspgemm.spgemm if P is None else mspgemm.triple_product
    later: Any = mspgemm.masked_spgemm_into if P is None else mspgemm.triple_product_into
    sides = {
        "first": lambda: first(*factors, threads=threads),
        "later": into(later, *factors, 0 * first(*factors), handle=mspgemm.Handle(1000), threads=threads),
    }
    if level.unknowns != (1, 1):
        sides["masked"] = into(mspgemm.masked_spgemm_into, A, P, 0 * P, threads=threads)
    return {name + suffix: side for name, side in sides.items()}


def peers(level: Level) -> Sides:
    """MKL is given R, and leaves its rows unsorted."""
    A = mkl.Matrix(level.A)
    if level.P is None:
        square = mkl.sp2m(A, A)
        return {"spmm": lambda: mkl.spmm(A, A), "sp2m": lambda: mkl.sp2m(A, A, square)}
    P, R, upper = mkl.Matrix(level.P), mkl.Matrix(level.P.T.tocsr()), mkl.Matrix(sp.triu(level.A, format="csr"))
    middle = mkl.sp2m(A, P)
    coarse = mkl.sp2m(R, middle)
    return {
        "spmm": lambda: mkl.spmm(R, mkl.spmm(A, P)),
        "sypr": lambda: mkl.sypr(R, upper),
        "sp2m": lambda: mkl.sp2m(R, mkl.sp2m(A, P, middle), coarse),
    }


def by_pyamg(A: Any, P: Any) -> Callable[[], Any]:
    C = P.copy()
    arrays = [array for X in (A, P, C) for array in (X.indptr, X.indices, X.data.ravel())]
    height, width = P.blocksize

    def run() -> Any:
        C.data[:] = 0
        pyamg.amg_core.incomplete_mat_mult_bsr(
            *arrays, P.shape[0] // height, P.shape[1] // width, height, height, width
        )
        return C

    return run


def race(level: Level, threads: int, repeats: int) -> dict[str, float]:
    """The best time of each side, in turns."""
    sides = ours(level, level.A, level.P, "", threads) | peers(level)
    if level.unknowns != (1, 1):
        A, P = level.A.tobsr((level.unknowns[0],) * 2), level.P.tobsr(level.unknowns)
        sides |= ours(level, A, P, " in blocks", threads) | {"PyAMG": by_pyamg(A, P)}
    whole = sides["first"]()
    for name, side in sides.items():
        result = side()
        got = result.to_scipy() if isinstance(result, mkl.Matrix) else result.tocsr()
        expected = sp.triu(whole) if name == "sypr" else sides["masked"]() if name[:4] in ("mask", "PyAM") else whole
        if abs(got - expected).max() > 1e-12 * abs(expected).max():
            raise SystemExit(f"{name} gives other values")
    best = dict.fromkeys(sides, float("inf"))
    for _ in range(repeats):
        for name, side in sides.items():
            time.sleep(0.05)  # The threads of the side before have then gone to sleep.
            start = time.perf_counter()
            result = side()
            best[name] = min(best[name], time.perf_counter() - start)
            del result
    return best


def main() -> None:
    parser = new_parser(__doc__)
    arguments = parser.parse_args()
    inputs = levels(arguments.graphs)
    wanted = chosen(parser, arguments.only, inputs)
    mkl.LIBRARY.MKL_Set_Num_Threads(arguments.threads)
    print_heading(["mkl", "pyamg"], arguments.threads)
    ratios: dict[str, list[float]] = {name: [] for name in RATIOS}
    for name in wanted:
        best = race(inputs[name](), arguments.threads, arguments.repeats)
        print(f"{name}:", ", ".join(f"{side} {1000 * seconds:.1f}" for side, seconds in best.items()))
        own = {
            ratio: min(best.get(other, np.inf) for other in others) / best[side]
            for ratio, (others, side, *_) in RATIOS.items()
            if side in best
        }
        print("  ratios:", ", ".join(f"{ratio} {value:.2f}" for ratio, value in own.items()), flush=True)
        for ratio, value in own.items():
            ratios[ratio].append(value)
    for ratio, (*_, mean, each) in RATIOS.items():
        if values := ratios[ratio]:
            figures = f"geometric mean {statistics.geometric_mean(values):.2f}, least {min(values):.2f}"
            print(f"{ratio}: {figures}; the targets are {mean} and {each}")


if __name__ == "__main__":
    main()
