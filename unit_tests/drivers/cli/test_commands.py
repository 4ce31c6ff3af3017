"""What each command prints and writes."""

import itertools
import os

from program import ProgramTest

BANNER = "%%MatrixMarket matrix coordinate "
TAILED_CLIQUE = "10 20\n10 30\n10 40\n20 30\n20 40\n30 40\n40 900000000\n"
ALGORITHMS = ["auto", "msa", "hash", "mca", "heap", "heapdot", "inner"]


class GraphCommands(ProgramTest):
    def test_triangles_are_reported_under_the_files_ids(self):
        summary = self.summary("triangles", self.save("g", TAILED_CLIQUE + "10 10\n20 10\n"), "-o", "out", "--verify")
        expected = {"vertices": 5, "edges": 7, "triangles": 4, "loops_dropped": 1, "repeats_dropped": 1}
        self.assertEqual({key: summary[key] for key in expected}, expected)
        self.assertEqual(list(summary["seconds"]), ["read", "prepare", "compute"])
        self.assertEqual(self.load("out"), "# vertex\ttriangles\n10\t3\n20\t3\n30\t3\n40\t3\n900000000\t0\n")

    def test_a_person_gets_a_summary_and_standard_input_is_read(self):
        result = self.run_program("triangles", "-", input=TAILED_CLIQUE)
        self.assertRegex(result.stdout, r"(?m)^triangles +4$")
        self.assertIn("GFLOPS", result.stdout)
        self.assertEqual(result.stderr, "")

    def test_ktruss_writes_its_edges(self):
        summary = self.summary("ktruss", self.save("g", TAILED_CLIQUE), "--max", "-o", "out", "--verify")
        self.assertEqual((summary["k"], summary["truss_edges"]), (4, 6))
        self.assertEqual(self.table("out"), [line.split() for line in TAILED_CLIQUE.splitlines()[:6]])
        self.assertEqual(self.summary("ktruss", "g")["truss_edges"], 0)

    def test_ktruss_numbers_all_edges(self):
        summary = self.summary("ktruss", self.save("g", TAILED_CLIQUE), "--all", "-o", "out", "--verify")
        self.assertEqual((summary["k"], summary["truss_edges"], summary["edges_by_k"]), (4, 6, {"2": 1, "4": 6}))
        edges = [line.split() for line in TAILED_CLIQUE.splitlines()]
        self.assertEqual(self.table("out"), [[*edge, k] for edge, k in zip(edges, "4444442", strict=True)])
        self.assertEqual(self.summary("triangles", "out")["triangles"], 4)
        self.assertRegex(self.run_program("ktruss", "g", "--all").stdout, r"edges with k 2 +1\nedges with k 4 +6\n")
        summary = self.summary("ktruss", self.save("loop", "1 1\n"), "--all")
        self.assertEqual((summary["k"], summary["truss_edges"], summary["edges_by_k"]), (0, 0, {}))

    def test_betweenness_takes_named_sources_and_directions(self):
        self.save("g", "5 6\n6 7\n7 8\n")
        cases = {
            (): [0, 2, 2, 0],
            ("--normalize",): [0, 2 / 3, 2 / 3, 0],
            ("--source-ids", "5", "--batch", "1"): [0, 1, 0.5, 0],
            ("--source-ids", "5,6", "--normalize"): [0, 1, 0.5, 0],
            ("--directed", "--source-ids", "5,8"): [0, 2, 1, 0],
            ("--directed", "--normalize", "--sources", "all"): [0, 1 / 3, 1 / 3, 0],
        }
        for arguments, scores in cases.items():
            self.summary("betweenness", "g", "-o", "out", "--verify", *arguments)
            self.assertEqual([float(score) for _, score in self.table("out")], scores, arguments)

    def test_every_scheme_passes_the_serial_check(self):
        commands = [["triangles"], ["ktruss"], ["betweenness", "--sources", 20]]
        for command, algorithm in itertools.product(commands, ALGORITHMS):
            summary = self.summary(*command, "rmat:8", "--algorithm", algorithm, "--phases", 2, "--verify")
            self.assertTrue(summary["verified"])
            self.assertEqual(algorithm in summary["report"]["accumulators"], algorithm != "auto")

    def test_the_threads_change_no_output(self):
        for command in ["generate", "rmat:12"], ["generate", "er:13:12"], ["betweenness", "rmat:10"]:
            outputs = set()
            for threads in 1, 2, 3, 7:
                summary = self.summary(*command, "-o", "out", "--threads", threads)
                self.assertEqual(summary["threads"], threads if summary["backend"] == "OpenMP" else 1)
                outputs.add(self.load("out"))
            self.assertEqual(len(outputs), 1, command)

    def test_a_generated_file_is_the_generators_graph(self):
        triangles = self.summary("triangles", "rmat:9", "--verify")["triangles"]
        self.assertGreater(triangles, 0)
        for name in "g.mtx", "g.tsv", "g.mtx.gz":
            self.summary("generate", "rmat:9", "-o", name)
            self.assertEqual(self.summary("triangles", name)["triangles"], triangles)


class Multiply(ProgramTest):
    def setUp(self):
        super().setUp()
        self.save("m", BANNER + "pattern general\n2 2 2\n1 1\n2 2\n")
        self.save("a", BANNER + "integer general\n2 2 4\n1 1 1\n1 2 2\n2 1 3\n2 2 4\n")

    def test_each_semiring(self):
        diagonals = {
            "plus_times": (7, 22),
            "plus_pair": (2, 2),
            "plus_first": (3, 7),
            "plus_second": (4, 6),
            "min_plus": (2, 5),
            "max_times": (6, 16),
            "or_and": (1, 1),
        }
        for semiring, (first, second) in diagonals.items():
            summary = self.summary("multiply", "m", "a", "a", "-o", "c", "--semiring", semiring, "--verify")
            self.assertEqual([summary[key] for key in ("rows", "columns", "entries", "products")], [2, 2, 2, 8])
            self.assertEqual(self.load("c"), f"{BANNER}integer general\n2 2 2\n1 1 {first}\n2 2 {second}\n")

    def test_a_complement_with_complex_values(self):
        self.save("b", BANNER + "complex general\n2 2 1\n1 2 0.5 -1\n")
        for algorithm in ALGORITHMS:
            self.summary("multiply", "m", "a", "b", "-o", "c", "--complement", "--algorithm", algorithm)
            self.assertEqual(self.load("c"), BANNER + "complex general\n2 2 1\n1 2 0.5 -1\n")

    def test_integers_that_would_wrap_become_doubles(self):
        self.save("big", BANNER + f"integer general\n2 2 1\n1 1 {2**40}\n")
        self.summary("multiply", "m", "big", "big", "-o", "c")
        self.assertEqual(float(self.load("c").split()[-1]), 2.0**80)

    def test_wrong_shapes_name_the_files(self):
        self.save("wide", BANNER + "real general\n2 3 0\n")
        self.assert_fails(1, ["2x3", "A: wide"], "multiply", "m", "wide", "wide", "-o", "c")
        self.assertNotIn("c", self.files())


class Info(ProgramTest):
    def test_names_the_build_and_the_machine(self):
        summary = self.summary("info")
        self.assertIn(summary["simd"], ["portable", "avx2", "avx512"])
        self.assertRegex(summary["kokkos"], r"^\d+\.\d+\.\d+$")
        self.assertNotIn("seconds", summary)

    def test_shows_high_bandwidth_nodes(self):
        machine = {"HWLOC_SYNTHETIC": "pack:1 [numa(memory=4096000000)] [numa(memory=1024000000)] l2:1 core:2 pu:1"}
        summary = self.summary("info", env=os.environ | machine | {"MSPGEMM_HBM_NODES": "1"})
        nodes = [{"index": 0, "kind": "ddr", "bytes": 4096000000}, {"index": 1, "kind": "hbm", "bytes": 1024000000}]
        self.assertEqual(summary["memory_nodes"], nodes)
        self.assertEqual([cache["level"] for cache in summary["caches"]], [2])
        self.assert_fails(1, ["no MCDRAM or HBM"], "triangles", "rmat:5", "--memory", "hbm", env=os.environ | machine)

    def test_a_serial_back_end_warns_of_unmet_threads(self):
        result = self.run_program("info", "--threads", 2)
        is_serial = "Serial" in result.stdout
        self.assertEqual("warning" in result.stderr, is_serial)
        self.assertRegex(result.stdout, rf"(?m)^threads +{1 if is_serial else 2}$")
