"""Draws the CSV files of mspgemm-perf as PNG files beside them."""

import argparse
import re
import sys
from collections import defaultdict
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any

from matplotlib import colormaps
from matplotlib.colors import LogNorm, to_rgb
from matplotlib.figure import Figure
from matplotlib.patches import Patch
from results import Lap, read

COLOURS = {
    "auto": "black",
    "fast": "tab:cyan",
    "msa": "tab:blue",
    "hash": "tab:orange",
    "mca": "tab:green",
    "heap": "tab:purple",
    "heapdot": "tab:pink",
    "inner": "tab:brown",
    "saxpy": "tab:red",
    "dot": "tab:olive",
}
RATES = {"triangles": ("GFLOPS", 1e9), "ktruss": ("GFLOPS", 1e9), "betweenness": ("MTEPS", 1e6)}


def split(laps: Iterable[Lap], key: Callable[[Lap], str]) -> dict[str, list[Lap]]:
    parts = defaultdict(list)
    for lap in laps:
        parts[key(lap)].append(lap)
    return parts


def style(lap: Lap) -> dict[str, Any]:
    return {
        "label": lap.scheme.removeprefix("paper "),
        "color": COLOURS.get(lap.family, "tab:gray"),
        "linestyle": ":" if lap.scheme.endswith("2p") else "--" if lap.scheme.startswith("graphblas") else "-",
        "linewidth": 2.4 if lap.scheme in ("auto", "fast") else 1.3,
    }


def add_legend(figure: Figure) -> None:
    lines = {str(line.get_label()): line for axes in figure.axes for line in axes.lines}
    figure.legend(lines.values(), lines.keys(), loc="center right", frameon=False)
    figure.set_layout_engine("constrained", rect=(0, 0, 1 - 1.8 / figure.get_figwidth(), 1))


def draw_heat_map(figure: Figure, laps: list[Lap]) -> None:
    cells = {
        tuple(map(int, re.findall(r"\d+", name))): race for name, race in split(laps, lambda lap: lap.input).items()
    }
    scales = sorted({scale for scale, _, _ in cells})
    figure.set_size_inches(4.4 * len(scales) + 1, 6.5)
    panels: Any = figure.subplots(2, len(scales), squeeze=False)
    for scale, winners, ratios in zip(scales, *panels, strict=True):
        degrees, masks = (sorted({cell[axis] for cell in cells if cell[0] == scale}) for axis in (1, 2))
        colours = [[(1.0, 1.0, 1.0)] * len(masks) for _ in degrees]
        shares = [[float("nan")] * len(masks) for _ in degrees]
        for (_, degree, mask), race in ((cell, race) for cell, race in cells.items() if cell[0] == scale):
            y, x = degrees.index(degree), masks.index(mask)
            best = min(race[1:], key=lambda lap: lap.seconds)
            colours[y][x], shares[y][x] = to_rgb(COLOURS.get(best.family, "tab:gray")), race[0].seconds / best.seconds
            winners.text(x, y, best.family, ha="center", va="center", fontsize=8, color="white")
            ratios.text(x, y, f"{shares[y][x]:.2f}", ha="center", va="center", fontsize=9)
        winners.imshow(colours, origin="lower", aspect="auto")
        ratios.imshow(shares, origin="lower", aspect="auto", cmap="coolwarm", norm=LogNorm(1 / 8, 8))
        for axes, title in (winners, f"best scheme, $2^{{{scale}}}$ rows"), (ratios, "time of Auto / time of the best"):
            axes.set(title=title, xlabel="degree of the mask", ylabel="degree of A and B")
            axes.set_xticks(range(len(masks)), masks)
            axes.set_yticks(range(len(degrees)), degrees)


def draw_rates(figure: Figure, laps: list[Lap], label: str, position: Callable[[Lap], int]) -> None:
    groups = split(laps, lambda lap: lap.group)
    figure.set_size_inches(4.2 * len(groups) + 2.5, 4.2)
    for index, (group, members) in enumerate(groups.items()):
        axes = figure.add_subplot(1, len(groups), index + 1)
        unit, divisor = RATES[group]
        for series in split(members, lambda lap: lap.scheme).values():
            rates = [lap.work / lap.seconds / divisor for lap in series]
            axes.plot([position(lap) for lap in series], rates, marker=".", **style(series[0]))
        axes.set(
            title=group, xlabel=label, ylabel=unit, yscale="log", xticks=sorted({position(lap) for lap in members})
        )
    add_legend(figure)


def draw_profiles(figure: Figure, laps: list[Lap]) -> None:
    """Dolan and Moré's profiles. The fast methods are other algorithms, so they are left out."""
    groups = split((lap for lap in laps if lap.scheme != "fast"), lambda lap: lap.group)
    figure.set_size_inches(4.2 * len(groups) + 2, 4.6)
    for index, (group, members) in enumerate(groups.items()):
        axes = figure.add_subplot(1, len(groups), index + 1)
        best = {name: min(lap.seconds for lap in race) for name, race in split(members, lambda lap: lap.input).items()}
        for series in split(members, lambda lap: lap.scheme).values():
            factors = sorted(lap.seconds / best[lap.input] for lap in series)
            shares = [count / len(best) for count in range(len(factors) + 1)]
            axes.step([1, *factors, 1e6], [*shares, shares[-1]], where="post", **style(series[0]))
        axes.set(
            title=f"{group}, {len(best)} graphs",
            xlabel="time / best time",
            ylabel="share of graphs",
            xscale="log",
            xlim=(0.95, 40),
        )
    add_legend(figure)


def draw_ratios(figure: Figure, laps: list[Lap], rival: str, titles: dict[str, str]) -> None:
    """One bar for each input: the rival's best time over ours."""
    bars = []
    palette = {group: colormaps["tab20"](2 * g % 20 + g // 10) for g, group in enumerate(titles)}
    for group in titles:
        for name, race in split((lap for lap in laps if lap.group == group), lambda lap: lap.input).items():
            theirs = [lap.seconds for lap in race if lap.scheme.startswith(rival.lower())]
            if theirs:
                bars.append((name, min(theirs) / race[0].seconds, palette[group]))
    if not bars:
        return
    names, ratios, colours = zip(*bars, strict=True)
    figure.set_size_inches(10, 0.24 * len(bars) + 1.6)
    axes = figure.add_subplot()
    axes.bar_label(axes.barh(range(len(bars)), ratios, color=colours), [f"{ratio:.1f}×" for ratio in ratios], padding=3)
    axes.set_yticks(range(len(bars)), names)
    axes.set(
        xscale="log", xlim=(min(1, 0.8 * min(ratios)), 1.6 * max(ratios)), xlabel=f"time of {rival} / time of mspgemm"
    )
    axes.set_ylim(len(bars) - 0.3, -0.7)
    axes.legend(handles=[Patch(color=palette[g], label=title) for g, title in titles.items()], loc="lower right")


TARGETS = {
    "S1": "plus-pair product",
    "S2": "plus-times product",
    "S3": "corners",
    "S4": "triangle count",
    "S5": "5-truss",
    "S6 S7": "betweenness",
}
FAMILIES = {
    "triangles": "sorted triangles",
    "support": "edge support",
    "weighted": "weighted",
    "two-hops": "two hops",
    "frontier": "frontier",
    "solver": "solver",
    "similarity": "similarity",
    "small": "small",
    "roads": "roads",
    "stencils": "stencils",
    "meshes": "meshes",
}
DRAWERS: dict[str, Callable[[Figure, list[Lap]], None]] = {
    "heatmap": draw_heat_map,
    "scale": lambda figure, laps: draw_rates(figure, laps, "R-MAT scale", lambda lap: int(lap.input.split(":")[1])),
    "threads": lambda figure, laps: draw_rates(figure, laps, "threads", lambda lap: lap.threads),
    "profiles": draw_profiles,
    "kokkos": lambda figure, laps: draw_ratios(figure, laps, "Kokkos Kernels", {"kokkos": "SpGEMM, then the mask"}),
    "families": lambda figure, laps: draw_ratios(figure, laps, "GraphBLAS", FAMILIES),
    "targets": lambda figure, laps: draw_ratios(figure, laps, "GraphBLAS", TARGETS),
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", nargs="?", type=Path, default=Path("results"))
    folder = parser.parse_args().folder
    paths = [path for path in sorted(folder.glob("*.csv")) if path.stem.split("-")[0] in DRAWERS]
    if not paths:
        sys.exit(f"plot: {folder} has no results; run './run perf paper' first")
    for path in paths:
        machine, laps = read(path)
        figure = Figure(layout="constrained")
        if laps:
            DRAWERS[path.stem.split("-")[0]](figure, laps)
        if figure.axes:
            figure.suptitle(machine, fontsize=8, color="dimgrey")
            figure.savefig(path.with_suffix(".png"), dpi=90)
            print(path.with_suffix(".png"))


if __name__ == "__main__":
    main()
