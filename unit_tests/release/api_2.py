"""A program written against the second release, commit 6371ca0, which names each call and keyword of its package.

It must pass, unchanged, on every later release.
"""

import typing

import mspgemm
import networkx as nx
import numpy as np
from scipy.sparse import csr_array

# A complete graph on four vertices, with a fifth that hangs from it.
G = nx.complete_graph(4)
G.add_edge(3, 4)
A = csr_array(nx.to_numpy_array(G))
dense = A.toarray()
square = dense @ dense

assert mspgemm.__version__[0].isdigit() and mspgemm.vector_path in ("portable", "avx2", "avx512")
assert np.array_equal(mspgemm.masked_spgemm(A, A, A).toarray(), dense * square)
C = mspgemm.masked_spgemm(M=A, A=A, B=A.T, semiring="plus_times", complement=True, threads=1)
assert isinstance(C, csr_array) and np.array_equal(C.toarray(), (1 - dense) * square)
firsts = {
    "plus_times": 12,
    "plus_pair": 2,
    "plus_first": 4,
    "plus_second": 6,
    "min_plus": 5,
    "max_times": 6,
    "or_and": 1,
}
assert firsts.keys() <= set(typing.get_args(mspgemm.Semiring))
for semiring, first in firsts.items():
    assert mspgemm.masked_spgemm(A, 2 * A, 3 * A, semiring, False)[0, 1] == first, semiring

assert mspgemm.masked_spgemm_reduce(A, 2 * A, A) == 24
assert mspgemm.masked_spgemm_reduce(A, 2 * A, A, "plus_times", 1, False).tolist() == [12, 12, 12, 12, 0]
columns = mspgemm.masked_spgemm_reduce(M=A, A=A, B=A, semiring="plus_pair", axis=0, complement=True, threads=1)
assert columns.tolist() == ((1 - dense) * square).sum(axis=0).tolist()

C = A.copy()
assert mspgemm.masked_spgemm_into(A, A, C) is None
mspgemm.masked_spgemm_into(A, A, C, 2, 1)
mspgemm.masked_spgemm_into(A=A, B=A, C=C, alpha=1.0, beta=1.0, threads=1)
assert np.array_equal(C.toarray(), 4 * dense * square)

assert mspgemm.count_triangles(A=A, threads=1) == 4
assert mspgemm.triangles_per_vertex(A=A, threads=1).tolist() == [3, 3, 3, 3, 0]
assert mspgemm.ktruss(A, 4).nnz == mspgemm.ktruss(A=A, k=3, threads=1).nnz == 12
assert mspgemm.truss_numbers(A=A, threads=1).toarray()[3].tolist() == [4, 4, 4, 0, 2]
assert mspgemm.betweenness(A).tolist() == [0, 0, 0, 3, 0]
assert mspgemm.betweenness(A, [4], True, False)[3] == 3
assert mspgemm.betweenness(A=A, sources=None, directed=False, normalize=True, threads=1)[3] == 0.5

for function in nx.triangles, nx.clustering, nx.average_clustering, nx.transitivity, nx.betweenness_centrality:
    assert function(G, backend="mspgemm") == function(G), function
assert sorted(nx.k_truss(G, 4, backend="mspgemm")) == [0, 1, 2, 3]
