"""The program reads what pandas writes. If it cannot be sure, it says so and names the flag that settles it."""

import csv
import io
import itertools
import os
import random
import re
import subprocess

import networkx as nx
import pandas as pd
import pytest

LABELS = {
    "from 0": lambda v: v,
    "from 1": lambda v: v + 1,
    "sparse": lambda v: 1000 + 7 * v,
    "floats": lambda v: float(v + 1),
    "words": lambda v: f"n{v * 37 % 101}x{v}",
    "phrases": lambda v: f"Doe, J. {v}",
}
SURE = ("source", "u", "node1")
DIALECTS = [
    {},
    {},
    {"sep": "\t"},
    {"sep": " "},
    {"sep": "|"},
    {"sep": ";", "decimal": ","},
    {"quoting": csv.QUOTE_ALL},
    {"quoting": csv.QUOTE_NONNUMERIC},
    {"lineterminator": "\r\n", "encoding": "utf-8-sig"},
    {"encoding": "utf-16"},
    {"float_format": "%.2f"},
    {"compression": "gzip"},
]


def reloaded(frame):
    return pd.read_csv(io.StringIO(frame.to_csv()))


def with_column(frame, place, name, values):
    frame = frame.copy()
    frame.insert(place, name, values)
    return frame


def edge_frames(dice, edges, ends):
    """Each with whether its index holds the ends."""
    plain = pd.DataFrame(edges, columns=ends)
    counts = [dice.randint(1, 5) for _ in edges]
    weighted = with_column(plain, 2, "weight", [round(dice.uniform(0.1, 9), 3) for _ in edges])
    counted = with_column(plain, 2, "n", counts)
    yield "plain", plain, False
    yield "weighted", weighted, False
    yield "counted", counted, False
    yield "count first", with_column(plain, 0, "count", counts), False
    yield "weight first", weighted[["weight", *ends]], False
    yield "kind between", with_column(plain, 1, "kind", [dice.choice(["mail", "call"]) for _ in edges]), False
    yield "filtered", plain.set_axis(sorted(dice.sample(range(3 * len(edges)), len(edges)))), False
    yield "shuffled", plain.sample(frac=1, random_state=dice.randrange(99)), False
    yield "dated", plain.set_axis(pd.date_range("2024-01-01", periods=len(edges))), False
    yield "named index", plain.rename_axis("id"), False
    yield "reset", plain.reset_index(), False
    yield "reloaded", reloaded(plain), False
    yield "reloaded twice", reloaded(reloaded(counted)), False
    yield "two levels", plain.set_axis(pd.MultiIndex.from_tuples(divmod(e, 4) for e in range(len(edges)))), False
    yield "grouped", plain.groupby(ends).size(), True
    yield "stacked", counted.set_index(ends)["n"].rename_axis([None, None]).rename(None), True
    yield "ends as index", weighted.set_index(ends), True
    yield "series", plain.set_index(ends[0])[ends[1]].rename_axis(None).rename(None), True


def table_frames(dice, graph, label):
    ones = nx.to_pandas_adjacency(graph, sorted(graph), dtype=int).rename(index=label, columns=label)
    weights = ones * [dice.randint(1, 9) for _ in graph]
    yield "ones", ones
    yield "floats", ones.astype(float)
    yield "bools", ones.astype(bool)
    yield "weights", (weights + weights.T) / 4
    yield "counts", weights + weights.T
    yield "one direction", ones.where([[i < j for j in range(len(ones))] for i in range(len(ones))], 0)
    yield "empty cells", ones.where(ones != 0)
    yield "named axes", ones.rename_axis(index="source", columns="target")
    yield "reloaded", reloaded(ones)


def read(path, flags=()):
    """The graph, or None if it was refused; and what was said against it."""
    command = [os.environ["MSPGEMM"], "ktruss", path, "-k", "2", "-o", "-", "--threads", "1", *flags]
    ran = subprocess.run(command, capture_output=True, text=True, timeout=60)
    assert ran.returncode in (0, 1, 2), ran.stderr
    if ran.returncode != 0:
        return None, ran.stderr
    rows = csv.reader(ran.stdout.splitlines()[1:], delimiter="\t")
    return {frozenset(cell.lstrip("'") for cell in row) for row in rows}, "".join(re.findall("warning.*", ran.stderr))


def outcome(path, readings, flags=()):
    """One of "read", "advised" and "warned", or else what went wrong. One piece of advice may lead to another."""
    graph, said = read(path, flags)
    if graph in readings:
        return "advised" if flags else "warned" if said else "read"
    advice = (
        re.findall(r"--columns \d+,\d+|--format [a-z-]+|--skip-rows \d+|--skip-missing", said) if len(flags) < 4 else []
    )
    if any(
        outcome(path, readings, [*flags, *flag.split()]) == "advised" for flag in advice if flag.split()[0] not in flags
    ):
        return "advised"
    return f"{'refused' if graph is None else 'misread'}: {said or 'in silence'}"


def spelled(edges, label):
    return {frozenset(str(label(v)).removesuffix(".0") for v in edge) for edge in edges}


def any_graph(dice):
    order = dice.choice([8, 12, 30, 200])
    graph = nx.gnm_random_graph(order, order * dice.choice([1, 2]), seed=dice.randrange(999))
    graph.add_edges_from(itertools.pairwise(dice.sample(range(order), order)))
    return graph


def check(outcomes, certain):
    assert {form: said for form, said in outcomes.items() if said not in ("read", "warned", "advised")} == {}
    assert {form: said for form, said in outcomes.items() if certain(*form) and said != "read"} == {}


@pytest.mark.parametrize("seed", range(36))
def test_an_edge_list_is_read_or_the_advice_reads_it(seed, tmp_path):
    dice = random.Random(seed)
    edges = sorted(map(sorted, any_graph(dice).edges))
    label = list(LABELS.values())[seed % len(LABELS)]
    headings = [["source", "target"], ["u", "v"], ["a", "b"], ["user", "friend"], ["node1", "node2"], [0, 1]]
    # Where 0 or 1 is a vertex, nothing tells the heading "0,1" from an edge.
    ends = headings[seed // len(LABELS) % (5 if label(0) in (0, 1) else 6)]
    outcomes = {}
    for name, frame, needs_index in edge_frames(dice, [(label(u), label(v)) for u, v in edges], ends):
        # Above numbers and words, the heading "0,kind,1" is a row like the others.
        headers = [False] if name == "kind between" and ends[0] == 0 else [True, False]
        for index, header in itertools.product([True] if needs_index else [True, False], headers):
            frame.to_csv(tmp_path / "g", index=index, header=header, **dice.choice(DIALECTS))
            outcomes[name, index, header] = outcome(tmp_path / "g", [spelled(edges, label)])
    check(outcomes, lambda name, index, header: name in ("plain", "weighted") and header and ends[0] in SURE)


@pytest.mark.parametrize("seed", range(18))
def test_a_table_is_read_or_the_advice_reads_it(seed, tmp_path):
    dice = random.Random(seed)
    graph = any_graph(dice)
    label = list(LABELS.values())[seed % len(LABELS)]
    outcomes = {}
    for name, frame in table_frames(dice, graph, label):
        for index, header in itertools.product([True, False], repeat=2):
            dialect = dice.choice(DIALECTS)
            frame.to_csv(tmp_path / "g", index=index, header=header, **dialect)
            if name == "empty cells" and dialect.get("sep") == " ":
                # Blanks run together, so no flag can read this.
                assert read(tmp_path / "g")[1] != ""
                continue
            is_labelled = index or header or name == "reloaded"
            readings = [spelled(graph.edges, label if is_labelled else LABELS["from 1"])]
            outcomes[name, index, header] = outcome(tmp_path / "g", readings)
    check(outcomes, lambda name, index, header: index and header and name != "reloaded")
