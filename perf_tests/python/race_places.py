"""Races the scores at given places against a plain loop, NumPy, SciPy and igraph. "./run perf places" calls this.

PyTorch takes part if it is installed.
"""

import ctypes
import functools
import importlib
import importlib.util
import time
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

import igraph
import mspgemm
import numpy as np
import scipy.sparse as sp
from best_inputs import graph_of, narrow, ratings, wide_graph
from race_command import chosen, new_parser, print_heading, print_summary

Sides = dict[str, Callable[[], Any]]
torch: Any = importlib.import_module("torch") if importlib.util.find_spec("torch") else None
# For each ratio: the other side, ours, and the targets for the mean and for each input.
RATIOS = {
    "over the loop": ("loop", "into", 1.4, 1),
    "over PyTorch": ("PyTorch", "new", 1, 1),
    "over NumPy": ("NumPy", "new", 12, 1),
    "over igraph": ("igraph", "jaccard", 8, 4),
    "few products": ("SciPy", "product_at", 1, 1),
    "few symmetric scores": ("SciPy's Jaccard", "symmetric", 1, 1),
    "few scores": ("SciPy's Jaccard", "link_scores", 1, 1),
}


def simple(G: Any) -> sp.csr_matrix:
    return narrow((sp.triu(G + G.T, 1) + sp.tril(G + G.T, -1)) != 0)


def lattice(side: int) -> sp.csr_matrix:
    line = sp.diags([1.0, 1.0, 1.0], [-1, 0, 1], shape=(side, side))
    return simple(sp.kron(sp.kron(line, line, "csr"), line, "csr"))


def patterns(graphs: Path | None) -> dict[str, Callable[[], sp.csr_matrix]]:
    """Those whose names end in a star were left out of all tuning."""
    made: dict[str, Callable[[], sp.csr_matrix]] = {
        "ratings": lambda: ratings(60000, 20000, 40, 4),
        "dense-ratings": lambda: ratings(6000, 4000, 200, 7),
        "many-items*": lambda: ratings(30000, 150000, 60, 5),
        "social": lambda: simple(wide_graph(340000)),
        "mesh": lambda: lattice(43),
    }
    for name, file in (
        ("Slashdot", "soc-Slashdot0902.txt.gz"),
        ("Enron*", "email-Enron.txt.gz"),
        ("Gnutella*", "p2p-Gnutella31.txt"),
    ):
        if graphs is not None and (graphs / file).exists():
            made[name] = functools.partial(real_graph, graphs / file)
    return made


def real_graph(file: Path) -> sp.csr_matrix:
    return simple(graph_of(*np.loadtxt(file, np.int64, usecols=(0, 1), unpack=True)))


def dense_sides(M: sp.csr_matrix, inner: int, dtype: Any, loop: Any, threads: int) -> Sides:
    """The loop and `into` write to values that exist, and the others make new ones."""
    random = np.random.default_rng(inner)
    X, Y = (random.random((size, inner), dtype) for size in M.shape)
    C, values = M.astype(dtype), np.zeros(M.nnz, dtype)

    def into() -> Any:
        mspgemm.masked_spgemm_into(X, Y.T, C, threads=threads)
        return C.data

    def plain() -> Any:
        addresses = (ctypes.c_void_p(array.ctypes.data) for array in (M.indptr, M.indices, X, Y, values))
        loop(M.shape[0], inner, *addresses, values.itemsize, threads)
        return values

    def gathered() -> Any:
        rows, sums = np.repeat(np.arange(M.shape[0]), np.diff(M.indptr)), np.empty(M.nnz, dtype)
        for part in (slice(p, p + 4096) for p in range(0, M.nnz, 4096)):
            np.einsum("ek,ek->e", X[rows[part]], Y[M.indices[part]], out=sums[part])
        return sums

    sides = {
        "new": lambda: mspgemm.masked_spgemm(M, X, Y.T, threads=threads).data,
        "into": into,
        "loop": plain,
        "NumPy": gathered,
    }
    if torch is not None:
        mask = torch.sparse_csr_tensor(*map(torch.from_numpy, (M.indptr, M.indices, values.copy())), size=M.shape)
        left, right = torch.from_numpy(X), torch.from_numpy(Y).T
        sides["PyTorch"] = lambda: torch.sparse.sampled_addmm(mask, left, right, beta=0).values().numpy()
    return sides


def pairs_of(G: sp.csr_matrix, kind: str, count: int) -> tuple[Any, Any]:
    random = np.random.default_rng(count)
    if kind == "any":
        u, v = random.integers(G.shape[0], size=(2, count))
        return u, v
    edges = random.integers(G.nnz, size=count)
    return np.searchsorted(G.indptr, edges, "right") - 1, G.indices[edges].astype(np.int64)


def jaccard_sides(G: sp.csr_matrix, u: Any, v: Any, threads: int) -> Sides:
    """igraph has its graph ready."""
    graph = igraph.Graph(G.shape[0], np.transpose(sp.triu(G).nonzero()).tolist())
    return {
        "jaccard": lambda: mspgemm.link_scores(G, u, v, threads=threads),
        "igraph": lambda: np.array(
            graph.similarity_jaccard(pairs=list(zip(u.tolist(), v.tolist(), strict=True)), loops=False)
        ),
    }


def few_sides(G: sp.csr_matrix, u: Any, v: Any) -> Iterator[Sides]:
    def counts() -> Any:
        return np.asarray(G[u].multiply(G[v]).sum(axis=1)).ravel()

    def jaccard() -> Any:
        common = counts()
        return common / np.maximum(G.indptr[u + 1] - G.indptr[u] + G.indptr[v + 1] - G.indptr[v] - common, 1)

    yield {"product_at": lambda: mspgemm.product_at(u, v, G, G.T), "SciPy": counts}
    yield {
        "symmetric": lambda: mspgemm.link_scores(G, u, v, assume_symmetric=True),
        "link_scores": lambda: mspgemm.link_scores(G, u, v),
        "SciPy's Jaccard": jaccard,
    }


def race(sides: Sides, repeats: int, pause: float) -> dict[str, float]:
    """The best time of each side, in turns. After a pause, the threads of the side before have gone to sleep."""
    best, expected = dict.fromkeys(sides, float("inf")), None
    for turn in range(repeats):
        for name, side in sides.items():
            if turn >= 2 and best[name] > 0.3:
                continue
            time.sleep(pause)
            start = time.perf_counter()
            result = side()
            best[name] = min(best[name], time.perf_counter() - start)
            expected = result if expected is None else expected
            if turn == 0 and not np.allclose(result, expected, rtol=1e-4, atol=0):
                raise SystemExit(f"{name} gives other values")
            del result
    return best


def races(G: sp.csr_matrix, parts: list[str], loop: Any, threads: int) -> Iterator[tuple[str, Sides]]:
    for inner, dtype in [(16, "f4"), (32, "f8"), (50, "f4"), (64, "f4"), (128, "f8"), (256, "f4")] * ("dense" in parts):
        yield f"{inner} {np.dtype(dtype)}", dense_sides(G, inner, np.dtype(dtype), loop, threads)
    for kind in ("any", "edge") if G.shape[0] == G.shape[1] else ():
        if "jaccard" in parts:
            yield f"{kind} pairs", jaccard_sides(G, *pairs_of(G, kind, 500000), threads)
        for count in (1, 10, 100) if "few" in parts and G.nnz > 1000000 else ():
            yield from ((f"{count} {kind} pairs", sides) for sides in few_sides(G, *pairs_of(G, kind, count)))


def main() -> None:
    parser = new_parser(__doc__)
    parser.add_argument("--loop", type=Path, required=True, help="the library that has the plain loop")
    parser.add_argument("--parts", default="dense,jaccard,few", help="the races, with commas between them")
    arguments = parser.parse_args()
    inputs = patterns(arguments.graphs)
    wanted = chosen(parser, arguments.only, inputs)
    if torch is not None:
        torch.set_num_threads(arguments.threads)
    print_heading(["numpy", "scipy", "igraph", *["torch"] * bool(torch)], arguments.threads)
    loop = ctypes.CDLL(str(arguments.loop)).plain_dots
    ratios: dict[str, dict[str, float]] = {name: {} for name in RATIOS}
    for name in wanted:
        for case, sides in races(inputs[name](), arguments.parts.split(","), loop, arguments.threads):
            is_short = case[0].isdigit() and "pairs" in case
            best = race(sides, *((20 * arguments.repeats, 0) if is_short else (arguments.repeats, 0.03)))
            own = {ratio: best[other] / best[ours] for ratio, (other, ours, *_) in RATIOS.items() if other in best}
            times = ", ".join(f"{side} {1000 * seconds:.3g}" for side, seconds in best.items())
            print(f"{name}, {case}: {times};", ", ".join(f"{ratio} {x:.2f}" for ratio, x in own.items()), flush=True)
            for ratio, value in own.items():
                ratios[ratio][f"{name} {case}"] = value
    for ratio, (*_, mean, each) in RATIOS.items():
        print_summary(ratio, ratios[ratio], mean, each, digits=2)


if __name__ == "__main__":
    main()
