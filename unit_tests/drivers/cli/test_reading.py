"""The flags that say how a file is read, and names in each command."""

import csv
import os
import unittest
from pathlib import Path

from program import ProgramTest

FILES = Path(os.environ.get("MSPGEMM_TEST_DATA", "")) / "files"
NAMED = 'Source,Target,Weight\nmill,"depot, old",2\nmill,=yard,3\n=yard,"depot, old",1\n=yard,Öl,4\n'


class Reading(ProgramTest):
    def test_names_stand_for_ids_in_every_command(self):
        self.save("g", NAMED)
        self.summary("triangles", "g", "-o", "out")
        self.assertEqual(self.table("out"), [["'=yard", "1"], ["depot, old", "1"], ["mill", "1"], ["Öl", "0"]])
        self.summary("ktruss", "g", "--all", "-o", "truss")
        self.assertEqual(self.table("truss")[2], ["'=yard", "Öl", "2"])
        for graph in "g", "truss":
            for sources, score in ('"depot, old",mill', 1), ("depot, old", 0.5):
                summary = self.summary("betweenness", graph, "--source-ids", sources)
                self.assertEqual((summary["top_vertex"], summary["top_score"]), ("=yard", score))
        self.assert_fails(1, ["no vertex 'weir'"], "betweenness", self.save("n", "1 2\n"), "--source-ids", "weir")
        self.assertEqual(self.summary("ktruss", "g", "-o", "empty")["truss_edges"], 0)
        self.assertEqual(self.summary("triangles", "empty")["vertices"], 0)

    def test_only_betweenness_notes_weights(self):
        self.save("g", "1 2 0.5\n2 3 4\n")
        self.assertRegex(self.run_program("betweenness", "g").stderr, "^mspgemm: note: .*hops; --weighted.*\n$")
        self.assertEqual(self.run_program("triangles", "g").stderr, "")

    def test_a_warning_names_the_flag_that_ends_it(self):
        self.save("g", "1 2 3 4\n2 1 3\n3 1 2\n4 1\n")
        self.assertRegex(self.run_program("triangles", "g").stderr, "^mspgemm: warning: g: .*--format adjlist")
        for name, triangles in ("adjlist", 1), ("edges", 0):
            self.assertEqual(self.run_program("triangles", "g", "--format", name).stderr, "")
            summary = self.summary("triangles", "g", "--format", name)
            self.assertEqual((summary["format"], summary["triangles"]), (name, triangles))

    def test_bad_flags_are_wrong_usage(self):
        for flags in (
            ["--format", "gml"],
            ["--columns", "2"],
            ["--columns", "0,1"],
            ["--columns", "2,2"],
            ["--columns", "2,3", "--format", "metis"],
            ["--skip-rows", "-1"],
        ):
            self.assert_fails(2, [flags[0]], "triangles", "g", *flags)

    def test_rows_without_an_end_are_dropped_and_counted_on_request(self):
        self.save("g", "1,2\n2,NA\n2,3\n,3\n1,3\n")
        self.assert_fails(1, ["line 2", "--skip-missing"], "triangles", "g")
        summary = self.summary("triangles", "g", "--skip-missing")
        self.assertEqual((summary["triangles"], summary["missing_dropped"]), (1, 2))

    @staticmethod
    def sample_rows(path):
        return csv.DictReader(path.read_text().splitlines() if path.exists() else [], delimiter="\t")

    @unittest.skipUnless((FILES / "expected.tsv").exists(), "MSPGEMM_TEST_DATA has no files")
    def test_each_sample_file_has_its_outcome(self):
        rows = [row for name in ("expected.tsv", "more.tsv") for row in self.sample_rows(FILES / name)]
        for row in rows:
            with self.subTest(row["file"]):
                self.save("g", (FILES / row["file"]).read_bytes())
                ran = self.run_program("triangles", "g")
                objections = [line for line in ran.stderr.splitlines() if not line.startswith("mspgemm: note")]
                self.assertEqual(ran.returncode != 0, any("warning" not in line for line in objections))
                if objections or row["outcome"] in ("refuse", "warn or refuse"):
                    self.assertNotEqual(row["outcome"], "read", ran.stderr)
                    self.assertIn(row["message_names"], "".join(objections))
                    self.assertTrue(row["outcome"] != "refuse" or ran.returncode == 1)
                for flags in [[]] * (not objections) + [row["flags"].split()] * (row["flags"] != "-"):
                    summary = self.summary("triangles", "g", *flags)
                    for key in "vertices", "edges", "triangles":
                        self.assertEqual(summary[key], int(row[key]), key)
