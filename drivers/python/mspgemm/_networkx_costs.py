"""Whether a call is worth converting its graph for. The prices are microseconds, of NetworkX 3.6 on a Zen 3."""

import itertools
from collections.abc import Hashable, Iterable

import networkx as nx

# Ours: a call, and converting a node and an entry of the adjacency.
_PER_CALL = 320
_PER_NODE = 0.35
_PER_ENTRY = 0.16

# NetworkX's own, at the least: for a node and an entry. A centrality pays these for each source.
_WHOLE = {
    "triangles": (0.4, 0.55),
    "k_truss": (2.6, 1.2),
    "betweenness": (0.2, 0.6),
    "edge": (0.2, 0.6),
    "closeness": (0.1, 0.03),
    "harmonic": (0.1, 0.03),
}
_WHOLE_CLUSTERING = (2.8, 1.2)
_PER_WEDGE = 0.05
# What it spends on a pair beyond what we do, and on each neighbour of its nodes.
_PER_PAIR = (1.5, 0.03)


def _ours(nodes: int, entries: int) -> float:
    return _PER_CALL + _PER_NODE * nodes + _PER_ENTRY * entries


def _count_entries(graph: nx.Graph, most_nodes: int | None = None) -> int:
    return sum(len(row) for _, row in itertools.islice(graph.adjacency(), most_nodes))


def _estimate_entries(graph: nx.Graph) -> int:
    return _count_entries(graph, 1000) * max(len(graph) // 1000, 1)


def is_too_small(name: str, graph: nx.Graph, sources: int = 1) -> bool:
    """For a call on all nodes. It looks at few, since NetworkX is the slower on any graph that has many."""
    per_node, per_entry = next((_WHOLE[start] for start in _WHOLE if name.startswith(start)), _WHOLE_CLUSTERING)
    nodes = len(graph)
    entries = _estimate_entries(graph)
    return sources * (per_node * nodes + per_entry * entries) < _ours(nodes, entries)


def are_too_few_pairs(graph: nx.Graph, count: int) -> bool:
    nodes = len(graph)
    entries = _estimate_entries(graph)
    per_pair, per_neighbour = _PER_PAIR
    return count * (per_pair + 2 * per_neighbour * entries / max(nodes, 1)) < 2 * _ours(nodes, entries)


def are_too_few(graph: nx.Graph, nodes: Iterable[Hashable]) -> bool:
    """For the triangles at some nodes, for which NetworkX reads the neighbours of their neighbours."""
    per_node, per_entry = _WHOLE_CLUSTERING
    rows = graph.adj
    theirs, ours, is_counted = 0.0, _ours(len(graph), 0), False
    for node in graph.nbunch_iter(nodes):
        row = rows[node]
        theirs += per_node + per_entry * len(row) + _PER_WEDGE * sum(len(rows[other]) for other in row)
        # Counting the entries takes a pass over all nodes, which a few of them must not pay for.
        if theirs > ours and not is_counted:
            ours, is_counted = _ours(len(graph), _count_entries(graph)), True
        if theirs > ours:
            return False
    return True
