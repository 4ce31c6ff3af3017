"""What the races share as commands: their options, and the lines that open and close their output."""

import argparse
import os
import statistics
from collections.abc import Collection
from importlib.metadata import version
from pathlib import Path

import mspgemm


def new_parser(description: str | None) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("--graphs", type=Path, help="a folder with graphs from SNAP and SuiteSparse")
    parser.add_argument("--only", help="the inputs, with commas between them")
    parser.add_argument("--threads", type=int, default=len(os.sched_getaffinity(0)))
    parser.add_argument("--repeats", type=int, default=5)
    return parser


def chosen(parser: argparse.ArgumentParser, only: str | None, inputs: Collection[str]) -> list[str]:
    """The inputs that --only names, or all of them."""
    wanted = only.split(",") if only else list(inputs)
    if unknown := set(wanted) - set(inputs):
        parser.error(f"there is no input {min(unknown)}; they are {', '.join(inputs)}")
    return wanted


def print_heading(peers: list[str], threads: int) -> None:
    print("#", ", ".join(f"{name} {version(name)}" for name in ["mspgemm", *peers]))
    print(f"# {mspgemm.vector_path}, {threads} threads; times in ms; * is held out of the tuning")


def print_summary(title: str, ratios: dict[str, float], mean: float, each: float, digits: int) -> None:
    """For all inputs, and for those that were held out of the tuning. `mean` and `each` are the targets."""
    for group in "", "*":
        if values := [value for name, value in ratios.items() if group in name]:
            figures = f"geometric mean {statistics.geometric_mean(values):.{digits}f}, least {min(values):.{digits}f}"
            print(f"{title}{group}: {figures}; the targets are {mean} and {each}")
