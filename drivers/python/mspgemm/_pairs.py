"""Scores at a list of places."""

from collections.abc import Callable
from typing import Any, get_args

import numpy as np
from numpy.typing import ArrayLike

from . import _dense, _engine, _threads
from ._arguments import check_choice
from ._call import Product, compiled_type
from ._dense import Matrix, Pairs, is_dense
from ._graphs import adjacency_of
from ._native import core
from ._operands import (
    LARGEST_INT32,
    Array,
    Converter,
    Rows,
    Sparse,
    arrays_from,
    check_shapes,
    stored_rows,
    with_plain_types,
)
from ._similarity import LinkMeasure

# So few are scored on the calling thread, since waking ours would take longer than they do.
_FEW = 256


def _indices(name: str, given: ArrayLike) -> Array:
    array = np.asarray(given)
    if array.ndim != 1 or (array.size != 0 and array.dtype.kind not in "iu"):
        raise TypeError(f"{name} must be a sequence of integers, not {array.dtype} of the shape {array.shape}")
    if array.dtype.kind == "u" and array.itemsize == 8 and array.max(initial=0) >= 2**63:
        raise ValueError(f"pair {array.argmax()} has {array.max()} in {name}, which is out of range")
    return np.require(array, np.int32 if array.dtype == np.int32 else np.int64, ["C", "A"])


def _checked_pairs(lists: dict[str, ArrayLike], shape: tuple[int, int], matrix: str) -> Pairs:
    pairs = Pairs(*(_indices(name, given) for name, given in lists.items()))
    core.check_pairs(pairs, *shape, matrix)
    return pairs


def _serially(pairs: Pairs, work: Callable[[], list[Array]], threads: int | None) -> list[Array]:
    if threads is not None:
        _threads.for_call(threads)
    arrays = work() if pairs.rows.size <= _FEW else _engine.run(lambda _: work(), threads)
    return with_plain_types(arrays)


def _from_own_rows(pairs: Pairs, A: Matrix, B: Matrix, dtype: np.dtype[Any], threads: int | None) -> Array | None:
    """None unless the pairs are few beside the operands, which are then neither checked nor converted as a whole."""
    formats = tuple(getattr(matrix, "format", "dense") for matrix in (A, B))
    if formats in (("dense", "csc"), ("csc", "csc")):
        # (A·B)ᵀ is Bᵀ·Aᵀ, and the columns of a matrix are the rows of its transpose.
        pairs, a, other = Pairs(pairs.columns, pairs.rows), stored_rows("B", B), A.T
    elif formats in (("csr", "csr"), ("csr", "csc"), ("csr", "dense")):
        a, other = stored_rows("A", A), B
    else:
        return None
    b = None if is_dense(other) else stored_rows("B", other)
    is_narrow, converter = a.is_narrow() and (b or a).is_narrow(), Converter()
    patterns = converter.rows(a, is_narrow), b and converter.rows(b, is_narrow)
    is_transposed = getattr(other, "format", None) == "csc"
    terms = _serially(pairs, lambda: core.list_terms(*patterns, is_transposed, pairs), threads)
    if not terms:
        return None
    starts, in_a, in_b = terms
    assert a.data is not None
    lengths = starts[1:] - starts[:-1]
    right = other[in_b, pairs.columns.repeat(lengths)] if b is None or b.data is None else b.data[in_b]
    sums, has_terms = np.zeros(lengths.size, dtype), lengths != 0
    with np.errstate(all="ignore"):
        sums[has_terms] = np.add.reduceat(
            np.multiply(a.data[in_a], right, dtype=dtype), starts[:-1][has_terms], dtype=dtype
        )
    return sums


def _from_masked_product(pairs: Pairs, A: Sparse, B: Sparse, dtype: np.dtype[Any], threads: int | None) -> Array:
    product = Product.of(None, A, B, False, threads)
    shape = A.shape[0], B.shape[1]
    is_narrow = product.a.is_narrow() and product.b.is_narrow() and pairs.rows.size <= LARGEST_INT32
    indptr, indices, positions = arrays_from(
        lambda control: core.group_pairs(control, pairs, *shape, is_narrow), threads
    )
    values = np.empty(indices.size, dtype)
    product.mask, product.complement = Rows(*shape, indptr, indices, values), False
    product.call(core.Goal.INTO, "plus_times", np.array([1, 0], dtype), product.a, product.b)
    return values.take(positions[: pairs.rows.size])


def product_at(rows: ArrayLike, columns: ArrayLike, A: Matrix, B: Matrix, *, threads: int | None = None) -> Array:
    """``(A @ B)[rows, columns]``, without the rest of the product: one value for each pair, in the order given.

    Each of A and B is sparse or dense. Pairs may repeat, and a place with no term gives 0. A few pairs cost what their
    rows do. That is least if a sparse A is CSR and a sparse B is CSC, such as the ``.T`` of a CSR array.

    >>> from scipy.sparse import csr_array
    >>> A = csr_array([[1.0, 2.0], [0.0, 4.0]])
    >>> product_at([0, 1, 0], [1, 0, 1], A, A).tolist()
    [10.0, 0.0, 10.0]
    """
    A, B = _dense.as_matrix("A", A), _dense.as_matrix("B", B)
    check_shapes({"A": A, "B": B}, takes_dense=True)
    dtype = compiled_type(np.result_type(A.dtype, B.dtype))
    pairs = _checked_pairs({"rows": rows, "columns": columns}, (A.shape[0], B.shape[1]), "A @ B")
    if (sums := _from_own_rows(pairs, A, B, dtype, threads)) is not None:
        return sums
    # Of a dense operand that would be converted, only the pairs' lines are.
    count, is_direct = pairs.rows.size, _dense.takes(A, B, dtype)
    if is_dense(A) and count < A.shape[0] and (A.dtype != dtype or not is_direct):
        A, pairs = A[pairs.rows], pairs._replace(rows=np.arange(count))
    if is_dense(B) and count < B.shape[1] and (B.dtype != dtype or not is_direct):
        B, pairs = B[:, pairs.columns], pairs._replace(columns=np.arange(count))
    if is_direct:
        return _dense.DenseProduct(A, B, dtype, threads).at(pairs)
    return _from_masked_product(pairs, _dense.as_sparse(A), _dense.as_sparse(B), dtype, threads)


def link_scores(
    A: Sparse,
    u: ArrayLike,
    v: ArrayLike,
    measure: LinkMeasure = "jaccard",
    *,
    assume_symmetric: bool = False,
    threads: int | None = None,
) -> Array:
    """How alike the vertices ``u[n]`` and ``v[n]`` are, by the neighbours that they share, for each n.

    A is read as by `count_triangles`, and the measures are those of `predict_links`. Pairs may repeat, or be edges.

    Since one direction of an edge is enough, even a few pairs take a pass over A's indices. ``assume_symmetric``
    promises that both directions are stored, and a few pairs then cost only what their rows do.

    >>> from scipy.sparse import csr_array
    >>> path = csr_array([[0, 1, 0, 0], [0, 0, 1, 0], [0, 0, 0, 1], [0, 0, 0, 0]])
    >>> link_scores(path, [0, 0, 3], [2, 3, 1]).tolist()
    [0.5, 0.0, 0.5]
    """
    measures = get_args(LinkMeasure)
    check_choice("measure", measure, measures)
    graph, number = adjacency_of(A, threads), measures.index(measure)
    pairs = _checked_pairs({"u": u, "v": v}, A.shape, "A")
    scores = _serially(pairs, lambda: core.score_few_pairs(graph, bool(assume_symmetric), pairs, number), threads)
    return (scores or arrays_from(lambda control: core.score_pairs(control, graph, pairs, number), threads))[0]
