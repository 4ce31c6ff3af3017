import os
import pickle
import random
import re
import subprocess
import sys

import networkx as nx
import pytest
from mspgemm import networkx_backend

pytestmark = pytest.mark.filterwarnings("ignore:Note. conversions to backend graphs")


def random_graph(seed, kind=nx.Graph, loops=True):
    """With nodes that cannot be sorted, and attributes everywhere."""
    dice = random.Random(seed)
    nodes = [dice.choice([n, str(n), (n, "pair"), frozenset([n])]) for n in range(dice.choice([0, 1, 2, 3, 30, 70]))]
    G = kind(name="random")
    for _ in range(len(nodes) * dice.randint(1, 8)):
        u, v = dice.choice(nodes), dice.choice(nodes[: dice.randint(1, len(nodes))])
        if loops or u != v:
            G.add_edge(u, v, weight=dice.random(), notes=[])
    G.add_nodes_from((node, {"colour": dice.random()}) for node in nodes)
    return G


def outcome(function, *args, **kwargs):
    try:
        return function(*args, **kwargs)
    except (ArithmeticError, ValueError, nx.NetworkXException) as error:
        return type(error)


def assert_same(function, *args, **kwargs):
    ours, theirs = outcome(function, *args, backend="mspgemm", **kwargs), outcome(function, *args, **kwargs)
    assert type(ours) is type(theirs)
    assert ours is theirs if isinstance(theirs, type) else ours == pytest.approx(theirs, nan_ok=True)
    if isinstance(theirs, dict):
        assert [(node, type(value)) for node, value in ours.items()] == [(n, type(v)) for n, v in theirs.items()]


@pytest.mark.parametrize("seed", range(25))
@pytest.mark.parametrize("kind", [nx.Graph, nx.DiGraph])
def test_triangles_and_clustering_are_networkxs(seed, kind):
    G = random_graph(seed, kind)
    for nodes in None, [*list(G)[::-3], "absent"], [], 1.5, *list(G)[:1]:
        assert_same(nx.triangles, G, nodes)
        assert_same(nx.clustering, G, nodes=nodes)
    assert_same(nx.transitivity, G)
    for count_zeros in False, True:
        assert_same(nx.average_clustering, G, count_zeros=count_zeros)
    assert_same(nx.average_clustering, G, list(G)[:9])


@pytest.mark.parametrize("seed", range(15))
@pytest.mark.parametrize("kind", [nx.Graph, nx.DiGraph, nx.MultiGraph, nx.MultiDiGraph])
def test_betweenness_is_networkxs(seed, kind):
    G = random_graph(seed, kind)
    for k in [None, 0, 1, 2, 11, len(G), len(G) + 1] if sys.version_info >= (3, 11) else [None]:
        for normalized in False, True:
            assert_same(nx.betweenness_centrality, G, k, normalized, seed=seed)


class Subclass(nx.Graph):
    pass


@pytest.mark.parametrize("seed", range(25))
def test_a_truss_keeps_nodes_attributes_and_order(seed):
    G = random_graph(seed, Subclass, loops=False)
    for k in -1, 2, 3, 3.5, 5, 1000:
        ours, theirs = nx.k_truss(G, k, backend="mspgemm"), nx.k_truss(G, k)
        assert (type(ours), ours.graph) == (Subclass, theirs.graph)
        assert list(ours.nodes(data=True)) == list(theirs.nodes(data=True))
        assert [list(row.items()) for row in ours.adj.values()] == [list(row.items()) for row in theirs.adj.values()]
        assert all(mine is other for mine, other in zip(ours, theirs, strict=True))
        for u, v, data in ours.edges(data=True):
            assert data is not G[u][v] and data["notes"] is G[u][v]["notes"]
            assert ours.nodes[u] is not G.nodes[u]
    G.add_edge(0, 0)
    assert_same(nx.k_truss, G, 3)


def test_a_change_to_the_graph_is_seen():
    G = nx.complete_graph(5)
    graphs = G, G.subgraph(range(4)), networkx_backend.convert_from_nx(G)
    assert [nx.triangles(H, 0, backend="mspgemm") for H in graphs] == [6, 3, 6]
    G.remove_edge(0, 1)
    assert [nx.triangles(H, 0, backend="mspgemm") for H in graphs] == [3, 1, 3]
    assert nx.triangles(pickle.loads(pickle.dumps(G)), 0, backend="mspgemm") == 3
    assert networkx_backend.convert_to_nx(graphs[2]) is G


@pytest.mark.parametrize(
    ("function", "kind", "options"),
    [
        (nx.clustering, nx.Graph, {"weight": "weight"}),
        (nx.average_clustering, nx.Graph, {"weight": "weight"}),
        (nx.betweenness_centrality, nx.Graph, {"weight": "weight"}),
        (nx.betweenness_centrality, nx.Graph, {"endpoints": True}),
        (nx.transitivity, nx.MultiGraph, {}),
    ],
)
def test_what_we_lack_is_declined(function, kind, options):
    with pytest.raises(NotImplementedError, match="for the given arguments"):
        function(nx.complete_graph(4, kind), backend="mspgemm", **options)


def test_networkxs_own_tests_pass(tmp_path):
    modules = ["tests.test_cluster", "tests.test_core", "centrality.tests.test_betweenness_centrality"]
    command = [sys.executable, "-m", "pytest", "-q", "-p", "count_backend_calls", "-p", "no:cacheprovider", "--pyargs"]
    environment = os.environ | {
        "NETWORKX_TEST_BACKEND": "mspgemm",
        "NETWORKX_FALLBACK_TO_NX": "True",
        "PYTHONPATH": os.path.dirname(__file__),
    }
    command += [f"networkx.algorithms.{module}" for module in modules]
    ran = subprocess.run(command, cwd=tmp_path, env=environment, capture_output=True, text=True)
    print(ran.stdout)
    assert ran.returncode == 0
    taken, declined = map(int, re.search(r"(\d+) tests ran on mspgemm, which declined (\d+)", ran.stdout).groups())
    assert taken > 50 and declined > 10
