"""The distributed triangle count against the single-process one. MPIRUN holds the launcher, up to the rank count."""

import json
import os
import subprocess

from program import ProgramTest


class DistributedTriangles(ProgramTest):
    def run_on(self, ranks, *arguments):
        command = [*os.environ["MPIRUN"].split(), str(ranks), os.environ["MSPGEMM_MPI"], *arguments]
        return subprocess.run(command, cwd=self.folder, capture_output=True, text=True, check=False, timeout=120)

    def test_any_number_of_ranks_gives_the_same_count(self):
        for name in "g.tsv.gz", "g.tsv", "g.mtx":
            self.summary("generate", "rmat:10", "-o", name)
        huge = "".join(f"{2**64 - 1 - 10**15 * u} {2**64 - 1 - 10**15 * v}\n" for u in range(30) for v in range(30))
        for graph in "g.tsv.gz", "g.tsv", "g.mtx", "mesh:5", self.save("huge", huge), self.save("edge", "5 7\n"):
            expected = self.summary("triangles", graph, "--verify")
            for ranks in 1, 2, 4:
                result = self.run_on(ranks, graph, "--json")
                summary = json.loads(result.stdout)
                for key in "vertices", "edges", "triangles":
                    self.assertEqual(summary[key], expected[key])
                imports = [rank["imported_bytes"] > 0 for rank in summary["ranks"]]
                self.assertEqual(imports, [ranks > 1 and graph != "edge"] * ranks)
                self.assertEqual("rank 0 has read all" in result.stderr, ranks > 1 and graph == "g.tsv.gz")

    def test_other_formats_and_their_flags_are_read_on_one_rank(self):
        for text, flags, vertices in (
            ("a b\nb c\nc a\n", [], 3),
            ("p edge 5 3\ne 1 2\ne 2 3\ne 3 1\n", [], 5),
            ("1 2 3\n2 3\n9\n", ["--format", "adjlist"], 4),
            ("7 1 2\n8 2 3\n9 3 1\n", ["--columns", "2,3"], 3),
        ):
            summary = json.loads(self.run_on(2, self.save("g", text), "--json", *flags).stdout)
            self.assertEqual((summary["vertices"], summary["triangles"]), (vertices, 1))

    def test_a_graph_of_only_loops_has_no_triangles(self):
        summary = json.loads(self.run_on(3, self.save("g", "1 1\n2 2\n"), "--json").stdout)
        self.assertEqual([summary[key] for key in ("vertices", "edges", "triangles")], [2, 0, 0])

    def test_the_shares_of_a_matrix_must_add_up(self):
        result = self.run_on(3, self.save("g", "%%MatrixMarket matrix coordinate pattern general\n3 3 3\n1 2\n2 3\n"))
        self.assertEqual((result.returncode, result.stdout), (1, ""))
        self.assertEqual(result.stderr.count("promises 3 entries, but the file has 2"), 1)

    def test_a_bad_file_ends_all_ranks_with_one_message(self):
        result = self.run_on(3, self.save("g", "1 2\n2 x\n"))
        self.assertEqual((result.returncode, result.stdout), (1, ""))
        self.assertEqual(result.stderr.count("g: line 2"), 1)
