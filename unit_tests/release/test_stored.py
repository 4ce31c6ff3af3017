"""The files in format-1/ were written by release 1.0, with the commands below. They are never written again."""

import gzip
import json
import shutil
import sys
from pathlib import Path

from program import ProgramTest

STORED = Path(__file__).parent / "format-1"
PRODUCT = ["multiply", "in/mask.mtx", "in/whole.mtx"]
COMMANDS = {
    "triangles.tsv": ["triangles", "in/graph.txt"],
    "truss.tsv": ["ktruss", "in/graph.txt", "-k", "4"],
    "scores.tsv": ["betweenness", "in/graph.txt", "--source-ids", "10,900000000", "--directed", "--batch", "1"],
    "rmat.tsv.gz": ["generate", "rmat:5:4", "--seed", "3"],
    "er.mtx": ["generate", "er:4:3"],
    "integer.mtx": [*PRODUCT, "in/whole.mtx", "--semiring", "min_plus", "--complement"],
    "real.mtx": [*PRODUCT, "in/real.mtx"],
    "complex.mtx": [*PRODUCT, "in/complex.mtx"],
}
EVERY_COMMANDS_FLAGS = (
    "--algorithm auto --phases auto --method fast --memory auto --threads 1 --team-size 1 --memory-budget 100000000 "
    "--max-dimension 1000 --max-line-bytes 1000 --max-expanded-bytes 100000 --verify"
).split()
SUMMARIES = {
    "info": ["info"],
    "largest-truss": ["ktruss", "in/graph.txt", "--max", "--algorithm", "msa", "--phases", "2"],
    "sampled": ["betweenness", "in/graph.txt", "--sources", "2", "--normalize", "--method", "paper"],
} | {name: [*command, "--output", name, *EVERY_COMMANDS_FLAGS] for name, command in COMMANDS.items()}


def content(path):
    return gzip.decompress(path.read_bytes()) if path.suffix == ".gz" else path.read_bytes()


def keys(value, prefix=""):
    """Every key with the type of its value. Which accumulators ran is no promise."""
    if isinstance(value, list):
        return set().union(*(keys(item, prefix) for item in value))
    if not isinstance(value, dict):
        return {f"{prefix} {type(value).__name__}"}
    name = (lambda key: "any") if prefix.endswith("accumulators") else str
    return set().union(*(keys(item, f"{prefix}/{name(key)}") for key, item in value.items()))


class Format1(ProgramTest):
    def setUp(self):
        super().setUp()
        shutil.copytree(STORED / "in", self.folder / "in")

    def test_the_commands_write_the_same_files_and_keep_their_keys(self):
        stored = json.loads((STORED / "summaries.json").read_text())
        self.assertEqual(stored.keys(), SUMMARIES.keys())
        for name, command in SUMMARIES.items():
            self.assertEqual(keys(stored[name]) - keys(self.summary(*command)), set(), name)
        for name in COMMANDS:
            self.assertEqual(content(self.folder / name), content(STORED / name), name)

    def test_graphs_open_whole(self):
        for name, copy in ("truss.tsv", "copy.tsv"), ("rmat.tsv.gz", "copy.tsv.gz"):
            self.summary("ktruss", STORED / name, "-k", 2, "-o", copy)
            self.assertEqual(content(self.folder / copy), content(STORED / name), name)
        summary = self.summary("triangles", STORED / "er.mtx")
        size_line = (STORED / "er.mtx").read_text().splitlines()[1]
        self.assertEqual(f"{summary['vertices']} {summary['vertices']} {summary['edges']}", size_line)

    def test_matrices_open_whole(self):
        self.save("one", "%%MatrixMarket matrix coordinate integer general\n2 2 2\n1 1 1\n2 2 1\n")
        for name in "integer.mtx", "real.mtx", "complex.mtx":
            self.summary("multiply", STORED / name, "one", STORED / name, "-o", "copy")
            self.assertEqual(self.load("copy"), (STORED / name).read_text(), name)

    def test_a_benchmarks_record_opens_whole(self):
        sys.path.insert(0, str(STORED.parents[2] / "perf_tests"))
        from results import Lap, read

        machine, laps = read(STORED / "product.csv")
        self.assertIn("mspgemm 1.0.0", machine)
        self.assertEqual(len(laps), 3)
        self.assertEqual(laps[0], Lap("product", "er(8,4,4)", "auto", 2, 2.8733e-05, 8134))
