import functools

import mspgemm
import networkx as nx
import numpy as np
import pytest
import scipy.sparse as sp
from operands import FORMS, pattern, random_matrix


def graph_of(A, directed=False):
    G = nx.empty_graph(A.shape[0], nx.DiGraph if directed else nx.Graph)
    G.add_edges_from((u, v) for u, v in np.argwhere(pattern(A)).tolist() if u != v)
    return G


def edges_of(matrix):
    return {(u, v) for u, v in np.argwhere(pattern(matrix)).tolist()}


@pytest.fixture(params=FORMS)
def case(request):
    """A matrix with loops, stored zeros, edges in one direction only and a last vertex without any, in two forms."""
    random = np.random.default_rng(list(FORMS).index(request.param))
    order = int(random.integers(40, 120))
    A = random_matrix(random, (order, order), density=0.04)
    A.resize(order + 1, order + 1)
    return A, FORMS[request.param](A)


@pytest.mark.parametrize("threads", [1, 2, None])
def test_triangles_are_networkxs(case, threads):
    expected = list(nx.triangles(graph_of(case[0])).values())
    assert mspgemm.triangles_per_vertex(case[1], threads=threads).tolist() == expected
    assert 3 * mspgemm.count_triangles(case[1], threads=threads) == sum(expected) > 0


def test_trusses_are_networkxs(case):
    G = graph_of(case[0])
    numbers = mspgemm.truss_numbers(case[1])
    assert numbers.max() > 3
    for k in [*range(2, numbers.max() + 2), 10**30]:
        expected = set(nx.k_truss(G, k).to_directed().edges)
        truss = mspgemm.ktruss(case[1], k, threads=k % 3 + 1)
        assert (truss.shape, truss.sum()) == (case[0].shape, len(expected))
        assert edges_of(truss) == expected == edges_of(numbers >= min(k, 999))


@pytest.mark.parametrize("directed", [False, True])
def test_betweenness_is_networkxs(case, directed):
    G = graph_of(case[0], directed)
    for normalize in False, True:
        expected = nx.betweenness_centrality(G, normalized=normalize)
        assert mspgemm.betweenness(case[1], None, directed, normalize) == pytest.approx(list(expected.values()))
    for sources in [], [9, 2, 30], range(0, 40, 2), np.arange(5, dtype=np.uint8), {7}:
        expected = nx.betweenness_centrality_subset(G, [int(source) for source in sources], G)
        assert mspgemm.betweenness(case[1], sources, directed, threads=2) == pytest.approx(list(expected.values()))


@pytest.mark.parametrize(
    "padded", [sp.dia_array, *(functools.partial(sp.bsr_array, blocksize=size) for size in [(2, 2), (3, 4), (12, 1)])]
)
@pytest.mark.filterwarnings("ignore:Constructing a DIA")
def test_the_zeros_that_fill_blocks_and_diagonals_are_no_edges(padded):
    A = nx.to_scipy_sparse_array(nx.gnm_random_graph(48, 150, seed=1))
    given = padded(A)
    stored = given.data.size
    assert stored > A.nnz
    assert mspgemm.triangles_per_vertex(given).tolist() == list(nx.triangles(graph_of(A)).values())
    assert edges_of(mspgemm.ktruss(given, 2)) == edges_of(mspgemm.truss_numbers(given)) == edges_of(A)
    assert mspgemm.betweenness(given, directed=True) == pytest.approx(2 * mspgemm.betweenness(A))
    assert given.data.size == stored


def test_a_kronecker_product_of_triangles_has_six():
    triangle = nx.to_scipy_sparse_array(nx.complete_graph(3))
    assert mspgemm.count_triangles(sp.kron(triangle, triangle, format="bsr")) == 6
    assert mspgemm.count_triangles(nx.to_scipy_sparse_array(nx.cycle_graph(4)).tobsr((2, 2))) == 0


@pytest.mark.parametrize("order", [0, 1, 5])
def test_a_graph_may_have_no_edges(order):
    A = sp.csr_array((order, order))
    assert mspgemm.count_triangles(A) == 0
    assert mspgemm.triangles_per_vertex(A).tolist() == mspgemm.betweenness(A, normalize=True).tolist() == [0] * order
    for truss in mspgemm.ktruss(A, 2), mspgemm.ktruss(A, 3), mspgemm.truss_numbers(A):
        assert (truss.shape, truss.nnz) == (A.shape, 0)


@pytest.mark.parametrize(
    ("error", "words", "call"),
    [
        (ValueError, "square", lambda A: mspgemm.count_triangles(A[:2])),
        (TypeError, "not Graph", lambda A: mspgemm.count_triangles(nx.path_graph(3))),
        (ValueError, "at least 2", lambda A: mspgemm.ktruss(A, 1)),
        (TypeError, "k must be an integer", lambda A: mspgemm.ktruss(A, 3.5)),
        (TypeError, "sources must be a sequence", lambda A: mspgemm.betweenness(A, sources=10)),
        (ValueError, "source -1", lambda A: mspgemm.betweenness(A, [-1])),
        (ValueError, "source 4294967296", lambda A: mspgemm.betweenness(A, [2**32])),
        (ValueError, "twice", lambda A: mspgemm.betweenness(A, [1, 1])),
        (TypeError, "row numbers", lambda A: mspgemm.betweenness(A, [0.5])),
        (TypeError, "row numbers", lambda A: mspgemm.betweenness(A, [True, False, False])),
    ],
)
def test_a_bad_argument_is_explained(error, words, call):
    with pytest.raises(error, match=words):
        call(sp.csr_array(np.ones((3, 3))))
