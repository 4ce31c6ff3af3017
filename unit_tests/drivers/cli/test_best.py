"""The commands that keep the best of each row."""

import os
import pty
import random
import signal
import subprocess

from program import PROGRAM, ProgramTest

BANNER = "%%MatrixMarket matrix coordinate "
MEASURES = ["adamic_adar", "common_neighbours", "jaccard", "resource_allocation"]


class Best(ProgramTest):
    def matrix(self, name, field, rows):
        cells = [f"{i + 1} {j + 1} {x}" for i, row in enumerate(rows) for j, x in enumerate(row) if x is not None]
        return self.save(name, f"{BANNER}{field} general\n{len(rows)} {len(rows[0])} {len(cells)}\n" + "\n".join(cells))

    def kept(self, *arguments):
        self.assertTrue(self.summary("multiply", *arguments, "-o", "c", "--verify")["verified"])
        return self.load("c").splitlines()[2:]

    def test_multiply_keeps_the_best_with_a_mask_or_without(self):
        for field in "integer", "real":
            a, b = self.matrix("a", field, [[2]]), self.matrix("b", field, [[1, 4, 3, 3, None, -1]])
            m = self.matrix("m", "integer", [[None, 1, None, None, 1, 1]])
            self.assertEqual(len(self.kept(a, b)), 5)
            self.assertEqual(self.kept(a, b, "--top", 2), ["1 2 8", "1 3 6"])
            self.assertEqual(self.kept(a, b, "--threshold", 6), ["1 2 8"])
            self.assertEqual(self.kept(a, b, "--threshold", "5.5", "--top", 9), ["1 2 8", "1 3 6", "1 4 6"])
            self.assertEqual(self.kept(a, b, "--threshold", "2.5", "--smallest"), ["1 1 2", "1 6 -2"])
            self.assertEqual(self.kept(a, b, "--threshold=-1e30", "--top", 1), ["1 2 8"])
            self.assertEqual(self.kept(m, a, b, "--top", 1, "--smallest", "--semiring", "min_plus"), ["1 6 1"])
            self.assertEqual(self.kept(m, a, b, "--top", 1, "--complement"), ["1 3 6"])

    def test_a_whole_threshold_is_not_rounded(self):
        a, b = self.matrix("a", "integer", [[1]]), self.matrix("b", "integer", [[2**60 + 1, 2**60 + 2]])
        self.assertEqual(self.kept(a, b, "--threshold", 2**60 + 1), [f"1 2 {2**60 + 2}"])

    def test_random_products_agree_with_the_serial_method(self):
        dice = random.Random(1)
        a = self.matrix("a", "real", [[dice.choice([None, None, dice.random()]) for _ in range(60)] for _ in range(60)])
        for semiring in "plus_times", "plus_pair", "max_times", "or_and":
            self.assertEqual(len(self.kept(a, a, "--top", 4, "--semiring", semiring)), 240)

    def test_links_are_written_best_first_under_the_files_names(self):
        graph = self.save("g", "from,to\nann,bob\nann,cy\nbob,eve\ncy,eve\ncy,dan\n")
        summary = self.summary("links", graph, "--measure", "common_neighbours", "-o", "out", "--verify")
        self.assertEqual(summary["links"], 8)
        self.assertEqual(self.load("out").splitlines()[:3], ["# u\tv\tscore", "ann\teve\t2", "ann\tdan\t1"])
        self.summary("links", graph, "--measure", "jaccard", "--threshold", "0.6", "-o", "out")
        expected = [["ann", "eve", "1"], ["bob", "cy", str(2 / 3)], ["cy", "bob", str(2 / 3)], ["eve", "ann", "1"]]
        self.assertEqual(self.table("out"), expected)

    def test_links_agree_with_the_serial_method(self):
        for measure in MEASURES:
            for options in ["--top", 3], ["--threshold", "0.3", "--algorithm", "hash"]:
                self.assertTrue(self.summary("links", "rmat:8", "--measure", measure, *options, "--verify")["verified"])

    def test_bad_input_is_named(self):
        z = self.save("z", BANNER + "complex general\n1 1 1\n1 1 2 3\n")
        wide = self.matrix("wide", "real", [[1, 2]])
        self.assert_fails(2, ["--top", "'0'"], "links", "g", "--top", 0)
        self.assert_fails(2, ["--threshold", "'nan'"], "multiply", z, z, "-o", "c", "--threshold", "nan")
        self.assert_fails(2, ["--measure", "cosine", "jaccard"], "links", "g", "--measure", "cosine")
        self.assert_fails(2, ["--complement needs a mask"], "multiply", z, z, "-o", "c", "--complement")
        self.assert_fails(2, ["--smallest needs"], "multiply", z, z, "-o", "c", "--smallest")
        self.assert_fails(2, ["name of M is empty"], "multiply", "", z, z, "-o", "c")
        self.assert_fails(1, ["complex", "no order"], "multiply", z, z, "-o", "c", "--top", 1)
        self.assert_fails(1, ["(A: wide, B: wide)"], "multiply", wide, wide, "-o", "c")
        self.assertEqual(self.files(), ["wide", "z"])

    def test_a_long_run_shows_progress_and_ctrl_c_leaves_no_file(self):
        self.summary("generate", "rmat:18", "-o", "g.mtx")
        for arguments in ["links", "rmat:19"], ["multiply", "g.mtx", "g.mtx", "--top", "5"]:
            screen, terminal = pty.openpty()
            with subprocess.Popen(
                [PROGRAM, *arguments, "-o", "out", "--threads", "1", "--algorithm", "hash"],
                cwd=self.folder,
                stderr=terminal,
                preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
            ) as process:
                os.close(terminal)
                shown = b""
                while b"%" not in shown:
                    shown += os.read(screen, 1000)
                process.send_signal(signal.SIGINT)
            os.close(screen)
            self.assertEqual((process.returncode, self.files()), (-signal.SIGINT, ["g.mtx"]))
