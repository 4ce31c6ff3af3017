import itertools
import tracemalloc

import mspgemm
import numpy as np
import pytest
import scipy.sparse as sp
from operands import (
    FORMS,
    SEMIRINGS,
    TYPES,
    WRITABLE_FORMS,
    arrays_of,
    by_definition,
    pattern,
    random_matrix,
    repeated,
    sum_of,
    wide,
    with_arrays,
)

DEFINED = [
    (semiring, dtype)
    for semiring, dtype in itertools.product(SEMIRINGS, TYPES)
    if dtype != np.complex128 or semiring not in ("min_plus", "max_times")
]


def random_operands(random, dtype):
    rows, inner, columns = random.choice([0, 1, 7, 30, 60, 90], 3, p=[0.04, 0.04, 0.12, 0.3, 0.3, 0.2]).tolist()
    return [random_matrix(random, shape, dtype) for shape in ((rows, columns), (rows, inner), (inner, columns))]


def in_any_form(random, matrices):
    return [FORMS[random.choice(list(FORMS))](matrix) for matrix in matrices]


@pytest.mark.parametrize(("semiring", "dtype"), DEFINED)
def test_a_product_and_its_sums_are_as_defined(semiring, dtype):
    random = np.random.default_rng(DEFINED.index((semiring, dtype)))
    for turn in range(30):
        plain = random_operands(random, dtype)
        given = in_any_form(random, plain)
        before = [arrays_of(matrix) for matrix in given]
        options = {"complement": turn % 3 == 0, "threads": [None, 1, 2, 3][turn % 4]}
        values, places = by_definition(*plain, semiring, options["complement"])

        C = mspgemm.masked_spgemm(*given, semiring, **options)
        assert type(C) is sp.csr_array
        assert C.dtype == values.dtype
        assert np.array_equal(pattern(C), places)
        # This also shows that the rows are sorted and free of repeats.
        assert np.array_equal(C.data, values[places])
        for axis in None, 0, 1:
            sums = mspgemm.masked_spgemm_reduce(*given, semiring, axis, **options)
            assert np.array_equal(sums, sum_of(semiring, values, places, axis))
        assert before == [arrays_of(matrix) for matrix in given]


def graph_like(order, seed):
    random = np.random.default_rng(seed)
    ends = (order * random.random((2, 12 * order)) ** 3).astype(np.int32)
    A = sp.csr_array((random.integers(1, 4, 12 * order).astype(float), ends), shape=(order, order))
    return (A + A.T).tocsr()


def band(order):
    return sp.csr_array(sp.diags([1.0, 2, 3, 4, 5, 6, 7], [-40, -2, -1, 0, 1, 2, 40], shape=(order, order)))


@pytest.mark.parametrize("dtype", TYPES)
@pytest.mark.parametrize("form", [sp.csr_array, wide])
def test_large_products_are_scipys(dtype, form):
    for plain in graph_like(4000, 1), band(50000), sp.csr_array(sp.kron(band(3000), np.ones((3, 3)), format="csr")):
        A = form(plain.astype(dtype))
        whole = A @ A
        masked = whole.multiply(A.astype(bool))
        for threads, B in (1, A), (2, A.tocsc()), (None, A):
            C = mspgemm.masked_spgemm(A, A, B, threads=threads)
            assert (masked != C).nnz == 0
            assert (whole != C + mspgemm.masked_spgemm(A, A, B, complement=True, threads=threads)).nnz == 0


@pytest.mark.parametrize("dtype", TYPES)
@pytest.mark.parametrize("form", WRITABLE_FORMS)
def test_a_product_into_c_changes_only_its_values(dtype, form):
    random = np.random.default_rng(len(form))
    for turn in range(8):
        old, A, B = random_operands(random, dtype)
        alpha, beta = (1, turn % 2) if dtype is bool else [(1.0, 0.0), (2, 1), (0, -3), (-1, 2)][turn % 4]
        C = WRITABLE_FORMS[form](old)
        indices, data = C.indices.copy(), C.data
        assert mspgemm.masked_spgemm_into(*in_any_form(random, [A, B]), C, alpha, beta) is None
        assert C.data is data
        assert np.array_equal(C.indices, indices)
        expected = (beta * old.toarray() + alpha * (A @ B).toarray()) * pattern(old)
        assert np.array_equal(C.toarray(), expected.astype(dtype))


@pytest.mark.parametrize("form", WRITABLE_FORMS)
def test_c_may_be_both_operands(form):
    old = graph_like(300, 2)
    old.data[::3] += 1
    C = WRITABLE_FORMS[form](old)
    mspgemm.masked_spgemm_into(C, C, C, beta=1)
    assert np.array_equal(C.toarray(), (old + old @ old).toarray() * pattern(old))


@pytest.mark.parametrize("form", [sp.lil_array, sp.dok_array, sp.coo_matrix, sp.csc_matrix, sp.bsr_array, sp.dia_array])
def test_other_formats_are_converted(form):
    A = band(101)
    assert (mspgemm.masked_spgemm(form(A), form(A), form(A)) != (A @ A).multiply(A != 0)).nnz == 0


@pytest.mark.parametrize(
    ("first", "second", "result"),
    [("i1", "i1", "i8"), ("u4", "i2", "i8"), ("f4", "i8", "f8"), ("?", "f4", "f4"), ("c8", "f4", "c16")],
)
def test_values_are_widened(first, second, result):
    A, B = sp.csr_array(np.full((1, 3), 100).astype(first)), sp.csr_array(np.full((3, 1), 100).astype(second))
    C = mspgemm.masked_spgemm(sp.identity(1), A, B)
    assert (C.dtype, C[0, 0]) == (result, 300 if first == "?" else 30000)


def at_the_ends(random, dtype, values):
    """A matrix of Python's own integers, in which None is no entry; and the same as an array."""
    cells = [
        [values[v] if random.random() < 0.4 else None for v in row] for row in random.integers(0, len(values), (9, 9))
    ]
    matrix = sp.csr_array([[cell is not None for cell in row] for row in cells]).astype(dtype)
    matrix.data[:] = [cell for row in cells for cell in row if cell is not None]
    return cells, matrix


@pytest.mark.parametrize(
    ("semiring", "dtype", "values"),
    [
        ("min_plus", np.int64, [2**63 - 1, 2**63 - 2, 2**62, 1, 0, -1, -(2**62) - 1, -(2**63)]),
        ("max_times", np.int64, [2**63 - 1, 2**32, 3, 0, -1, -(2**31), -(2**63) + 1, -(2**63)]),
        ("min_plus", np.uint64, [2**64 - 1, 2**64 - 1, 2**61, 5, 0]),
        ("max_times", np.uint64, [2**31, 5, 0]),
        ("plus_times", np.uint64, [2**64 - 1, 2**63, 2**53 + 1, 3, 0]),
    ],
)
def test_integers_at_the_ends_of_their_type(semiring, dtype, values):
    low, high = int(np.iinfo(dtype).min), int(np.iinfo(dtype).max)
    add, multiply = {
        "min_plus": (min, lambda a, b: high if high in (a, b) else min(max(a + b, low), high)),
        "max_times": (max, lambda a, b: low if low in (a, b) else min(max(a * b, low), high)),
        "plus_times": (lambda terms: sum(terms) % 2**64, lambda a, b: a * b),
    }[semiring]
    for seed in range(10):
        random = np.random.default_rng(seed)
        (a, A), (b, B) = at_the_ends(random, dtype, values), at_the_ends(random, dtype, values)
        pairs = [[(a[i][k], b[k][j]) for k in range(9)] for i in range(9) for j in range(9)]
        terms = [[multiply(*pair) for pair in own if None not in pair] for own in pairs]
        expected = [add(own) for own in terms if own]
        M = sp.csr_array(np.ones((9, 9)))
        C = mspgemm.masked_spgemm(M, A, B, semiring, threads=seed % 3 + 1)
        assert (C.dtype, C.data.tolist()) == (dtype, expected)
        assert mspgemm.masked_spgemm_reduce(M, A, B, semiring) == add(expected)


def test_uint64_goes_into_c_as_in_scipy():
    A = sp.csr_array(np.array([[2**63 + 1, 3], [5, 2**64 - 1]], np.uint64))
    C = A.copy()
    mspgemm.masked_spgemm_into(A, A, C, alpha=2**63 + 3, beta=1)
    assert np.array_equal(C.toarray(), A.toarray() + np.uint64(2**63 + 3) * (A @ A).toarray())
    with pytest.raises(ValueError, match="must stay below"):
        mspgemm.masked_spgemm(A, A, A, "min_plus")


@pytest.mark.parametrize("semiring", SEMIRINGS)
def test_the_zeros_that_fill_a_block_are_no_terms_but_allow_their_places(semiring):
    random = np.random.default_rng(SEMIRINGS.index(semiring))
    plain = [random_matrix(random, (30, 30), density=0.1) for _ in range(3)]
    for matrix in plain:
        matrix.eliminate_zeros()
    M, A, B = (sp.bsr_array(matrix, blocksize=(2, 3)) for matrix in plain)
    values, places = by_definition(M.tocsr(), *plain[1:], semiring)
    assert places.sum() > (places & pattern(plain[0])).sum()
    assert np.array_equal(mspgemm.masked_spgemm(M, A, B, semiring).toarray(), np.where(places, values, 0))


@pytest.mark.parametrize("threads", [-1, -2, -1000, np.int8(2), 10**30])
def test_threads_count_as_in_scikit_learn(threads, monkeypatch):
    most = mspgemm._native.core.openmp_threads()
    plain, given = mspgemm._native.core.Control, []
    monkeypatch.setattr(mspgemm._native.core, "Control", lambda threads: given.append(threads) or plain(threads))
    assert mspgemm.masked_spgemm_reduce(SQUARE, SQUARE, SQUARE, threads=threads) == 8
    assert set(given) == {{-1: most, -2: max(most - 1, 1), -1000: 1, 2: min(most, 2), 10**30: most}[threads]}


def test_an_infinite_part_stays_apart():
    A = sp.csr_array([[complex(np.inf, 2)]])
    assert mspgemm.masked_spgemm_reduce(A, A, A, "plus_first") == complex(np.inf, 2)


def test_columns_may_pass_32_bits():
    B = sp.csr_array(([3.0], [2**40], [0, 1]), shape=(1, 2**41))
    C = mspgemm.masked_spgemm(B, sp.csr_array([[2.0]]), B)
    assert (C.shape, C.indices.tolist(), C.data.tolist()) == (B.shape, [2**40], [6])


@pytest.mark.parametrize("form", [sp.csr_array, wide])
def test_neither_operands_nor_the_result_are_copied(form):
    A = form(band(200000))
    for B in A, A.T:
        tracemalloc.start()
        C = mspgemm.masked_spgemm(A, A, B)
        peak = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        assert peak < A.indptr.nbytes / 4
        assert C.indices.dtype == A.indices.dtype
        C.data[0] = 17
        assert C[0, 0] == 17 != A[0, 0]


SQUARE = sp.csr_array([[1.0, 2.0], [3.0, 4.0]])
DAMAGED = [
    {"indices": np.array([0, 2, 0, 1], np.int32)},
    {"indices": np.array([0, -1, 0, 1], np.int32)},
    {"indices": np.array([0, 2**32 + 1, 0, 1], np.int64)},
    {"indptr": np.array([0, 5, 4], np.int32)},
    {"indptr": np.array([0, -1, 4], np.int32)},
    {"indptr": np.array([0, 2, 9], np.int32)},
    {"indptr": np.array([1, 2, 4], np.int32)},
    {"indptr": np.array([0, 4], np.int32)},
    {"data": np.ones(3)},
]


@pytest.mark.parametrize("arrays", DAMAGED)
@pytest.mark.parametrize("by_columns", [False, True])
def test_a_damaged_operand_is_named(arrays, by_columns):
    bad = sp.csc_array(SQUARE) if by_columns else SQUARE.copy()
    vars(bad).update(arrays)
    for place, semiring in itertools.product(range(3), ["plus_times", "min_plus", "plus_first"]):
        with pytest.raises(ValueError, match=rf"\b{'MAB'[place]}\b"):
            mspgemm.masked_spgemm(*(bad if p == place else SQUARE for p in range(3)), semiring)
    for C in SQUARE.copy(), SQUARE.tocsc():
        for operands in (bad, SQUARE, C), (SQUARE, bad, C), (SQUARE, SQUARE, bad):
            with pytest.raises(ValueError):
                mspgemm.masked_spgemm_into(*operands)
        assert (C != SQUARE).nnz == 0
    with pytest.raises(ValueError):
        mspgemm.count_triangles(bad)


@pytest.mark.parametrize(
    ("error", "words", "change"),
    [
        (TypeError, "A must be a SciPy sparse", {"A": [[1, 2], [3, 4]]}),
        (TypeError, "M must be a SciPy sparse", {"M": [[1]]}),
        (ValueError, "is not defined", {"B": sp.identity(3)}),
        (ValueError, "M has the shape", {"M": sp.identity(3)}),
        (ValueError, "one of plus_times", {"semiring": "plus"}),
        (TypeError, "no order", {"A": SQUARE * 1j, "semiring": "min_plus"}),
        (TypeError, "fit none of", {"A": SQUARE.astype(np.longdouble), "semiring": "plus_times"}),
        (TypeError, "must hold integers", {"A": with_arrays(SQUARE, indices=np.ones(4))}),
        (ValueError, "at least 1", {"threads": 0}),
        (TypeError, "threads must be an integer", {"threads": 1.5}),
        (ValueError, "axis is 2", {"axis": 2}),
    ],
)
def test_a_bad_argument_is_explained(error, words, change):
    with pytest.raises(error, match=words):
        mspgemm.masked_spgemm_reduce(**({"M": SQUARE, "A": SQUARE, "B": SQUARE} | change))


@pytest.mark.parametrize(
    ("error", "words", "C", "alpha"),
    [
        (TypeError, "CSR or CSC", SQUARE.tocoo(), 1),
        (TypeError, "C holds int32", SQUARE.astype(np.int32), 1),
        (TypeError, "A holds int64", SQUARE.astype(bool), 1),
        (ValueError, "read-only", FORMS["read-only"](SQUARE), 1),
        (ValueError, "twice", repeated(SQUARE), 1),
        (ValueError, "alpha is 0.5", SQUARE.astype(np.int64), 0.5),
        (TypeError, "alpha is complex", SQUARE.copy(), 1j),
        (TypeError, "must be a number", SQUARE.copy(), "2"),
    ],
)
def test_a_c_that_cannot_take_the_product_stays_as_it_is(error, words, C, alpha):
    before = C.data.copy()
    with pytest.raises(error, match=words):
        mspgemm.masked_spgemm_into(SQUARE.astype(np.int64), SQUARE.astype(np.int64), C, alpha)
    assert np.array_equal(C.data, before)
