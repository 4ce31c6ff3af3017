"""Dense operands, weighted masks, and scores at pairs."""

import itertools
import math
import tracemalloc

import mspgemm
import networkx as nx
import numpy as np
import pytest
import scipy.sparse as sp
from mspgemm import _pairs
from operands import (
    FORMS,
    SEMIRINGS,
    TYPES,
    WRITABLE_FORMS,
    arrays_of,
    by_definition,
    frozen,
    misaligned,
    pattern,
    random_matrix,
    sum_of,
    wide,
    with_arrays,
)

DENSE_FORMS = [
    np.ascontiguousarray,
    np.asfortranarray,
    frozen,
    lambda array: array.repeat(2, 1)[:, ::2],
    lambda array: np.pad(array, 3, constant_values=1)[3:-3, 3:-3],
    lambda array: array[::-1, ::-1].copy()[::-1, ::-1],
    lambda array: array.astype(array.dtype.newbyteorder()),
    lambda array: misaligned(array.ravel()).reshape(array.shape),
]
MEASURES = ["adamic_adar", "common_neighbours", "jaccard", "resource_allocation"]


def pick(random, items):
    return list(items)[random.integers(len(items))]


def draw_factor(random, shape, dtype, is_dense):
    """As it is meant, in CSR, and in some form."""
    if not is_dense:
        plain = random_matrix(random, shape, dtype)
        return plain, pick(random, FORMS.values())(plain)
    plain = sp.csr_array(np.ones(shape, dtype))
    parts = random.integers(-3, 4, (2, plain.nnz))
    plain.data[:] = parts[0] + 1j * parts[1] if plain.dtype.kind == "c" else parts[0]
    return plain, pick(random, DENSE_FORMS)(plain.toarray())


def draw_operands(random, dtype, kinds):
    rows, inner, columns = random.choice([0, 1, 7, 17, 40, 70], 3, p=[0.04, 0.08, 0.18, 0.3, 0.2, 0.2]).tolist()
    shapes = (rows, inner), (inner, columns)
    factors = [draw_factor(random, shape, dtype, kind) for shape, kind in zip(shapes, kinds, strict=True)]
    return random_matrix(random, (rows, columns), dtype), *zip(*factors, strict=True)


KINDS = list(itertools.product([True, False], repeat=2))


@pytest.mark.parametrize("kinds", KINDS)
@pytest.mark.parametrize("dtype", [*TYPES, np.uint64])
def test_a_product_and_its_sums_are_as_defined(dtype, kinds):
    random = np.random.default_rng(KINDS.index(kinds))
    for turn in range(40):
        M, plain, given = draw_operands(random, np.int64 if dtype is np.uint64 else dtype, kinds)
        semiring = "plus_times" if turn % 2 == 0 or dtype is np.uint64 else pick(random, SEMIRINGS)
        if dtype is np.complex128 and semiring in ("min_plus", "max_times"):
            continue
        if dtype is np.uint64:
            M, *plain = (matrix.astype(dtype) for matrix in (M, *plain))
            given = [matrix.toarray() if kind else matrix for matrix, kind in zip(plain, kinds, strict=True)]
        options = {"complement": turn % 3 == 0, "weighted": turn % 3 == 1, "threads": [None, 1, 2, 3, 2][turn % 5]}
        values, places = by_definition(M, *plain, semiring, options["complement"])
        if options["weighted"]:
            values = np.where(places, values, False) * (M.toarray() != 0 if semiring == "or_and" else M.toarray())
            if dtype is np.float32:
                values = values.astype(bool if semiring == "or_and" else np.float32)
        mask = pick(random, FORMS.values())(M)
        before = arrays_of(mask)

        C = mspgemm.masked_spgemm(mask, *given, semiring, **options)
        assert (type(C), C.dtype) == (sp.csr_array, values.dtype)
        assert np.array_equal(pattern(C), places)
        assert np.array_equal(C.data, values[places])
        for axis in None, 0, 1:
            sums = mspgemm.masked_spgemm_reduce(mask, *given, semiring, axis, **options)
            assert np.array_equal(sums, sum_of(semiring, values, places, axis))
        assert arrays_of(mask) == before


def test_weights_widen_the_result():
    A, M = sp.csr_array([[1, 2], [3, 4]]), sp.csr_array([[0.5, 0], [0.25j, 0]])
    for factor in A, A.toarray():
        assert mspgemm.masked_spgemm(M, factor, factor, weighted=True).data.tolist() == [3.5, 3.75j]
        assert mspgemm.masked_spgemm_reduce(M.real, factor, factor, weighted=True) == 1


def test_the_best_are_chosen_after_weighing():
    random = np.random.default_rng(1)
    M, A, B = (abs(random_matrix(random, (300, 300), np.float32, 0.2)) for _ in range(3))
    for left in A, A.toarray():
        whole = mspgemm.masked_spgemm(M, left, B, weighted=True)
        best = mspgemm.masked_spgemm(M, left, B, weighted=True, top=3)
        assert np.array_equal(mspgemm.ranked(best)[1], mspgemm.ranked(whole)[1][:, :3], equal_nan=True)


@pytest.mark.parametrize("kinds", KINDS[:3])
@pytest.mark.parametrize("dtype", TYPES)
def test_a_dense_product_into_c_changes_only_its_values(dtype, kinds):
    random = np.random.default_rng(2)
    for turn, form in enumerate(2 * list(WRITABLE_FORMS.values())):
        old, (A, B), given = draw_operands(random, dtype, kinds)
        alpha, beta = (1, turn % 2) if dtype is bool else [(1.0, 0.0), (2, 1), (0, -3)][turn % 3]
        C = form(old)
        indices, data = C.indices.copy(), C.data
        mspgemm.masked_spgemm_into(*given, C, alpha, beta)
        assert C.data is data and np.array_equal(C.indices, indices)
        expected = (beta * old.toarray() + alpha * (A @ B).toarray()) * pattern(old)
        assert np.array_equal(C.toarray(), expected.astype(dtype))


@pytest.mark.parametrize("dtype", [np.float32, np.float64, np.complex128])
def test_every_inner_size_gives_numpys_sums(dtype):
    random = np.random.default_rng(3)
    M = random_matrix(random, (900, 700), density=0.05)
    for inner in *range(1, 35), 63, 64, 100, 257:
        X, Y = (random.integers(-3, 4, (size, inner)).astype(dtype) for size in M.shape)
        if dtype is np.complex128:
            X, Y = X + 1j * X[::-1], Y - 2j * Y[::-1]
        assert np.array_equal(mspgemm.masked_spgemm(M, X, Y.T).data, (X @ Y.T)[pattern(M)])


def test_dense_operands_are_not_copied():
    M, X = sp.identity(20000, format="csr"), np.ones((20000, 32), np.float32)
    for left, right in (X, X.T), (X[:, :20], X[:, 12:].T), (X.T.copy().T, X.T.copy()):
        tracemalloc.start()
        C = mspgemm.masked_spgemm(M, left, right)
        peak = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        assert peak < X.nbytes / 20 and np.all(C.data == left.shape[1])


@pytest.mark.parametrize("kinds", KINDS)
@pytest.mark.parametrize("dtype", [*TYPES, np.int8, np.uint64])
def test_the_product_at_pairs_is_the_whole_ones(dtype, kinds, monkeypatch):
    random = np.random.default_rng(4)
    own_rows, routes = _pairs._from_own_rows, set()
    monkeypatch.setattr(_pairs, "_from_own_rows", lambda *given: routes.add((sums := own_rows(*given)) is None) or sums)
    for turn in range(60):
        _, plain, given = draw_operands(random, dtype if dtype in TYPES else np.int64, kinds)
        if dtype not in TYPES:
            plain = [matrix.astype(dtype) for matrix in plain]
            given = [
                X.toarray() if kind else X.asformat(pick(random, ["csr", "csc"]))
                for X, kind in zip(plain, kinds, strict=True)
            ]
        A, B = (matrix.toarray().astype(np.int64 if dtype is np.int8 else dtype) for matrix in plain)
        count = pick(random, [0, 1, 5, 100, 3000]) if A.shape[0] * B.shape[1] else 0
        rows, columns = (random.integers(max(size, 1), size=count) for size in (A.shape[0], B.shape[1]))
        form = pick(random, [np.asarray, np.ndarray.tolist, np.int32, np.uint8, lambda array: array.repeat(2)[::2]])
        sums = mspgemm.product_at(form(rows), form(columns), *given, threads=turn % 3 + 1)
        assert sums.dtype == A.dtype and np.array_equal(sums, (A @ B)[rows, columns])
    assert routes == ({True} if all(kinds) else {False, True})


def test_a_few_pairs_read_only_their_own_rows():
    size = 100000
    A = sp.csr_array(sp.diags([1, 2], [-1, 1], shape=(size, size), dtype=np.int8))
    A.indices[size] = -5
    assert mspgemm.product_at([3, 3], [5, 3], A, A).tolist() == [4, 4]
    assert mspgemm.product_at([3], [3], A, A.T).tolist() == [5]
    assert mspgemm.link_scores(A, [3], [5], assume_symmetric=True).tolist() == [1 / 3]
    for call in mspgemm.product_at, lambda u, v, A, _: mspgemm.link_scores(A, u, v):
        with pytest.raises(ValueError, match="column index -5"):
            call([size // 2], [3], A, A)


def score_by_definition(G, u, v, measure):
    common = set(G[u]) & set(G[v])
    if measure == "jaccard":
        return len(common) / max(len(set(G[u]) | set(G[v])), 1)
    weight = {"adamic_adar": lambda d: 1 / math.log(d) if d > 1 else math.inf, "resource_allocation": lambda d: 1 / d}
    return sum(weight.get(measure, lambda _: 1)(len(G[w])) for w in common)


def some_graphs():
    yield from (nx.empty_graph(3), nx.star_graph(2000), nx.complete_graph(40), nx.barabasi_albert_graph(3000, 4, 1))
    yield nx.convert_node_labels_to_integers(nx.triangular_lattice_graph(40, 40))
    yield nx.gnm_random_graph(70000, 90000, 2)


def some_adjacencies(random, G):
    """Each of them means G."""
    A = nx.to_scipy_sparse_array(G, dtype=np.float64)
    A = with_arrays(A, indptr=A.indptr.astype(np.int32), indices=A.indices.astype(np.int32))
    u, v = A.nonzero()
    kept = ((u + v) % 3 == 0) | ((u < v) == ((u + v) % 3 == 1))
    one_way = sp.csr_array((np.ones(kept.sum()), (u[kept], v[kept])), shape=A.shape)
    looped = sp.csr_array(A + sp.identity(len(G)))
    for matrix, is_symmetric in (
        (A, True),
        (wide(A), True),
        (looped, True),
        (one_way, False),
        (sp.triu(A, format="csr"), False),
    ):
        yield matrix, is_symmetric
        yield pick(random, FORMS.values())(sp.csr_array(matrix)), is_symmetric


@pytest.mark.parametrize("G", list(some_graphs()))
def test_link_scores_are_as_defined(G, monkeypatch):
    random = np.random.default_rng(len(G))
    many, calls = _pairs.core.score_pairs, []
    monkeypatch.setattr(_pairs.core, "score_pairs", lambda *given: calls.append(1) or many(*given))
    adjacencies = list(some_adjacencies(random, G))
    for count, measure in itertools.product([0, 1, 40, 9000], MEASURES):
        u = random.integers(len(G), size=count)
        # Most pairs are two steps apart.
        v = np.array([pick(random, list(G[pick(random, G[w])])[:9]) if G[w] else w for w in u.tolist()], int)
        v[::4] = u[::-1][::4]
        expected = [score_by_definition(G, *pair, measure) for pair in zip(u.tolist(), v.tolist(), strict=True)]
        calls.clear()
        for turn, (A, is_symmetric) in enumerate(adjacencies):
            options = {"assume_symmetric": is_symmetric and turn % 3 == 0, "threads": turn % 3 + 1}
            assert np.allclose(mspgemm.link_scores(A, u, v, measure, **options), expected, rtol=1e-12, atol=0)
        if count == 9000 or (count <= 40 and len(G) == 70000):
            assert len(calls) == (len(adjacencies) if count == 9000 else 0)


@pytest.mark.parametrize("G", list(some_graphs()))
def test_edge_support_has_the_whole_pattern_and_arrays_of_its_own(G):
    A = nx.to_scipy_sparse_array(G, dtype=np.int64)
    expected = np.asarray([len(set(G[u]) & set(G[v])) for u, v in zip(*A.nonzero(), strict=True)])
    for given, _ in some_adjacencies(np.random.default_rng(5), G):
        S = mspgemm.edge_support(given)
        assert arrays_of(S) == [A.indptr.tolist(), A.indices.tolist(), expected.tolist()]
        if given.format == "csr":
            for result in S, mspgemm.ktruss(given, 2), mspgemm.truss_numbers(given):
                assert not np.shares_memory(result.indices, given.indices)


SQUARE = sp.csr_array([[1.0, 2.0], [3.0, 4.0]])
DENSE = SQUARE.toarray()


@pytest.mark.parametrize(
    ("error", "words", "call"),
    [
        (ValueError, r"pair 1 is \(0, 2\)", lambda: mspgemm.product_at([0, 0], [1, 2], SQUARE, SQUARE)),
        (ValueError, r"pair 0 is \(-1, 0\)", lambda: mspgemm.product_at([-1], [0], DENSE, DENSE)),
        (ValueError, r"pair 0 is \(0, 4294967296\)", lambda: mspgemm.link_scores(SQUARE, [0], [2**32])),
        (ValueError, "pair 0 has 9223372036854775808 in u", lambda: mspgemm.link_scores(SQUARE, [2**63], [0])),
        (ValueError, "1 and 2 items", lambda: mspgemm.link_scores(SQUARE, [0], [0, 1])),
        (TypeError, "rows must be a sequence of integers", lambda: mspgemm.product_at([0.0], [0], SQUARE, SQUARE)),
        (ValueError, "one of adamic_adar", lambda: mspgemm.link_scores(SQUARE, [0], [1], "cosine")),
        (ValueError, "at least 1", lambda: mspgemm.product_at([0], [0], SQUARE, SQUARE, threads=0)),
        (ValueError, "is not defined", lambda: mspgemm.masked_spgemm(SQUARE, DENSE, np.ones((3, 2)))),
        (ValueError, "two dimensions", lambda: mspgemm.masked_spgemm(SQUARE, DENSE, np.ones(2))),
        (TypeError, "M must be a SciPy", lambda: mspgemm.masked_spgemm(DENSE, DENSE, DENSE)),
        (TypeError, "not MaskedArray", lambda: mspgemm.masked_spgemm(SQUARE, np.ma.array(DENSE), DENSE)),
        (TypeError, "fit none of", lambda: mspgemm.masked_spgemm(SQUARE, DENSE.astype(object), DENSE)),
        (TypeError, "not BSR", lambda: mspgemm.masked_spgemm_into(DENSE, DENSE, SQUARE.tobsr())),
        (ValueError, "weighted needs", lambda: mspgemm.masked_spgemm(None, DENSE, DENSE, weighted=True)),
        (
            ValueError,
            "weighted needs",
            lambda: mspgemm.masked_spgemm(SQUARE, SQUARE, SQUARE, complement=True, weighted=True),
        ),
    ],
)
def test_a_bad_argument_is_explained(error, words, call):
    with pytest.raises(error, match=words):
        call()
