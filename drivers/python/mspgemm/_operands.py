"""Between SciPy's sparse arrays and the plain ones of the compiled calls. Nothing is copied that can be used as is."""

import itertools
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
    """Compressed rows. With blocks, the rows and columns are counted in those, and `data` is flat."""

    rows: int
    columns: int
    indptr: Array
    indices: Array
    data: Array | None
    height: int = 1
    width: int = 1

    def is_narrow(self) -> bool:
        fits = max(self.rows, self.columns, self.indices.size) <= LARGEST_INT32
        return fits and self.indptr.dtype == self.indices.dtype == np.int32


def no_entries(rows: int, columns: int) -> Rows:
    return Rows(rows, columns, np.zeros(rows + 1, np.int32), np.empty(0, np.int32), None)


class Converter:
    """Gives arrays the type and layout that C++ reads. One that several operands share is converted once."""

    def __init__(self) -> None:
        self.made: dict[tuple[int, DTypeLike], tuple[Array, Array]] = {}

    def array(self, given: Array, dtype: DTypeLike) -> Array:
        flags = given.flags
        if given.dtype == dtype and flags.c_contiguous and flags.aligned and not is_split_complex(given):
            return given
        key = id(given), dtype
        if key not in self.made:
            self.made[key] = given, np.array(given, dtype, order="C")
        return self.made[key][1]

    def rows(self, given: Rows, is_narrow: bool, dtype: DTypeLike | None = None) -> Rows:
        index = np.int32 if is_narrow else np.int64
        data = None if dtype is None or given.data is None else self.array(given.data, dtype)
        return given._replace(
            indptr=self.array(given.indptr, index), indices=self.array(given.indices, index), data=data
        )


def is_split_complex(array: Array) -> bool:
    """Kokkos aligns a complex number to its whole size, and NumPy only to half."""
    return array.dtype.kind == "c" and array.ctypes.data % array.itemsize != 0


def check_sparse(name: str, matrix: Sparse) -> None:
    if not scipy.sparse.issparse(matrix):
        raise TypeError(
            f"{name} must be a SciPy sparse array or matrix, not {type(matrix).__name__}; "
            "scipy.sparse.csr_array makes one"
        )
    _check_dimensions(name, matrix)


def _check_dimensions(name: str, matrix: Sparse) -> None:
    if len(matrix.shape) != 2:
        raise ValueError(f"{name} has the shape {matrix.shape}, but must have two dimensions")


def check_shapes(
    factors: dict[str, Sparse], name: str = "", result: "Sparse | None" = None, takes_dense: bool = False
) -> None:
    """`result` is a mask or a C, if there is one."""
    if result is not None:
        check_sparse(name, result)
    for own, factor in factors.items():
        (_check_dimensions if takes_dense else check_sparse)(own, factor)
    for (left, X), (right, Y) in itertools.pairwise(factors.items()):
        if X.shape[1] != Y.shape[0]:
            raise ValueError(
                f"{left} has the shape {X.shape} and {right} {Y.shape}, so {left} @ {right} is not defined"
            )
    first, *_, last = factors.values()
    shape = first.shape[0], last.shape[1]
    if result is not None and result.shape != shape:
        raise ValueError(f"{name} has the shape {result.shape}, but {' @ '.join(factors)} has {shape}")


def stored_rows(name: str, matrix: Sparse) -> Rows:
    """The arrays of a CSR or BSR matrix, or those of a CSC matrix as the rows of its transpose."""
    rows, columns = matrix.shape[::-1] if matrix.format == "csc" else matrix.shape
    indptr, indices, data = matrix.indptr, matrix.indices, matrix.data
    height, width = block_size(matrix)
    rows, columns = rows // height, columns // width
    if indptr.dtype.kind not in "iu" or indices.dtype.kind not in "iu":
        raise TypeError(f"{name}: indptr and indices must hold integers, not {indptr.dtype} and {indices.dtype}")
    if indptr.shape != (rows + 1,) or indices.ndim != 1 or data.ndim != (3 if matrix.format == "bsr" else 1):
        raise ValueError(f"{name}: indptr must have {rows + 1} items, and indices and data one dimension")
    size = int(indptr[-1])
    if not 0 <= size <= min(indices.size, len(data)):
        raise ValueError(f"{name}: indptr ends at {size}, but there are {indices.size} indices and {len(data)} values")
    if size != indices.size or size != len(data):
        indices, data = indices[:size], data[:size]
    return Rows(rows, columns, indptr, indices, data if data.ndim == 1 else data.reshape(-1), height, width)


def block_size(matrix: Sparse) -> tuple[int, int]:
    height, width = matrix.blocksize if matrix.format == "bsr" else (1, 1)
    return height, width


def have_fitting_blocks(factors: list[Sparse], result: "Sparse | None") -> bool:
    """Whether they can be multiplied block by block, and one of them is BSR. CSR has blocks of 1x1."""
    sizes = [block_size(factor) for factor in factors]
    formats = {matrix.format for matrix in [*factors, result] if matrix is not None}
    return (
        "bsr" in formats
        and formats <= {"bsr", "csr"}
        and all(left[1] == right[0] for left, right in itertools.pairwise(sizes))
        and (result is None or block_size(result) == (sizes[0][0], sizes[-1][1]))
    )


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


def with_plain_types(arrays: list[Array]) -> list[Array]:
    """Results arrive as NumPy's longlong, which is another type than its int64."""
    return [array.view(array.dtype.str) for array in arrays]


def arrays_from(work: Callable[[core.Control], list[Array]], threads: int | None) -> list[Array]:
    return with_plain_types(_engine.run(work, threads))


def bsr_array_of(
    indptr: Array, indices: Array, data: Array, columns: int, block: tuple[int, int]
) -> scipy.sparse.bsr_array:
    """`columns` is counted in blocks."""
    shape = (indptr.size - 1) * block[0], columns * block[1]
    matrix = scipy.sparse.bsr_array((data.reshape(-1, *block), indices, indptr), shape=shape, blocksize=block)
    matrix.has_canonical_format = True
    return matrix


def csr_array_of(indptr: Array, indices: Array, data: Array, columns: int) -> scipy.sparse.csr_array:
    if indices.dtype == np.int32 and indices.size <= LARGEST_INT32:
        indptr = indptr.astype(np.int32, copy=False)
    matrix = scipy.sparse.csr_array((data, indices, indptr), shape=(indptr.size - 1, columns))
    matrix.has_canonical_format = True
    return matrix
