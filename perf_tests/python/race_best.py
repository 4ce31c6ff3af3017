"""Races top-k products against sp-matmul-rs, sparse-dot-topn and similaripy. "./run perf best" calls this."""

import statistics
import time
from collections.abc import Callable
from typing import Any

import mspgemm
import numpy as np
import similaripy
import sp_matmul_rs
import sparse_dot_topn
from best_inputs import Job, jobs
from race_command import chosen, new_parser, print_heading

PEERS = ["sp-matmul-rs", "sparse-dot-topn", "similaripy"]


def ours(job: Job, threads: int, is_masked: bool = True) -> Any:
    mask = job.avoided if is_masked else None
    return mspgemm.masked_spgemm(
        mask, job.A, job.B, complement=True, top=job.top, threshold=job.threshold, threads=threads
    )


def sides(job: Job, threads: int) -> dict[str, Callable[[], Any]]:
    """Only similaripy takes a mask, and the others run without it. It computes in float32."""
    A, B, top, threshold = job.A, job.B, job.top, job.threshold
    options = {"filter_cols": job.avoided, "verbose": False, "format_output": "csr", "num_threads": threads}
    return {
        "mspgemm": lambda: ours(job, threads),
        "sp-matmul-rs": lambda: sp_matmul_rs.sp_matmul_topn(A, B, top, threshold, n_threads=threads),
        "sparse-dot-topn": lambda: sparse_dot_topn.sp_matmul_topn(A, B, top, threshold, n_threads=threads),
        "similaripy": lambda: similaripy.dot_product(A, B, top, threshold=threshold or 0, **options),
    }


def require_same_scores(name: str, own: Any, other: Any, threshold: float | None) -> None:
    """Ties and rounding may choose other columns, so each row's scores are compared, from the best down."""
    other.eliminate_zeros()
    x, y = (np.nan_to_num(mspgemm.ranked(C)[1], nan=threshold or 0) for C in (own, other))
    if x.shape != y.shape or not np.allclose(x, y, rtol=1e-4, atol=0):
        raise SystemExit(f"{name} gives other scores")


def race(job: Job, threads: int, repeats: int) -> dict[str, float]:
    """The best time of each side, in turns. A peer drops out once it is twice as slow as another."""
    calls = sides(job, threads)
    best = dict.fromkeys(calls, float("inf"))
    expected = {True: ours(job, threads), False: ours(job, threads, False)}
    for turn in range(repeats):
        for name, call in calls.items():
            if turn != 0 and name in PEERS and best[name] > min(10, 2 * min(best[peer] for peer in PEERS)):
                continue
            time.sleep(0.05)  # The threads of the side before have then gone to sleep.
            start = time.perf_counter()
            result = call()
            best[name] = min(best[name], time.perf_counter() - start)
            if turn == 0 and name in PEERS:
                require_same_scores(name, expected[name == "similaripy"], result, job.threshold)
    return best


def main() -> None:
    parser = new_parser(__doc__)
    arguments = parser.parse_args()
    inputs = jobs(arguments.graphs)
    wanted = chosen(parser, arguments.only, inputs)
    print_heading(PEERS, arguments.threads)
    print(f"{'input':28}{'rows':>8}{'columns':>10}{'products':>10}{'mspgemm':>9}", *PEERS, "ratio", sep="  ")
    ratios = {}
    for name in wanted:
        job = inputs[name]()
        best = race(job, arguments.threads, arguments.repeats)
        ratios[name] = min(best[peer] for peer in PEERS) / best["mspgemm"]
        products = np.diff(job.B.indptr)[job.A.indices].sum(dtype=np.int64)
        sizes = f"{name:28}{job.A.shape[0]:8}{job.B.shape[1]:10}{products:10.1e}{1000 * best['mspgemm']:9.0f}"
        peers = (f"{1000 * best[peer]:{len(peer)}.0f}" for peer in PEERS)
        print(sizes, *peers, f"{ratios[name]:5.2f}", sep="  ", flush=True)
    for group, names in ("all", wanted), ("held out", [name for name in wanted if name.endswith("*")]):
        if own := [ratios[name] for name in names]:
            print(f"{group}: geometric mean {statistics.geometric_mean(own):.2f}, least {min(own):.2f}")
    print("The targets: 3 times the fastest peer in the mean, and 1.5 on each.")


if __name__ == "__main__":
    main()
