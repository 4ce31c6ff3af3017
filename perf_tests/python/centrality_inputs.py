"""The graphs of the race for centrality, as symmetric arrays whose values are lengths."""

import functools
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np
import scipy.io
import scipy.sparse as sp
from best_inputs import graph_of, wide_graph
from scipy.sparse.csgraph import minimum_spanning_tree
from scipy.spatial import Delaunay

Inputs = dict[str, Callable[[], sp.csr_matrix]]


def symmetric(u: Any, v: Any, lengths: Any) -> sp.csr_matrix:
    size = max(u.max(), v.max()) + 1
    upper = sp.csr_matrix((lengths, (u.astype(np.int32), v.astype(np.int32))), shape=(size, size))
    return upper + upper.T


def with_random_lengths(G: Any, whole: bool = False) -> sp.csr_matrix:
    u, v = sp.triu((G != 0) + (G != 0).T, 1).nonzero()
    random = np.random.default_rng(u.size)
    return symmetric(u, v, random.integers(1, 100, u.size).astype(float) if whole else 1 - random.random(u.size))


def delaunay(vertices: int, dimensions: int) -> sp.csr_matrix:
    points = np.random.default_rng(vertices).random((vertices, dimensions))
    starts, v = Delaunay(points).vertex_neighbor_vertices
    u = np.repeat(np.arange(vertices), np.diff(starts))
    u, v = u[u < v], v[u < v]
    # igraph's rule for ties is ours only where lengths are far above 1.
    return symmetric(u, v, 1e6 * np.linalg.norm(points[u] - points[v], axis=1))


def roads(vertices: int) -> sp.csr_matrix:
    """A spanning tree of a triangulation, and a sixth of its other edges."""
    mesh = sp.triu(delaunay(vertices, 2)).tocsr()
    others = mesh.copy()
    others.data *= np.random.default_rng(1).random(others.nnz) < 1 / 6
    kept = minimum_spanning_tree(mesh).maximum(others).tocoo()
    is_edge = kept.data != 0
    return symmetric(kept.row[is_edge], kept.col[is_edge], kept.data[is_edge])


def grid(side: int) -> sp.csr_matrix:
    line = sp.diags([1.0, 1.0], [-1, 1], shape=(side, side))
    return with_random_lengths(sp.kronsum(line, line), whole=True)


def from_file(file: Path) -> sp.csr_matrix:
    if file.suffix != ".mtx":
        return with_random_lengths(graph_of(*np.loadtxt(file, np.int64, usecols=(0, 1), unpack=True)))
    matrix = sp.coo_matrix(scipy.io.mmread(file))
    matrix.data[:] = 1
    return with_random_lengths(matrix.tocsr())


def _of_files(graphs: Path | None, files: dict[str, str]) -> Inputs:
    if graphs is None:
        return {}
    return {
        name: functools.partial(from_file, graphs / file) for name, file in files.items() if (graphs / file).exists()
    }


def social_graphs(graphs: Path | None) -> Inputs:
    """Those whose names end in a star were left out of all tuning."""
    files = {
        "wiki-Vote": "wiki-Vote.txt",
        "HepPh*": "ca-HepPh.txt.gz",
        "caida*": "as-caida20071105.txt",
        "Enron": "email-Enron.txt.gz",
    }
    return {"social": lambda: with_random_lengths(wide_graph(10000)), **_of_files(graphs, files)}


def roads_and_meshes(graphs: Path | None) -> Inputs:
    made: Inputs = {
        "roads": lambda: roads(12000),
        "grid": lambda: grid(100),
        "triangles*": lambda: delaunay(10000, 2),
        "tetrahedra": lambda: delaunay(6000, 3),
    }
    return {**made, **_of_files(graphs, {"bcsstk33*": "bcsstk33.mtx", "luxembourg": "luxembourg.mtx"})}
