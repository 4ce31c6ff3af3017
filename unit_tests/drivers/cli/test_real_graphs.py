"""Public graphs against published answers. MSPGEMM_TEST_DATA names their folder."""

import csv
import gzip
import os
import unittest
from pathlib import Path

from program import ProgramTest

GRAPHS = Path(os.environ.get("MSPGEMM_TEST_DATA", "")) / "graphs"
SAVINGS = {
    "windows": lambda edges: "".join(f"{u}\t{v}\r\n" for u, v in edges).encode("utf-16"),
    "spreadsheet": lambda edges: ("From;To;\r\n" + "".join(f'"{u}";"{v}";\r\n' for u, v in edges)).encode("utf-8-sig"),
    "networkx": lambda edges: "".join(f"{u} {v} {{}}\n" for u, v in edges),
    "konect": lambda edges: f"% sym unweighted\n% {len(edges)} 1 1\n" + "".join(f"{u} {v} \n" for u, v in edges),
}


def answers():
    with (GRAPHS / "expected.tsv").open() as table:
        return list(csv.DictReader(table, delimiter="\t"))


def edges_of(path):
    text = (gzip.decompress(path.read_bytes()) if path.suffix == ".gz" else path.read_bytes()).decode()
    edges = [line.split()[:2] for line in text.splitlines() if line.strip() and line[0] not in "#%"]
    return edges[1:] if path.suffix == ".mtx" else edges


@unittest.skipUnless((GRAPHS / "expected.tsv").exists(), "MSPGEMM_TEST_DATA has no graphs")
class RealGraphs(ProgramTest):
    def check(self, row, method):
        common = [GRAPHS / row["file"], "--method", method]
        summary = self.summary("triangles", *common)
        for key in "vertices", "edges", "triangles":
            self.assertEqual(summary[key], int(row[key]), key)
        # The 3-truss has every triangle, and no other edge.
        self.summary("ktruss", *common, "-k", 3, "-o", "truss")
        self.assertEqual(self.summary("triangles", "truss", "--method", method)["triangles"], int(row["triangles"]))
        self.assertEqual(self.summary("ktruss", *common)["truss_edges"], int(row["truss5_edges"]))
        if method == "fast":
            numbers = self.summary("ktruss", *common, "--all")
            self.assertIn(row["largest_k"], ["-", str(numbers["k"])])
            from_5_on = sum(edges for k, edges in numbers["edges_by_k"].items() if int(k) >= 5)
            self.assertEqual(from_5_on, int(row["truss5_edges"]))
        if row["largest_k"] != "-":
            self.assertEqual(self.summary("ktruss", *common, "--max")["k"], int(row["largest_k"]))
        self.summary("betweenness", *common, "--source-ids", row["sources"], "-o", "scores")
        scores = {vertex: float(score) for vertex, score in self.table("scores")}
        self.assertAlmostEqual(scores[row["top_vertex"]] / float(row["top_score"]), 1, places=9)
        self.assertAlmostEqual(max(scores.values()) / float(row["top_score"]), 1, places=9)
        self.assertAlmostEqual(sum(scores.values()) / float(row["score_sum"]), 1, places=9)

    def test_both_methods_give_the_published_answers(self):
        for row in answers():
            for method in "fast", "paper":
                with self.subTest(file=row["file"], method=method):
                    self.check(row, method)

    def test_other_programs_savings_give_the_same_graph(self):
        for row in answers():
            edges = edges_of(GRAPHS / row["file"])
            for saving, write in SAVINGS.items():
                with self.subTest(file=row["file"], saving=saving):
                    summary = self.summary("triangles", self.save("g", write(edges)))
                    self.assertEqual(
                        (summary["edges"], summary["triangles"]), (int(row["edges"]), int(row["triangles"]))
                    )
