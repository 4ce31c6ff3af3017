"""NetworkX's link scores. Its loops are no common neighbours, but count among a node's neighbours and in its degree."""

import itertools
from collections.abc import Callable, Hashable, Iterable, Iterator
from typing import TypeAlias

import networkx as nx
import numpy as np
import scipy.sparse

from ._networkx_graph import Graph
from ._operands import Array
from ._pairs import product_at

Pair: TypeAlias = tuple[Hashable, Hashable]
Scored: TypeAlias = Iterator[tuple[Hashable, Hashable, float]]
Scorer: TypeAlias = Callable[[Array, Array], Array]

# All non-edges may be too many to hold, so they are scored in batches.
_BATCH = 1 << 18


def _jaccard(A: scipy.sparse.csr_array, loops: Array) -> Scorer:
    whole = scipy.sparse.csr_array(A + scipy.sparse.diags(loops.astype(np.float64)))
    sizes = np.diff(A.indptr) + loops

    def score(u: Array, v: Array) -> Array:
        common = product_at(u, v, A, A.T)
        either = sizes[u] + sizes[v] - (product_at(u, v, whole, whole.T) if loops.any() else common)
        return np.asarray(common / np.maximum(either, 1))

    return score


def _by_degrees(A: scipy.sparse.csr_array, loops: Array, takes_logarithm: bool) -> Scorer:
    degrees = np.diff(A.indptr) + 2 * loops
    with np.errstate(divide="ignore"):
        weights = 1 / (np.log(degrees) if takes_logarithm else degrees)
    weighted = scipy.sparse.csr_array((weights[A.indices], A.indices, A.indptr), shape=A.shape)
    return lambda u, v: product_at(u, v, weighted, A.T)


def _scored(pairs: Iterator[Pair], places: dict[Hashable, int], score: Scorer) -> Scored:
    while batch := list(itertools.islice(pairs, _BATCH)):
        ends = np.fromiter(map(places.__getitem__, itertools.chain.from_iterable(batch)), np.int64, 2 * len(batch))
        for (u, v), value in zip(batch, score(ends[::2], ends[1::2]).tolist(), strict=True):
            if value == np.inf:
                raise ZeroDivisionError(f"{u} is paired with itself, and has a neighbour of degree 1")
            yield u, v, value


def link_scores(name: str, G: Graph, ebunch: Iterable[Pair] | None) -> Scored:
    """`name` is that of NetworkX's function."""
    graph = G.original
    pairs = None if ebunch is None else [(u, v) for u, v in ebunch]
    if pairs is not None and 100 * len(pairs) < len(graph):
        theirs: Scored = getattr(nx, name).orig_func(graph, pairs)
        return theirs
    places = {node: place for place, node in enumerate(graph)}
    for node in itertools.chain.from_iterable(pairs or []):
        if node not in graph:
            raise nx.NodeNotFound(f"Node {node} not in G.")
    if not places:
        return iter([])
    A = G.adjacency().astype(np.float64)
    loops = np.fromiter((graph.has_edge(node, node) for node in places), np.int64, len(places))
    score = _jaccard(A, loops) if name == "jaccard_coefficient" else _by_degrees(A, loops, name == "adamic_adar_index")
    return _scored(iter(nx.non_edges(graph) if pairs is None else pairs), places, score)
