"""NetworkX's centralities of shortest paths, with its own ties and scaling."""

import collections
import math
from collections.abc import Hashable, Iterable
from typing import Any

import networkx as nx
import numpy as np
import scipy.sparse

from . import _centrality
from ._centrality import Credit
from ._networkx_graph import Graph

Scores = dict[Hashable, float]


def _lengths(G: Graph, weight: Hashable) -> scipy.sparse.csr_array:
    A = G.adjacency(weight)
    if weight is not None and not (
        np.all(A.data > 0) and math.isfinite(float(A.data.max(initial=0)) * A.nnz * (len(G) + 2))
    ):
        raise NotImplementedError("mspgemm takes only lengths that are above zero, and have finite sums")
    return A


def _places(G: Graph) -> dict[Hashable, int]:
    return {node: place for place, node in enumerate(G.original)}


def _sample(G: Graph, k: int | None, seed: Any) -> list[int] | None:
    """Drawing places gives the same sample as drawing from the list of nodes."""
    return None if k is None else list(nx.utils.create_py_random_state(seed).sample(list(range(len(G))), k))


def _of_nodes(G: Graph, scores: Any) -> Scores:
    return dict(zip(G.original, scores.tolist(), strict=True))


def _of_edges(G: Graph, scores: scipy.sparse.csr_array) -> Scores:
    places, edges = _places(G), list(G.original.edges())
    if not edges:
        return {}
    u, v = (np.fromiter((places[edge[end]] for edge in edges), np.int64, len(edges)) for end in (0, 1))
    return dict(zip(edges, np.asarray(scores[u, v]).ravel().tolist(), strict=True))


def _scaled(G: Graph, scores: Any, credit: Credit, normalized: bool, sample: list[int] | None = None) -> Any:
    """A sample of sources stands for all. An inner vertex is neither the source nor the target of its paths."""
    is_inner = credit is Credit.INNER_VERTICES
    ends = len(G) - is_inner
    if ends < 2:
        return scores
    count: Any = ends if sample is None else len(sample)
    if count == 0:
        raise ZeroDivisionError("k is 0, so there are no sources to estimate from")
    if sample is not None and is_inner:
        count = np.full(len(G), float(len(sample)))
        count[sample] = len(sample) - 1 or math.nan
    return scores * ((1 if G.is_directed() else 2) / (count * (ends - 1)) if normalized else ends / count)


def _sampled(G: Graph, credit: Credit, k: int | None, normalized: bool, weight: Hashable, seed: Any) -> Any:
    A = _lengths(G, weight)
    sources = _sample(G, k, seed)
    scores = _centrality.score_paths(A, credit, sources, None, directed=G.is_directed(), weighted=weight is not None)
    return _scaled(G, scores, credit, normalized, sources)


def _of_subset(
    G: Graph,
    credit: Credit,
    sources: Iterable[Hashable],
    targets: Iterable[Hashable],
    normalized: bool,
    weight: Hashable,
) -> Any:
    A, places, is_directed = _lengths(G, weight), _places(G), G.is_directed()
    counts = collections.Counter(places[node] for node in sources)
    ends = sorted({places[node] for node in targets if node in places})
    total = None
    # A source counts as often as it is listed.
    for times in sorted(set(counts.values())) or [1]:
        starts = [place for place, count in counts.items() if count == times]
        part = times * _centrality.score_paths(
            A, credit, starts, ends, directed=is_directed, weighted=weight is not None
        )
        total = part if total is None else total + part
    return _scaled(G, total, credit, normalized)


def betweenness_centrality(
    G: Graph,
    k: int | None = None,
    normalized: bool = True,
    weight: Hashable = None,
    endpoints: bool = False,
    seed: Any = None,
) -> Scores:
    credit = Credit.ALL_VERTICES if endpoints else Credit.INNER_VERTICES
    return _of_nodes(G, _sampled(G, credit, None if k == len(G) else k, normalized, weight, seed))


def edge_betweenness_centrality(
    G: Graph, k: int | None = None, normalized: bool = True, weight: Hashable = None, seed: Any = None
) -> Scores:
    return _of_edges(G, _sampled(G, Credit.EDGES, k, normalized, weight, seed))


def betweenness_centrality_subset(
    G: Graph,
    sources: Iterable[Hashable],
    targets: Iterable[Hashable],
    normalized: bool = False,
    weight: Hashable = None,
) -> Scores:
    return _of_nodes(G, _of_subset(G, Credit.INNER_VERTICES, sources, targets, normalized, weight))


def edge_betweenness_centrality_subset(
    G: Graph,
    sources: Iterable[Hashable],
    targets: Iterable[Hashable],
    normalized: bool = False,
    weight: Hashable = None,
) -> Scores:
    return _of_edges(G, _of_subset(G, Credit.EDGES_EVENLY, sources, targets, normalized, weight))


def closeness_centrality(
    G: Graph, u: Hashable = None, distance: Hashable = None, wf_improved: bool = True, *, sp: Any = None
) -> Any:
    if sp is not None:
        # From NetworkX 3.7 on, the caller may bring all distances, and nothing is left to search.
        return nx.closeness_centrality.orig_func(G.original, u, distance, wf_improved, sp=sp)
    if u is not None:
        # One search of NetworkX's takes no longer than converting the graph would.
        return nx.closeness_centrality.orig_func(G.original, u, distance, wf_improved)
    A = _lengths(G, distance)
    return _of_nodes(G, _centrality.closeness(A, G.is_directed(), distance is not None, scale_by_reach=wf_improved))


def harmonic_centrality(G: Graph, nbunch: Any = None, distance: Hashable = None, sources: Any = None) -> Scores:
    graph, places = G.original, _places(G)
    A, flags = _lengths(G, distance), (G.is_directed(), distance is not None)
    wanted = set(graph.nbunch_iter(nbunch))
    starts = [places[node] for node in set(graph.nbunch_iter(sources))]
    # A call for one node costs what this many sources of one call do.
    price = 1000 if distance is None else 5
    if price * len(wanted) < len(starts):
        back = A.T.tocsr()
        sums = [float(_centrality.harmonic(back, *flags, sources=[places[v]])[starts].sum()) for v in wanted]
    else:
        sums = _centrality.harmonic(A, *flags, sources=starts)[[places[v] for v in wanted]].tolist()
    return {node: total or 0 for node, total in zip(wanted, sums, strict=True)}
