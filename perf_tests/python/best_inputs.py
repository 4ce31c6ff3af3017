"""Inputs for the race of top-k products: real text, real graphs, and ratings drawn from Zipf's law."""

import functools
import re
import sysconfig
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import mspgemm
import numpy as np
import scipy.sparse as sp
from sklearn.feature_extraction.text import TfidfVectorizer
from sklearn.preprocessing import normalize


@dataclass
class Job:
    A: sp.csr_matrix
    B: sp.csr_matrix
    top: int
    threshold: float | None = None
    avoided: sp.csr_matrix | None = None


def narrow(matrix: Any, dtype: Any = np.float32) -> sp.csr_matrix:
    rows = sp.csr_matrix(matrix, dtype=dtype)
    rows.sum_duplicates()
    return sp.csr_matrix((rows.data, rows.indices.astype(np.int32), rows.indptr.astype(np.int32)), shape=rows.shape)


@functools.cache
def lines_of_prose(package: str, count: int) -> list[str]:
    """Distinct lines of the comments and docstrings of Python's own library, or of the packages beside this one."""
    prose = re.compile(r"^[\s#]*((?:[A-Za-z][a-z'-]*[,.;:]? ){3,}[a-z]+[,.;:]?)$", re.MULTILINE)
    root = Path(sysconfig.get_path(package))
    files = sorted(file for file in root.rglob("*.py") if "site-packages" not in file.relative_to(root).parts)
    lines = sorted({line for file in files for line in prose.findall(file.read_text(errors="ignore"))})
    return [lines[n] for n in np.random.default_rng(1).permutation(len(lines))[:count]]


def text(lines: list[str], queries: int, top: int, threshold: float | None = None, **options: Any) -> Job:
    dtype = options.pop("dtype", np.float32)
    Y = TfidfVectorizer(**options).fit_transform(lines)
    return Job(narrow(Y[:queries], dtype), narrow(Y.T, dtype), top, threshold)


def trigrams(top: int, threshold: float | None = None, package: str = "purelib", **options: Any) -> Job:
    lines = lines_of_prose(package, 66000)
    return text(lines, min(len(lines), 8000), top, threshold, analyzer="char", ngram_range=(3, 3), **options)


def names(count: int, queries: int, top: int, threshold: float | None = None) -> Job:
    """Three words of the text at random make a name."""
    words = np.array(sorted({word.lower() for line in lines_of_prose("purelib", 66000) for word in line.split()}))
    drawn = words[np.random.default_rng(2).integers(words.size, size=(count, 3))]
    return text([" ".join(name) for name in drawn], queries, top, threshold, analyzer="char", ngram_range=(3, 3))


def tags(items: int, queries: int, wanted: int, top: int) -> Job:
    """Each item has three of 200 tags, and each query wants some."""
    random = np.random.default_rng(6)

    def tagged(rows: int, each: int) -> sp.csr_matrix:
        places = np.repeat(np.arange(rows), each), random.integers(200, size=rows * each)
        return narrow(sp.coo_matrix((random.random(rows * each, np.float32), places), shape=(rows, 200)))

    return Job(tagged(queries, wanted), narrow(tagged(items, 3).T), top)


def ratings(users: int, items: int, each: int, seed: int) -> sp.csr_matrix:
    random = np.random.default_rng(seed)
    counts = np.minimum(random.lognormal(np.log(each) - 0.4, 0.9, users).astype(int) + 1, items // 4)
    shares = random.permutation(1 / (np.arange(items) + 10.0))
    places = np.repeat(np.arange(users), counts), random.choice(items, counts.sum(), p=shares / shares.sum())
    R = narrow(sp.coo_matrix((np.ones(counts.sum()), places), shape=(users, items)))
    R.data[:] = random.integers(1, 6, R.nnz)
    return R


def item_cosines(R: sp.csr_matrix, top: int) -> Job:
    X = narrow(normalize(R.T))
    return Job(X, narrow(X.T), top)


def unseen_items(R: sp.csr_matrix, neighbours: int, top: int) -> Job:
    return Job(R, narrow(mspgemm.nearest(R.T, k=neighbours)), top, avoided=R)


def links(G: Any, top: int, rows: int | None = None) -> Job:
    """Adamic and Adar's index."""
    G = narrow((sp.triu(G + G.T, 1) + sp.tril(G + G.T, -1)) != 0)
    weighted = G @ sp.diags(1 / np.log(np.maximum(np.diff(G.indptr), 2)))
    return Job(narrow(weighted[:rows]), G, top, avoided=narrow((G + sp.identity(G.shape[0]))[:rows]))


def graph_of(u: Any, v: Any) -> sp.coo_matrix:
    ids, ends = np.unique(np.concatenate([u, v]), return_inverse=True)
    return sp.coo_matrix((np.ones(u.size), tuple(ends.reshape(2, -1))), shape=(ids.size, ids.size))


def wide_graph(vertices: int) -> sp.coo_matrix:
    """Three edges a vertex, each with one end drawn from a power law."""
    random = np.random.default_rng(3)
    hubs = random.permutation(vertices)[(vertices * random.random(3 * vertices) ** 2.2).astype(np.int64)]
    return sp.coo_matrix((np.ones(hubs.size), (np.arange(hubs.size) % vertices, hubs)), shape=(vertices, vertices))


def jobs(graphs: Path | None) -> dict[str, Callable[[], Job]]:
    """Those whose names end in a star were left out of all tuning."""
    made: dict[str, Callable[[], Job]] = {
        "trigrams-10-above-0.8": lambda: trigrams(10, 0.8),
        "trigrams-10": lambda: trigrams(10),
        "trigrams-100": lambda: trigrams(100),
        "trigrams-10-float64": lambda: trigrams(10, dtype=np.float64),
        "other-trigrams-5-above-0.5*": lambda: trigrams(5, 0.5, "stdlib"),
        "words-10": lambda: text(lines_of_prose("purelib", 66000), 66000, 10),
        "word-pairs-20*": lambda: text(lines_of_prose("stdlib", 66000), 66000, 20, ngram_range=(1, 2)),
        "names-5": lambda: names(1000000, 2000, 5),
        "wide-tags-10": lambda: tags(12000000, 200, 20, 10),
        "wide-few-tags-10": lambda: tags(12000000, 500, 5, 10),
        "items-50": lambda: item_cosines(ratings(60000, 20000, 40, 4), 50),
        "many-items-20*": lambda: item_cosines(ratings(30000, 150000, 60, 5), 20),
        "unseen-10": lambda: unseen_items(ratings(60000, 20000, 40, 4), 100, 10),
        "more-unseen-30*": lambda: unseen_items(ratings(30000, 150000, 60, 5), 50, 30),
        "wide-links-10": lambda: links(wide_graph(10000000), 10, 200000),
    }
    for name, file in (
        ("Slashdot-10", "soc-Slashdot0902.txt.gz"),
        ("Enron-10", "email-Enron.txt.gz"),
        ("HepPh-20*", "ca-HepPh.txt.gz"),
        ("caida-10", "as-caida20071105.txt"),
        ("Gnutella-10", "p2p-Gnutella31.txt"),
        ("wiki-Vote-50*", "wiki-Vote.txt"),
    ):
        if graphs is not None and (graphs / file).exists():
            made[name] = functools.partial(real_links, graphs / file, int(name.rstrip("*").split("-")[-1]))
    return made


def real_links(file: Path, top: int) -> Job:
    return links(graph_of(*np.loadtxt(file, np.int64, usecols=(0, 1), unpack=True)), top)
