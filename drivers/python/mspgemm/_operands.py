"""Between SciPy's sparse arrays and the plain ones of the compiled calls. Nothing is copied that can be used as is."""

from collections.abc import Callable
from typing import Any, NamedTuple, TypeAlias

import numpy as np
import scipy.sparse
from numpy.typing import DTypeLike, NDArray

from . import _engine
from ._native import core

Array: TypeAlias = NDArray[Any]
Sparse: TypeAlias = "scipy.sparse.sparray | scipy.sparse.spmatrix"

LARGEST_INT32 = 2**31 - 1


class Rows(NamedTuple):
    """Compressed rows."""

    rows: int
    columns: int
    indptr: Array
    indices: Array
    data: Array | None

    def is_narrow(self) -> bool:
        fits = max(self.rows, self.columns, self.indices.size) <= LARGEST_INT32
        return fits and self.indptr.dtype == self.indices.dtype == np.int32


class Converter:
    """Gives arrays the type and layout that C++ reads. One that several operands share is converted once."""

    def __init__(self) -> None:
        self.made: dict[tuple[int, DTypeLike], tuple[Array, Array]] = {}

    def array(self, given: Array, dtype: DTypeLike) -> Array:
        flags = given.flags
        if given.dtype == dtype and flags.c_contiguous and flags.aligned and not _is_split_complex(given):
            return given
        key = id(given), dtype
        if key not in self.made:
            self.made[key] = given, np.array(given, dtype, order="C")
        return self.made[key][1]

    def rows(self, given: Rows, is_narrow: bool, dtype: DTypeLike | None = None) -> Rows:
        index = np.int32 if is_narrow else np.int64
        data = None if dtype is None or given.data is None else self.array(given.data, dtype)
        return Rows(given.rows, given.columns, self.array(given.indptr, index), self.array(given.indices, index), data)


def _is_split_complex(array: Array) -> bool:
    """Kokkos aligns a complex number to its whole size, and NumPy only to half."""
    return array.dtype.kind == "c" and array.ctypes.data % array.itemsize != 0


def check_sparse(name: str, matrix: Sparse) -> None:
    if not scipy.sparse.issparse(matrix):
        raise TypeError(
            f"{name} must be a SciPy sparse array or matrix, not {type(matrix).__name__}; "
            "scipy.sparse.csr_array makes one"
        )
    if len(matrix.shape) != 2:
        raise ValueError(f"{name} has the shape {matrix.shape}, but must have two dimensions")


def stored_rows(name: str, matrix: Sparse) -> Rows:
    """The arrays of a CSR matrix, or those of a CSC matrix as the rows of its transpose."""
    rows, columns = matrix.shape if matrix.format == "csr" else matrix.shape[::-1]
    indptr, indices, data = matrix.indptr, matrix.indices, matrix.data
    if indptr.dtype.kind not in "iu" or indices.dtype.kind not in "iu":
        raise TypeError(f"{name}: indptr and indices must hold integers, not {indptr.dtype} and {indices.dtype}")
    if indptr.shape != (rows + 1,) or indices.ndim != 1 or data.ndim != 1:
        raise ValueError(f"{name}: indptr must have {rows + 1} items, and indices and data one dimension")
    size = int(indptr[-1])
    if not 0 <= size <= min(indices.size, data.size):
        raise ValueError(f"{name}: indptr ends at {size}, but there are {indices.size} indices and {data.size} values")
    if size != indices.size or size != data.size:
        indices, data = indices[:size], data[:size]
    return Rows(rows, columns, indptr, indices, data)


def pattern_of(rows: Rows) -> Rows:
    return Converter().rows(rows, rows.is_narrow())


def is_canonical(name: str, rows: Rows, threads: int | None) -> bool:
    """Raises ValueError for a bad index, which SciPy's own conversions would follow."""
    pattern = pattern_of(rows)
    return _engine.run(lambda control: core.is_canonical(control, name, pattern), threads)


def without_padding(matrix: Sparse) -> Sparse:
    """BSR fills its blocks with zeros, which must not pass for edges or terms."""
    if matrix.format != "bsr" or matrix.blocksize == (1, 1):
        return matrix
    rows = matrix.tocsr(copy=True)
    rows.eliminate_zeros()
    return rows


def rows_of(name: str, matrix: Sparse, threads: int | None) -> Rows:
    if matrix.format == "csc":
        is_canonical(f"{name}.T", stored_rows(name, matrix), threads)
    return stored_rows(name, matrix.tocsr())


def columns_of(name: str, matrix: Sparse, threads: int | None) -> Rows:
    if matrix.format == "csr":
        is_canonical(name, stored_rows(name, matrix), threads)
    return stored_rows(name, matrix.tocsc())


def without_repeats(name: str, rows: Rows, dtype: DTypeLike, threads: int | None) -> Rows:
    """In SciPy, an entry that is stored twice is the sum of the two, whatever the semiring."""
    if is_canonical(name, rows, threads):
        return rows
    own = pattern_of(rows)
    arrays = np.array(rows.data, dtype), own.indices.copy(), own.indptr.copy()
    matrix = scipy.sparse.csr_array(arrays, shape=(rows.rows, rows.columns))
    matrix.sum_duplicates()
    return stored_rows(name, matrix)


def arrays_from(work: Callable[[core.Control], list[Array]], threads: int | None) -> list[Array]:
    # They arrive as NumPy's longlong, which is another type than its int64.
    return [array.view(array.dtype.str) for array in _engine.run(work, threads)]


def csr_array_of(indptr: Array, indices: Array, data: Array, columns: int) -> scipy.sparse.csr_array:
    if indices.dtype == np.int32 and indices.size <= LARGEST_INT32:
        indptr = indptr.astype(np.int32, copy=False)
    matrix = scipy.sparse.csr_array((data, indices, indptr), shape=(indptr.size - 1, columns))
    matrix.has_canonical_format = True
    return matrix
