"""MKL's sparse products, through its C interface. They run on the OpenMP runtime that mspgemm uses."""

import ctypes
import os
import sys
from pathlib import Path
from typing import Any

import numpy as np
import scipy.sparse as sp

os.environ["MKL_THREADING_LAYER"] = "GNU"
LIBRARY = ctypes.CDLL(str(min(Path(sys.prefix, "lib").glob("libmkl_rt.so*"))), ctypes.RTLD_GLOBAL)
AS_IT_IS, TRANSPOSED = 10, 11
GENERAL, SYMMETRIC, UPPER, NOT_UNIT = 20, 21, 41, 50
WHOLE, COUNT, VALUES = 90, 91, 92


class Kind(ctypes.Structure):
    _fields_ = [("type", ctypes.c_int), ("mode", ctypes.c_int), ("diagonal", ctypes.c_int)]


def call(name: str, *arguments: Any) -> None:
    if status := getattr(LIBRARY, "mkl_sparse_" + name)(*arguments):
        raise RuntimeError(f"mkl_sparse_{name} returned {status}")


class Matrix:
    """One of MKL's matrices, on the arrays of a CSR matrix or yet to be made by a product."""

    def __init__(self, rows: Any = None) -> None:
        self.handle = ctypes.c_void_p()
        self.rows = rows
        if rows is not None:
            arrays = rows.indptr, rows.indptr[1:], rows.indices, rows.data
            pointers = (ctypes.c_void_p(array.ctypes.data) for array in arrays)
            call("d_create_csr", ctypes.byref(self.handle), 0, *map(int, rows.shape), *pointers)

    def __del__(self) -> None:
        if self.handle:
            call("destroy", self.handle)

    def to_scipy(self) -> sp.csr_array:
        """A copy."""
        base, rows, columns = ctypes.c_int(), ctypes.c_int(), ctypes.c_int()
        starts, ends, indices = (ctypes.POINTER(ctypes.c_int)() for _ in range(3))
        values = ctypes.POINTER(ctypes.c_double)()
        call("d_export_csr", self.handle, *map(ctypes.byref, (base, rows, columns, starts, ends, indices, values)))
        indptr = np.append(0, np.ctypeslib.as_array(ends, (rows.value,)))
        data, entries = (np.ctypeslib.as_array(array, (indptr[-1],)).copy() for array in (values, indices))
        return sp.csr_array((data, entries, indptr), shape=(rows.value, columns.value))


def spmm(A: Matrix, B: Matrix) -> Matrix:
    C = Matrix()
    call("spmm", AS_IT_IS, A.handle, B.handle, ctypes.byref(C.handle))
    return C


def sp2m(A: Matrix, B: Matrix, C: Matrix | None = None) -> Matrix:
    """Given the C of an earlier call, it runs only the last stage."""
    general = Kind(GENERAL, UPPER, NOT_UNIT)
    result = C or Matrix()
    for stage in [VALUES] if C else [COUNT, VALUES]:
        call("sp2m", AS_IT_IS, general, A.handle, AS_IT_IS, general, B.handle, stage, ctypes.byref(result.handle))
    return result


def sypr(R: Matrix, A: Matrix) -> Matrix:
    """The upper triangle of R·A·Rᵀ, from that of A."""
    C = Matrix()
    call("sypr", AS_IT_IS, R.handle, A.handle, Kind(SYMMETRIC, UPPER, NOT_UNIT), ctypes.byref(C.handle), WHOLE)
    return C
