"""betweenness with weights and for edges, closeness and clustering."""

import itertools
import random

from program import ProgramTest

# Both ways round from ann to cy are 3 long.
SQUARE = "from,to,lanes,length\nann,bob,1,1\nbob,cy,2,2\nann,dan,3,2\ndan,cy,4,1\ncy,eve,5,4\n"


class Centrality(ProgramTest):
    def scores(self, *arguments):
        summary = self.summary(arguments[0], self.save("g", SQUARE), *arguments[1:], "-o", "out", "--verify")
        return summary, {" ".join(row[:-1]): float(row[-1]) for row in self.table("out")}

    def test_weights_are_lengths(self):
        for flags in ["--weighted"], ["--weight-column", "4"], ["--weight-column", "length"]:
            summary, scores = self.scores("betweenness", *flags)
            self.assertEqual(scores, {"ann": 0.5, "bob": 1, "cy": 3.5, "dan": 1, "eve": 0})
            self.assertEqual((summary["top_vertex"], summary["top_score"]), ("cy", 3.5))
        self.assertEqual(self.scores("betweenness", "--weight-column", "lanes")[1]["dan"], 0)
        self.assertEqual(self.scores("betweenness", "--weighted", "--endpoints")[1]["eve"], 4)
        self.assertEqual(self.scores("closeness", "--weighted")[1]["eve"], 4 / 22)
        self.assertEqual(self.scores("closeness", "--harmonic", "--directed")[1]["cy"], 2.5)

    def test_edges_are_written_once_and_read_back(self):
        summary, scores = self.scores("betweenness", "--edges", "--weighted")
        self.assertEqual(scores, {"ann bob": 2.5, "ann dan": 2.5, "bob cy": 3.5, "cy dan": 3.5, "cy eve": 4})
        self.assertEqual([summary[key] for key in ("top_u", "top_v", "top_score")], ["cy", "eve", 4])
        self.assertEqual(self.summary("closeness", "out", "--weighted")["edges"], 5)

    def test_every_combination_agrees_with_the_serial_method(self):
        dice = random.Random(1)
        edges = [(dice.randrange(300), dice.randrange(300), dice.randint(1, 4) / 10) for _ in range(450)]
        self.save("g", "".join(f"{u} {v} {w}\n" for u, v, w in edges) + "1 2 1\n2 3 2\n3 1 4\n")
        for weighted, directed, threads in itertools.product([[], ["--weighted"]], [[], ["--directed"]], [1, 3]):
            for command in ["betweenness", "--edges", "--normalize"], ["betweenness", "--tolerance", 0], ["closeness"]:
                summary = self.summary(*command, "g", *weighted, *directed, "--threads", threads, "--verify")
                self.assertTrue(summary["verified"] and summary["top_score"] > 0)
            self.assertGreater(self.summary("clustering", "g", *weighted, "--verify")["average_clustering"], 0)

    def test_unused_weights_get_a_note(self):
        self.assertIn("--weighted", self.run_program("closeness", self.save("g", SQUARE)).stderr)
        self.assertNotIn("hops", self.run_program("closeness", "g", "--weighted").stderr)

    def test_bad_weights_and_flags_are_refused(self):
        self.save("g", "1 2 1\n2 3 -2\n")
        self.assert_fails(1, ["line 2", "-2", "above zero"], "betweenness", "g", "--weighted", "-o", "out")
        self.assertEqual(self.files(), ["g"])
        self.assert_fails(1, ["no weights"], "closeness", "mesh:3", "--weighted")
        self.assert_fails(2, ["--weight-column"], "closeness", "g", "--weight-column", 0)
        self.assert_fails(2, ["--tolerance"], "betweenness", "g", "--tolerance", "1")
        self.assert_fails(2, ["--endpoints"], "betweenness", "g", "--edges", "--endpoints")
