"""A NetworkX graph as the back end holds it."""

import itertools
from collections.abc import Hashable
from typing import Any

import networkx as nx
import numpy as np
import scipy.sparse

from ._operands import LARGEST_INT32, Array


class Graph:
    """Refers to the caller's graph, so it has that one's nodes and attributes, and never falls behind it.

    Nothing is kept between calls. NetworkX does not tell of every change: not of one that raises halfway, nor of one to
    the graph under a view.
    """

    __networkx_backend__ = "mspgemm"

    def __init__(self, original: nx.Graph) -> None:
        self.original = original

    def __contains__(self, node: object) -> bool:
        return node in self.original

    def __len__(self) -> int:
        return len(self.original)

    def is_directed(self) -> bool:
        return bool(self.original.is_directed())

    def is_multigraph(self) -> bool:
        return bool(self.original.is_multigraph())

    def adjacency(self, weight: Hashable = None) -> scipy.sparse.csr_array:
        """Without loops. Rows, and the entries of each, are in the graph's own order.

        With a `weight` it holds that attribute: 1 where an edge lacks it, and the least of parallel edges. It raises
        NotImplementedError unless those are plain numbers.
        """
        return scipy.sparse.csr_array(_compress(self.original, weight), shape=(len(self), len(self)))


def _weights(graph: nx.Graph, neighbours: list[Any], weight: Hashable) -> Array:
    edges = itertools.chain.from_iterable(row.values() for row in neighbours)
    if graph.is_multigraph():
        values = [min(data.get(weight, 1) for data in parallel.values()) for parallel in edges]
    else:
        values = [data.get(weight, 1) for data in edges]
    kinds = set(map(type, values))
    if not all(issubclass(kind, int | float | np.integer) for kind in kinds):
        raise NotImplementedError("mspgemm takes only weights that are ints and floats")
    # NetworkX adds up ints exactly, however large.
    if not kinds <= {float, np.float64} and sum(abs(int(v)) for v in values if not isinstance(v, float)) >= 2**52:
        raise NotImplementedError("mspgemm takes no ints that add up to more than a float holds exactly")
    return np.array(values, np.float64)


def _compress(graph: nx.Graph, weight: Hashable) -> tuple[Array, Array, Array]:
    places = {node: place for place, node in enumerate(graph)}
    rows = dict(graph.adjacency())
    neighbours = [rows[node] for node in places]
    lengths = np.fromiter(map(len, neighbours), np.int64, len(places))
    size = int(lengths.sum())
    index = np.int32 if size <= LARGEST_INT32 else np.int64
    indices = np.fromiter(map(places.__getitem__, itertools.chain.from_iterable(neighbours)), index, size)
    starts = np.repeat(np.arange(len(places)), lengths)
    is_loop = starts == indices
    indptr = np.zeros(len(places) + 1, index)
    np.cumsum(lengths - np.bincount(starts[is_loop], minlength=len(places)), out=indptr[1:])
    data = np.ones(indptr[-1], bool) if weight is None else _weights(graph, neighbours, weight)[~is_loop]
    return data, indices[~is_loop], indptr
