"""Nearest rows, and likely links: products that keep the best of each row."""

from typing import Literal, TypeAlias, get_args

import numpy as np
import scipy.sparse

from ._arguments import check_choice
from ._graphs import ktruss
from ._operands import Array, Sparse, check_sparse, csr_array_of, rows_of, without_padding, without_repeats
from ._products import best_jaccard, masked_spgemm
from ._progress import Progress, told_to
from ._selection import Selection

Measure: TypeAlias = Literal["cosine", "dot", "jaccard"]
LinkMeasure: TypeAlias = Literal["adamic_adar", "common_neighbours", "jaccard", "resource_allocation"]


def _selection(k: int | None, threshold: float | None, measure: str, measures: tuple[str, ...]) -> Selection:
    check_choice("measure", measure, measures)
    if k is None and threshold is None:
        raise ValueError("k may be None only beside a threshold")
    return Selection.of("k", k, threshold, False, np.dtype(np.float64))


def _prepared(name: str, matrix: Sparse, measure: Measure, threads: int | None) -> Sparse:
    """Rows whose products give the measure."""
    if matrix.dtype.kind == "c":
        raise TypeError(f"{name} is complex, and complex numbers have no order, which nearest needs")
    if measure == "dot":
        return matrix.astype(np.int64) if matrix.dtype == bool else without_padding(matrix)
    real = np.float32 if matrix.dtype.kind == "f" and matrix.dtype.itemsize <= 4 else np.float64
    rows = rows_of(name, without_padding(matrix), threads)
    rows = without_repeats(name, rows, bool if matrix.dtype == bool else real, threads)
    assert rows.data is not None
    if measure == "jaccard":
        sets = csr_array_of(rows.indptr.copy(), rows.indices.copy(), rows.data != 0, rows.columns)
        sets.eliminate_zeros()
        return sets
    lengths = np.diff(rows.indptr)
    starts, lengths = rows.indptr[:-1][lengths != 0], lengths[lengths != 0]
    data = rows.data.astype(real)

    def divide_rows(sizes: Array) -> None:
        with np.errstate(invalid="ignore"):
            np.divide(data, np.repeat(np.where(sizes != 0, sizes, 1), lengths), out=data)

    divide_rows(np.maximum.reduceat(np.abs(data), starts))  # So that no square overflows.
    divide_rows(np.sqrt(np.add.reduceat(data * data, starts)))
    return csr_array_of(rows.indptr, rows.indices, data, rows.columns)


def _with_diagonal(name: str, mask: "Sparse | None", size: int, threads: int | None) -> Sparse:
    diagonal = scipy.sparse.csr_array(scipy.sparse.identity(size, bool, "csr"))
    if mask is None:
        return diagonal
    rows = without_repeats(name, rows_of(name, mask, threads), bool, threads)
    return csr_array_of(rows.indptr, rows.indices, np.ones(rows.indices.size, bool), size) + diagonal


def nearest(
    X: Sparse,
    Y: "Sparse | None" = None,
    k: int | None = 10,
    measure: Measure = "cosine",
    threshold: float | None = None,
    exclude: "Sparse | None" = None,
    *,
    progress: Progress = None,
    threads: int | None = None,
) -> scipy.sparse.csr_array:
    """For each row of X, the k rows of Y that are most like it. Entry (i, j) compares ``X[i]`` with ``Y[j]``.

    With no Y, the rows of X are compared with each other, and none with itself. ``cosine`` and ``dot`` take a row as a
    vector, and ``jaccard`` as the set of its nonzero columns. Only rows that share a column are compared, so there may
    be fewer than k. A similarity must be strictly above the threshold, beside which k may be None. Of equal ones the
    lower row wins. The places at which `exclude` stores an entry are left out.

    >>> from scipy.sparse import csr_array
    >>> X = csr_array([[1, 1, 0, 0], [1, 1, 1, 1], [0, 0, 0, 1]])
    >>> nearest(X, k=1, measure="jaccard").toarray().tolist()
    [[0.0, 0.5, 0.0], [0.5, 0.0, 0.0], [0.0, 0.25, 0.0]]
    """
    selection = _selection(k, threshold, measure, get_args(Measure))
    other = X if Y is None else Y
    check_sparse("X", X)
    check_sparse("Y", other)
    if X.shape[1] != other.shape[1]:
        raise ValueError(f"X has {X.shape[1]} columns and Y {other.shape[1]}, so their rows cannot be compared")
    if exclude is not None:
        check_sparse("exclude", exclude)
        if exclude.shape != (X.shape[0], other.shape[0]):
            raise ValueError(f"exclude has the shape {exclude.shape}, but the result {(X.shape[0], other.shape[0])}")
    avoided = _with_diagonal("exclude", exclude, X.shape[0], threads) if Y is None else exclude
    left = _prepared("X", X, measure, threads)
    right = left if other is X else _prepared("Y", other, measure, threads)
    with told_to(progress):
        if measure == "jaccard":
            return best_jaccard(avoided, left, right, selection, threads)
        return masked_spgemm(avoided, left, right.T, complement=True, top=k, threshold=threshold, threads=threads)


def predict_links(
    A: Sparse,
    k: int | None = 10,
    measure: LinkMeasure = "adamic_adar",
    threshold: float | None = None,
    *,
    progress: Progress = None,
    threads: int | None = None,
) -> scipy.sparse.csr_array:
    """For each vertex, the k likeliest new links: to vertices that share a neighbour with it, and are not neighbours.

    A is read as by `count_triangles`. The scores are NetworkX's, in float64. Over the common neighbours of a pair,
    ``common_neighbours`` adds up 1, ``adamic_adar`` 1 / log(degree), and ``resource_allocation`` 1 / degree.
    ``jaccard`` divides their number by that of the neighbours of either. k and threshold are as in `nearest`.

    >>> from scipy.sparse import csr_array
    >>> path = csr_array([[0, 1, 0, 0], [0, 0, 1, 0], [0, 0, 0, 1], [0, 0, 0, 0]])
    >>> predict_links(path, k=1, measure="resource_allocation").toarray().tolist()
    [[0.0, 0.0, 0.5, 0.0], [0.0, 0.0, 0.0, 0.5], [0.5, 0.0, 0.0, 0.0], [0.0, 0.5, 0.0, 0.0]]
    """
    selection = _selection(k, threshold, measure, get_args(LinkMeasure))
    simple = ktruss(A, 2, threads=threads)  # It has every edge, in both directions.
    size = simple.shape[0]
    G = weighted = csr_array_of(simple.indptr, simple.indices, np.ones(simple.nnz), size)
    known = _with_diagonal("A", G, size, threads)
    if measure == "jaccard":
        with told_to(progress):
            return best_jaccard(known, G, G, selection, threads)
    if measure != "common_neighbours":
        # A vertex of degree 1 joins its neighbour only to itself, so any weight will do.
        degrees = np.maximum(np.diff(G.indptr), 2)
        weights = 1 / (np.log(degrees) if measure == "adamic_adar" else degrees)
        weighted = csr_array_of(G.indptr, G.indices, weights[G.indices], size)
    return masked_spgemm(
        known, weighted, G, complement=True, top=k, threshold=threshold, progress=progress, threads=threads
    )
