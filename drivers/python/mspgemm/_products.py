"""The masked products."""

import numbers
from dataclasses import dataclass, replace
from typing import Any, Literal, TypeAlias, get_args

import numpy as np
import scipy.sparse

from ._arguments import whole_number
from ._native import core
from ._operands import (
    Array,
    Converter,
    Rows,
    Sparse,
    arrays_from,
    check_sparse,
    columns_of,
    csr_array_of,
    rows_of,
    stored_rows,
    without_padding,
    without_repeats,
)
from ._selection import Selection

Semiring: TypeAlias = Literal["plus_times", "plus_pair", "plus_first", "plus_second", "min_plus", "max_times", "or_and"]
_SEMIRINGS = get_args(Semiring)
_TYPES = tuple(np.dtype(name) for name in ("bool", "int64", "uint64", "float32", "float64", "complex128"))
_TYPE_NAMES = ", ".join(map(str, _TYPES))
_INT64, _UINT64 = np.iinfo(np.int64), np.iinfo(np.uint64)


def _compiled_type(given: np.dtype[Any]) -> np.dtype[Any]:
    """The least of ours that holds it."""
    for own in _TYPES:
        if np.can_cast(given, own) and own.kind in (given.kind, given.kind.replace("u", "i")):
            return own
    raise TypeError(f"values of type {given} fit none of {_TYPE_NAMES}; use astype")


def _result_type(semiring: Semiring, A: Sparse, B: Sparse) -> np.dtype[Any]:
    if semiring not in _SEMIRINGS:
        raise ValueError(f"the semiring is {semiring!r}, but must be one of {', '.join(_SEMIRINGS)}")
    if semiring in ("plus_pair", "or_and"):
        return np.dtype(np.int64 if semiring == "plus_pair" else bool)
    read = [A] if semiring == "plus_first" else [B] if semiring == "plus_second" else [A, B]
    dtype = _compiled_type(np.result_type(*(matrix.dtype for matrix in read)))
    if dtype.kind == "c" and semiring in ("min_plus", "max_times"):
        raise TypeError(f"complex numbers have no order, which {semiring} needs")
    return np.dtype(np.int64) if dtype.kind == "b" and semiring != "plus_times" else dtype


def _check_shapes(name: str, M: "Sparse | None", A: Sparse, B: Sparse) -> None:
    if M is not None:
        check_sparse(name, M)
    check_sparse("A", A)
    check_sparse("B", B)
    if A.shape[1] != B.shape[0]:
        raise ValueError(f"A has the shape {A.shape} and B {B.shape}, so A @ B is not defined")
    if M is not None and M.shape != (A.shape[0], B.shape[1]):
        raise ValueError(f"{name} has the shape {M.shape}, but A @ B has {(A.shape[0], B.shape[1])}")


def _in_signed_order(semiring: str, a: Rows, b: Rows) -> tuple[Rows, Rows]:
    """Operands of uint64 for `min_plus` or `max_times` on int64. The highest value stays that of no path."""
    assert a.data is not None and b.data is not None
    values = [data.astype(np.uint64) for data in (a.data, b.data)]
    is_sum = semiring == "min_plus"
    x, y = (int(data.max(initial=0, where=data != _UINT64.max if is_sum else True)) for data in values)
    if max(x, y, x + y if is_sum else x * y) >= _INT64.max:
        raise ValueError(f"A has {x} and B {y}, but {semiring} on uint64 must stay below 2^63 - 1; use astype(float)")
    left, right = (np.minimum(data, np.uint64(_INT64.max)) for data in values)
    return a._replace(data=left), b._replace(data=right)


def _factors(semiring: Semiring, A: Sparse, B: Sparse) -> tuple[Sparse, Sparse]:
    """A term with a factor of zero changes no value under two of the semirings, so those may keep a block's padding."""
    if semiring in ("plus_times", "or_and"):
        return A, B
    left = without_padding(A)
    return left, left if B is A else without_padding(B)


@dataclass
class _Product:
    """Operands of matching shapes, as compressed rows."""

    mask: Rows
    a: Rows
    b: Rows
    is_b_transposed: bool
    complement: bool
    threads: int | None
    selection: Selection | None = None

    @staticmethod
    def of(M: "Sparse | None", A: Sparse, B: Sparse, complement: bool, threads: int | None) -> "_Product":
        a = rows_of("A", A, threads)
        b = stored_rows("B", B) if B.format == "csc" else a if B is A else rows_of("B", B, threads)
        if M is None:
            mask = Rows(a.rows, B.shape[1], np.zeros(a.rows + 1, np.int32), np.empty(0, np.int32), None)
        else:
            mask = a if M is A else rows_of("M", M, threads)
        return _Product(mask, a, b, B.format == "csc", M is None or bool(complement), threads)

    def matrix(self, semiring: Semiring, dtype: np.dtype[Any], selection: Selection | None) -> scipy.sparse.csr_array:
        goal = core.Goal.MATRIX if selection is None else core.Goal.BEST
        indptr, indices, data = replace(self, selection=selection).over(goal, semiring, dtype)
        return csr_array_of(indptr, indices, data, self.mask.columns)

    def call(self, goal: core.Goal, semiring: str, scales: Array, a: Rows, b: Rows) -> list[Array]:
        """`scales` has the type of the result."""
        if scales.dtype == np.uint64:
            return self.call_unsigned(goal, semiring, scales, a, b)
        read = None if semiring == "plus_pair" else scales.dtype
        compiled = "or_and" if scales.dtype == bool else semiring

        def with_indices(is_narrow: bool) -> list[Array]:
            converter = Converter()
            mask = converter.rows(self.mask, is_narrow, read if goal is core.Goal.INTO else None)
            left, right = converter.rows(a, is_narrow, read), converter.rows(b, is_narrow, read)
            flags = self.is_b_transposed, self.complement, self.selection
            result = arrays_from(
                lambda control: core.multiply(control, goal, compiled, scales, mask, left, right, *flags), self.threads
            )
            if self.mask.data is not None and mask.data is not None and mask.data is not self.mask.data:
                self.mask.data[:] = mask.data
            return result

        if self.mask.is_narrow() and a.is_narrow() and b.is_narrow():
            try:
                return with_indices(True)
            except OverflowError:
                pass  # The result has more than 2^31 - 1 entries.
        return with_indices(False)

    def call_unsigned(self, goal: core.Goal, semiring: str, scales: Array, a: Rows, b: Rows) -> list[Array]:
        """uint64 is computed as int64, whose sums and products wrap around to the same bits."""
        if semiring != "plus_times":
            a, b = _in_signed_order(semiring, a, b)
        selection = self.selection
        if selection is not None:
            bar = selection.threshold
            if semiring != "plus_times":
                # All sums are below the highest int64, and that stands for the highest uint64.
                stays_below = not selection.smallest and bar.size != 0 and bar[0] != _UINT64.max
                bar = np.minimum(bar, np.uint64(_INT64.max - stays_below))
            selection = selection._replace(threshold=bar.view(np.int64), is_unsigned=True)
        result = replace(self, selection=selection).call(goal, semiring, scales.view(np.int64), a, b)
        if result and semiring == "min_plus":
            result[-1][result[-1] == _INT64.max] = -1
        if result and semiring == "max_times":
            result[-1][result[-1] == _INT64.min] = 0
        return [*result[:-1], *(values.view(np.uint64) for values in result[-1:])]

    def over(self, goal: core.Goal, semiring: Semiring, dtype: np.dtype[Any]) -> list[Array]:
        if semiring in ("plus_first", "plus_second"):
            return self.sum_one_side(goal, semiring == "plus_first", dtype)
        a, b = self.a, self.b
        if semiring not in ("plus_times", "plus_pair"):
            a = self.merged("A", a, dtype)
            b = a if self.b is self.a else self.merged("B", b, dtype)
        return self.call(goal, semiring, np.empty(0, dtype), a, b)

    def merged(self, name: str, rows: Rows, dtype: np.dtype[Any]) -> Rows:
        assert rows.data is not None
        keeps_type = dtype.kind == "b" or rows.data.dtype.kind == "b"
        return without_repeats(name, rows, rows.data.dtype.newbyteorder("=") if keeps_type else dtype, self.threads)

    def sum_one_side(self, goal: core.Goal, is_first: bool, dtype: np.dtype[Any]) -> list[Array]:
        """This is plus_times with ones on the other side, which spares compiling two more semirings."""
        summed, other = (self.a, self.b) if is_first else (self.b, self.a)
        if summed.data is not None and summed.data.dtype == bool:
            summed = without_repeats("A" if is_first else "B", summed, bool, self.threads)
        assert summed.data is not None
        real = np.dtype(np.float64) if dtype.kind == "c" else dtype
        other = without_repeats("B" if is_first else "A", other, bool, self.threads)
        other = other._replace(data=np.ones(other.indices.size, real))

        def add_up(data: Array) -> list[Array]:
            own = summed._replace(data=data)
            return self.call(goal, "plus_times", np.empty(0, real), *((own, other) if is_first else (other, own)))

        result = add_up(summed.data.real)
        if dtype.kind == "c":
            # A complex 1 would make a NaN of an infinite part.
            result[-1] = result[-1].astype(dtype)
            result[-1].imag = add_up(summed.data.imag)[-1]
        return result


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
    _check_shapes("M", M, A, B)
    dtype = _result_type(semiring, A, B)
    selection = None
    if top is not None or threshold is not None:
        selection = Selection.of("top", top, threshold, smallest, dtype)
    elif smallest:
        raise ValueError("smallest needs top or threshold")
    return _Product.of(M, *_factors(semiring, A, B), complement, threads).matrix(semiring, dtype, selection)


def best_jaccard(
    avoided: "Sparse | None", X: Sparse, Y: Sparse, selection: Selection, threads: int | None
) -> scipy.sparse.csr_array:
    """For each row of X, the rows of Y whose columns are most alike. Both must be CSR, without repeats."""
    rows, columns = (np.diff(matrix.indptr).astype(np.float64) for matrix in (X, Y))
    product = _Product.of(avoided, X, Y.T, True, threads)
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
    _check_shapes("M", M, A, B)
    dtype = _result_type(semiring, A, B)
    if axis is not None and not -2 <= whole_number("axis", axis) <= 1:
        raise ValueError(f"axis is {axis}, but must be None, 0 or 1")
    goal = core.Goal.SUM if axis is None else core.Goal.ROW_SUMS if axis % 2 == 1 else core.Goal.COLUMN_SUMS
    (sums,) = _Product.of(M, *_factors(semiring, A, B), complement, threads).over(goal, semiring, dtype)
    return sums.item() if axis is None else sums


def _scale(name: str, value: complex, dtype: np.dtype[Any]) -> complex:
    if not isinstance(value, numbers.Number | np.bool_):
        raise TypeError(f"{name} must be a number, not {type(value).__name__}")
    if dtype.kind == "c":
        return complex(value)
    if value.imag != 0:
        raise TypeError(f"{name} is complex, but C holds {dtype}")
    if dtype.kind == "f":
        return float(value.real)
    least = 0 if dtype.kind == "u" else -(2**63)
    if not least <= value.real < least + 2**64 or value.real % 1 != 0:
        raise ValueError(f"{name} is {value}, but C holds {dtype}")
    return int(value.real)


def masked_spgemm_into(
    A: Sparse, B: Sparse, C: Sparse, alpha: complex = 1.0, beta: complex = 0.0, *, threads: int | None = None
) -> None:
    """Sets the stored values of C to those of ``beta * C + alpha * (A @ B)``. Its pattern is the mask, and stays.

    C is CSR or CSC, may be A or B, and may have unsorted rows, but no entry twice. With a beta of 0, its old values
    are not read. An error leaves them as they were. For a C of bool, alpha is 1 and beta 0 or 1.

    >>> from scipy.sparse import csr_array
    >>> A = csr_array([[1.0, 2.0], [3.0, 4.0]])
    >>> C = csr_array([[1.0, 0.0], [0.0, 1.0]])
    >>> masked_spgemm_into(A, A, C, alpha=10, beta=1)
    >>> C.toarray().tolist()
    [[71.0, 0.0], [0.0, 221.0]]
    """
    check_sparse("C", C)
    _check_shapes("C", C, A, B)
    if C.format not in ("csr", "csc"):
        raise TypeError(f"C is written in place, so it must be CSR or CSC, not {C.format.upper()}")
    dtype = C.dtype.newbyteorder("=")
    if dtype not in _TYPES:
        raise TypeError(f"C holds {dtype}, but must hold one of {_TYPE_NAMES}")
    for name, matrix in ("A", A), ("B", B):
        own = _compiled_type(matrix.dtype)
        if not np.can_cast(matrix.dtype if dtype.kind == "u" else own, dtype, "same_kind"):
            raise TypeError(f"{name} holds {matrix.dtype}, which a C of {dtype} cannot take")
    c = stored_rows("C", C)
    if not C.data.flags.writeable:
        raise ValueError("the values of C are read-only")
    scales = [_scale("alpha", alpha, dtype), _scale("beta", beta, dtype)]
    if dtype.kind == "b" and scales not in ([1, 0], [1, 1]):
        raise ValueError("for a C of bool, alpha must be 1, and beta 0 or 1")
    if C.format == "csc":
        # (A·B)ᵀ is Bᵀ·Aᵀ, and the columns of a matrix are the rows of its transpose.
        a, is_by_rows = (stored_rows("A", A), False) if A.format == "csc" else (rows_of("A", A, threads), True)
        product = _Product(c, columns_of("B", B, threads), a, is_by_rows, False, threads)
    else:
        product = _Product.of(C, A, B, False, threads)
    product.call(core.Goal.INTO, "plus_times", np.array(scales, dtype), product.a, product.b)
