"""Seeded operands in every form that SciPy allows, and a product by its definition."""

import numpy as np
import scipy.sparse as sp

TYPES = [np.float64, np.float32, np.int64, np.complex128, bool]
SEMIRINGS = ["plus_times", "plus_pair", "plus_first", "plus_second", "min_plus", "max_times", "or_and"]


def random_matrix(random, shape, dtype=np.float64, density=None):
    """Of small whole numbers, so that every sum is exact. Some are stored zeros, and some rows are long."""
    density = density or random.choice([0.02, 0.1, 0.5])
    stored = random.random(shape) < density * random.choice([0, 1, 1, 1, 8], (shape[0], 1))
    matrix = sp.csr_array(stored).astype(dtype)
    values = random.integers(-3, 4, (2, matrix.nnz))
    matrix.data[:] = values[0] + 1j * values[1] if matrix.dtype.kind == "c" else values[0]
    return matrix


def arrays_of(matrix):
    return [getattr(matrix, name).tolist() for name in ("indptr", "indices", "data") if hasattr(matrix, name)]


def with_arrays(matrix, **arrays):
    """SciPy's constructor would repair them."""
    changed = sp.csr_array(matrix.shape, dtype=matrix.dtype)
    for name in "indptr", "indices", "data":
        setattr(changed, name, arrays.get(name, getattr(matrix, name).copy()))
    return changed


def each_array(matrix, change):
    return with_arrays(matrix, **{name: change(getattr(matrix, name)) for name in ("indptr", "indices", "data")})


def unsorted(matrix):
    rows = np.repeat(np.arange(matrix.shape[0]), np.diff(matrix.indptr))
    order = np.lexsort((np.random.default_rng(matrix.nnz).random(matrix.nnz), rows))
    return with_arrays(matrix, indices=matrix.indices[order], data=matrix.data[order])


def repeated(matrix):
    """Each value is stored in two parts."""
    parts = (matrix.data, matrix.data) if matrix.dtype == bool else (matrix.data + 5, np.array(-5).astype(matrix.dtype))
    data = np.empty(2 * matrix.nnz, matrix.dtype)
    data[::2], data[1::2] = parts
    return unsorted(with_arrays(matrix, indptr=2 * matrix.indptr, indices=matrix.indices.repeat(2), data=data))


def frozen(array):
    array = array.copy()
    array.flags.writeable = False
    return array


def misaligned(array):
    """By half an item, which for complex numbers is still aligned to NumPy."""
    skip = array.itemsize // 2
    moved = np.zeros(array.nbytes + skip, np.uint8)[skip:].view(array.dtype)
    moved[:] = array
    return moved


def wide(matrix):
    return with_arrays(matrix, indptr=matrix.indptr.astype(np.int64), indices=matrix.indices.astype(np.int64))


def padded(matrix):
    return with_arrays(matrix, indices=np.append(matrix.indices, np.int32(-7)), data=np.tile(matrix.data, 2))


WRITABLE_FORMS = {
    "plain": lambda matrix: matrix.copy(),
    "matrix": lambda matrix: sp.csr_matrix(matrix, copy=True),
    "wide": wide,
    "unsorted": unsorted,
    "strided": lambda matrix: each_array(matrix, lambda array: array.repeat(2)[::2]),
    "misaligned": lambda matrix: each_array(matrix, misaligned),
    "padded": padded,
    "csc": sp.csc_array,
}
FORMS = WRITABLE_FORMS | {
    "repeated": repeated,
    "read-only": lambda matrix: each_array(matrix, frozen),
    "swapped": lambda matrix: each_array(matrix, lambda array: array.astype(array.dtype.newbyteorder())),
    "transposed": lambda matrix: repeated(matrix.T.tocsr()).T,
    "coo": lambda matrix: repeated(matrix).tocoo(),
}


def pattern(matrix):
    places = np.zeros(matrix.shape, bool)
    places[np.repeat(np.arange(matrix.shape[0]), np.diff(matrix.indptr)), matrix.indices] = True
    return places


def zero_of(semiring, dtype):
    if semiring not in ("min_plus", "max_times"):
        return dtype.type(0)
    low, high = (-np.inf, np.inf) if dtype.kind == "f" else (np.iinfo(dtype).min, np.iinfo(dtype).max)
    return dtype.type(high if semiring == "min_plus" else low)


def sum_of(semiring, terms, where, axis):
    add = {"min_plus": np.minimum, "max_times": np.maximum}.get(semiring, np.add)
    return add.reduce(terms, axis, terms.dtype, where=where, initial=zero_of(semiring, terms.dtype))


def by_definition(M, A, B, semiring, complement=False):
    """The dense values of the result, and where it has entries."""
    a, b = A.toarray()[:, :, None], B.toarray()[None, :, :]
    if a.dtype == bool and semiring != "plus_times":
        a, b = a.astype(np.int64), b.astype(np.int64)
    meet = pattern(A)[:, :, None] & pattern(B)[None, :, :]
    terms = {
        "plus_pair": np.int64(1),
        "plus_first": a,
        "plus_second": b,
        "min_plus": a + b,
        "or_and": (a != 0) & (b != 0),
    }.get(semiring, a * b)
    return sum_of(semiring, np.broadcast_to(terms, meet.shape), meet, 1), meet.any(1) & (pattern(M) != complement)
