"""What NetworkX shows of the mspgemm back end, in `help` and in each function's `backends`.

Every `import networkx` loads this. It stands outside the package so that neither SciPy nor our compiled code comes too.
"""

from typing import Any

_MULTIGRAPH = "A multigraph falls back to NetworkX."
_WEIGHT = "Weights must be ints or floats, or the call falls back to NetworkX."
_LENGTH = "Lengths must be ints or floats above zero, and not a function, or the call falls back to NetworkX."
_NOTES: dict[str, list[str]] = {
    "adamic_adar_index": [],
    "average_clustering": [_WEIGHT, _MULTIGRAPH],
    "betweenness_centrality": [_LENGTH, "Before NetworkX 3.5, so does one with a sample `k`."],
    "betweenness_centrality_subset": [_LENGTH],
    "closeness_centrality": [_LENGTH],
    "clustering": [_WEIGHT, _MULTIGRAPH],
    "edge_betweenness_centrality": [_LENGTH, "Before NetworkX 3.6, so does one with a sample `k`.", _MULTIGRAPH],
    "edge_betweenness_centrality_subset": [_LENGTH, _MULTIGRAPH],
    "harmonic_centrality": [_LENGTH],
    "jaccard_coefficient": [],
    "k_truss": [_MULTIGRAPH],
    "resource_allocation_index": [],
    "transitivity": [_MULTIGRAPH],
    "triangles": [_MULTIGRAPH],
}
_ALWAYS = [
    "Unless the back end is named, NetworkX also keeps a small graph, or a few nodes or pairs of a large one.",
    'With `backend="mspgemm"`, a call that would fall back raises NotImplementedError.',
]


def get_info() -> dict[str, Any]:
    return {
        "backend_name": "mspgemm",
        "project": "mspgemm",
        "package": "mspgemm",
        "short_summary": "Masked sparse matrix products on multicore CPUs.",
        "functions": {name: {"additional_docs": "\n".join(notes + _ALWAYS)} for name, notes in _NOTES.items()},
    }
