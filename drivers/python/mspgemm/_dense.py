"""Products that have a dense operand, at a mask's entries or at pairs."""

from typing import Any, NamedTuple, TypeAlias

import numpy as np
import scipy.sparse

from ._native import core
from ._operands import (
    Array,
    Converter,
    Rows,
    Sparse,
    arrays_from,
    columns_of,
    csr_array_of,
    is_split_complex,
    no_entries,
    rows_of,
)

Matrix: TypeAlias = "Sparse | Array"
_TYPES = tuple(np.dtype(name) for name in ("int64", "float32", "float64", "complex128"))


class Pairs(NamedTuple):
    rows: Array
    columns: Array


def is_dense(matrix: Matrix) -> bool:
    return isinstance(matrix, np.ndarray)


def as_matrix(name: str, given: Any) -> Matrix:
    """A sparse matrix as it is, and anything that NumPy can view as an array as that."""
    if scipy.sparse.issparse(given):
        return given
    if isinstance(given, np.ma.MaskedArray) or not hasattr(given, "__array__"):
        raise TypeError(f"{name} must be a SciPy sparse array or matrix, or a NumPy array, not {type(given).__name__}")
    return np.asarray(given)


def as_sparse(matrix: Matrix) -> Sparse:
    """Every item of a dense array is an entry, so that it has the same terms under every semiring."""
    if not is_dense(matrix):
        return matrix
    rows, columns = matrix.shape
    index = np.int32 if max(rows, columns, matrix.size) < 2**31 else np.int64
    indptr, indices = np.arange(rows + 1, dtype=index) * index(columns), np.tile(np.arange(columns, dtype=index), rows)
    dtype = np.float32 if matrix.dtype == np.float16 else matrix.dtype.newbyteorder("=")
    return csr_array_of(indptr, indices, np.array(matrix, dtype, order="C").reshape(-1), columns)


def takes(A: Matrix, B: Matrix, dtype: np.dtype[Any]) -> bool:
    """Whether the dense kernels compute this product over plus_times."""
    return (is_dense(A) or is_dense(B)) and dtype in _TYPES and A.shape[1] != 0


def _strided(matrix: Array, dtype: np.dtype[Any]) -> Array:
    serves = matrix.flags.aligned and all(stride >= 0 and stride % dtype.itemsize == 0 for stride in matrix.strides)
    return matrix if matrix.dtype == dtype and serves and not is_split_complex(matrix) else np.array(matrix, dtype)


class DenseProduct:
    """A sparse A is held by rows, and a sparse B by columns."""

    def __init__(self, A: Matrix, B: Matrix, dtype: np.dtype[Any], threads: int | None) -> None:
        self.x: Any = _strided(A, dtype) if is_dense(A) else rows_of("A", A, threads)
        self.y: Any = _strided(B, dtype) if is_dense(B) else columns_of("B", B, threads)
        self.shape = A.shape[0], B.shape[1]
        self.dtype = dtype
        self.threads = threads

    def _call(self, places: Rows | Pairs, is_narrow: bool, scales: Array, complement: bool = False) -> list[Array]:
        is_narrow &= all(factor.is_narrow() for factor in (self.x, self.y) if isinstance(factor, Rows))
        converter = Converter()
        x, y = (converter.rows(f, is_narrow, self.dtype) if isinstance(f, Rows) else f for f in (self.x, self.y))
        if isinstance(places, Pairs):
            own: Rows | Pairs = Pairs(*(converter.array(p, np.int32 if is_narrow else np.int64) for p in places))
        else:
            own = converter.rows(places, is_narrow, self.dtype)
        result = arrays_from(lambda control: core.multiply_dense(control, scales, own, x, y, complement), self.threads)
        if scales.size != 0 and isinstance(places, Rows) and isinstance(own, Rows) and own.data is not places.data:
            assert places.data is not None
            places.data[:] = own.data
        return result

    def at(self, pairs: Pairs) -> Array:
        return self._call(pairs, pairs.rows.dtype == pairs.columns.dtype == np.int32, np.empty(0, self.dtype))[0]

    def into(self, c: Rows, scales: Array, is_by_columns: bool) -> None:
        if is_by_columns:
            # (A·B)ᵀ is Bᵀ·Aᵀ, and the columns of a matrix are the rows of its transpose.
            self.x, self.y = (f if isinstance(f, Rows) else f.T for f in (self.y, self.x))
        self._call(c, c.is_narrow(), scales)

    def matrix(self, mask: Rows | None, complement: bool) -> scipy.sparse.csr_array:
        """The mask is weighted if it has data."""
        own = no_entries(*self.shape) if mask is None else mask
        complement = complement or mask is None
        is_narrow = own.is_narrow() and not (complement and self.shape[0] * self.shape[1] >= 2**31)
        indptr, indices, data = self._call(own, is_narrow, np.empty(0, self.dtype), complement)
        # An empty row of A, or column of B, leaves places without a term.
        sparse = self.x if isinstance(self.x, Rows) else self.y
        if isinstance(sparse, Rows) and not (is_filled := np.diff(sparse.indptr) != 0).all():
            kept = np.repeat(is_filled, np.diff(indptr)) if sparse is self.x else is_filled[indices]
            indptr = np.concatenate([[0], np.cumsum(kept)])[indptr].astype(indices.dtype)
            indices, data = indices[kept], data[kept]
        return csr_array_of(indptr, indices, data, self.shape[1])
