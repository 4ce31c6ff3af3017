import gc
import itertools
import math
import os
import pickle
import random
import re
import subprocess
import sys
import weakref
from fractions import Fraction

import networkx as nx
import numpy as np
import pytest
from mspgemm import _networkx_costs, _networkx_links, networkx_backend

pytestmark = pytest.mark.filterwarnings("error")


@pytest.fixture(params=[False, True])
def for_few_nodes(request, monkeypatch):
    """Whether chosen nodes are left to NetworkX."""
    monkeypatch.setattr(_networkx_costs, "are_too_few", lambda *_: request.param)


@pytest.fixture
def conversions(monkeypatch):
    """The graphs that are converted, while NetworkX chooses the back end."""
    plain, converted = networkx_backend.Graph.adjacency, []
    monkeypatch.setattr(
        networkx_backend.Graph, "adjacency", lambda G, *weight: converted.append(G.original) or plain(G, *weight)
    )
    with nx.config.backend_priority(algos=["mspgemm"], generators=["mspgemm"]):
        yield converted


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
def test_triangles_and_clustering_are_networkxs(seed, kind, for_few_nodes):
    G = random_graph(seed, kind)
    for nodes in None, [*list(G)[::-3], "absent"], [], 1.5, *list(G)[:1]:
        assert_same(nx.triangles, G, nodes)
        assert_same(nx.clustering, G, nodes=nodes)
        assert_same(nx.clustering, G, nodes, "weight")
    assert_same(nx.transitivity, G)
    for count_zeros in False, True:
        assert_same(nx.average_clustering, G, count_zeros=count_zeros)
    assert_same(nx.average_clustering, G, list(G)[:9], "weight")


def with_ties(G, seed):
    """Sums of tenths are equal or not as they round, and some edges have no length."""
    dice = random.Random(seed)
    for *_, data in G.edges(data=True):
        if dice.random() < 0.9:
            data["length"] = dice.randint(1, 4) * [0.1, 1, 0.1][seed % 3]
    return G


KINDS = [nx.Graph, nx.DiGraph, nx.MultiGraph, nx.MultiDiGraph]


@pytest.mark.parametrize("seed", range(15))
@pytest.mark.parametrize("kind", KINDS)
def test_betweenness_is_networkxs(seed, kind):
    G, dice = with_ties(random_graph(seed, kind), seed), random.Random(seed)
    for k in [None, 0, 1, 2, 11, len(G), len(G) + 1] if sys.version_info >= (3, 11) else [None]:
        for normalized in False, True:
            weight = dice.choice([None, "weight", "length", "length"])
            assert_same(nx.betweenness_centrality, G, k, normalized, weight, dice.random() < 0.5, seed=seed)
            if not G.is_multigraph():
                assert_same(nx.edge_betweenness_centrality, G, k, normalized, weight, seed=seed)


@pytest.mark.parametrize("seed", range(15))
@pytest.mark.parametrize("kind", KINDS)
def test_subsets_and_closeness_are_networkxs(seed, kind):
    G, dice = with_ties(random_graph(seed, kind), seed), random.Random(seed)
    for weight, flag in itertools.product([None, "length"], [False, True]):
        sources, targets = (dice.choices(list(G), k=dice.randint(0, len(G))) for _ in range(2))
        assert_same(nx.betweenness_centrality_subset, G, sources, [*targets, "absent"], flag, weight)
        if not G.is_multigraph():
            assert_same(nx.edge_betweenness_centrality_subset, G, sources, targets, flag, weight)
        assert_same(nx.closeness_centrality, G, distance=weight, wf_improved=flag)
        for nbunch in None, targets, [*targets[:2], "absent"]:
            arguments = G, nbunch, weight, sources if flag else None
            ours = nx.harmonic_centrality(*arguments, backend="mspgemm")
            assert ours == pytest.approx(nx.harmonic_centrality(*arguments))


@pytest.mark.parametrize("unit", [1, 0.1])
def test_ties_are_networkxs_on_a_map_of_trees_and_chains(unit):
    G, dice = nx.grid_2d_graph(14, 14), random.Random(2)
    G.remove_edges_from(dice.sample(list(G.edges), 130))
    nx.set_edge_attributes(G, {edge: unit * dice.randint(1, 3) for edge in G.edges}, "length")
    assert_same(nx.betweenness_centrality, G, weight="length", endpoints=True)
    assert_same(nx.edge_betweenness_centrality, G, weight="length")
    for subset in nx.betweenness_centrality_subset, nx.edge_betweenness_centrality_subset:
        assert_same(subset, G, list(G)[::2], list(G)[::3], weight="length")


@pytest.mark.skipif(sys.version_info < (3, 11), reason="needs NetworkX 3.5")
@pytest.mark.parametrize("make", [int, random.Random, np.random.RandomState, np.random.default_rng, np.random.seed])
def test_every_kind_of_seed_draws_networkxs_sample(make):
    G = nx.gnm_random_graph(60, 150, seed=1)
    ours, theirs = (
        nx.betweenness_centrality(G, k=5, seed=make(3) or np.random, backend=backend)
        for backend in ("mspgemm", "networkx")
    )
    assert ours == pytest.approx(theirs)


LINK_SCORES = [nx.jaccard_coefficient, nx.adamic_adar_index, nx.resource_allocation_index]


@pytest.mark.parametrize("seed", range(25))
@pytest.mark.parametrize("function", LINK_SCORES)
def test_link_scores_are_networkxs(seed, function, monkeypatch):
    monkeypatch.setattr(_networkx_links, "_BATCH", 100)
    G, dice = random_graph(seed, loops=seed % 2 == 0), random.Random(seed)
    pairs = [tuple(dice.choices(list(G), k=2)) for _ in range(3 * len(G))]

    def scores(ebunch, backend):
        scored = list(function(G, ebunch, backend=backend))
        return [(u, v) for u, v, _ in scored], pytest.approx([score for *_, score in scored]) if backend else [
            score for *_, score in scored
        ]

    for ebunch in None, [], G.edges, pairs, [(u, v) for u, v in pairs if u != v], [*pairs, ("absent", "too")]:
        assert outcome(scores, ebunch, "mspgemm") == outcome(scores, ebunch, None)
    assert len(list(function(G, iter(G.edges - nx.selfloop_edges(G)), backend="mspgemm"))) == len(
        G.edges - nx.selfloop_edges(G)
    )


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


def test_a_change_to_the_graph_is_seen(for_few_nodes):
    G = nx.complete_graph(5)
    graphs = G, G.subgraph(range(4)), networkx_backend.convert_from_nx(G)
    assert [nx.triangles(H, 0, backend="mspgemm") for H in graphs] == [6, 3, 6]
    G.remove_edge(0, 1)
    assert [nx.triangles(H, 0, backend="mspgemm") for H in graphs] == [3, 1, 3]
    assert nx.triangles(pickle.loads(pickle.dumps(G)), 0, backend="mspgemm") == 3
    assert networkx_backend.convert_to_nx(graphs[2]) is G


@pytest.mark.parametrize("change", [nx.Graph.add_edges_from, nx.Graph.remove_edges_from])
def test_a_change_that_raised_halfway_is_seen(change):
    G = nx.complete_graph(5)
    before = nx.triangles(G, backend="mspgemm")
    with pytest.raises((nx.NetworkXError, ValueError)):
        change(G, [(0, 1), (0, "new"), (1, "new"), (2,)])
    assert nx.triangles(G, backend="mspgemm") == nx.triangles(G) != before


def test_the_graph_is_left_as_if_we_had_never_seen_it():
    G, twin = nx.karate_club_graph(), nx.karate_club_graph()
    for function in nx.triangles, nx.triangles, nx.betweenness_centrality:
        function(G, backend="mspgemm")
    assert G.__networkx_cache__ == twin.__networkx_cache__
    assert b"mspgemm" not in pickle.dumps(G)
    gc.disable()
    try:
        alive = weakref.ref(G := nx.Graph({0: [1]}))
        nx.triangles(G, backend="mspgemm")
        cached = [vars(G).pop(name) for name in ("adj", "nodes", "edges", "degree") if name in vars(G)]
        del G, cached
        assert alive() is None
    finally:
        gc.enable()


def test_only_a_call_that_is_worth_it_converts_the_graph(conversions):
    small, large = nx.complete_graph(8), nx.barabasi_albert_graph(5000, 5, seed=1)
    for function in nx.triangles, nx.clustering, nx.average_clustering, nx.transitivity, nx.betweenness_centrality:
        function(small)
    nx.k_truss(small, 3)
    for function in nx.triangles, nx.clustering:
        for backend in None, "mspgemm":
            function(large, 4000, backend=backend)
            assert list(function(large, [4000, 17], backend=backend)) == [4000, 17]
            assert list(function(large, iter([4000, 17]), backend=backend)) == [4000, 17]
    for function, backend in itertools.product(LINK_SCORES, [None, "mspgemm"]):
        assert len(list(function(large, [(4000, 17)], backend=backend))) == 1
    assert conversions == []
    assert nx.clustering(large, range(3000)) == nx.clustering(large, range(3000), backend="networkx")
    nx.triangles(large)
    nx.k_truss(large, 3)
    next(nx.jaccard_coefficient(large))
    assert conversions == [large] * 4


def test_networkx_lists_us_without_loading_us():
    script = (
        "import sys, networkx as nx; print(nx.clustering.backends, 'mspgemm' in sys.modules, nx.clustering.__doc__)"
    )
    said = subprocess.run([sys.executable, "-W", "error", "-c", script], capture_output=True, text=True, check=True)
    assert re.match(r"\{.*'mspgemm'.*\} False ", said.stdout) and "falls back to NetworkX" in said.stdout
    ours = {
        name for name, function in nx.utils.backends._registered_algorithms.items() if "mspgemm" in function.backends
    }
    assert ours == set(nx.utils.backends._registered_algorithms) & set(vars(networkx_backend))


@pytest.mark.parametrize(
    ("function", "kind", "options"),
    [
        (nx.betweenness_centrality, nx.Graph, {"weight": lambda *_: 1}),
        (nx.harmonic_centrality, nx.Graph, {"distance": lambda *_: 1}),
        (nx.edge_betweenness_centrality, nx.MultiGraph, {}),
        (nx.transitivity, nx.MultiGraph, {}),
    ],
)
def test_what_we_lack_is_declined_with_the_reason(function, kind, options, caplog):
    caplog.set_level("DEBUG", "networkx")
    with pytest.raises(NotImplementedError, match="for the given arguments"):
        function(nx.complete_graph(4, kind), backend="mspgemm", **options)
    assert re.search("because: mspgemm.*(function for the weights|multigraph)", caplog.text)


@pytest.mark.parametrize("odd", [0, Fraction(1, 3), np.float32(0.1), 2**60, math.inf, None])
def test_an_odd_length_falls_back_to_networkx(odd, conversions):
    G = nx.barabasi_albert_graph(150, 3, seed=1)
    G.edges[0, 1]["weight"] = odd
    with pytest.raises(NotImplementedError):
        nx.closeness_centrality(G, distance="weight", backend="mspgemm")
    assert nx.closeness_centrality(G, distance="weight") == nx.closeness_centrality.orig_func(G, distance="weight")
    assert conversions[:2] == [G, G]


def test_networkxs_own_tests_pass(tmp_path):
    modules = [
        "tests.test_cluster",
        "tests.test_core",
        "tests.test_link_prediction",
        "centrality.tests.test_betweenness_centrality",
        "centrality.tests.test_betweenness_centrality_subset",
        "centrality.tests.test_closeness_centrality",
        "centrality.tests.test_harmonic_centrality",
    ]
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
    assert int(re.search(r"(\d+) tests ran on mspgemm", ran.stdout)[1]) > 150
    reasons = re.findall(r"^declined .*", ran.stdout, re.MULTILINE)
    assert reasons and all(
        re.search("multigraph|function for the weights|ints and floats|need NetworkX", line) for line in reasons
    )
