"""The benchmarks run, and record what they ran. No time is judged."""

import csv
import itertools
import os
import subprocess
import unittest

from program import ProgramTest


class Benchmarks(ProgramTest):
    def record(self, name, *arguments):
        subprocess.run(
            [os.environ["MSPGEMM_PERF"], *arguments, "--repeats", "1"],
            cwd=self.folder,
            check=True,
            stdout=subprocess.DEVNULL,
        )
        lines = self.load(f"results/{name}.csv").splitlines()
        self.assertIn("Kokkos", lines[1])
        return list(csv.DictReader(line for line in lines if not line.startswith("#")))

    def test_a_product_is_raced_on_every_scheme(self):
        rows = self.record("product", "product", "er(8,4,4)", "--schemes", "--prefer", "pull")
        self.assertLessEqual({"auto", "auto pull", "paper msa-1p", "paper inner-1p"}, {row["scheme"] for row in rows})
        self.assertEqual({row["input"] for row in rows}, {"er(8,4,4)"})

    def test_each_solver_input_is_raced_in_place_beside_the_plain_loop(self):
        inputs = [f"{kind}(7,{unknowns})" for kind in ("smoothed", "uneven", "factors") for unknowns in (1, 3)]
        rows = self.record("product", "product", *inputs, "--into")
        raced = [(row["input"], row["scheme"]) for row in rows]
        self.assertEqual(raced, [(name, scheme) for name in inputs for scheme in ("auto", "loop")])

    def products_of(self, *inputs):
        """Each is raced beside the plain loops, so its results have been found equal."""
        rows = self.record("product", "product", *inputs)
        for scheme in "loop dense", "loop vector", "loop vector alone":
            self.assertEqual([row["input"] for row in rows if row["scheme"] == scheme], list(inputs))
        return [float(row["work"]) / 2 for row in rows if row["scheme"] == "auto"]

    def test_grids_have_their_stencils(self):
        def degrees(axes):
            return [sum(1 if at in (0, 4) else 2 for at in node) for node in itertools.product(range(5), repeat=axes)]

        bordered = [degree + 1 for degree in degrees(2)] + [25]
        squares = [sum(degree**2 for degree in all_of) for all_of in (degrees(2), degrees(3), bordered)]
        self.assertEqual(self.products_of("square:grid5:5", "square:grid7:5@pair", "square:bordered:5"), squares)
        self.products_of("smoothed:grid5:9", "factors:grid7:6", "factors:bordered:8", "rmat:7@pair")

    @unittest.skipUnless(os.environ["MSPGEMM_HAS_QHULL"] == "1", "no Qhull")
    def test_meshes_have_the_degrees_of_random_delaunay_meshes(self):
        kinds = {"triangles": (5.9, 6.3), "tetrahedra": (15, 16.5), "roads": (2.4, 2.8)}
        for kind, (least, most) in kinds.items():
            (products,) = self.products_of(f"square:{kind}:2000")
            self.assertTrue(least < (products / 2000) ** 0.5 < most, products)
        self.products_of("smoothed:triangles:300", "factors:tetrahedra:200")

    def test_each_kind_of_application_input_is_raced_on_its_semiring(self):
        inputs = [
            "frontier:rmat:8@or",
            "frontier:mesh:6@first",
            "!square:rmat:7@min",
            "words(90,20)",
            "neighbours:rmat:7",
        ]
        rows = self.record("product", "product", *inputs, "--schemes")
        self.assertEqual([row["input"] for row in rows if row["scheme"] == "paper msa-1p"], inputs)

    def test_a_family_reports_its_held_out_inputs_unless_told_not_to(self):
        for flags, count in ([], 4), (["--tuned"], 2):
            rows = self.record("families-small", "families", "--only", "small", *flags)
            self.assertEqual(len({row["input"] for row in rows if row["group"] == "small"}), count)

    def test_scaling_is_simulated_for_a_knights_landing(self):
        schemes = [row["scheme"] for row in self.record("scaling", "scaling", "square:rmat:9@pair")]
        self.assertEqual(schemes, ["one thread", "outside kernels", "simulated on 68", "simulated on 272"])

    def test_each_call_and_command_is_timed_at_two_sizes(self):
        rows = self.record("shapes", "shapes", "--size", "70")
        calls = {row["group"] for row in rows if row["input"] == "cone"}
        self.assertLessEqual({"into", "k-truss", "mspgemm multiply", "mspgemm betweenness --sources"}, calls)
        self.assertEqual([row["scheme"] for row in rows], ["small", "large"] * (len(rows) // 2))
        self.assertEqual(self.files(), ["results"])
        self.assertEqual(os.listdir(self.folder / "results"), ["shapes.csv"])

    def test_an_input_is_timed_without_each_accumulator_that_it_uses(self):
        rows = self.record("accumulators", "accumulators", "!square:mesh:6")
        self.assertEqual([row["scheme"] for row in rows], ["auto", "sweep"])

    def test_single_trusses_are_timed_beside_all(self):
        rows = self.record("trusses", "trusses", "mesh:4")
        self.assertEqual([row["scheme"] for row in rows], ["all", "max", "k=3", "k=4", "k=5", "k=8", "k=9"])

    def test_a_target_is_named_in_words_and_keeps_its_code(self):
        for name in "S10", "threads":
            arguments = [os.environ["MSPGEMM_PERF"], "targets", "--only", name, "--threads", "1"]
            printed = subprocess.check_output(arguments, cwd=self.folder, text=True)
            self.assertIn("# threads: two threads, against one", printed)
            self.assertRegex(printed, r"(?m)^threads +rmat:18 +skipped")
            self.assertNotIn("plus-pair", printed)

    def test_a_folder_of_graphs_is_profiled(self):
        (self.folder / "graphs").mkdir()
        self.save("graphs/wheel.txt", "".join(f"0 {v}\n{v} {v % 9 + 1}\n" for v in range(1, 10)))
        rows = self.record("profiles", "paper", "profiles", "--full", "--graphs", "graphs")
        for application in "triangles", "ktruss", "betweenness":
            schemes = [row for row in rows if row["group"] == application and row["scheme"].startswith("paper")]
            self.assertEqual([row["input"] for row in schemes], ["wheel.txt"] * 12)
