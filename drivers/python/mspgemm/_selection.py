"""What a product keeps of each row."""

import math
import numbers
from typing import Any, NamedTuple

import numpy as np

from ._arguments import whole_number
from ._operands import Array, Sparse, check_sparse, rows_of, without_repeats

_NONE = np.empty(0)


class Selection(NamedTuple):
    """As the compiled product takes it."""

    top: int | None
    threshold: Array
    smallest: bool
    is_unsigned: bool = False
    row_sizes: Array = _NONE
    column_sizes: Array = _NONE

    @staticmethod
    def of(name: str, top: int | None, threshold: float | None, smallest: bool, dtype: np.dtype[Any]) -> "Selection":
        """`name` is what the caller knows `top` as, and `dtype` the type of the scores."""
        if dtype.kind == "c":
            raise TypeError(f"complex numbers have no order, which {name} and threshold need")
        if top is not None and (top := whole_number(name, top)) < 1:
            raise ValueError(f"{name} is {top}, but must be at least 1")
        count = None if top is None else min(top, 2**63 - 1)
        return Selection(count, _bar(threshold, bool(smallest), dtype), bool(smallest))


def _bar(threshold: float | None, smallest: bool, dtype: np.dtype[Any]) -> Array:
    """The value of the type that the same scores beat, or no value if all do."""
    if threshold is None:
        return np.empty(0, dtype)
    if not isinstance(threshold, numbers.Real | np.bool_):
        raise TypeError(f"threshold must be a real number, not {type(threshold).__name__}")
    if threshold != threshold:
        raise ValueError("threshold is NaN, but must be a number")
    if dtype.kind == "f":
        with np.errstate(over="ignore"):
            return np.array([threshold], dtype)
    least, most = (0, 1) if dtype.kind == "b" else (int(np.iinfo(dtype).min), int(np.iinfo(dtype).max))
    exact = threshold.item() if isinstance(threshold, np.generic) else threshold
    if exact > most if smallest else exact < least:
        return np.empty(0, dtype)
    within = min(max(exact, least), most)
    return np.array([math.ceil(within) if smallest else math.floor(within)], dtype)


def ranked(C: Sparse, smallest: bool = False) -> tuple[Array, Array]:
    """The columns and the values of each row of C, best first, as two arrays with a row for each of C's.

    They are as wide as C's longest row, and shorter ones are padded with -1 and NaN. Of equal values the lower column
    comes first, and NaN comes last. The scores are float32 if C is, and else float64.

    >>> from scipy.sparse import csr_array
    >>> columns, scores = ranked(csr_array([[1, 0, 3], [0, 2, 0]]))
    >>> columns.tolist(), scores.tolist()
    ([[2, 0], [1, -1]], [[3.0, 1.0], [2.0, nan]])
    """
    check_sparse("C", C)
    if C.dtype.kind == "c":
        raise TypeError("complex numbers have no order, which ranked needs")
    rows = without_repeats("C", rows_of("C", C, None), C.dtype.newbyteorder("="), None)
    assert rows.data is not None
    lengths = np.diff(rows.indptr)
    is_stored = np.arange(lengths.max(initial=0)) < lengths[:, None]

    def padded(items: Array, padding: Any, dtype: Any) -> Array:
        table = np.full(is_stored.shape, padding, dtype)
        table[is_stored] = items
        return table

    is_real = rows.data.dtype.kind == "f"
    keys = rows.data if smallest else -rows.data if is_real else ~rows.data
    last = np.nan if is_real else keys.max(initial=0)
    order = np.argsort(padded(keys, last, keys.dtype), axis=1, kind="stable")
    columns = padded(rows.indices, -1, np.int32 if rows.is_narrow() else np.int64)
    scores = padded(rows.data, np.nan, np.float32 if is_real and rows.data.itemsize <= 4 else np.float64)
    return np.take_along_axis(columns, order, 1), np.take_along_axis(scores, order, 1)
