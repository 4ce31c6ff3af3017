"""Times the Python package beside the C++ call, SciPy, NetworkX and igraph. "./run perf python" calls this."""

import argparse
import ctypes
import math
import multiprocessing
import os
import re
import subprocess
import tempfile
import time
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

import igraph
import mspgemm
import networkx as nx
import numpy as np
import scipy.io
import scipy.sparse as sp

Call = Callable[[], Any]


def seconds(call: Call) -> float:
    start = time.perf_counter()
    call()
    return time.perf_counter() - start


def best_of(call: Call, most: int = 7) -> float:
    """A slow call is repeated only for a few seconds."""
    laps = [seconds(call)]
    while len(laps) < most and sum(laps) < 5:
        laps.append(seconds(call))
    return min(laps)


def ours_masked(A: sp.csr_array) -> sp.csr_array:
    return mspgemm.masked_spgemm(A, A, A)


def scipys_masked(A: sp.csr_array) -> sp.csr_array:
    return (A @ A).multiply(A)


def peak_mib(product: Callable[[sp.csr_array], sp.csr_array], A: sp.csr_array) -> float:
    """The rise of the resident size. It needs a new process, which has no freed memory to use again."""

    def kib(name: str) -> int:
        return int(re.findall(rf"{name}:\s*(\d+)", Path("/proc/self/status").read_text())[0])

    product(A[:2, :2])
    ctypes.CDLL(None).malloc_trim(0)
    Path("/proc/self/clear_refs").write_text("5")
    before = kib("VmRSS")
    product(A)
    return (kib("VmHWM") - before) / 1024


def require(holds: bool, what: str) -> None:
    if not holds:
        raise SystemExit(f"the results of {what} differ")


def matrices(enron: nx.Graph | None) -> Iterator[tuple[str, sp.csr_array]]:
    def of_graph(G: nx.Graph) -> sp.csr_array:
        A = nx.to_scipy_sparse_array(G, dtype=float, format="csr")
        return sp.csr_array((A.data, A.indices.astype(np.int32), A.indptr.astype(np.int32)), shape=A.shape)

    yield "social, 30,000", of_graph(nx.powerlaw_cluster_graph(30000, 8, 0.5, seed=1))
    line = sp.diags([1.0, 1.0, 1.0], [-1, 0, 1], shape=(32, 32))
    yield "mesh, 32^3", sp.csr_array(sp.kron(sp.kron(line, line, "csr"), line, "csr"))
    yield "random, 100,000", of_graph(nx.fast_gnp_random_graph(100000, 1e-4, seed=1))
    if enron is not None:
        yield "Enron", of_graph(enron)


def keep_freed_memory() -> dict[str, str]:
    """Makes malloc do so here, and returns the same setting for a child. Otherwise a side's history decides whether
    it pays for new pages in every call, which is up to a tenth of the time."""
    m_trim_threshold, m_mmap_threshold = -1, -3
    ctypes.CDLL(None).mallopt(m_trim_threshold, 2**30)
    ctypes.CDLL(None).mallopt(m_mmap_threshold, 2**25)
    return {"MALLOC_TRIM_THRESHOLD_": str(2**30), "MALLOC_MMAP_THRESHOLD_": str(2**25)}


def beside_cpp(name: str, A: sp.csr_array, program: str) -> None:
    with tempfile.TemporaryDirectory() as folder:
        scipy.io.mmwrite(f"{folder}/A.mtx", A, field="real", symmetry="general")
        command = [program, f"{folder}/A.mtx", "--kokkos-disable-warnings"]
        environment = os.environ | keep_freed_memory()
        with subprocess.Popen(
            command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True, env=environment
        ) as peer:

            def cpp_seconds(semiring: str, entries: int) -> float:
                assert peer.stdin and peer.stdout
                print(semiring, file=peer.stdin, flush=True)
                lap, count = peer.stdout.readline().split()
                require(int(count) == entries, "C++")
                return float(lap)

            def race(semiring: mspgemm.Semiring) -> None:
                entries = mspgemm.masked_spgemm(A, A, A, semiring).nnz
                ours = theirs = math.inf
                # In turns, with a pause in which the other side's threads stop spinning.
                for _ in range(40):
                    time.sleep(0.05)
                    ours = min(ours, best_of(lambda: mspgemm.masked_spgemm(A, A, A, semiring)))
                    time.sleep(0.05)
                    theirs = min(theirs, *(cpp_seconds(semiring, entries) for _ in range(7)))
                print(
                    f"{name:16} {semiring:11} {ours * 1e3:7.2f} ms, C++ {theirs * 1e3:7.2f}: {ours / theirs - 1:+.0%}"
                )

            race("plus_times")
            race("plus_pair")


def beside_scipy(name: str, A: sp.csr_array) -> None:
    require((ours_masked(A) != scipys_masked(A)).nnz == 0, "SciPy")
    ours, theirs = best_of(lambda: ours_masked(A), 50), best_of(lambda: scipys_masked(A))
    with multiprocessing.get_context("spawn").Pool(1, maxtasksperchild=1) as pool:
        our_mib, their_mib = (pool.apply(peak_mib, (product, A)) for product in (ours_masked, scipys_masked))
    print(
        f"{name:16} {'':11} {ours * 1e3:7.2f} ms, SciPy {theirs * 1e3:.0f}: {theirs / ours:.0f} times; "
        f"{our_mib:.0f} MiB against {their_mib:.0f}"
    )


def beside_networkx(
    name: str, function: Callable[..., Any], digest: Callable[[Any], Any], others: dict[str, Call]
) -> None:
    results = []
    networkx = best_of(lambda: results.append(function()))
    ours, theirs = digest(function(backend="mspgemm")), digest(results[0])
    require(np.shape(ours) == np.shape(theirs) and bool(np.allclose(ours, theirs)), name)
    own = best_of(lambda: function(backend="mspgemm"))
    rest = "".join(f"; {other} {best_of(call) * 1e3:.1f}" for other, call in others.items())
    print(f"{name:28} {own * 1e3:7.1f} ms, NetworkX {networkx * 1e3:.0f}: {networkx / own:.1f} times{rest}")


def graph_applications(enron: nx.Graph | None) -> None:
    # Each call converts its graph again.
    nx.config.cache_converted_graphs = False
    G = nx.powerlaw_cluster_graph(5000, 5, 0.3, seed=1)
    A, native = nx.to_scipy_sparse_array(G), igraph.Graph.from_networkx(G)
    beside_networkx(
        "betweenness, 5,000 vertices",
        lambda **backend: nx.betweenness_centrality(G, normalized=False, **backend),
        lambda scores: list(scores.values()),
        {"ours on a matrix": lambda: mspgemm.betweenness(A), "igraph": native.betweenness},
    )
    if enron is None:
        return
    B, large = nx.to_scipy_sparse_array(enron), igraph.Graph.from_networkx(enron)
    beside_networkx(
        "5-truss, Enron",
        lambda **backend: nx.k_truss(enron, 5, **backend),
        lambda truss: list(truss.edges),
        {"ours on a matrix": lambda: mspgemm.ktruss(B, 5)},
    )
    beside_networkx(
        "clustering, Enron",
        lambda **backend: nx.clustering(enron, **backend),
        lambda values: list(values.values()),
        {"ours on a matrix": lambda: mspgemm.triangles_per_vertex(B), "igraph": large.transitivity_local_undirected},
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("program", help="the built cpp_product.cpp")
    parser.add_argument("--graphs", type=Path, help="a folder with SNAP's email-Enron.txt.gz")
    parser.add_argument("--only", choices=["products", "graphs"])
    arguments = parser.parse_args()
    file = arguments.graphs / "email-Enron.txt.gz" if arguments.graphs else None
    enron = nx.read_edgelist(file, nodetype=int) if file and file.exists() else None
    versions = ", ".join(f"{module.__name__} {module.__version__}" for module in (mspgemm, scipy, nx, igraph))
    print(f"# {versions}; {mspgemm.vector_path}, {os.cpu_count()} CPUs" + ("" if enron else "; no Enron in --graphs"))
    for name, A in matrices(enron) if arguments.only != "graphs" else ():
        beside_cpp(name, A, arguments.program)
        beside_scipy(name, A)
    if arguments.only != "products":
        graph_applications(enron)


if __name__ == "__main__":
    main()
