"""Betweenness, closeness and clustering, by NetworkX's definitions."""

import enum
from collections.abc import Iterable
from typing import Any

import numpy as np
import scipy.sparse

from ._graphs import adjacency_of
from ._native import core
from ._operands import Array, Sparse, arrays_from, csr_array_of
from ._products import masked_spgemm_reduce
from ._progress import Progress, told_to


class Credit(enum.IntEnum):
    """As in the C++ sources."""

    INNER_VERTICES = 0
    ALL_VERTICES = 1
    EDGES = 2
    EDGES_EVENLY = 3


def _vertices(role: str, given: Iterable[int] | None, count: int) -> Array:
    """All of them for None."""
    if given is None:
        return np.arange(count, dtype=np.int32)
    if not isinstance(given, Iterable):
        raise TypeError(
            f"{role}s must be a sequence of row numbers, not {type(given).__name__}; "
            "for a sample of k, pass numpy.random.default_rng().choice(A.shape[0], k, replace=False)"
        )
    listed = np.asarray(given if isinstance(given, np.ndarray) else list(given))
    if listed.ndim != 1 or (listed.size != 0 and listed.dtype.kind not in "iu"):
        raise TypeError(f"{role}s must be a sequence of row numbers")
    outside = listed[(listed < 0) | (listed >= count)]
    if outside.size != 0:
        raise ValueError(f"{role} {outside[0]} is not one of the graph's {count} vertices")
    return np.array(listed, np.int32)


def score_paths(
    A: Sparse,
    credit: Credit,
    sources: Iterable[int] | None,
    targets: Iterable[int] | None,
    *,
    directed: bool,
    weighted: bool,
    normalize: bool = False,
    tolerance: float = 0,
    progress: Progress = None,
    threads: int | None = None,
) -> Any:
    """An array for vertices, and a sparse one for edges."""
    if not 0 <= tolerance < 1:
        raise ValueError(f"the tolerance is {tolerance}, but must be at least 0 and below 1")
    graph = adjacency_of(A, threads, directed, weighted)
    starts = _vertices("source", sources, graph.rows)
    ends = None if targets is None else _vertices("target", targets, graph.rows)
    rules = int(credit), bool(normalize), ends, float(tolerance)
    with told_to(progress):
        arrays = arrays_from(lambda control: core.betweenness(control, graph, bool(directed), starts, rules), threads)
    return arrays[0] if credit < Credit.EDGES else csr_array_of(arrays[0], arrays[1], arrays[2], graph.rows)


def betweenness(
    A: Sparse,
    sources: Iterable[int] | None = None,
    directed: bool = False,
    normalize: bool = False,
    *,
    weighted: bool = False,
    endpoints: bool = False,
    targets: Iterable[int] | None = None,
    tolerance: float = 2e-10,
    progress: Progress = None,
    threads: int | None = None,
) -> Array:
    """Betweenness centrality with paths counted in hops: A's values are ignored, unless `weighted` makes them lengths.

    For each row of A, it is that vertex's share of the shortest paths from `sources` to `targets`, which are by default
    all vertices. If `directed`, ``A[i, j]`` leads from i to j; otherwise it leads both ways, and the scores are halved,
    since a path is met from both ends. With `endpoints`, a path counts for its two ends too. `normalize` divides each
    score by the number of pairs that could have added to it.

    A length must be finite and above zero, and of an edge that is stored twice the shorter counts. Two paths are
    equally short if their lengths differ by at most the share `tolerance`; whole numbers are compared exactly.

    `progress` is a function that is told the share of the work that is done, or True for a bar.

    >>> from scipy.sparse import csr_array
    >>> path = csr_array([[0, 1, 0, 0], [0, 0, 1, 0], [0, 0, 0, 1], [0, 0, 0, 0]])
    >>> betweenness(path).tolist()
    [0.0, 2.0, 2.0, 0.0]
    >>> betweenness(path, sources=[0], directed=True).tolist()
    [0.0, 2.0, 1.0, 0.0]
    >>> betweenness(csr_array([[0, 1, 5], [0, 0, 1], [0, 0, 0]]), weighted=True).tolist()
    [0.0, 1.0, 0.0]
    """
    credit = Credit.ALL_VERTICES if endpoints else Credit.INNER_VERTICES
    scores: Array = score_paths(
        A,
        credit,
        sources,
        targets,
        directed=directed,
        weighted=weighted,
        normalize=normalize,
        tolerance=tolerance,
        progress=progress,
        threads=threads,
    )
    return scores


def edge_betweenness(
    A: Sparse,
    sources: Iterable[int] | None = None,
    directed: bool = False,
    weighted: bool = False,
    normalize: bool = False,
    *,
    targets: Iterable[int] | None = None,
    tolerance: float = 2e-10,
    progress: Progress = None,
    threads: int | None = None,
) -> scipy.sparse.csr_array:
    """The same as `betweenness`, for each edge. The result has the graph's pattern, and is symmetric unless `directed`.

    >>> from scipy.sparse import csr_array
    >>> edge_betweenness(csr_array([[0, 1, 0], [0, 0, 1], [0, 0, 0]])).toarray().tolist()
    [[0.0, 2.0, 0.0], [2.0, 0.0, 2.0], [0.0, 2.0, 0.0]]
    """
    return score_paths(
        A,
        Credit.EDGES,
        sources,
        targets,
        directed=directed,
        weighted=weighted,
        normalize=normalize,
        tolerance=tolerance,
        progress=progress,
        threads=threads,
    )


def closeness(
    A: Sparse,
    directed: bool = False,
    weighted: bool = False,
    *,
    scale_by_reach: bool = True,
    progress: Progress = None,
    threads: int | None = None,
) -> Array:
    """For each vertex, the reciprocal of its mean distance from those that reach it. A is read as by `betweenness`.

    `scale_by_reach` multiplies that by their share of the other vertices, lest a small component come first.

    >>> from scipy.sparse import csr_array
    >>> closeness(csr_array([[0, 1, 0], [0, 0, 1], [0, 0, 0]])).round(2).tolist()
    [0.67, 1.0, 0.67]
    """
    graph, flags = adjacency_of(A, threads, directed, weighted), (bool(directed), bool(scale_by_reach))
    with told_to(progress):
        return arrays_from(lambda control: core.closeness(control, graph, *flags), threads)[0]


def harmonic(
    A: Sparse,
    directed: bool = False,
    weighted: bool = False,
    *,
    sources: Iterable[int] | None = None,
    progress: Progress = None,
    threads: int | None = None,
) -> Array:
    """For each vertex, the sum of 1 / distance from the `sources`, or from all others. A is read as by `betweenness`.

    >>> from scipy.sparse import csr_array
    >>> harmonic(csr_array([[0, 1, 0], [0, 0, 1], [0, 0, 0]]), directed=True).tolist()
    [0.0, 1.0, 1.5]
    """
    graph = adjacency_of(A, threads, directed, weighted)
    starts = _vertices("source", sources, graph.rows)
    with told_to(progress):
        return arrays_from(lambda control: core.harmonic(control, graph, bool(directed), starts), threads)[0]


def closed_walks(W: Sparse, threads: int | None = None) -> Array:
    """The diagonal of W³, for a symmetric W."""
    walks: Array = masked_spgemm_reduce(W, W, W, "plus_times", axis=1, weighted=True, threads=threads)
    return walks


def clustering(A: Sparse, weighted: bool = False, *, threads: int | None = None) -> Array:
    """For each vertex of an undirected graph, the share of the pairs of its neighbours that have an edge.

    If `weighted`, a triangle counts as the geometric mean of its three weights, over the graph's largest. A is read as
    by `betweenness`.

    >>> from scipy.sparse import csr_array
    >>> clustering(csr_array([[0, 1, 1, 0], [0, 0, 1, 0], [0, 0, 0, 1], [0, 0, 0, 0]])).round(2).tolist()
    [1.0, 1.0, 0.33, 0.0]
    """
    graph = adjacency_of(A, threads, weighted=weighted)
    if weighted:
        indptr, indices, roots, _ = arrays_from(lambda control: core.weighted_graph(control, graph), threads)
        np.cbrt(roots, out=roots)
        roots /= roots.max(initial=0)
        walks = closed_walks(csr_array_of(indptr, indices, roots, graph.rows), threads)
    else:
        triangles, indptr = arrays_from(lambda control: core.triangles_per_vertex(control, graph), threads)
        walks = 2 * triangles
    degrees = np.diff(indptr).astype(np.float64)
    return np.asarray(walks / np.maximum(degrees * (degrees - 1), 1))
