"""Reads a graph's CSR arrays as JSON, and prints what the compiled modules make of it.

This runs on emulated CPUs, so it does not load NumPy. That calls its BLAS at once, whose kernels may be set for the
real CPU.
"""

import importlib.util
import json
import sys
from array import array
from types import ModuleType

# The package without its __init__, and a NumPy whose arrays are lists.
sys.modules["mspgemm"] = importlib.util.module_from_spec(importlib.util.find_spec("mspgemm"))
numpy = sys.modules["numpy"] = ModuleType("numpy")
numpy.array = numpy.asarray = lambda result, **_: memoryview(result).tolist()

native = importlib.import_module("mspgemm._native")
core = native.core
indptr, indices, data = json.load(sys.stdin)
order = len(indptr) - 1
pattern = order, order, array("i", indptr), array("i", indices)
graph, A = (*pattern, None, 1, 1), (*pattern, array("d", data), 1, 1)
control = core.Control(2)


def product(semiring, is_b_transposed):
    flags = is_b_transposed, False, None, (None, False, None, False)
    return core.multiply(control, core.Goal.MATRIX, semiring, array("d", [0]), graph, A, A, *flags)


results = {
    "path": native.vector_path,
    "plus_times": product("plus_times", False),
    "min_plus": product("min_plus", True),
    "triangles": core.count_triangles(control, graph),
    "truss_numbers": core.truss_numbers(control, graph),
    "betweenness": core.betweenness(control, graph, False, array("i", range(32)), (0, False, None, 0.0))[0],
}
json.dump(results, sys.stdout)
