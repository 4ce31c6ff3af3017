"""The best of each row, against a sort in plain Python."""

import math
import os
import signal
import threading
import time

import mspgemm
import networkx as nx
import numpy as np
import pytest
import scipy.sparse as sp
from operands import SEMIRINGS, random_matrix, unsorted
from sklearn.metrics import pairwise


def rows_of(C):
    assert C.format == "csr" and C.has_canonical_format
    return [
        list(zip(C.indices[x:y].tolist(), C.data[x:y].tolist(), strict=True))
        for x, y in zip(C.indptr, C.indptr[1:], strict=False)
    ]


def best_of(rows, top=None, threshold=None, smallest=False):
    sign = -1 if smallest else 1
    passing = [
        [(j, x) for j, x in row if x == x and (threshold is None or sign * x > sign * threshold)] for row in rows
    ]
    return [sorted(sorted(row, key=lambda entry: -sign * entry[1])[:top]) for row in passing]


@pytest.mark.parametrize("semiring", SEMIRINGS)
@pytest.mark.parametrize("dtype", [np.float64, np.float32, np.int64, np.uint64, bool])
def test_top_is_a_sort_of_the_whole_product(semiring, dtype):
    random = np.random.default_rng(len(semiring))
    for turn in range(12):
        M, A, B = (random_matrix(random, shape, np.int64) for shape in ((30, 200), (30, 40), (40, 200)))
        A, B = ((abs(X) if dtype == np.uint64 else X).astype(dtype) for X in (A, B))
        operands = [M, M, None][turn % 3], unsorted(A), B.tocsc() if turn % 2 else B, semiring, turn % 3 == 1
        rules = {"top": [1, 7, None, 10**30][turn % 4], "smallest": turn % 5 == 0}
        if turn % 4 == 2 or turn > 7:
            rules["threshold"] = random.choice([0, 1, 2.5, -0.5, -math.inf, math.inf, 1e30]).item()
        whole = mspgemm.masked_spgemm(*operands)
        C = mspgemm.masked_spgemm(*operands, **rules, threads=[None, 1, 2][turn % 3])
        assert (C.shape, C.dtype) == (whole.shape, whole.dtype)
        assert rows_of(C) == best_of(rows_of(whole), **rules)


def test_no_mask_is_scipys_product():
    random = np.random.default_rng(1)
    A, B = random_matrix(random, (30, 40)), random_matrix(random, (40, 50))
    assert np.array_equal(mspgemm.masked_spgemm(None, A, B).toarray(), (A @ B).toarray())
    assert np.array_equal(mspgemm.masked_spgemm_reduce(None, A, B, "plus_times", 1), (A @ B).sum(axis=1))


@pytest.mark.parametrize("dtype", [np.float32, np.float64])
def test_pruned_text_has_the_bits_of_the_whole_product(dtype):
    random = np.random.default_rng(2)
    shares = np.concatenate([np.full(30, 0.3), np.full(600, 0.01)])
    Y = sp.csr_array((random.random((4000, shares.size)) < shares) * random.random((4000, 1)) * -np.log(shares)).astype(
        dtype
    )
    Y = sp.csr_array(sp.vstack([Y, Y[:500]]))
    whole = rows_of(mspgemm.masked_spgemm(None, Y[:150], Y.T))
    for rules in {"top": 1}, {"top": 12}, {"threshold": 20}:
        assert rows_of(mspgemm.masked_spgemm(None, Y[:150], Y.T, **rules)) == best_of(whole, **rules)


def test_thresholds_and_order_at_the_ends_of_the_types():
    def kept(values, dtype, semiring="plus_times", **rules):
        one = sp.csr_array(np.ones((1, 1), dtype))
        return mspgemm.masked_spgemm(
            None, one, sp.csr_array(np.array([values], dtype)), semiring, **rules
        ).data.tolist()

    highest = 2**64 - 1
    assert kept([5, 2**63 + 1, highest], np.uint64, top=2) == [2**63 + 1, highest]
    assert kept([5, 2**63 + 1, highest], np.uint64, threshold=2**63 + 1) == [highest]
    assert kept([5, highest], np.uint64, "min_plus", threshold=2**63 + 9) == [highest]
    assert kept([5, highest], np.uint64, "min_plus", threshold=highest) == []
    assert kept([5, highest], np.uint64, "min_plus", threshold=highest, smallest=True) == [6]
    assert kept([2**60 + 1, 2**60 + 2], np.int64, threshold=2**60 + 1) == [2**60 + 2]
    assert kept([-(2**63), 1], np.int64, threshold=-1e19) == [-(2**63), 1]
    assert kept([0.8, 1], np.float32, threshold=0.8) == [1]
    assert kept([math.nan, -math.inf, math.inf], np.float64, top=3) == [-math.inf, math.inf]


def assert_best_of(C, scores, k, threshold):
    """`scores` is dense, with NaN where there must be no entry. Rounding may choose among close ones."""
    columns, kept = mspgemm.ranked(C)
    for own, found, row in zip(columns, kept, scores, strict=True):
        expected = np.sort(row[row > (-math.inf if threshold is None else threshold)])[::-1][:k]
        assert found[own >= 0] == pytest.approx(expected, abs=1e-5)
        assert row[own[own >= 0]] == pytest.approx(expected, abs=1e-5)


@pytest.mark.parametrize("measure", ["cosine", "dot", "jaccard"])
@pytest.mark.parametrize("dtype", [np.float64, np.float32, np.int8, bool])
def test_nearest_agrees_with_scikit_learn(measure, dtype):
    random = np.random.default_rng(3)
    for turn in range(8):
        X = random_matrix(random, (25, 30), dtype, 0.1)
        Y = random_matrix(random, (60, 30), dtype, 0.1) if turn % 2 else None
        X.eliminate_zeros(), Y is None or Y.eliminate_zeros()
        x, y = (Z.toarray().astype(float) for Z in (X, X if Y is None else Y))
        if measure == "jaccard":
            scores = 1 - pairwise.pairwise_distances(x != 0, y != 0, metric="jaccard")
        else:
            scores = pairwise.cosine_similarity(x, y) if measure == "cosine" else x @ y.T
        scores[abs(x) @ abs(y).T == 0] = math.nan
        if Y is None:
            np.fill_diagonal(scores, math.nan)
        exclude = random_matrix(random, scores.shape).tocoo() if turn % 4 > 1 else None
        if exclude is not None:
            scores[exclude.row, exclude.col] = math.nan
        k, threshold = [(3, None), (None, 0.2137), (2, 0.1037)][turn % 3]
        before = X.copy()
        C = mspgemm.nearest(X.tocsc() if turn > 5 else X, Y, k, measure, threshold, exclude)
        assert C.shape == scores.shape and rows_of(X) == rows_of(before)
        assert_best_of(C, scores, k, threshold)


def test_nearest_takes_repeats_stored_zeros_extreme_sizes_and_nothing():
    X = sp.csr_array(([1e200, 1e200, 0, 3e-200, 0], [0, 0, 1, 0, 1], [0, 3, 4, 5]), shape=(3, 2))
    assert rows_of(mspgemm.nearest(X, threshold=0)) == [[(1, 1)], [(0, 1)], []]
    assert rows_of(mspgemm.nearest(X, measure="jaccard")) == [[(1, 1)], [(0, 1)], []]
    for measure in "cosine", "dot", "jaccard":
        for rows in 0, 3:
            C = mspgemm.nearest(sp.csr_array((rows, 2)), measure=measure)
            assert (C.shape, C.nnz, C.dtype) == ((rows, rows), 0, np.float64)


@pytest.mark.parametrize("measure", ["adamic_adar", "common_neighbours", "jaccard", "resource_allocation"])
def test_predict_links_agrees_with_networkx(measure):
    G = nx.powerlaw_cluster_graph(90, 2, 0.4, seed=4)
    G.add_edges_from([(90, 5), (91, 92)])
    G.add_node(93)
    pairs = [(u, v) for u, v in nx.non_edges(G) if set(G[u]) & set(G[v])]
    score = {
        "adamic_adar": nx.adamic_adar_index,
        "common_neighbours": lambda G, pairs: [(u, v, len(set(G[u]) & set(G[v]))) for u, v in pairs],
        "jaccard": nx.jaccard_coefficient,
        "resource_allocation": nx.resource_allocation_index,
    }[measure]
    scores = np.full((94, 94), math.nan)
    for u, v, value in score(G, pairs):
        scores[u, v] = scores[v, u] = value
    one_way = sp.triu(nx.to_scipy_sparse_array(G, range(94))) + sp.identity(94)
    for k, threshold in (5, None), (None, 0.2137):
        assert_best_of(mspgemm.predict_links(one_way, k, measure, threshold), scores, k, threshold)


def test_ranked_puts_the_best_first_and_pads():
    C = sp.csr_array(([2, math.nan, 2, -math.inf, 7], [3, 0, 1, 2, 1], [0, 4, 4, 5]), shape=(3, 4))
    columns, scores = mspgemm.ranked(C)
    assert columns.tolist() == [[1, 3, 2, 0], [-1] * 4, [1, -1, -1, -1]]
    np.testing.assert_equal(scores[::2], [[2, 2, -math.inf, math.nan], [7, math.nan, math.nan, math.nan]])
    assert mspgemm.ranked(C, smallest=True)[0][0].tolist() == [2, 1, 3, 0]
    whole = sp.csr_array(np.array([[-(2**63), 2**60, 2**60 + 1], [0, 0, -(2**63)]]))
    assert mspgemm.ranked(whole)[0].tolist() == [[2, 1, 0], [2, -1, -1]]
    assert mspgemm.ranked(sp.csr_array((2, 3)))[0].shape == (2, 0)


X = sp.csr_array(np.ones((2, 2)))


@pytest.mark.parametrize(
    ("error", "message", "call"),
    [
        (ValueError, "top is 0, but must be at least 1", lambda: mspgemm.masked_spgemm(X, X, X, top=0)),
        (TypeError, "top must be an integer", lambda: mspgemm.masked_spgemm(X, X, X, top=2.5)),
        (ValueError, "threshold is NaN", lambda: mspgemm.masked_spgemm(X, X, X, threshold=math.nan)),
        (TypeError, "threshold must be a real number", lambda: mspgemm.masked_spgemm(X, X, X, threshold="1")),
        (ValueError, "smallest needs top", lambda: mspgemm.masked_spgemm(X, X, X, smallest=True)),
        (TypeError, "complex numbers have no order", lambda: mspgemm.masked_spgemm(X, X * 1j, X, top=1)),
        (TypeError, "Y is complex", lambda: mspgemm.nearest(X, X * 1j)),
        (TypeError, "complex numbers have no order", lambda: mspgemm.ranked(X * 1j)),
        (ValueError, "k is -1", lambda: mspgemm.nearest(X, k=-1)),
        (ValueError, "k may be None only", lambda: mspgemm.predict_links(X, None)),
        (ValueError, "'euclidean'.*cosine, dot, jaccard", lambda: mspgemm.nearest(X, measure="euclidean")),
        (ValueError, "'cosine'.*adamic_adar", lambda: mspgemm.predict_links(X, measure="cosine")),
        (ValueError, "X has 2 columns and Y 3", lambda: mspgemm.nearest(X, sp.csr_array((2, 3)))),
        (ValueError, r"exclude has the shape \(2, 3\)", lambda: mspgemm.nearest(X, exclude=sp.csr_array((2, 3)))),
        (TypeError, "X must be a SciPy sparse", lambda: mspgemm.nearest(np.ones((2, 2)))),
    ],
)
def test_bad_input_is_named(error, message, call):
    with pytest.raises(error, match=message):
        call()


def test_ctrl_c_ends_a_product_of_a_trillion_entries():
    column = sp.csr_array(np.ones((10**6, 1)))

    def interrupt():
        while mspgemm._engine._engine.running is None:
            time.sleep(0.01)
        time.sleep(0.3)
        os.kill(os.getpid(), signal.SIGINT)

    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    threading.Thread(target=interrupt).start()
    try:
        with pytest.raises(KeyboardInterrupt):
            mspgemm.masked_spgemm(None, column, column.T, top=1)
    finally:
        signal.signal(signal.SIGINT, before)
