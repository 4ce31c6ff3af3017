"""Inputs for the race of multigrid set-ups: an operator A and its prolongator P, or a graph to square."""

import functools
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
import pyamg
import scipy.sparse as sp
import scipy.spatial

RANDOM = np.random.default_rng(1)


@dataclass
class Level:
    A: Any
    # Without one, the job is A @ A.
    P: Any = None
    # The unknowns at a fine node and at a coarse one.
    unknowns: tuple[int, int] = (1, 1)


def on_pattern(pattern: Any) -> sp.csr_array:
    """With sorted rows, 32-bit indices and random values."""
    rows = sp.csr_array(pattern)
    rows.sum_duplicates()
    arrays = RANDOM.uniform(0.5, 1, rows.nnz), rows.indices.astype(np.int32), rows.indptr.astype(np.int32)
    return sp.csr_array(arrays, shape=rows.shape)


def symmetric(pattern: Any) -> sp.csr_array:
    A = on_pattern(pattern)
    A.data += A.T.tocsr().data
    return A


def grid(width: int, axes: int, is_full: bool) -> Any:
    """The stencil has a node's neighbours along the axes, or if it `is_full` the diagonal ones too."""
    line = sp.diags([1.0, 1.0, 1.0], [-1, 0, 1], (width, width), "csr")
    join = sp.kron if is_full else sp.kronsum
    return functools.reduce(lambda x, y: join(x, y, "csr"), [line] * axes)


def boxes(width: int, axes: int) -> Any:
    """Aggregates of three nodes along each axis."""
    line = sp.csr_array((np.ones(width), (np.arange(width), np.arange(width) // 3)))
    return functools.reduce(lambda x, y: sp.kron(x, y, "csr"), [line] * axes)


def mesh(points: int, axes: int) -> Any:
    """Delaunay's mesh of random points, which are numbered cell by cell."""
    places = np.random.default_rng(2).random((points, axes))
    places = places[np.lexsort((places * (points / 8) ** (1 / axes)).astype(int).T)]
    starts, neighbours = scipy.spatial.Delaunay(places).vertex_neighbor_vertices
    return sp.csr_array((np.ones(neighbours.size), neighbours, starts), shape=(points, points)) + sp.identity(points)


def smoothed(nodes: Any, aggregates: Any = None, unknowns: tuple[int, int] = (1, 1)) -> Level:
    """P has the pattern that one step of Jacobi gives the aggregates, which by default are PyAMG's."""
    nodes = on_pattern(nodes)
    if aggregates is None:
        aggregates, _ = pyamg.aggregation.standard_aggregation(nodes)
    fine, coarse = unknowns
    A, P = sp.kron(nodes, np.ones((fine, fine))), sp.kron(nodes @ aggregates, np.ones((fine, coarse)))
    return Level(symmetric(A), on_pattern(P), unknowns)


def on_grid(width: int, axes: int, is_full: bool, unknowns: tuple[int, int] = (1, 1)) -> Level:
    return smoothed(grid(width, axes, is_full), boxes(width, axes), unknowns)


def second_level(first: Level) -> Level:
    return smoothed(first.P.T @ first.A @ first.P)


def classical(width: int) -> Level:
    solver = pyamg.ruge_stuben_solver(pyamg.gallery.poisson((width,) * 3, format="csr"), max_levels=2)
    return Level(symmetric(solver.levels[0].A), on_pattern(solver.levels[0].P))


def social(file: Path) -> Level:
    ids, ends = np.unique(np.loadtxt(file, np.int64, usecols=(0, 1)), return_inverse=True)
    edges = sp.coo_array((np.ones(ends.size // 2), tuple(ends.reshape(-1, 2).T)), shape=(ids.size, ids.size))
    return Level(on_pattern(edges + edges.T))


def levels(graphs: Path | None) -> dict[str, Callable[[], Level]]:
    """Those whose names end in a star were left out of all tuning."""
    made: dict[str, Callable[[], Level]] = {
        "7-points": lambda: on_grid(100, 3, False),
        "27-points": lambda: on_grid(70, 3, True),
        "elasticity": lambda: on_grid(32, 3, True, (3, 3)),
        "elasticity-6-modes": lambda: on_grid(32, 3, True, (3, 6)),
        "tetrahedra": lambda: smoothed(mesh(200000, 3)),
        "triangles*": lambda: smoothed(mesh(600000, 2)),
        "plane-elasticity*": lambda: on_grid(400, 2, True, (2, 3)),
        "second-level*": lambda: second_level(on_grid(130, 3, False)),
        "classical": lambda: classical(70),
    }
    for name, file in ("Enron", "email-Enron.txt.gz"), ("HepPh*", "ca-HepPh.txt.gz"):
        if graphs is not None and (graphs / file).exists():
            made[name] = functools.partial(social, graphs / file)
    return made
