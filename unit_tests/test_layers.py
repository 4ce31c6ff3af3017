"""Includes point one way: a file includes only from its own layer and from those above it."""

import re
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
ENTRY_HEADERS = {
    "masked_spgemm",
    "masked_spgemm_into",
    "masked_block_product",
    "masked_gemm",
    "handle",
    "placement",
    "portable",
    "require_cpu",
    "spgemm",
}
GENERAL = ["plain", "support", "simd", "memory", "sparse", "selection"]
METHODS = ["accumulators", "accumulators/paper", "accumulators/tuned", "strategies"]
INSIDE = [*METHODS, "planning", "execution", "general", "chains", "dense", "destinations", "reuse", "calls"]
DRIVERS = ["graph", "io", "cli"]
GRAPH_TYPE = {"mspgemm/graph/graph.hpp", "mspgemm/graph/names.hpp"}
LAYERS = [*GENERAL, *INSIDE, "entry", "tpetra", *DRIVERS]


def layer_of(name):
    """A folder's impl/ is a part of that folder. A folder that is not listed is an error."""
    path = Path(name)
    if path.parts[0] in ("cli", "python"):  # Both are programs, which nothing includes.
        return "cli"
    folder = "/".join(part for part in path.parts[1:-1] if part != "impl")
    return folder or ("entry" if path.stem in ENTRY_HEADERS else "plain")


def may_include(name, included):
    own, other = layer_of(name), layer_of(included)
    if own in DRIVERS and other in INSIDE:
        return False
    if name in GRAPH_TYPE:
        return other == "plain" or included in GRAPH_TYPE
    # The drivers' impl/ folders are not installed.
    if own in DRIVERS[:2] and name.endswith(".hpp") and "/impl/" not in name and "/impl/" in included:
        return False
    return LAYERS.index(other) <= LAYERS.index(own)


def sources():
    for top in "kernels", "drivers":
        for path in sorted((ROOT / top).rglob("*.[ch]pp")):
            yield path.relative_to(ROOT / top).as_posix(), path.read_text()


def includes_of(text):
    return re.findall(r'^\s*#\s*include\s*[<"](mspgemm/[^>"]+)', text, re.MULTILINE)


class Layers(unittest.TestCase):
    def test_every_include_points_upward(self):
        pairs = [(name, included) for name, text in sources() for included in includes_of(text)]
        self.assertEqual({layer_of(name) for name, _ in pairs}, set(LAYERS))
        self.assertEqual([pair for pair in pairs if not may_include(*pair)], [])

    def test_no_library_file_includes_by_a_relative_path(self):
        self.assertEqual([name for name, text in sources() if layer_of(name) != "cli" and '#include "' in text], [])

    def test_intrinsics_stay_in_their_folder(self):
        users = {layer_of(name) for name, text in sources() if re.search(r"\b_mm\d*_|intrin\.h", text)}
        self.assertEqual(users, {"simd"})

    def test_only_its_own_file_names_an_accumulator_or_a_strategy(self):
        texts = dict(sources())
        choices = re.findall(r"DO\((\w+), (\w+)\)", texts["mspgemm/accumulators/choices.hpp"])
        self.assertGreater(len(choices), 10)
        for choice, own in choices:
            naming = {
                Path(name).stem
                for name, text in texts.items()
                if re.search(rf"Choice::{choice}\b|\b{choice}Cost", text)
            }
            self.assertLessEqual(naming, {own}, choice)

    def test_the_graph_type_names_no_internals(self):
        self.assertNotIn("impl", re.findall(r"\w+", dict(sources())["mspgemm/graph/graph.hpp"]))

    def test_the_rule_refuses_each_kind_of_wrong_include(self):
        for name, included in [
            ("workspace.hpp", "memory/buffer.hpp"),
            ("sparse/check.cpp", "planning/plan.hpp"),
            ("accumulators/paper/msa.hpp", "accumulators/tuned/dense.hpp"),
            ("reuse/handle_state.hpp", "handle.hpp"),
            ("graph/impl/block_search.hpp", "accumulators/lane_block.hpp"),
            ("graph/graph.hpp", "sparse/pattern.hpp"),
            ("graph/ktruss.hpp", "graph/impl/peeler.hpp"),
            ("graph/graph.cpp", "io/read.hpp"),
        ]:
            self.assertFalse(may_include("mspgemm/" + name, "mspgemm/" + included), (name, included))


if __name__ == "__main__":
    unittest.main()
