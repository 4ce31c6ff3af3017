"""Graphs whose vertices have ids or names: from lists of edges, and from files."""

import contextlib
import decimal
import functools
import itertools
import logging
import numbers
import os
import re
import sys
import warnings
from collections.abc import Hashable, Iterable, Sequence
from typing import Any, Literal, TypeAlias, get_args

import numpy as np
import scipy.sparse
from numpy.typing import ArrayLike

from . import _engine, _unpack
from ._arguments import whole_number
from ._graphs import simple_graph
from ._native import core
from ._operands import Array, csr_array_of

Format: TypeAlias = Literal["auto", "edges", "mtx", "metis", "dimacs", "adjlist", "table", "edge-rows"]


def _objects(items: Iterable[Any], count: int) -> Array:
    return np.fromiter(items, object, count)


def _column(name: str, given: Any) -> Any:
    """A pandas column stays one, since pandas numbers its text much quicker than Python does."""
    if isinstance(given, str | bytes) or not isinstance(given, Iterable):
        raise TypeError(f"{name} must be a sequence of ids, not {type(given).__name__}")
    if not hasattr(given, "__array__"):
        items = list(given)
        if items and set(map(type, items)) == {int} and -(2**63) <= min(items) <= max(items) < 2**63:
            return np.array(items, np.int64)
        return _objects(items, len(items))
    if isinstance(given, np.ma.MaskedArray) and np.any(given.mask):
        raise ValueError(f"edge {np.argmax(given.mask)} lacks its end in {name}")
    column = given if hasattr(given, "factorize") else np.asarray(given)
    if column.ndim != 1:
        raise ValueError(f"{name} has the shape {column.shape}, but must have one dimension")
    return column


def _is_missing(label: Any) -> bool:
    return label is None or label is getattr(sys.modules.get("pandas"), "NA", None) or bool(label != label)


def _factorized(name: str, column: Any) -> tuple[Array, Array]:
    """Each item's place among the distinct ones, and those."""
    if not isinstance(column, np.ndarray):
        codes, distinct = column.factorize()
        labels, is_missing = np.asarray(distinct), codes < 0
    elif column.dtype.kind in "OUS":
        items = column.tolist()
        places = dict(zip(dict.fromkeys(items), itertools.count()))
        codes = np.fromiter(map(places.__getitem__, items), np.int64, len(items))
        labels = _objects(places, len(places))
        is_missing = np.fromiter(map(_is_missing, places), bool, len(places))[codes]
    else:
        labels, codes = np.unique(column, return_inverse=True)
        is_missing = column != column
    if is_missing.any():
        raise ValueError(f"edge {is_missing.argmax()} lacks its end in {name}")
    return codes, labels


def _numbered(u: Any, v: Any) -> tuple[Array, Array, Array]:
    (of_u, in_u), (of_v, in_v) = _factorized("u", u), _factorized("v", v)
    if in_u.dtype == in_v.dtype != object:
        labels, places = np.unique(np.concatenate([in_u, in_v]), return_inverse=True)
        return places[of_u], places[in_u.size :][of_v], labels
    both: list[Any] = in_u.tolist() + in_v.tolist()
    distinct = list(dict.fromkeys(both))
    with contextlib.suppress(TypeError):
        distinct = sorted(distinct)
    place_of = dict(zip(distinct, itertools.count()))
    places = np.fromiter(map(place_of.__getitem__, both), np.int64, len(both))
    return places[of_u], places[in_u.size :][of_v], _objects(distinct, len(distinct))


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
    left, right = _column("u", u), _column("v", v)
    if len(left) != len(right):
        raise ValueError(f"u has {len(left)} ids and v {len(right)}, but they must be equally long")
    are_plain = all(isinstance(c.dtype, np.dtype) and c.dtype.kind in "iu" for c in (left, right))
    if are_plain and (common := np.result_type(left.dtype, right.dtype)).kind in "iu":
        # The compiled code numbers ids without a sign.
        sources, targets = np.asarray(left, common), np.asarray(right, common)
        least = np.array(min(sources.min(initial=0), targets.min(initial=0))).astype(np.int64)
        sources, targets = (ends.astype(np.int64, copy=False) - least for ends in (sources, targets))
        labels = None
    else:
        sources, targets, labels = _numbered(left, right)
    lengths = None if weights is None else _weights(weights, sources, targets)
    *arrays, ids = simple_graph(sources, targets, lengths, 0 if labels is None else labels.size, directed, threads)
    return _adjacency(*arrays), (ids + least).astype(common) if labels is None else labels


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
    if format not in get_args(Format):
        raise ValueError(f"the format is {format!r}, but must be one of {', '.join(get_args(Format))}")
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
    indptr, indices, weights, ids = (array.view(array.dtype.str) for array in arrays)
    labels = _objects(found, len(found)) if found else ids if ids.min(initial=0) >= 0 else ids.view(np.uint64)
    return _adjacency(indptr, indices, weights), labels
