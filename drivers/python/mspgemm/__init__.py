"""Masked sparse matrix products, and graph algorithms built on them, for SciPy's sparse arrays.

``masked_spgemm(M, A, B)`` computes only those entries of ``A @ B`` at which M has one:

>>> import mspgemm
>>> from scipy.sparse import csr_array
>>> A = csr_array([[0, 1, 1], [1, 0, 1], [1, 1, 0]])
>>> mspgemm.masked_spgemm(A, A, A).toarray().tolist()
[[0, 1, 1], [1, 0, 1], [1, 1, 0]]

Every call takes ``threads``, the most that it may use. The default, or -1, is all that OMP_NUM_THREADS and
threadpoolctl allow.
``vector_path`` names the instructions that were chosen for this CPU.
"""

from . import _cpu
from ._call import Semiring
from ._centrality import betweenness, closeness, clustering, edge_betweenness, harmonic
from ._graphs import count_triangles, edge_support, ktruss, triangles_per_vertex, truss_numbers
from ._labelled import from_edges, read_graph
from ._native import vector_path
from ._pairs import link_scores, product_at
from ._products import masked_spgemm, masked_spgemm_reduce
from ._selection import ranked
from ._similarity import LinkMeasure, Measure, nearest, predict_links
from ._solvers import Handle, masked_spgemm_into, spgemm, triple_product, triple_product_into

__version__: str = _cpu.version
__all__ = [
    "Handle",
    "LinkMeasure",
    "Measure",
    "Semiring",
    "betweenness",
    "closeness",
    "clustering",
    "count_triangles",
    "edge_betweenness",
    "edge_support",
    "from_edges",
    "harmonic",
    "ktruss",
    "link_scores",
    "masked_spgemm",
    "masked_spgemm_into",
    "masked_spgemm_reduce",
    "nearest",
    "predict_links",
    "product_at",
    "ranked",
    "read_graph",
    "spgemm",
    "triangles_per_vertex",
    "triple_product",
    "triple_product_into",
    "truss_numbers",
    "vector_path",
]
