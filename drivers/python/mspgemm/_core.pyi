"""The module in each folder of _paths."""

import enum
from collections.abc import Callable
from typing import Any, TypeAlias

from numpy.typing import NDArray

_Array: TypeAlias = NDArray[Any]
# Rows, columns, row map, entries, values, and a block's height and width.
_Operand: TypeAlias = tuple[int, int, _Array, _Array, _Array | None, int, int]
_Pairs: TypeAlias = tuple[_Array, _Array]
# The members of `Selection` in native/calls.hpp.
_Selection: TypeAlias = tuple[int | None, _Array, bool, bool, _Array, _Array]
# Those of `PathRules`.
_PathRules: TypeAlias = tuple[int, bool, _Array | None, float]

class Control:
    def __init__(self, threads: int, /) -> None: ...
    def stop(self) -> None: ...
    def done(self) -> float: ...

class Handle:
    def __init__(self, expected_calls: int, /) -> None: ...

# R, whether it is transposed, a handle, and whether to return the count of dropped products.
_SetUp: TypeAlias = tuple[_Operand | None, bool, Handle | None, bool]

class Goal(enum.Enum):
    MATRIX = 0
    SUM = 1
    ROW_SUMS = 2
    COLUMN_SUMS = 3
    INTO = 4
    BEST = 5
    WHOLE = 6

most_threads: int

def openmp_threads() -> int: ...
def kokkos_threads() -> int: ...

# `scales` has the type of the result, and for INTO holds alpha and beta.
def multiply(
    control: Control,
    goal: Goal,
    semiring: str,
    scales: _Array,
    mask: _Operand,
    a: _Operand,
    b: _Operand,
    is_b_transposed: bool,
    complement: bool,
    selection: _Selection | None,
    set_up: _SetUp,
    /,
) -> list[_Array]: ...
def multiply_dense(
    control: Control,
    scales: _Array,
    places: _Operand | _Pairs,
    x: _Operand | _Array,
    y: _Operand | _Array,
    complement: bool,
    /,
) -> list[_Array]: ...
def check_pairs(pairs: _Pairs, rows: int, columns: int, matrix: str, /) -> None: ...
def list_terms(a: _Operand, b: _Operand | None, is_b_transposed: bool, pairs: _Pairs, /) -> list[_Array]: ...
def group_pairs(control: Control, pairs: _Pairs, rows: int, columns: int, is_narrow: bool, /) -> list[_Array]: ...
def score_few_pairs(adjacency: _Operand, is_symmetric: bool, pairs: _Pairs, measure: int, /) -> list[_Array]: ...
def score_pairs(control: Control, adjacency: _Operand, pairs: _Pairs, measure: int, /) -> list[_Array]: ...
def is_canonical(control: Control, name: str, operand: _Operand, /) -> bool: ...
def caches() -> list[tuple[int, int, int]]: ...
def count_triangles(control: Control, adjacency: _Operand, /) -> int: ...
def triangles_per_vertex(control: Control, adjacency: _Operand, /) -> list[_Array]: ...
def edge_support(control: Control, adjacency: _Operand, /) -> list[_Array]: ...
def ktruss(control: Control, adjacency: _Operand, k: int, /) -> list[_Array]: ...
def truss_numbers(control: Control, adjacency: _Operand, /) -> list[_Array]: ...
def betweenness(
    control: Control, adjacency: _Operand, is_directed: bool, sources: _Array, rules: _PathRules, /
) -> list[_Array]: ...
def closeness(control: Control, adjacency: _Operand, is_directed: bool, scale_by_reach: bool, /) -> list[_Array]: ...
def harmonic(control: Control, adjacency: _Operand, is_directed: bool, sources: _Array, /) -> list[_Array]: ...
def weighted_graph(control: Control, adjacency: _Operand, /) -> list[_Array]: ...
def graph_of_edges(
    control: Control, ends: _Array, weights: _Array, vertices: int, is_directed: bool, /
) -> list[_Array]: ...
def number_objects(columns: list[_Array], numbers: _Array, /) -> list[Any]: ...

class InputError(ValueError): ...

class ReadOptions:
    columns: list[str]
    member: str
    weight_column: str
    names: bool
    skip_missing: bool
    weighted: bool
    def set_format(self, number: int, /) -> None: ...

# Gives the graph's arrays, its names, the notes and the warnings.
def read_graph(
    control: Control, path: bytes, options: ReadOptions, is_directed: bool, unpack: Callable[..., str], /
) -> tuple[list[_Array], list[str], list[str], list[str]]: ...
