"""The NetworkX back end. NetworkX finds this module through an entry point, and calls the function of the same name.

>>> import networkx as nx
>>> nx.triangles(nx.complete_graph("abcd"), backend="mspgemm")
{'a': 3, 'b': 3, 'c': 3, 'd': 3}
"""

import functools
import inspect
import math
import numbers
from collections.abc import Callable, Collection, Hashable, Iterable
from typing import Any

import networkx as nx
import numpy as np
import scipy.sparse

from . import _centrality, _graphs, _networkx_costs, _networkx_links, _networkx_paths, _products
from ._networkx_graph import Graph
from ._networkx_links import Pair, Scored
from ._operands import Array

_VERSION = tuple(int(part) for part in nx.__version__.split("rc")[0].split(".")[:2])
# Before these versions, NetworkX scaled sampled scores in another way.
_SAMPLES_SINCE = {"betweenness_centrality": (3, 5), "edge_betweenness_centrality": (3, 6)}


def convert_from_nx(graph: nx.Graph, *_args: object, **_attributes: object) -> Graph:
    # NetworkX is about to store our result in the graph's cache, where it would be pickled with the graph, keep it from
    # being freed, and bring a warning with each later call. So the place that it has made for us there is taken out.
    cache = getattr(graph, "__networkx_cache__", None) or {}
    backends = cache.get("backends", {})
    backends.pop("mspgemm", None)
    if not backends:
        cache.pop("backends", None)
    return Graph(graph)


def convert_to_nx(result: Any, *, name: str | None = None) -> Any:
    return result.original if isinstance(result, Graph) else result


@functools.cache
def _parameters(name: str) -> tuple[str, ...]:
    return tuple(inspect.signature(globals()[name]).parameters)


def _arguments(name: str, args: tuple[Any, ...], kwargs: dict[str, Any]) -> dict[str, Any]:
    return dict(zip(_parameters(name), args, strict=False), **kwargs)


def can_run(name: str, args: tuple[Any, ...], kwargs: dict[str, Any]) -> bool | str:
    """True, or the reason why not."""
    given = _arguments(name, args, kwargs)
    if "G" not in given or len(args) + len(kwargs) != len(given.keys() & _parameters(name)):
        return f"mspgemm's {name} takes the arguments {', '.join(_parameters(name))}"
    if callable(given.get("weight")) or callable(given.get("distance")):
        return "mspgemm takes no function for the weights"
    if given["G"].is_multigraph() and ("centrality" not in name or name.startswith("edge")):
        return f"mspgemm's {name} takes no multigraph"
    if given.get("k") is not None and (since := _SAMPLES_SINCE.get(name, ())) > _VERSION:
        return f"sampled sources need NetworkX {'.'.join(map(str, since))} or later"
    return True


def _count_searches(graph: nx.Graph, given: dict[str, Any]) -> Any:
    """Those that NetworkX would make."""
    lists = [given[name] for name in ("sources", "nbunch") if given.get(name) is not None]
    sizes = [1 if nodes in graph else len(nodes) if isinstance(nodes, Collection) else len(graph) for nodes in lists]
    return given.get("k") or min(sizes, default=len(graph))


def should_run(name: str, args: tuple[Any, ...], kwargs: dict[str, Any]) -> bool | str:
    """Is asked only where NetworkX chooses the back end."""
    given = _arguments(name, args, kwargs)
    graph, nodes = convert_to_nx(given["G"]), given.get("nodes")
    if "ebunch" in _parameters(name):
        pairs = given.get("ebunch")
        count = len(pairs) if isinstance(pairs, Collection) else len(graph) ** 2 // 2
        return not _networkx_costs.are_too_few_pairs(graph, count) or "so few pairs are not worth converting the graph"
    if given.get("u") is not None:
        return "one node is not worth converting the graph"
    sources = _count_searches(graph, given) if "centrality" in name else 1
    if not isinstance(sources, numbers.Integral) or _networkx_costs.is_too_small(name, graph, int(sources)):
        return "the graph is too small to be worth converting"
    # An iterator of nodes must be left for the call itself to read.
    wanted = [nodes] if nodes in graph else nodes
    if isinstance(wanted, Collection) and _networkx_costs.are_too_few(graph, wanted):
        return "so few nodes are not worth converting the graph"
    return True


def _of_nodes(G: Graph, nodes: Any, of_all: Callable[[], list[Any]], theirs: Any) -> Any:
    """One node's value, or a dictionary for several or all. For a few, NetworkX's own function computes only those."""
    if nodes is not None:
        wanted = [nodes] if nodes in G else list(G.original.nbunch_iter(nodes))
        if _networkx_costs.are_too_few(G.original, wanted):
            return theirs(G.original, nodes if nodes in G else wanted)
    by_node = dict(zip(G.original, of_all(), strict=True))
    if nodes is None:
        return by_node
    return by_node[nodes] if nodes in G else {node: by_node[node] for node in wanted}


def triangles(G: Graph, nodes: Any = None) -> Any:
    return _of_nodes(G, nodes, lambda: _graphs.triangles_per_vertex(G.adjacency()).tolist(), nx.triangles.orig_func)


def _degrees(A: scipy.sparse.csr_array) -> Array:
    return np.asarray(np.diff(A.indptr), np.int64)


def _coefficients(G: Graph, weight: Hashable) -> list[float]:
    W = A = G.adjacency(weight)
    if weight is not None and A.nnz != 0:
        loops = (value for *_, value in nx.selfloop_edges(G.original, weight, default=1))
        most = max(A.data.max(), *loops, -math.inf)
        if most == 0 or not np.isfinite([most, A.data.min()]).all():
            raise NotImplementedError("mspgemm takes only finite weights, of which the largest is not zero")
        W, A = (
            scipy.sparse.csr_array((data, A.indices, A.indptr), A.shape)
            for data in (np.cbrt(A.data / most), np.ones(A.nnz, bool))
        )
    if G.is_directed():
        # After Fagiolo (2007): with S = W + Wᵀ, the closed walks are the diagonal of S³.
        closed = _centrality.closed_walks(W.astype(np.float64) + W.T)
        degrees = _degrees(A) + np.bincount(A.indices, minlength=len(G))
        possible = 2 * (degrees * (degrees - 1) - 2 * _degrees(A.multiply(A.T).tocsr()))
    else:
        closed = 2 * _graphs.triangles_per_vertex(A) if weight is None else _centrality.closed_walks(W)
        degrees = _degrees(A)
        possible = degrees * (degrees - 1)
    return [walks / most if walks else 0 for walks, most in zip(closed.tolist(), possible.tolist(), strict=True)]


def clustering(G: Graph, nodes: Any = None, weight: Hashable = None) -> Any:
    theirs = functools.partial(nx.clustering.orig_func, weight=weight)
    return _of_nodes(G, nodes, lambda: _coefficients(G, weight), theirs)


def average_clustering(G: Graph, nodes: Any = None, weight: Hashable = None, count_zeros: bool = True) -> float:
    values: list[float] = [value for value in clustering(G, nodes, weight).values() if value or count_zeros]
    return sum(values) / len(values)


def transitivity(G: Graph) -> float:
    A = G.adjacency()
    closed: int = _products.masked_spgemm_reduce(A, A, A) if G.is_directed() else 6 * _graphs.count_triangles(A)
    degrees: list[int] = _degrees(A).tolist()
    return closed / sum(degree * (degree - 1) for degree in degrees) if closed else 0


def k_truss(G: Graph, k: float) -> nx.Graph:
    original = G.original
    if any(node in neighbours for node, neighbours in original.adjacency()):
        raise nx.NetworkXNotImplemented("Input graph has self loops, which a k-truss cannot have; remove them first")
    A = G.adjacency()
    truss = _graphs.ktruss(A, math.ceil(min(k, len(original) + 1)) if k > 2 else 2) if len(original) > 1 else A
    # Each edge is taken where the graph first lists it, so that neighbours keep the order that a copy gives them.
    rows = np.repeat(np.arange(A.shape[0]), _degrees(A))
    places = np.flatnonzero(rows < A.indices)
    if places.size != 0:
        places = places[np.asarray(truss[rows[places], A.indices[places]]).ravel()]

    nodes = list(original)
    neighbours = dict(original.adjacency())
    result = original.__class__()
    result.graph.update(original.graph)
    result.add_nodes_from((nodes[v], original.nodes[nodes[v]]) for v in np.flatnonzero(_degrees(truss)).tolist())
    edges = zip(rows[places].tolist(), A.indices[places].tolist(), strict=True)
    result.add_edges_from((nodes[u], nodes[v], neighbours[nodes[u]][nodes[v]]) for u, v in edges)
    return result


def jaccard_coefficient(G: Graph, ebunch: Iterable[Pair] | None = None) -> Scored:
    return _networkx_links.link_scores("jaccard_coefficient", G, ebunch)


def adamic_adar_index(G: Graph, ebunch: Iterable[Pair] | None = None) -> Scored:
    return _networkx_links.link_scores("adamic_adar_index", G, ebunch)


def resource_allocation_index(G: Graph, ebunch: Iterable[Pair] | None = None) -> Scored:
    return _networkx_links.link_scores("resource_allocation_index", G, ebunch)


betweenness_centrality = _networkx_paths.betweenness_centrality
betweenness_centrality_subset = _networkx_paths.betweenness_centrality_subset
closeness_centrality = _networkx_paths.closeness_centrality
edge_betweenness_centrality = _networkx_paths.edge_betweenness_centrality
edge_betweenness_centrality_subset = _networkx_paths.edge_betweenness_centrality_subset
harmonic_centrality = _networkx_paths.harmonic_centrality
