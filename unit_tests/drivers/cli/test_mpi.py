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
        self.summary("generate", "rmat:10", "-o", "g.tsv.gz")
        for graph in "g.tsv.gz", self.save("edge", "5 7\n"):
            expected = self.summary("triangles", graph, "--verify")
            for ranks in 1, 2, 3:
                summary = json.loads(self.run_on(ranks, graph, "--json").stdout)
                for key in "vertices", "edges", "triangles":
                    self.assertEqual(summary[key], expected[key])
                imports = [rank["imported_bytes"] > 0 for rank in summary["ranks"]]
                self.assertEqual(imports, [ranks > 1 and graph != "edge"] * ranks)

    def test_a_bad_file_ends_all_ranks_with_one_message(self):
        result = self.run_on(3, self.save("g", "1 2\n2 x\n"))
        self.assertEqual((result.returncode, result.stdout), (1, ""))
        self.assertEqual(result.stderr.count("g: line 2"), 1)
