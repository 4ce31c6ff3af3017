import importlib.util
from pathlib import Path

import mspgemm
import numpy as np
import pyamg
import pytest
import scipy.sparse as sp


def drawn(random, rows, columns, block=None, dtype=np.float64, density=0.15):
    """Whole values, of which some stored ones are zero. With a block, the shape is counted in blocks."""
    pattern = sp.csr_array(random.random((rows, columns)) < density)
    height, width = block or (1, 1)
    data = random.integers(0, 4, (pattern.nnz, height, width)).astype(dtype)
    if np.dtype(dtype).kind == "c":
        data += 1j * random.integers(-2, 3, data.shape)
    if block is None:
        return sp.csr_array((data.ravel(), pattern.indices, pattern.indptr), shape=pattern.shape)
    return sp.bsr_array((data, pattern.indices, pattern.indptr), shape=(rows * height, columns * width))


def places(matrix):
    ones = matrix.copy()
    ones.data = np.ones(ones.data.shape, np.int64)
    return ones.toarray()


def renewed(random, matrix):
    other = matrix.copy()
    other.data[...] = random.integers(0, 4, other.data.shape)
    return other


@pytest.mark.parametrize("dtype", [np.float64, np.float32, np.int64, np.uint64, np.complex128, bool])
@pytest.mark.parametrize("blocks", [None, (1, 1, 1, 1), (3, 3, 3, 6), (6, 3, 3, 6), (2, 1, 1, 5), (9, 4, 7, 1)])
@pytest.mark.parametrize("index", [np.int32, np.int64])
def test_every_call_equals_the_dense_product(dtype, blocks, index):
    random = np.random.default_rng(1)
    shape = 17, 40, 35, 21

    def operand(first, last):
        matrix = drawn(random, shape[first], shape[last], blocks and (blocks[first], blocks[last]), dtype)
        matrix.indices, matrix.indptr = matrix.indices.astype(index), matrix.indptr.astype(index)
        return matrix

    R, A, P, narrow, wide = operand(0, 1), operand(1, 2), operand(2, 3), operand(0, 3), operand(1, 3)
    handles = [mspgemm.Handle(), mspgemm.Handle(1000)]
    for threads, (two, three) in (1, [None, None]), (2, handles), (None, handles), (1, handles):
        R, A, P = (renewed(random, matrix) for matrix in (R, A, P))
        r, a, p = R.toarray(), A.toarray(), P.toarray()
        for C, dense, terms in (
            (mspgemm.spgemm(A, P, two, threads=threads), a @ p, places(A) @ places(P)),
            (mspgemm.triple_product(R, A, P, three, threads=threads), r @ a @ p, places(R) @ places(A) @ places(P)),
        ):
            assert (C.format, C.dtype) == (A.format, dtype)
            assert np.array_equal(C.toarray(), dense) and np.array_equal(places(C), terms != 0)
            assert np.array_equal(C.indices, C.sorted_indices().indices)
        masked = mspgemm.masked_spgemm(wide, A, P, threads=threads)
        assert masked.format == "csr" and np.array_equal(masked.toarray(), (a @ p) * (places(wide) != 0))
        assert np.array_equal(places(masked), places(wide) * (places(A) @ places(P) != 0))
        if dtype is bool and blocks:
            continue
        alpha = 1 if dtype is bool else 2
        expected = (wide.toarray() + (a @ p) * dtype(alpha)) * (places(wide) != 0)
        dropped = mspgemm.masked_spgemm_into(A, P, wide, alpha, 1, two, count_dropped=True, threads=threads)
        assert np.array_equal(wide.toarray(), expected)
        assert dropped == (places(A) @ places(P))[places(wide) == 0].sum()
        assert mspgemm.triple_product_into(R, A, P, narrow, handle=three, threads=threads) is None
        assert np.array_equal(narrow.toarray(), (r @ a @ p) * (places(narrow) != 0))


@pytest.mark.parametrize("formats", ["csc csr csr csr", "csr csc csc csc", "coo lil dok csr", "bsr csr csc csc"])
def test_operands_may_have_any_format(formats):
    random = np.random.default_rng(2)
    dense = [drawn(random, *shape).toarray() for shape in [(12, 30), (30, 30), (30, 12), (12, 12)]]
    R, A, P, C = (sp.csr_array(X).asformat(own) for X, own in zip(dense, formats.split(), strict=True))
    expected = dense[0] @ dense[1] @ dense[2]
    assert np.array_equal(mspgemm.triple_product(R, A, P).toarray(), expected)
    assert np.array_equal(mspgemm.spgemm(A, P).toarray(), dense[1] @ dense[2])
    mspgemm.triple_product_into(R, A, P, C, -1, 3)
    assert np.array_equal(C.toarray(), (3 * dense[3] - expected) * (dense[3] != 0))


def test_blocks_may_be_unsorted_not_contiguous_and_of_other_types():
    random = np.random.default_rng(3)
    A, P = drawn(random, 30, 30, (2, 2), np.int8), drawn(random, 30, 9, (2, 3), np.float32)
    C = A @ P.astype(np.float64)
    assert not C.has_sorted_indices
    C.data = np.asfortranarray(C.data)
    P.data = np.asfortranarray(P.data)
    mspgemm.masked_spgemm_into(A, P, C, 1, 1)
    assert np.array_equal(C.toarray(), 2 * (A.toarray() @ P.toarray()))
    assert np.array_equal(mspgemm.triple_product(C.T, A, C).toarray(), C.toarray().T @ A.toarray() @ C.toarray())


def test_what_does_not_fit_is_named_and_leaves_c_as_it_was():
    random = np.random.default_rng(4)
    A, P, C = drawn(random, 8, 8, (3, 3)), drawn(random, 8, 4, (3, 6)), drawn(random, 4, 4, (6, 6), density=0.5)
    before = C.toarray()
    handle = mspgemm.Handle()
    mspgemm.triple_product_into(P.T, A, P, C.copy(), handle=handle)
    outside = P.copy()
    outside.indices[0] = 4
    for error, message, call in [
        (ValueError, "R has the shape", lambda: mspgemm.triple_product_into(drawn(random, 24, 5), A, P, C)),
        (ValueError, "C has the shape", lambda: mspgemm.triple_product_into(P.T, A, drawn(random, 24, 5), C)),
        (ValueError, r"block sizes.*A is BSR with \(2, 2\)", lambda: mspgemm.triple_product(P.T, A.tobsr((2, 2)), P)),
        (ValueError, r"block sizes.*C is BSR with \(6, 6\)", lambda: mspgemm.triple_product_into(A, A, A, C)),
        (ValueError, r"block sizes.*A is CSR", lambda: mspgemm.masked_spgemm_into(A.tocsr(), P, C)),
        (ValueError, "operand P.*index 4", lambda: mspgemm.triple_product_into(P.T, A, outside, C)),
        (ValueError, "operand A.*handle", lambda: mspgemm.triple_product_into(P.T, A @ A, P, C, handle=handle)),
        (TypeError, "handle must be", lambda: mspgemm.spgemm(A, P, "plus_times")),
        (ValueError, "expected_calls", lambda: mspgemm.Handle(-1)),
    ]:
        with pytest.raises(error, match=message):
            call()
        assert np.array_equal(C.toarray(), before)


def test_it_equals_the_product_of_pyamgs_energy_minimisation():
    random = np.random.default_rng(5)
    A, P = drawn(random, 50, 50, (3, 3)), drawn(random, 50, 12, (3, 6))
    ours, theirs = P.copy(), 0 * P
    mspgemm.masked_spgemm_into(A, P, ours)
    arrays = [array for X in (A, P, theirs) for array in (X.indptr, X.indices, X.data.ravel())]
    pyamg.amg_core.incomplete_mat_mult_bsr(*arrays, 50, 12, 3, 3, 6)
    assert np.array_equal(ours.data, theirs.data) and ours.data.any()


def test_the_elasticity_example_takes_as_many_iterations_as_with_scipys_products(capsys):
    path = Path(__file__).resolve().parents[3] / "docs" / "examples" / "elasticity.py"
    spec = importlib.util.spec_from_file_location("elasticity", path)
    example = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(example)
    A, modes = example.plate(0.2)
    levels = example.set_up(A, modes)
    assert len(levels) >= 3
    counts = []
    for ratio in 0.2, 0.3, 0.4:
        A.data[:] = example.plate(ratio)[0].data
        operators, prolongators = [A], []
        for level in levels:
            if ratio != 0.2:
                level.set_up_again()
            P = example.smoother(operators[-1]) @ level.T
            prolongators.append(P)
            operators.append(P.T @ operators[-1] @ P)
            assert level.coarse.format == "bsr" and level.coarse.blocksize == (3, 3)
            assert abs(level.coarse - operators[-1]).max() <= 1e-12 * abs(operators[-1]).max()
        counts.append(example.iterations(operators, prolongators))
        assert example.iterations([A, *(own.coarse for own in levels)], [own.P for own in levels]) == counts[-1] < 40
    example.main()
    assert [int(line.split()[-2]) for line in capsys.readouterr().out.splitlines()] == counts[1:]
