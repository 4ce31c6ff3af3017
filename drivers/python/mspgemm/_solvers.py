"""The products of a solver's set-up: whole ones, and new values in a pattern that stays."""

import numbers
from dataclasses import replace
from typing import Any

import numpy as np

from . import _dense
from ._arguments import whole_number
from ._call import TYPE_NAMES, TYPES, Product, compiled_type
from ._dense import Matrix
from ._native import core
from ._operands import (
    Sparse,
    block_size,
    check_shapes,
    check_sparse,
    columns_of,
    csr_array_of,
    have_fitting_blocks,
    rows_of,
    stored_rows,
)


class Handle:
    """Keeps what follows from the patterns of a product, so that later calls compute only values.

    The operands of later calls must have the same patterns, or ValueError is raised. Each product needs a handle of
    its own. If ``expected_calls`` is given, the first call prepares as much as so many will repay.
    """

    def __init__(self, expected_calls: int = 0) -> None:
        if whole_number("expected_calls", expected_calls) < 0:
            raise ValueError(f"expected_calls is {expected_calls}, but must not be negative")
        self._own = core.Handle(int(expected_calls))


def _own_of(handle: Handle | None) -> core.Handle | None:
    if handle is not None and not isinstance(handle, Handle):
        raise TypeError(f"handle must be an mspgemm.Handle, not {type(handle).__name__}")
    return None if handle is None else handle._own


def _takes_blocks(factors: dict[str, Sparse], C: "Sparse | None", dtype: np.dtype[Any]) -> bool:
    """Raises ValueError if C, or else every factor, is BSR and the blocks do not fit."""
    if have_fitting_blocks([*factors.values()], C):
        return dtype.kind != "b"
    if all(matrix.format == "bsr" for matrix in (factors.values() if C is None else [C])):
        named = factors if C is None else {**factors, "C": C}
        sizes = ", ".join(f"{name} is {X.format.upper()} with {block_size(X)}" for name, X in named.items())
        raise ValueError(f"the block sizes do not fit each other: {sizes}; use tobsr")
    return False


def _of_points(C: "Sparse | None", factors: dict[str, Sparse], threads: int | None) -> Product:
    if len(factors) == 2:
        return Product.of(C, factors["A"], factors["B"], False, threads)
    R, A, P = factors.values()
    r = stored_rows("R", R) if R.format == "csc" else rows_of("R", R, threads)
    p = rows_of("P", P, threads)
    # Without a C, the mask is not read.
    c = p if C is None else stored_rows("C", C)
    return Product(c, rows_of("A", A, threads), p, False, False, threads, r=r, is_r_transposed=R.format == "csc")


def _whole(factors: dict[str, Sparse], handle: Handle | None, threads: int | None) -> Any:
    check_shapes(factors)
    matrices = [*factors.values()]
    dtype = compiled_type(np.result_type(*(matrix.dtype for matrix in matrices)))
    block = block_size(matrices[0])[0], block_size(matrices[-1])[1]
    if _takes_blocks(factors, None, dtype):
        product = replace(Product.of_blocks(None, matrices, False, threads), handle=_own_of(handle))
        return product.blocks(core.Goal.WHOLE, dtype)
    product = replace(_of_points(None, factors, threads), handle=_own_of(handle))
    indptr, indices, data = product.over(core.Goal.WHOLE, "plus_times", dtype)
    C = csr_array_of(indptr, indices, data, matrices[-1].shape[1])
    return C.tobsr(block) if have_fitting_blocks(matrices, None) else C


def spgemm(A: Sparse, B: Sparse, handle: Handle | None = None, *, threads: int | None = None) -> Any:
    """``A @ B``, with sorted rows. A sum that cancels stays stored.

    The result is a ``bsr_array`` if the operands are BSR, and otherwise a ``csr_array``. A CSR operand may stand beside
    BSR ones, for blocks of 1x1. On a handle, later calls compute only values, for the pattern that the first one found.

    >>> from scipy.sparse import csr_array
    >>> A = csr_array([[1.0, 2.0], [0.0, 4.0]])
    >>> spgemm(A, A).toarray().tolist()
    [[1.0, 10.0], [0.0, 16.0]]
    """
    return _whole({"A": A, "B": B}, handle, threads)


def triple_product(R: Sparse, A: Sparse, P: Sparse, handle: Handle | None = None, *, threads: int | None = None) -> Any:
    """``R @ A @ P``, as ``spgemm`` would give it, but in one pass. R is often ``P.T``.

    >>> from scipy.sparse import csr_array
    >>> A = csr_array([[2.0, -1.0, 0.0], [-1.0, 2.0, -1.0], [0.0, -1.0, 2.0]])
    >>> P = csr_array([[1.0, 0.0], [1.0, 0.0], [0.0, 1.0]])
    >>> triple_product(P.T, A, P).toarray().tolist()
    [[2.0, -1.0], [-1.0, 2.0]]
    """
    return _whole({"R": R, "A": A, "P": P}, handle, threads)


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


def _into(
    factors: dict[str, Sparse],
    C: Sparse,
    scales: tuple[complex, complex],
    handle: Handle | None,
    count_dropped: bool,
    threads: int | None,
) -> int | None:
    check_sparse("C", C)
    check_shapes(factors, "C", C, takes_dense=len(factors) == 2)
    if C.format not in ("csr", "csc", "bsr"):
        raise TypeError(f"C is written in place, so it must be CSR or CSC, or BSR, not {C.format.upper()}")
    dtype = C.dtype.newbyteorder("=")
    if dtype not in TYPES or (dtype.kind == "b" and C.format == "bsr"):
        raise TypeError(f"C holds {dtype}, but must hold one of {TYPE_NAMES}, and as BSR no bool")
    for name, matrix in factors.items():
        own = compiled_type(matrix.dtype)
        if not np.can_cast(matrix.dtype if dtype.kind == "u" else own, dtype, "same_kind"):
            raise TypeError(f"{name} holds {matrix.dtype}, which a C of {dtype} cannot take")
    c = stored_rows("C", C)
    if not C.data.flags.writeable:
        raise ValueError("the values of C are read-only")
    alpha, beta = _scale("alpha", scales[0], dtype), _scale("beta", scales[1], dtype)
    if dtype.kind == "b" and (alpha != 1 or beta not in (0, 1)):
        raise ValueError("for a C of bool, alpha must be 1, and beta 0 or 1")

    if any(map(_dense.is_dense, factors.values())):
        A, B = factors.values()
        if C.format == "bsr":
            raise TypeError("beside a dense operand, C must be CSR or CSC, not BSR")
        if _dense.takes(A, B, dtype) and not count_dropped:
            _own_of(handle)
            _dense.DenseProduct(A, B, dtype, threads).into(c, np.array([alpha, beta], dtype), C.format == "csc")
            return None
        factors = {"A": _dense.as_sparse(A), "B": _dense.as_sparse(B)}

    if _takes_blocks(factors, C, dtype):
        product = Product.of_blocks(C, [*factors.values()], False, threads)
    elif C.format != "csc":
        product = _of_points(C, factors, threads)
    elif len(factors) == 2:
        # (A·B)ᵀ is Bᵀ·Aᵀ, and the columns of a matrix are the rows of its transpose.
        A, B = factors.values()
        a, is_by_rows = (stored_rows("A", A), False) if A.format == "csc" else (rows_of("A", A, threads), True)
        product = Product(c, columns_of("B", B, threads), a, is_by_rows, False, threads)
    else:
        r, a, p = (columns_of(name, matrix, threads) for name, matrix in factors.items())
        product = Product(c, a, r, False, False, threads, r=p)
    product = replace(product, mask=c, handle=_own_of(handle), count_dropped=bool(count_dropped))
    result = product.call(core.Goal.INTO, "plus_times", np.array([alpha, beta], dtype), product.a, product.b)
    if c.data is not None and not np.may_share_memory(c.data, C.data):
        # The blocks were not contiguous, and so were flattened into a copy.
        C.data[: c.indices.size] = c.data.reshape(-1, *C.data.shape[1:])
    return int(result[0][0]) if count_dropped else None


def masked_spgemm_into(
    A: Matrix,
    B: Matrix,
    C: Sparse,
    alpha: complex = 1.0,
    beta: complex = 0.0,
    handle: Handle | None = None,
    *,
    count_dropped: bool = False,
    threads: int | None = None,
) -> int | None:
    """Sets the stored values of C to those of ``beta * C + alpha * (A @ B)``. Its pattern is the mask, and stays.

    C is CSR, CSC or BSR, may be A or B, and may have unsorted rows, but no entry twice. With a beta of 0, its old
    values are not read. An error leaves them as they were. For a C of bool, alpha is 1 and beta 0 or 1. A C of BSR
    needs operands whose blocks fit its own, and otherwise A, B or both may be dense. With ``count_dropped``, it
    returns how many products fell outside C's pattern.

    >>> from scipy.sparse import csr_array
    >>> A = csr_array([[1.0, 2.0], [3.0, 4.0]])
    >>> C = csr_array([[1.0, 0.0], [0.0, 1.0]])
    >>> masked_spgemm_into(A, A, C, alpha=10, beta=1)
    >>> C.toarray().tolist()
    [[71.0, 0.0], [0.0, 221.0]]
    """
    factors = {"A": _dense.as_matrix("A", A), "B": _dense.as_matrix("B", B)}
    return _into(factors, C, (alpha, beta), handle, count_dropped, threads)


def triple_product_into(
    R: Sparse,
    A: Sparse,
    P: Sparse,
    C: Sparse,
    alpha: complex = 1.0,
    beta: complex = 0.0,
    handle: Handle | None = None,
    *,
    count_dropped: bool = False,
    threads: int | None = None,
) -> int | None:
    """The same as ``masked_spgemm_into``, for ``beta * C + alpha * (R @ A @ P)``.

    >>> from scipy.sparse import csr_array
    >>> A = csr_array([[2.0, -1.0], [-1.0, 2.0]])
    >>> C = csr_array([[1.0, 0.0], [0.0, 1.0]])
    >>> triple_product_into(A, A, A, C, count_dropped=True), C.diagonal().tolist()
    (4, [14.0, 14.0])
    """
    return _into({"R": R, "A": A, "P": P}, C, (alpha, beta), handle, count_dropped, threads)
