"""from_edges and read_graph."""

import bz2
import gzip
import io
import lzma
import tarfile
import zipfile

import mspgemm
import numpy as np
import pandas as pd
import pytest

pytestmark = pytest.mark.filterwarnings("error")

IDS = {
    "small": lambda n: n,
    "signed": lambda n: (n - 20) * 2**58,
    "huge": lambda n: 2**64 - 1 - n,
    "real": lambda n: n / 4,
    "text": lambda n: f"né {n}",
    "pairs": lambda n: (n % 3, n),
    "mixed": lambda n: n if n % 2 else str(n),
}
HOLDERS = {
    "list": list,
    "iterator": iter,
    "array": lambda ids: pd.Series(ids).to_numpy(),
    "series": lambda ids: pd.Series(ids, index=range(len(ids), 0, -1)),
    "category": lambda ids: pd.Series(ids).astype("category"),
    "nullable": lambda ids: pd.Series(ids).convert_dtypes(),
}


def edges_of(A, labels):
    entries, names = A.tocoo(), labels.tolist()
    return {(names[i], names[j]): w for i, j, w in zip(entries.row, entries.col, entries.data, strict=True)}


@pytest.mark.parametrize("holder", HOLDERS.values(), ids=HOLDERS)
@pytest.mark.parametrize("kind", IDS)
def test_any_ids_give_their_own_edges(kind, holder):
    random = np.random.default_rng(1)
    u, v = ([IDS[kind](n) for n in ends] for ends in random.integers(40, size=(2, 300)).tolist())
    weights = (1 + random.random(300)).tolist()
    for directed in True, False:
        expected = {}
        for x, y, weight in zip(u, v, weights, strict=True):
            for ends in [] if x == y else [(x, y)] if directed else [(x, y), (y, x)]:
                expected[ends] = min(weight, expected.get(ends, weight))
        A, labels = mspgemm.from_edges(holder(u), holder(v), weights, directed=directed, threads=2)
        assert edges_of(A, labels) == expected
        assert labels.tolist() == sorted({*u, *v}) if kind != "mixed" else len(labels) == len({*u, *v})
    assert edges_of(*mspgemm.from_edges(holder(u), v, directed=False)) == dict.fromkeys(expected, 1)


def test_many_names_that_are_equal_but_not_the_same_object_are_numbered_once():
    u, v = np.random.default_rng(2).integers(5000, size=(2, 20000))
    A, labels = mspgemm.from_edges(*([f"n{n:04}" for n in ends.tolist()] for ends in (u, v)))
    plain, ids = mspgemm.from_edges(u, v)
    assert (plain != A).nnz == 0 and labels.tolist() == [f"n{n:04}" for n in ids.tolist()]
    with pytest.raises(TypeError, match="unhashable"):
        mspgemm.from_edges([[1]], [2])


def test_ids_of_two_types_are_compared_by_value():
    A, labels = mspgemm.from_edges(np.array([-1, 2**62 + 1]), np.array([2**62, 2**64 - 1], np.uint64))
    assert edges_of(A, labels) == {(-1, 2**62): 1, (2**62 + 1, 2**64 - 1): 1}
    assert edges_of(*mspgemm.from_edges(np.array([-128], np.int8), np.array([127], np.int8))) == {(-128, 127): 1}
    assert edges_of(*mspgemm.from_edges(np.array(["a"]), np.array(["bb"]))) == {("a", "bb"): 1}
    assert mspgemm.from_edges([], [])[0].shape == (0, 0)


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ((["a", None], ["b", "c"]), "edge 1 lacks its end in u"),
        (([1, 2], np.array([3, np.nan])), "edge 1 lacks its end in v"),
        ((pd.Series([None, "a"]), ["b", "c"]), "edge 0 lacks"),
        ((pd.Series([1, None], dtype="Int64"), [1, 2]), "edge 1 lacks"),
        (([1, 2], [3]), "u has 2 ids and v 1"),
        ((np.ones((2, 2)), [1, 2]), "one dimension"),
        (([1, 2], [3, 4], [1]), "2 edges, but weights"),
        (([1, 2], [3, 4], [1, 0]), "edge 1 has the weight 0"),
        (([1, 2], [3, 4], [None, 1]), "edge 0 has the weight None"),
    ],
)
def test_a_bad_edge_is_named(arguments, cause):
    with pytest.raises(ValueError, match=cause):
        mspgemm.from_edges(*arguments)


def archived(kind, files):
    buffer = io.BytesIO()
    with (
        zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED)
        if kind == "zip"
        else tarfile.open(fileobj=buffer, mode=kind) as archive
    ):
        for name, content in files.items():
            if kind == "zip":
                archive.writestr(name, content)
                continue
            entry = tarfile.TarInfo(name)
            entry.size = len(content)
            archive.addfile(entry, io.BytesIO(content))
    return buffer.getvalue()


@pytest.fixture
def read(tmp_path):
    def read_bytes(content, **options):
        (tmp_path / "graph").write_bytes(content)
        return edges_of(*mspgemm.read_graph(tmp_path / "graph", **options))

    return read_bytes


PATH = b"".join(b"%d %d\n" % (7 * n, 7 * n + 7) for n in range(60000))


@pytest.mark.parametrize("compress", [gzip.compress, bz2.compress, lzma.compress])
def test_compressed_streams_are_read_whole_or_refused(compress, read):
    first, second = compress(PATH[:300001]), compress(PATH[300001:])
    assert read(first + second + bytes(8)) == read(PATH) == {(7 * n, 7 * n + 7): 1 for n in range(60000)}
    for damaged in first + second[:-5], first + second[:2], first + b"?" + second[1:], first[:99] + first[100:]:
        with pytest.raises(ValueError, match="damaged or cut short"):
            read(damaged)
    with pytest.raises(ValueError, match="more than 1000 bytes; max_expanded_bytes raises"):
        read(first, max_expanded_bytes=1000)


@pytest.mark.parametrize("kind", ["zip", "w", "w:gz"])
def test_the_graph_is_found_in_an_archive(kind, read):
    assert read(archived(kind, {"README": b"about", "g/edges": b"1 2\n"})) == {(1, 2): 1}
    both = archived(kind, {"one": b"1 2\n", "two": gzip.compress(b"3 4\n")})
    assert read(both, member="two") == {(3, 4): 1}
    with pytest.raises(ValueError, match="several files: one, two; choose with member"):
        read(both)


def test_the_keywords_are_the_readers_flags(read, caplog):
    table = b"made today\nid,a,b,km\n1,007,x,2.5\n2,x,,1\n3,x,y,4\n"
    options = {"skip_rows": 1, "columns": ("a", 3), "names": True}
    assert read(table, skip_missing=True, weight_column="km", **options) == {("007", "x"): 2.5, ("x", "y"): 4}
    with pytest.raises(ValueError, match="line 4.*skip_missing=True"):
        read(table, **options)
    assert read(b"1 2 5\n", weighted=True, directed=False) == {(1, 2): 5, (2, 1): 5}
    assert read(b"1 2 3\n", format="adjlist") == {(1, 2): 1, (1, 3): 1}
    assert read(b"1 18446744073709551615\n") == {(1, 2**64 - 1): 1}
    caplog.set_level("INFO", "mspgemm")
    assert read(b"3 2\n2\n1 3\n2\n") == dict.fromkeys([(1, 2), (2, 1), (2, 3), (3, 2)], 1)
    assert "METIS" in caplog.text
    with pytest.warns(UserWarning, match="'NA' was taken for a vertex"):
        read(b"source,target\nann,NA\nbob,ann\n")
    with pytest.raises(ValueError, match="format is 'gml'"):
        read(b"1 2\n", format="gml")
    with pytest.raises(FileNotFoundError):
        mspgemm.read_graph("no such file")
