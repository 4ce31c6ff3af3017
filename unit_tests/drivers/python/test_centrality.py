"""The centralities against NetworkX and igraph."""

import threading

import igraph
import mspgemm
import networkx as nx
import numpy as np
import pytest
import scipy.sparse as sp


def road_map():
    G = nx.grid_2d_graph(5, 5)
    for u, v in list(G.edges):
        G.remove_edge(u, v)
        nx.add_path(G, [u, *((u, v, step) for step in range(sum(u + v) % 5)), v])
    return G


FAMILIES = {
    "social": lambda: nx.powerlaw_cluster_graph(130, 2, 0.5, seed=1),
    "sparse": lambda: nx.gnm_random_graph(150, 150, seed=2),
    "dense": lambda: nx.gnm_random_graph(60, 900, seed=3),
    "tree": lambda: nx.balanced_tree(3, 4),
    "cycle": lambda: nx.cycle_graph(90),
    "grid": lambda: nx.grid_2d_graph(9, 11),
    "roads": road_map,
    "cliques": lambda: nx.ring_of_cliques(12, 6),
    "wheel": lambda: nx.wheel_graph(70),
    "bipartite": lambda: nx.complete_bipartite_graph(5, 66),
    "pieces": lambda: nx.disjoint_union_all([nx.lollipop_graph(4, n % 5) for n in range(14)] + [nx.empty_graph(3)]),
}


def graph_of(family, directed, lengths):
    """With igraph's copy, and an array that has each edge once."""
    plain, random = nx.convert_node_labels_to_integers(FAMILIES[family]()), np.random.default_rng(3)
    G = nx.empty_graph(len(plain), nx.DiGraph if directed else nx.Graph)
    for u, v in plain.edges:
        for ends in [(u, v), (v, u)] if directed else [(u, v)]:
            if not directed or random.random() < 0.8:
                G.add_edge(*ends, length=1 + random.random() if lengths == "real" else int(random.integers(1, 4)))
    u, v, values = map(np.array, zip(*G.edges(data="length"), strict=True))
    peer = igraph.Graph(len(G), list(G.edges), directed, edge_attrs={"length": values.tolist()})
    return G, peer, sp.csr_array((values, (u, v)), shape=(len(G), len(G)))


def is_near(ours, theirs):
    return np.allclose(ours, list(theirs.values()) if isinstance(theirs, dict) else theirs, rtol=1e-9, atol=0)


@pytest.mark.parametrize("lengths", [None, "whole", "real"])
@pytest.mark.parametrize("directed", [False, True])
@pytest.mark.parametrize("family", FAMILIES)
def test_the_scores_are_networkxs_and_igraphs(family, directed, lengths):
    G, peer, A = graph_of(family, directed, lengths)
    weight, ends = lengths and "length", tuple(np.transpose(G.edges))
    given = {"directed": directed, "weighted": bool(lengths), "threads": 1 + len(family) % 3}
    assert is_near(mspgemm.betweenness(A, **given), peer.betweenness(weights=weight))
    assert is_near(
        mspgemm.betweenness(A, normalize=True, endpoints=True, **given),
        nx.betweenness_centrality(G, weight=weight, endpoints=True),
    )
    sources, targets = range(0, len(G), 2), range(0, len(G), 3)
    assert is_near(
        mspgemm.betweenness(A, sources, targets=targets, **given),
        nx.betweenness_centrality_subset(G, sources, targets, weight=weight),
    )
    scores = mspgemm.edge_betweenness(A, **given)
    assert scores.nnz == A.nnz * (2 - directed) and (directed or (scores != scores.T).nnz == 0)
    assert is_near(scores[ends], peer.edge_betweenness(weights=weight))
    assert is_near(
        mspgemm.edge_betweenness(A, normalize=True, **given)[ends], nx.edge_betweenness_centrality(G, weight=weight)
    )
    assert is_near(mspgemm.closeness(A, **given), nx.closeness_centrality(G, distance=weight))
    assert is_near(mspgemm.harmonic(A, **given), peer.harmonic_centrality(mode="in", weights=weight, normalized=False))
    if not directed:
        assert is_near(mspgemm.clustering(A, bool(lengths)), nx.clustering(G, weight=weight))


@pytest.mark.parametrize("family", ["grid", "roads", "social", "dense"])
def test_rounding_breaks_no_tie_unless_the_tolerance_is_zero(family):
    G, peer, A = graph_of(family, False, "whole")
    assert is_near(mspgemm.betweenness(A * 0.1, weighted=True), peer.betweenness(weights="length"))
    rounded = nx.betweenness_centrality(nx.from_scipy_sparse_array(A * 0.1), normalized=False, weight="weight")
    assert is_near(mspgemm.betweenness(A * 0.1, weighted=True, tolerance=0), rounded)
    # The dense graph's paths are too short for rounding to tell any apart.
    assert is_near(peer.betweenness(weights="length"), rounded) == (family == "dense")


@pytest.mark.parametrize(("share", "is_tie"), [(0.5e-10, True), (1.9e-10, True), (2.1e-10, False)])
def test_long_paths_are_equal_where_igraph_takes_them_to_be(share, is_tie):
    edges, lengths = [(0, 1), (1, 2), (2, 3), (3, 0)], [1e6 * length for length in (0.3, 0.7, 0.4, 0.6 + share)]
    A = sp.csr_array((lengths, tuple(zip(*edges, strict=True))), shape=(4, 4))
    scores = mspgemm.betweenness(A, weighted=True)
    assert is_near(scores, igraph.Graph(4, edges).betweenness(weights=lengths))
    assert scores[3] == (0.5 if is_tie else 0)


@pytest.mark.parametrize("weighted", [False, True])
def test_path_counts_may_overflow_a_double(weighted):
    # 400 layers of 8 vertices, each joined to all of the next.
    A = sp.kron(sp.eye(400, k=1), np.ones((8, 8)), "csr")
    scores = mspgemm.edge_betweenness(A, range(8), directed=True, weighted=weighted)
    assert is_near(scores.data, np.repeat(np.arange(399, 0, -1), 64))


def test_the_shortest_of_repeated_edges_counts_in_every_format():
    u, v, lengths = [0, 1, 0, 0, 2, 1], [1, 2, 2, 2, 0, 1], [1, 1, 9, 1.5, 7, -1]
    repeated = sp.csr_array(([1, 9, 1.5, 1, 7], [1, 2, 2, 2, 0], [0, 3, 4, 5]))
    for A in (
        sp.coo_array((lengths, (u, v))),
        repeated,
        repeated.tocsc(),
        sp.dok_array([[0, 1, 1.5], [0, 0, 1], [7, 0, 0]]),
    ):
        assert mspgemm.closeness(A, weighted=True).tolist() == [0.8, 1, 0.8]


@pytest.mark.parametrize("bad", [0, -1, np.inf, np.nan])
@pytest.mark.parametrize("form", [sp.csr_array, sp.csc_array, sp.coo_array])
def test_a_bad_weight_is_named_with_its_place(bad, form):
    A = form(([1.0, bad], ([0, 1], [1, 2])), shape=(3, 3))
    for call in mspgemm.betweenness, mspgemm.edge_betweenness, mspgemm.closeness, mspgemm.harmonic, mspgemm.clustering:
        with pytest.raises(ValueError, match=f"from 1 to 2 has the weight {bad}"):
            call(A, weighted=True)
        call(A)


def test_bad_arguments_are_named():
    A = sp.eye(3, k=1, format="csr")
    for error, cause, options in [
        (ValueError, "target 3 is not", {"targets": [3]}),
        (ValueError, "target with id 1 is given twice", {"targets": [1, 1]}),
        (ValueError, "tolerance is nan", {"tolerance": np.nan}),
        (TypeError, "progress must be", {"progress": "bar"}),
    ]:
        for call in mspgemm.betweenness, mspgemm.edge_betweenness:
            with pytest.raises(error, match=cause):
                call(A, **options)
    with pytest.raises(TypeError, match="complex"):
        mspgemm.closeness(A * 1j, weighted=True)


@pytest.mark.parametrize("size", [0, 1, 3])
@pytest.mark.parametrize("weighted", [False, True])
def test_a_graph_without_edges_scores_zero(size, weighted):
    A = sp.csr_array((size, size))
    for call in mspgemm.betweenness, mspgemm.closeness, mspgemm.harmonic, mspgemm.clustering:
        assert call(A, weighted=weighted).tolist() == [0] * size
    assert mspgemm.edge_betweenness(A, weighted=weighted).shape == A.shape


def test_progress_rises_on_the_calling_thread_and_can_end_the_call():
    line = sp.eye(400, k=1)
    A, shares = sp.kronsum(line, line), []

    def stop_partway(share):
        shares.append(share)
        assert threading.current_thread() is threading.main_thread()
        if share > 0:
            raise InterruptedError

    with pytest.raises(InterruptedError):
        mspgemm.betweenness(A, progress=stop_partway)
    assert shares == sorted(shares) and 0 < shares[-1] < 1
    assert mspgemm.count_triangles(A) == 0


def test_every_long_call_reports_its_end(capsys):
    A = sp.csr_array(np.ones((5, 5)))
    for call in (
        mspgemm.edge_betweenness,
        mspgemm.closeness,
        mspgemm.harmonic,
        mspgemm.truss_numbers,
        mspgemm.nearest,
        mspgemm.predict_links,
    ):
        shares = []
        call(A, progress=shares.append)
        assert shares[-1] == 1
    assert capsys.readouterr().err == ""
    mspgemm.ktruss(A, 3, progress=True)
    assert capsys.readouterr().err.endswith("#] 100%\n")
