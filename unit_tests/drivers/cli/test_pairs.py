"""links --pairs."""

import gzip
import random

from program import ProgramTest

PEOPLE = "from,to\nann,bob\nann,cy\nbob,eve\ncy,eve\ncy,dan\n"
SQUARE = "10 20\n10 30\n20 40\n30 40\n30 50\n"


class Pairs(ProgramTest):
    def scored(self, graph, pairs, *options):
        files = self.save("g", graph), "--pairs", self.save("p", pairs)
        summary = self.summary("links", *files, "--measure", "common_neighbours", "-o", "out", "--verify", *options)
        self.assertEqual(summary["links"], len(self.table("out")))
        return [" ".join(row) for row in self.table("out")]

    def test_pairs_keep_their_order_repeats_and_names(self):
        expected = ["eve ann 2", "dan bob 0", "eve ann 2", "cy cy 3"]
        for pairs in (
            "eve ann\ndan bob\neve ann\ncy cy\n",
            "source,target\r\neve,ann\r\ndan,bob\r\neve,ann\r\ncy,cy\r\n",
            ",u,v\n0,eve,ann\n1,dan,bob\n2,eve,ann\n3,cy,cy\n",
        ):
            self.assertEqual(self.scored(PEOPLE, pairs), expected)
        self.assertEqual(self.scored(PEOPLE, self.load("out")), expected)

    def test_numbered_pairs_are_read_as_people_save_them(self):
        for pairs in (
            "40 10\n50 20\n",
            "# candidates\n40\t10\t0.5\n50\t20\t0.25",
            "\ufeffu,v\n40,10\n50,20\n",
            gzip.compress(b"40 10\n50 20\n"),
            "%%MatrixMarket matrix coordinate pattern general\n50 50 2\n40 10\n50 20\n",
        ):
            self.assertEqual(self.scored(SQUARE, pairs), ["40 10 2", "50 20 0"])
        self.assertEqual(self.scored(SQUARE, "40 10\n"), ["40 10 2"])
        self.assertEqual(self.scored(SQUARE, "40 10\n", "--names"), ["'40 '10 2"])

    def test_pairs_that_look_like_another_format_stay_pairs(self):
        for rows in ["2 1", "2 1", "1 1"], ["0 1", "1 0"], ["3 3", "2 3", "1 3", "1 2"]:
            scored = self.scored("0 1\n1 2\n2 3\n", "\n".join(rows))
            self.assertEqual([line[:3] for line in scored], rows)

    def test_many_pairs_agree_with_the_serial_method(self):
        dice = random.Random(1)
        self.save("p", "".join(f"{dice.randrange(216)} {dice.randrange(216)}\n" for _ in range(5000)))
        for measure in "adamic_adar", "common_neighbours", "jaccard", "resource_allocation":
            summary = self.summary("links", "mesh:6", "--pairs", "p", "--measure", measure, "--verify")
            self.assertEqual((summary["links"], summary["verified"]), (5000, True))

    def test_bad_pairs_are_named_and_leave_no_file(self):
        graph, people = self.save("g", SQUARE), self.save("people", PEOPLE)
        for file, pairs, parts in (
            (graph, "10 20\n30 41\n", ["p: pair 2", "no vertex 41"]),
            (people, "ann bob\nzoe ann\n", ["p: pair 2", "no vertex 'zoe'"]),
            (graph, "10 20\n30\n", ["line 2"]),
        ):
            result = self.run_program("links", file, "--pairs", self.save("p", pairs), "-o", "out")
            self.assertEqual(result.returncode, 1)
            for part in parts:
                self.assertIn(part, result.stderr)
        self.assert_fails(1, ["absent"], "links", graph, "--pairs", "absent", "-o", "out")
        self.assert_fails(1, ["it is the input"], "links", graph, "--pairs", "p", "-o", "p")
        self.assert_fails(2, ["--pairs", "--top"], "links", graph, "--pairs", "p", "--top", 1)
        self.assert_fails(2, ["standard input"], "links", "-", "--pairs", "-")
        self.assertEqual(self.files(), ["g", "p", "people"])
