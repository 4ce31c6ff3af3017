"""The masked products."""

from typing import Any, get_args

import numpy as np
import scipy.sparse

from ._arguments import whole_number
from ._call import Product, Semiring, compiled_type
from ._native import core
from ._operands import Sparse, check_shapes, have_fitting_blocks, without_padding
from ._selection import Selection


def _result_type(semiring: Semiring, A: Sparse, B: Sparse) -> np.dtype[Any]:
    if semiring not in get_args(Semiring):
        raise ValueError(f"the semiring is {semiring!r}, but must be one of {', '.join(get_args(Semiring))}")
    if semiring in ("plus_pair", "or_and"):
        return np.dtype(np.int64 if semiring == "plus_pair" else bool)
    read = [A] if semiring == "plus_first" else [B] if semiring == "plus_second" else [A, B]
    dtype = compiled_type(np.result_type(*(matrix.dtype for matrix in read)))
    if dtype.kind == "c" and semiring in ("min_plus", "max_times"):
        raise TypeError(f"complex numbers have no order, which {semiring} needs")
    return np.dtype(np.int64) if dtype.kind == "b" and semiring != "plus_times" else dtype


def _factors(semiring: Semiring, A: Sparse, B: Sparse) -> tuple[Sparse, Sparse]:
    """A term with a factor of zero changes no value under two of the semirings, so those may keep a block's padding."""
    if semiring in ("plus_times", "or_and"):
        return A, B
    left = without_padding(A)
    return left, left if B is A else without_padding(B)


def masked_spgemm(
    M: "Sparse | None",
    A: Sparse,
    B: Sparse,
    semiring: Semiring = "plus_times",
    complement: bool = False,
    *,
    top: int | None = None,
    threshold: float | None = None,
    smallest: bool = False,
    threads: int | None = None,
) -> scipy.sparse.csr_array:
    """The entries of ``A @ B`` at the places where M stores one, or with ``complement`` at all other places.

    Only M's pattern counts, so a stored zero allows its place too, and a block of a BSR array all of its places. The
    result has an entry wherever the mask allows it and some k has both ``A[i, k]`` and ``B[k, j]`` stored, even if the
    sum is zero. Its rows are sorted. An M of None allows every place.

    ``semiring`` names the sum and the product: ``plus_pair`` counts the terms, ``plus_first`` and ``plus_second`` add
    up one operand's values, and ``min_plus``, ``max_times`` and ``or_and`` are as they are called.

    With ``top`` or ``threshold``, each row keeps only its ``top`` largest entries that are strictly above the
    threshold, and the others are never stored. Of equal values the lower column wins, and NaN is never kept.
    ``smallest`` keeps the smallest instead, and those strictly below the threshold.

    >>> from scipy.sparse import csr_array, identity
    >>> A = csr_array([[1.0, 2.0], [3.0, 4.0]])
    >>> masked_spgemm(identity(2), A, A).toarray().tolist()
    [[7.0, 0.0], [0.0, 22.0]]
    >>> masked_spgemm(identity(2), A, A.T, "min_plus", complement=True).toarray().tolist()
    [[0.0, 4.0], [4.0, 0.0]]
    >>> masked_spgemm(None, A, A, top=1).toarray().tolist()
    [[0.0, 10.0], [0.0, 22.0]]
    """
    check_shapes({"A": A, "B": B}, "M", M)
    dtype = _result_type(semiring, A, B)
    selection = None
    if top is not None or threshold is not None:
        selection = Selection.of("top", top, threshold, smallest, dtype)
    elif smallest:
        raise ValueError("smallest needs top or threshold")
    if semiring == "plus_times" and selection is None and dtype.kind != "b" and have_fitting_blocks([A, B], M):
        return Product.of_blocks(M, [A, B], complement, threads).blocks(core.Goal.MATRIX, dtype).tocsr()
    return Product.of(M, *_factors(semiring, A, B), complement, threads).matrix(semiring, dtype, selection)


def best_jaccard(
    avoided: "Sparse | None", X: Sparse, Y: Sparse, selection: Selection, threads: int | None
) -> scipy.sparse.csr_array:
    """For each row of X, the rows of Y whose columns are most alike. Both must be CSR, without repeats."""
    rows, columns = (np.diff(matrix.indptr).astype(np.float64) for matrix in (X, Y))
    product = Product.of(avoided, X, Y.T, True, threads)
    scored = selection._replace(row_sizes=rows, column_sizes=columns)
    return product.matrix("plus_pair", np.dtype(np.int64), scored)


def masked_spgemm_reduce(
    M: "Sparse | None",
    A: Sparse,
    B: Sparse,
    semiring: Semiring = "plus_pair",
    axis: int | None = None,
    complement: bool = False,
    *,
    threads: int | None = None,
) -> Any:
    """The semiring's sum of the entries of ``masked_spgemm(M, A, B)``, which is never built.

    With ``axis=1`` it is an array with the sum of each row, and with ``axis=0`` of each column. A sum of no entries
    is 0, or for ``min_plus`` and ``max_times`` the highest and the lowest value. By default it counts the terms.

    >>> from scipy.sparse import csr_array
    >>> A = csr_array([[1.0, 2.0], [0.0, 4.0]])
    >>> masked_spgemm_reduce(A, A, A)
    4
    >>> masked_spgemm_reduce(A, A, A, "plus_times", axis=1).tolist()
    [11.0, 16.0]
    """
    check_shapes({"A": A, "B": B}, "M", M)
    dtype = _result_type(semiring, A, B)
    if axis is not None and not -2 <= whole_number("axis", axis) <= 1:
        raise ValueError(f"axis is {axis}, but must be None, 0 or 1")
    goal = core.Goal.SUM if axis is None else core.Goal.ROW_SUMS if axis % 2 == 1 else core.Goal.COLUMN_SUMS
    (sums,) = Product.of(M, *_factors(semiring, A, B), complement, threads).over(goal, semiring, dtype)
    return sums.item() if axis is None else sums
