"""The masked products."""

from typing import Any, get_args

import numpy as np
import scipy.sparse

from . import _dense
from ._arguments import check_choice, whole_number
from ._call import Product, Semiring, compiled_type
from ._dense import Matrix
from ._native import core
from ._operands import Rows, Sparse, check_shapes, have_fitting_blocks, rows_of, without_padding, without_repeats
from ._progress import Progress, told_to
from ._selection import Selection


def _result_type(semiring: Semiring, A: Matrix, B: Matrix, weights: "Sparse | None") -> np.dtype[Any]:
    check_choice("semiring", semiring, get_args(Semiring))
    if semiring == "or_and":
        return np.dtype(bool)
    read = {"plus_pair": [], "plus_first": [A], "plus_second": [B]}.get(semiring, [A, B])
    dtype = compiled_type(np.result_type(bool, *(matrix.dtype for matrix in [*read, weights] if matrix is not None)))
    if dtype.kind == "c" and semiring in ("min_plus", "max_times"):
        raise TypeError(f"complex numbers have no order, which {semiring} needs")
    return np.dtype(np.int64) if dtype.kind == "b" and semiring != "plus_times" else dtype


class _Operands:
    """The checked arguments of a masked product."""

    def __init__(
        self,
        M: "Sparse | None",
        A: Matrix,
        B: Matrix,
        semiring: Semiring,
        complement: bool,
        weighted: bool,
        threads: int | None,
    ) -> None:
        self.M, self.A, self.B = M, _dense.as_matrix("A", A), _dense.as_matrix("B", B)
        self.semiring, self.complement, self.threads = semiring, bool(complement), threads
        check_shapes({"A": self.A, "B": self.B}, "M", M, takes_dense=True)
        if weighted and (M is None or complement):
            raise ValueError("weighted needs the values of M, which neither None nor a complement has")
        self.weights = M if weighted else None
        self.dtype = _result_type(semiring, self.A, self.B, self.weights)
        self.is_dense = semiring == "plus_times" and _dense.takes(self.A, self.B, self.dtype)

    def _merged_weights(self, mask: Rows) -> Rows:
        """The compiled code adds repeated weights in the result's type, which for bools is not their sum."""
        assert mask.data is not None
        own = mask.data.dtype
        return (
            without_repeats("M", mask, own.newbyteorder("="), self.threads)
            if "b" in (own.kind, self.dtype.kind)
            else mask
        )

    def dense_product(self) -> scipy.sparse.csr_array:
        mask = None if self.M is None else rows_of("M", self.M, self.threads)
        if mask is not None:
            mask = mask._replace(data=None) if self.weights is None else self._merged_weights(mask)
        return _dense.DenseProduct(self.A, self.B, self.dtype, self.threads).matrix(mask, self.complement)

    def product(self) -> Product:
        def prepared(matrix: Matrix) -> Sparse:
            # A factor of zero changes no value under two of the semirings, so those may keep a block's padding.
            sparse = _dense.as_sparse(matrix)
            return sparse if self.semiring in ("plus_times", "or_and") else without_padding(sparse)

        A = prepared(self.A)
        product = Product.of(self.M, A, A if self.B is self.A else prepared(self.B), self.complement, self.threads)
        if self.weights is not None:
            product.mask, product.is_weighted = self._merged_weights(product.mask), True
        return product


def _sums(C: scipy.sparse.csr_array, goal: core.Goal) -> Any:
    if goal is core.Goal.SUM:
        return C.data.sum().item()
    return np.asarray(C.sum(axis=1 if goal is core.Goal.ROW_SUMS else 0), C.dtype).reshape(-1)


def masked_spgemm(
    M: "Sparse | None",
    A: Matrix,
    B: Matrix,
    semiring: Semiring = "plus_times",
    complement: bool = False,
    *,
    weighted: bool = False,
    top: int | None = None,
    threshold: float | None = None,
    smallest: bool = False,
    progress: Progress = None,
    threads: int | None = None,
) -> scipy.sparse.csr_array:
    """The entries of ``A @ B`` at the places where M stores one, or with ``complement`` at all other places.

    Only M's pattern counts, so a stored zero allows its place too, and a block of a BSR array all of its places. With
    ``weighted``, its values also multiply the result. An M of None allows every place.

    A, B or both may be dense arrays, which store all of their items. The result has an entry wherever the mask allows
    it and some k has both ``A[i, k]`` and ``B[k, j]`` stored, even if the sum is zero. Its rows are sorted.

    ``semiring`` names the sum and the product: ``plus_pair`` counts the terms, ``plus_first`` and ``plus_second`` add
    up one operand's values, and ``min_plus``, ``max_times`` and ``or_and`` are as they are called.

    With ``top`` or ``threshold``, each row keeps only its ``top`` largest entries that are strictly above the
    threshold, and the others are never stored. Of equal values the lower column wins, and NaN is never kept.
    ``smallest`` keeps the smallest instead, and those strictly below the threshold. Such a call reports its
    ``progress`` as `betweenness` does, and any other only its end.

    >>> from scipy.sparse import csr_array, identity
    >>> A = csr_array([[1.0, 2.0], [3.0, 4.0]])
    >>> masked_spgemm(identity(2), A, A).toarray().tolist()
    [[7.0, 0.0], [0.0, 22.0]]
    >>> masked_spgemm(identity(2), A, A.T, "min_plus", complement=True).toarray().tolist()
    [[0.0, 4.0], [4.0, 0.0]]
    >>> masked_spgemm(None, A, A, top=1).toarray().tolist()
    [[0.0, 10.0], [0.0, 22.0]]
    """
    given = _Operands(M, A, B, semiring, complement, weighted, threads)
    dtype, selection = given.dtype, None
    if top is not None or threshold is not None:
        selection = Selection.of("top", top, threshold, smallest, dtype)
    elif smallest:
        raise ValueError("smallest needs top or threshold")
    with told_to(progress):
        if given.is_dense and selection is None:
            return given.dense_product()
        is_plain = semiring == "plus_times" and selection is None and dtype.kind != "b" and not weighted
        if is_plain and scipy.sparse.issparse(A) and scipy.sparse.issparse(B) and have_fitting_blocks([A, B], M):
            return Product.of_blocks(M, [A, B], complement, threads).blocks(core.Goal.MATRIX, dtype).tocsr()
        return given.product().matrix(semiring, dtype, selection)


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
    A: Matrix,
    B: Matrix,
    semiring: Semiring = "plus_pair",
    axis: int | None = None,
    complement: bool = False,
    *,
    weighted: bool = False,
    threads: int | None = None,
) -> Any:
    """The semiring's sum of the entries of ``masked_spgemm(M, A, B)``, which for sparse operands is never built.

    With ``axis=1`` it is an array with the sum of each row, and with ``axis=0`` of each column. A sum of no entries
    is 0, or for ``min_plus`` and ``max_times`` the highest and the lowest value. By default it counts the terms.

    >>> from scipy.sparse import csr_array
    >>> A = csr_array([[1.0, 2.0], [0.0, 4.0]])
    >>> masked_spgemm_reduce(A, A, A)
    4
    >>> masked_spgemm_reduce(A, A, A, "plus_times", axis=1).tolist()
    [11.0, 16.0]
    >>> masked_spgemm_reduce(A, A, A, "plus_times", axis=1, weighted=True).tolist()  # The diagonal of A @ A @ A.T
    [21.0, 64.0]
    """
    given = _Operands(M, A, B, semiring, complement, weighted, threads)
    if axis is not None and not -2 <= whole_number("axis", axis) <= 1:
        raise ValueError(f"axis is {axis}, but must be None, 0 or 1")
    goal = core.Goal.SUM if axis is None else core.Goal.ROW_SUMS if axis % 2 == 1 else core.Goal.COLUMN_SUMS
    if given.is_dense and M is not None and not complement:
        return _sums(given.dense_product(), goal)
    (sums,) = given.product().over(goal, semiring, given.dtype)
    return sums.item() if axis is None else sums
