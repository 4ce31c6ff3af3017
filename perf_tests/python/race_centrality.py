"""Races the centralities against igraph and NetworKit. "./run perf centrality" calls this.

The peers have their graphs ready. From a large graph, all sides search the same sample of sources.
"""

import time
from collections.abc import Callable
from typing import Any

import igraph
import mspgemm
import networkit
import numpy as np
import scipy.sparse as sp
from centrality_inputs import roads_and_meshes, social_graphs
from race_command import chosen, new_parser, print_heading, print_summary
from scipy.sparse.csgraph import connected_components

Sides = dict[str, Callable[[], Any]]
# For each race: whether it is on the social graphs, its jobs, and the targets for the mean and for each input.
RACES = {
    "edge betweenness, social": (True, ["edges"], 15, 10),
    "closeness, social": (True, ["closeness", "harmonic"], 100, 50),
    "closeness, roads and meshes": (False, ["closeness", "harmonic"], 4, 4),
    "weighted, roads and meshes": (False, ["weighted betweenness", "weighted closeness"], 5, 3),
}


class Contest:
    def __init__(self, A: sp.csr_matrix, threads: int, pairs: float) -> None:
        labels = connected_components(A)[1]
        largest = np.flatnonzero(labels == np.bincount(labels).argmax())
        self.A, self.threads = A[largest][:, largest].sorted_indices(), threads
        self.upper = sp.triu(self.A).tocoo()
        self.graph = igraph.Graph(largest.size, np.transpose([self.upper.row, self.upper.col]).tolist())
        self.graph.es["length"] = self.upper.data.tolist()
        count = int(min(pairs / (largest.size + self.A.nnz / 4), largest.size))
        self.sample = np.sort(np.random.default_rng(1).choice(largest.size, count, replace=False))

    def sides(self, job: str) -> tuple[Sides, float]:
        """Also how many times as long igraph would take for all vertices, where it is asked only for the sample's."""
        A, graph, threads, sample = self.A, self.graph, self.threads, self.sample
        weighted, listed = job.startswith("weighted"), sample.tolist()
        weights = "length" if weighted else None
        if job == "edges":
            places = self.upper.row, self.upper.col
            return {
                "mspgemm": lambda: (mspgemm.edge_betweenness(A, sample, threads=threads), places),
                "igraph": lambda: (graph.edge_betweenness(sources=listed), ...),
            }, 1
        if job.endswith("betweenness"):
            return {
                "mspgemm": lambda: (mspgemm.betweenness(A, sample, weighted=weighted, threads=threads), ...),
                "igraph": lambda: (graph.betweenness(sources=listed, weights=weights), ...),
            }, 1
        if job == "harmonic":
            sides: Sides = {
                "mspgemm": lambda: (mspgemm.harmonic(A, threads=threads), sample),
                "igraph": lambda: (graph.harmonic_centrality(listed, normalized=False), ...),
            }
        else:
            sides = {
                "mspgemm": lambda: (mspgemm.closeness(A, weighted=weighted, threads=threads), sample),
                "igraph": lambda: (graph.closeness(listed, weights=weights), ...),
            }
        return sides, A.shape[0] / sample.size

    def time_networkit(self, job: str) -> float:
        """It takes all sources, on our threads."""
        ends = self.upper.row.astype(np.uint64), self.upper.col.astype(np.uint64)
        graph = networkit.GraphFromCoo((self.upper.data, ends), self.A.shape[0], weighted=job.startswith("weighted"))
        graph.indexEdges()
        kinds = networkit.centrality
        start = time.perf_counter()
        if job.endswith("closeness"):
            kinds.Closeness(graph, True, kinds.ClosenessVariant.GENERALIZED).run()
        elif job == "harmonic":
            kinds.HarmonicCloseness(graph, False).run()
        else:
            kinds.Betweenness(graph, computeEdgeCentrality=job == "edges").run()
        return time.perf_counter() - start


def race(sides: Sides, repeats: int) -> dict[str, float]:
    """The best time of each side, in turns. A side returns its scores, and the places of those to compare."""
    best, expected = dict.fromkeys(sides, float("inf")), None
    for turn in range(repeats):
        for name, side in sides.items():
            if turn != 0 and best[name] > 3:
                continue
            start = time.perf_counter()
            scores, places = side()
            best[name] = min(best[name], time.perf_counter() - start)
            values = np.asarray((scores if sp.issparse(scores) else np.asarray(scores))[places]).ravel()
            expected = values if expected is None else expected
            if not np.allclose(values, expected, rtol=1e-7, atol=0):
                raise SystemExit(f"{name} gives other scores")
    return best


def main() -> None:
    parser = new_parser(__doc__)
    parser.add_argument("--pairs", type=float, default=5e7, help="about how many sources times vertices igraph gets")
    parser.add_argument("--networkit", type=int, default=0, metavar="N", help="time it on graphs of up to N vertices")
    arguments = parser.parse_args()
    social = social_graphs(arguments.graphs)
    inputs = social | roads_and_meshes(arguments.graphs)
    wanted = chosen(parser, arguments.only, inputs)
    networkit.setNumberOfThreads(arguments.threads)
    print_heading(["igraph", "networkit"], arguments.threads)
    ratios: dict[str, dict[str, float]] = {title: {} for title in RACES}
    for name in wanted:
        contest = Contest(inputs[name](), arguments.threads, arguments.pairs)
        vertices = contest.A.shape[0]
        print(f"# {name}: {vertices} vertices, {contest.upper.nnz} edges, a sample of {contest.sample.size}")
        for title, (is_social, jobs, *_) in RACES.items():
            for job in jobs if is_social == (name in social) else ():
                sides, factor = contest.sides(job)
                best = race(sides, arguments.repeats)
                best["igraph"] *= factor
                if vertices <= arguments.networkit:
                    best["NetworKit from all sources"] = contest.time_networkit(job)
                ratio = ratios[title][f"{name} {job}"] = best["igraph"] / best["mspgemm"]
                times = ", ".join(f"{side} {1000 * seconds:.0f}" for side, seconds in best.items())
                print(f"{name}, {job}: {times}; over igraph {ratio:.1f}", flush=True)
    for title, (*_, mean, each) in RACES.items():
        print_summary(title, ratios[title], mean, each, digits=1)


if __name__ == "__main__":
    main()
