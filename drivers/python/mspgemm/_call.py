"""One call of the compiled products, and the types that they are compiled for."""

from dataclasses import dataclass, replace
from typing import Any, Literal, TypeAlias

import numpy as np
import scipy.sparse

from ._native import core
from ._operands import (
    Array,
    Converter,
    Rows,
    Sparse,
    arrays_from,
    bsr_array_of,
    csr_array_of,
    no_entries,
    rows_of,
    stored_rows,
    without_repeats,
)
from ._selection import Selection

Semiring: TypeAlias = Literal["plus_times", "plus_pair", "plus_first", "plus_second", "min_plus", "max_times", "or_and"]
TYPES = tuple(np.dtype(name) for name in ("bool", "int64", "uint64", "float32", "float64", "complex128"))
TYPE_NAMES = ", ".join(map(str, TYPES))
_INT64, _UINT64 = np.iinfo(np.int64), np.iinfo(np.uint64)


def compiled_type(given: np.dtype[Any]) -> np.dtype[Any]:
    """The least of ours that holds it."""
    for own in TYPES:
        if np.can_cast(given, own) and own.kind in (given.kind, given.kind.replace("u", "i")):
            return own
    raise TypeError(f"values of type {given} fit none of {TYPE_NAMES}; use astype")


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


@dataclass
class Product:
    """Operands of matching shapes, as compressed rows."""

    mask: Rows
    a: Rows
    b: Rows
    is_b_transposed: bool
    complement: bool
    threads: int | None
    selection: Selection | None = None
    # The first factor of a triple product.
    r: Rows | None = None
    is_r_transposed: bool = False
    handle: core.Handle | None = None
    count_dropped: bool = False
    # Whether the mask's values multiply the result.
    is_weighted: bool = False

    @staticmethod
    def of(M: "Sparse | None", A: Sparse, B: Sparse, complement: bool, threads: int | None) -> "Product":
        a = rows_of("A", A, threads)
        b = stored_rows("B", B) if B.format == "csc" else a if B is A else rows_of("B", B, threads)
        mask = no_entries(a.rows, B.shape[1]) if M is None else a if M is A else rows_of("M", M, threads)
        return Product(mask, a, b, B.format == "csc", M is None or bool(complement), threads)

    @staticmethod
    def of_blocks(M: "Sparse | None", factors: list[Sparse], complement: bool, threads: int | None) -> "Product":
        """Two or three factors whose blocks fit."""
        *first, a, b = map(stored_rows, "AB" if len(factors) == 2 else "RAP", factors)
        r = first[0] if first else None
        empty = no_entries((r or a).rows, b.columns)._replace(height=(r or a).height, width=b.width)
        return Product(
            empty if M is None else stored_rows("M", M), a, b, False, M is None or bool(complement), threads, r=r
        )

    def blocks(self, goal: core.Goal, dtype: np.dtype[Any]) -> scipy.sparse.bsr_array:
        indptr, indices, data = self.over(goal, "plus_times", dtype)
        return bsr_array_of(indptr, indices, data, self.mask.columns, (self.mask.height, self.mask.width))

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
            mask = converter.rows(
                self.mask, is_narrow, scales.dtype if goal is core.Goal.INTO or self.is_weighted else None
            )
            left, right = converter.rows(a, is_narrow, read), converter.rows(b, is_narrow, read)
            r = self.r and converter.rows(self.r, is_narrow, read)
            set_up = r, self.is_r_transposed, self.handle, self.count_dropped
            flags = self.is_b_transposed, self.complement and goal is not core.Goal.WHOLE, self.selection, set_up
            result = arrays_from(
                lambda control: core.multiply(control, goal, compiled, scales, mask, left, right, *flags), self.threads
            )
            if goal is core.Goal.INTO and self.mask.data is not None and mask.data is not self.mask.data:
                self.mask.data[:] = mask.data
            return result

        if all(rows.is_narrow() for rows in (self.mask, a, b, self.r or a)):
            try:
                return with_indices(True)
            except OverflowError:
                pass  # The result has more than 2^31 - 1 entries.
        return with_indices(False)

    def call_unsigned(self, goal: core.Goal, semiring: str, scales: Array, a: Rows, b: Rows) -> list[Array]:
        """uint64 is computed as int64, whose sums and products wrap around to the same bits."""
        if semiring != "plus_times":
            if self.is_weighted:
                raise TypeError(f"a weighted {semiring} takes no uint64 result; use astype(float)")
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
        if semiring == "plus_pair" and dtype != np.int64:
            # Only weights give counts another type.
            return self.call(goal, "plus_times", np.empty(0, dtype), self.ones("A", a, dtype), self.ones("B", b, dtype))
        if semiring not in ("plus_times", "plus_pair"):
            a = self.merged("A", a, dtype)
            b = a if self.b is self.a else self.merged("B", b, dtype)
        return self.call(goal, semiring, np.empty(0, dtype), a, b)

    def merged(self, name: str, rows: Rows, dtype: np.dtype[Any]) -> Rows:
        assert rows.data is not None
        keeps_type = dtype.kind == "b" or rows.data.dtype.kind == "b"
        return without_repeats(name, rows, rows.data.dtype.newbyteorder("=") if keeps_type else dtype, self.threads)

    def ones(self, name: str, rows: Rows, dtype: np.dtype[Any]) -> Rows:
        rows = without_repeats(name, rows, bool, self.threads)
        return rows._replace(data=np.ones(rows.indices.size, dtype))

    def sum_one_side(self, goal: core.Goal, is_first: bool, dtype: np.dtype[Any]) -> list[Array]:
        """This is plus_times with ones on the other side, which spares compiling two more semirings."""
        summed, other = (self.a, self.b) if is_first else (self.b, self.a)
        if summed.data is not None and summed.data.dtype == bool:
            summed = without_repeats("A" if is_first else "B", summed, bool, self.threads)
        assert summed.data is not None
        is_split = dtype.kind == "c" and not self.is_weighted
        real = np.dtype(np.float64) if is_split else dtype
        other = self.ones("B" if is_first else "A", other, real)

        def add_up(data: Array) -> list[Array]:
            own = summed._replace(data=data)
            return self.call(goal, "plus_times", np.empty(0, real), *((own, other) if is_first else (other, own)))

        result = add_up(summed.data.real if is_split else summed.data)
        if is_split:
            # A complex 1 would make a NaN of an infinite part.
            result[-1] = result[-1].astype(dtype)
            result[-1].imag = add_up(summed.data.imag)[-1]
        return result
