"""Graphs whose vertices have ids or names: from lists of edges, and from files."""

import contextlib
import decimal
import functools
import logging
import numbers
import os
import re
import sys
import typing
import warnings
from collections.abc import Callable, Hashable, Iterable, Sequence
from typing import Any, Literal, TypeAlias, get_args

import numpy as np
import scipy.sparse
from numpy.typing import ArrayLike

from . import _engine, _unpack
from ._arguments import check_choice, whole_number
from ._graphs import simple_graph
from ._native import core
from ._operands import Array, csr_array_of, with_plain_types

Format: TypeAlias = Literal["auto", "edges", "mtx", "metis", "dimacs", "adjlist", "table", "edge-rows"]


def _objects(items: Iterable[Any], count: int) -> Array:
    return np.fromiter(items, object, count)


def _column(name: str, given: Any) -> tuple[Array, Array | None]:
    """The ids; or the distinct ones and each item's place among them, where pandas has a quick way to those."""
    if isinstance(given, str | bytes) or not isinstance(given, Iterable):
        raise TypeError(f"{name} must be a sequence of ids, not {type(given).__name__}")
    if not hasattr(given, "__array__"):
        items = given if isinstance(given, list) else list(given)
        are_ints = items and type(items[0]) is int and set(map(type, items)) == {int}
        if are_ints and -(2**63) <= min(items) <= max(items) < 2**63:
            return np.array(items, np.int64), None
        return _objects(items, len(items)), None
    places, column = None, typing.cast(Any, given)
    is_numpys = isinstance(getattr(given, "dtype", None), np.dtype) or not hasattr(given, "factorize")
    if not is_numpys and getattr(column.dtype, "storage", None) != "python":
        places, column = column.factorize()
        _refuse_missing(name, places < 0)
    if isinstance(column, np.ma.MaskedArray):
        _refuse_missing(name, column.mask)
    ids = np.asarray(column)
    if ids.ndim != 1:
        raise ValueError(f"{name} has the shape {ids.shape}, but must have one dimension")
    if ids.dtype.kind in "fcmM":
        _refuse_missing(name, ids != ids)
    return ids, places


def _refuse_missing(name: str, is_missing: Any) -> None:
    if np.any(is_missing):
        raise ValueError(f"edge {np.argmax(is_missing)} lacks its end in {name}")


def _number_objects(u: Any, v: Any) -> tuple[Array, Array, Array]:
    """Each id's place among the distinct ones, those, and which of them stand for a missing value."""
    numbers = np.empty(len(u) + len(v), np.int64)
    distinct = core.number_objects([np.ascontiguousarray(ids, object) for ids in (u, v)], numbers)
    order = np.arange(len(distinct))
    with contextlib.suppress(TypeError):
        order = np.array(sorted(range(len(distinct)), key=distinct.__getitem__), np.int64)
    places = np.empty_like(order)
    places[order] = np.arange(order.size)
    absent = getattr(sys.modules.get("pandas"), "NA", None)
    is_missing = np.array([label is None or label is absent or label != label for label in distinct], bool)
    return places[numbers], _objects(distinct, len(distinct))[order], is_missing[order]


def _numbered(u: Any, v: Any) -> tuple[Array, Array, Callable[[Array], Array]]:
    """The ends as integers from 0 on, and the way from those back to their ids."""
    if {u.dtype.kind, v.dtype.kind} <= {"i", "u"} and (common := np.result_type(u, v)).kind != "f":
        least = np.int64(min(u.min(initial=0), v.min(initial=0)))
        return u.astype(np.int64) - least, v.astype(np.int64) - least, lambda ids: (ids + least).astype(common)
    if u.dtype.kind == v.dtype.kind and u.dtype.kind not in "OUST":
        labels, places = np.unique(np.concatenate([u, v]), return_inverse=True)
    else:
        places, labels, is_missing = _number_objects(u, v)
        if is_missing.any():
            _refuse_missing("u", is_missing[places[: len(u)]])
            _refuse_missing("v", is_missing[places[len(u) :]])
    return places[: len(u)], places[len(u) :], labels.__getitem__


def _weights(given: ArrayLike, u: Array, v: Array) -> Array:
    array = np.asarray(given)
    if array.shape != u.shape:
        raise ValueError(f"there are {u.size} edges, but weights has the shape {array.shape}")
    if array.dtype.kind not in "biufO":
        raise TypeError(f"weights must be real numbers, not {array.dtype}")
    if array.dtype == object:
        array = np.array([w if isinstance(w, numbers.Real | decimal.Decimal) else np.nan for w in array.tolist()])
    weights = array.astype(np.float64)
    if (is_bad := ~((weights > 0) & (weights < np.inf)) & (u != v)).any():
        edge = is_bad.argmax()
        raise ValueError(
            f"edge {edge} has the weight {np.asarray(given)[edge]}, but a weight must be finite and above zero"
        )
    return weights


def _adjacency(indptr: Array, indices: Array, weights: Array) -> scipy.sparse.csr_array:
    return csr_array_of(indptr, indices, weights if weights.size != 0 else np.ones(indices.size), indptr.size - 1)


def from_edges(
    u: Iterable[Hashable],
    v: Iterable[Hashable],
    weights: ArrayLike | None = None,
    *,
    directed: bool = True,
    threads: int | None = None,
) -> tuple[scipy.sparse.csr_array, Array]:
    """The adjacency of the edges from ``u[n]`` to ``v[n]``, and the id of each of its rows.

    The ids may be of any kind, in NumPy arrays, lists or pandas columns. They come back sorted if they can be. The
    array holds the weights, or ones. Loops are dropped, and of repeated edges the least weight stays.

    An edge is stored in its own direction, which serves the directed and the undirected calls alike. With
    ``directed=False`` the array is symmetric.

    >>> A, labels = from_edges(["ann", "cy", "ann"], ["bob", "bob", "bob"], weights=[3, 1, 2])
    >>> A.toarray().tolist(), labels.tolist()
    ([[0.0, 2.0, 0.0], [0.0, 0.0, 0.0], [0.0, 1.0, 0.0]], ['ann', 'bob', 'cy'])
    """
    (left, in_left), (right, in_right) = _column("u", u), _column("v", v)
    sources, targets, labels_of = _numbered(left, right)
    sources, targets = (
        sources if in_left is None else sources[in_left],
        targets if in_right is None else targets[in_right],
    )
    if sources.size != targets.size:
        raise ValueError(f"u has {sources.size} ids and v {targets.size}, but they must be equally long")
    lengths = None if weights is None else _weights(weights, sources, targets)
    *arrays, ids = simple_graph(sources, targets, lengths, 0, directed, threads)
    return _adjacency(*arrays), labels_of(ids)


def _with_keywords(message: str) -> str:
    """The readers advise the command line's flags."""
    for flag, keyword in (
        (r"--format ([a-z-]+)", r"format='\1'"),
        (r"--columns (\d+),(\d+)", r"columns=(\1, \2)"),
        (r"--skip-rows (\d+)", r"skip_rows=\1"),
        (r"--(names|skip-missing|weighted)\b", lambda found: found[1].replace("-", "_") + "=True"),
        (r"--(format|columns|member|skip-rows|weight-column|max-[a-z-]+)", lambda found: found[1].replace("-", "_")),
    ):
        message = re.sub(flag, keyword, message)
    return message


def read_graph(
    path: str | os.PathLike[str],
    *,
    directed: bool = True,
    weighted: bool = False,
    weight_column: int | str | None = None,
    format: Format = "auto",
    columns: Sequence[int | str] | None = None,
    skip_rows: int = 0,
    skip_missing: bool = False,
    names: bool = False,
    member: str | None = None,
    max_dimension: int = 0,
    max_line_bytes: int = 0,
    max_expanded_bytes: int = 0,
    threads: int | None = None,
) -> tuple[scipy.sparse.csr_array, Array]:
    """The graph in a file and the id or name of each row, as `from_edges` gives them.

    It reads edge lists, Matrix Market, METIS, DIMACS, adjacency lists and tables, also packed, as the command line
    does. The keywords are its flags, so columns are numbered from 1. Weights are kept only with `weighted` or a
    `weight_column`. A bad file raises ValueError, which names the line. A doubtful one gives a UserWarning, and what
    was skipped or assumed goes to the logger ``mspgemm``.
    """
    check_choice("format", format, get_args(Format))
    counts = {
        "skip_rows": skip_rows,
        "max_dimension": max_dimension,
        "max_line_bytes": max_line_bytes,
        "max_expanded_bytes": max_expanded_bytes,
    }
    reading = core.ReadOptions()
    for name, count in counts.items():
        if not 0 <= whole_number(name, count) < 2**64:
            raise ValueError(f"{name} is {count}, but must be from 0 to 2^64 - 1")
        setattr(reading, name, int(count))
    reading.set_format(get_args(Format).index(format))
    reading.columns = (
        [] if columns is None else columns.split(",") if isinstance(columns, str) else [*map(str, columns)]
    )
    reading.weight_column, reading.member = "" if weight_column is None else str(weight_column), member or ""
    reading.weighted, reading.skip_missing, reading.names = bool(weighted), bool(skip_missing), bool(names)
    if (own := os.fsencode(path)) != b"-":
        os.stat(path)
    unpack = functools.partial(_unpack.unpack, refusal=core.InputError)
    try:
        arrays, found, notes, doubts = _engine.run(
            lambda control: core.read_graph(control, own, reading, bool(directed), unpack), threads
        )
    except ValueError as error:
        raise ValueError(_with_keywords(str(error))) from None
    for note in notes:
        logging.getLogger("mspgemm").info("%s", _with_keywords(note))
    for doubt in doubts:
        warnings.warn(_with_keywords(doubt), stacklevel=2)
    indptr, indices, weights, ids = with_plain_types(arrays)
    labels = _objects(found, len(found)) if found else ids if ids.min(initial=0) >= 0 else ids.view(np.uint64)
    return _adjacency(indptr, indices, weights), labels
