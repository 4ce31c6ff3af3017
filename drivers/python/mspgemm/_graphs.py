"""The graph applications. A graph is the pattern of a square sparse array, without its diagonal."""

import numpy as np
import scipy.sparse

from . import _engine
from ._arguments import whole_number
from ._native import core
from ._operands import (
    LARGEST_INT32,
    Array,
    Converter,
    Rows,
    Sparse,
    arrays_from,
    check_sparse,
    csr_array_of,
    pattern_of,
    rows_of,
    stored_rows,
    without_padding,
)
from ._progress import Progress, told_to


def adjacency_of(A: Sparse, threads: int | None, directed: bool = False, weighted: bool = False) -> Rows:
    """It has values only if it is `weighted`."""
    check_sparse("A", A)
    if A.shape[0] != A.shape[1] or A.shape[0] > LARGEST_INT32:
        raise ValueError(f"A has the shape {A.shape}, but a graph needs a square one, of at most 2^31 - 1 rows")
    A = without_padding(A)
    if not weighted:
        return pattern_of(stored_rows("A", A) if A.format == "csc" and not directed else rows_of("A", A, threads))
    if A.dtype.kind == "c":
        raise TypeError("A is complex, but weights must be real")
    if A.format == "coo" and A.nnz != 0:
        # SciPy would add up the repeats.
        indptr, indices, weights, _ = simple_graph(A.row, A.col, A.data, A.shape[0], True, threads)
        return Converter().rows(Rows(A.shape[0], A.shape[0], indptr, indices, weights), False, np.float64)
    rows = rows_of("A", A, threads)
    return Converter().rows(rows, rows.is_narrow(), np.float64)


def simple_graph(
    u: Array, v: Array, weights: Array | None, vertices: int, directed: bool, threads: int | None
) -> list[Array]:
    """The row map, entries, weights and ids. With 0 `vertices`, they are the ids that appear, taken without a sign."""
    ends = np.empty(2 * u.size, np.int64)
    ends[::2], ends[1::2] = u, v
    lengths = np.empty(0) if weights is None else Converter().array(weights, np.float64)
    return arrays_from(lambda control: core.graph_of_edges(control, ends, lengths, vertices, bool(directed)), threads)


def count_triangles(A: Sparse, *, threads: int | None = None) -> int:
    """The number of triangles in the undirected graph that has an edge for each stored entry of A.

    One direction of an edge is enough. Values, repeats and the diagonal do not count, so a stored zero is an edge,
    except in the formats BSR and DIA, which fill their blocks and diagonals with zeros.

    >>> from scipy.sparse import csr_array
    >>> count_triangles(csr_array([[0, 1, 1, 0], [0, 0, 1, 1], [0, 0, 0, 1], [0, 0, 0, 0]]))
    2
    """
    graph = adjacency_of(A, threads)
    return _engine.run(lambda control: core.count_triangles(control, graph), threads)


def triangles_per_vertex(A: Sparse, *, threads: int | None = None) -> Array:
    """For each row of A, the triangles that have a corner there. A is read as by `count_triangles`.

    >>> from scipy.sparse import csr_array
    >>> triangles_per_vertex(csr_array([[0, 1, 1, 0], [0, 0, 1, 1], [0, 0, 0, 1], [0, 0, 0, 0]])).tolist()
    [1, 2, 2, 1]
    """
    graph = adjacency_of(A, threads)
    return arrays_from(lambda control: core.triangles_per_vertex(control, graph), threads)[0]


def edge_support(A: Sparse, *, threads: int | None = None) -> scipy.sparse.csr_array:
    """For each edge, in both directions, the triangles that it is a side of. A is read as by `count_triangles`.

    An edge in no triangle is a stored zero, so the result has the graph's whole pattern.

    >>> from scipy.sparse import csr_array
    >>> edge_support(csr_array([[0, 1, 1, 0], [0, 0, 1, 0], [0, 0, 0, 1], [0, 0, 0, 0]])).data.tolist()
    [1, 1, 1, 1, 1, 1, 0, 0]
    """
    graph = adjacency_of(A, threads)
    indptr, indices, data = arrays_from(lambda control: core.edge_support(control, graph), threads)
    return csr_array_of(indptr, indices, data, graph.rows)


def ktruss(A: Sparse, k: int, *, progress: Progress = None, threads: int | None = None) -> scipy.sparse.csr_array:
    """The largest subgraph in which each edge lies in at least k - 2 triangles. A is read as by `count_triangles`.

    The result is symmetric, has A's shape and type, and holds ones.

    >>> from scipy.sparse import csr_array
    >>> ktruss(csr_array([[0, 1, 1, 0], [0, 0, 1, 0], [0, 0, 0, 1], [0, 0, 0, 0]]), 3).toarray().tolist()
    [[0, 1, 1, 0], [1, 0, 1, 0], [1, 1, 0, 0], [0, 0, 0, 0]]
    """
    k = whole_number("k", k)
    if k < 2:
        raise ValueError(f"k is {k}, but a k-truss needs k of at least 2")
    graph = adjacency_of(A, threads)
    with told_to(progress):
        indptr, indices = arrays_from(lambda control: core.ktruss(control, graph, min(k, LARGEST_INT32)), threads)
    return csr_array_of(indptr, indices, np.ones(indices.size, A.dtype.newbyteorder("=")), graph.rows)


def truss_numbers(A: Sparse, *, progress: Progress = None, threads: int | None = None) -> scipy.sparse.csr_array:
    """For each edge, in both directions, the largest k whose truss has it. That is 2 for an edge in no triangle.

    >>> from scipy.sparse import csr_array
    >>> truss_numbers(csr_array([[0, 1, 1, 0], [0, 0, 1, 0], [0, 0, 0, 1], [0, 0, 0, 0]])).toarray().tolist()
    [[0, 3, 3, 0], [3, 0, 3, 0], [3, 3, 0, 2], [0, 0, 2, 0]]
    """
    graph = adjacency_of(A, threads)
    with told_to(progress):
        indptr, indices, data = arrays_from(lambda control: core.truss_numbers(control, graph), threads)
    return csr_array_of(indptr, indices, data, graph.rows)
