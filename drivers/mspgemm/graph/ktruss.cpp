#include <mspgemm/graph/impl/peeler.hpp>
#include <mspgemm/graph/impl/product_series.hpp>
#include <mspgemm/graph/impl/truss_levels.hpp>
#include <mspgemm/graph/ktruss.hpp>
#include <mspgemm/masked_spgemm.hpp>
#include <mspgemm/sparse/select.hpp>
#include <stdexcept>

namespace mspgemm::graph {
namespace {

using impl::Adjacency;

/// The paper's loop: count each edge's triangles as A .* (A·A), prune, and repeat until nothing changes.
Adjacency prune_until_stable(const Space& space, Adjacency A, int support, impl::ProductSeries& products) {
  const impl::Executor& executor = products.executor();
  while (true) {
    const auto C = masked_spgemm(space, A, A, A, PlusPair<std::int64_t>{}, products.next());
    const impl::GraphPattern c = impl::pattern_of(C);
    const auto kept = impl::select_rows<Adjacency>(
        executor, c.rows, [&](std::size_t i) { return c.row(i).size(); },
        [&](std::size_t i, Vertex* out) {
          std::size_t size = 0;
          for (std::size_t p = c.row_map[i]; p < c.row_map[i + 1]; ++p) {
            out[size] = c.entries[p];
            size += C.values(p) >= support ? 1 : 0;
          }
          return size;
        });
    if (kept.entries.extent(0) == A.nnz()) return A;
    A = impl::with_ones(executor, kept);
  }
}

/// The same, but each round asks only whether there are enough triangles, and only of edges that may have lost one.
Adjacency peel(const Space& space, const Adjacency& A, int support, impl::ProductSeries& products) {
  impl::Peeler peeler(products.executor(), A);
  while (peeler.has_doubts()) {
    const auto [mask, rows] = peeler.doubtful_edges();
    const auto counts =
        masked_spgemm(space, mask, rows, transposed(rows), SaturatingPair<Vertex>{support}, products.next());
    peeler.remove_unsupported(mask, counts, support);
  }
  return peeler.remainder();
}

Graph whole_of(const Graph& graph) { return {graph.adjacency, graph.ids, Direction::Undirected, 0, 0, graph.names}; }

Graph truss_of(const Space& space, const Graph& graph, int k, const Options& options, impl::ProductSeries& products) {
  Graph truss = whole_of(graph);
  if (k > 2)
    truss.adjacency = options.follows_paper() ? prune_until_stable(space, graph.adjacency, k - 2, products)
                                              : peel(space, graph.adjacency, k - 2, products);
  return truss;
}

/// Gives the entries of `whole` that `part` has too the `number_at` their position in `part`.
template <class NumberAt>
void number_edges(const impl::Executor& executor, const Matrix<Vertex>& whole, const impl::GraphPattern& part,
                  const NumberAt& number_at) {
  executor.for_ranges(
      "mspgemm::truss::number_rows", part.rows, impl::row_grain, [&](std::size_t first, std::size_t last) {
        const impl::GraphPattern all = impl::pattern_of(whole);
        Vertex* const numbers = whole.values.data();
        for (std::size_t v = first; v < last; ++v) {
          for (std::size_t p = all.row_map[v], q = part.row_map[v], end = part.row_map[v + 1]; q < end; ++p) {
            const bool is_same = all.entries[p] == part.entries[q];
            numbers[p] = is_same ? number_at(q) : numbers[p];
            q += is_same ? 1 : 0;
          }
        }
      });
}

}  // namespace

inline namespace MSPGEMM_IMPL_APPLICATIONS {

Graph ktruss(const Space& space, const Graph& graph, int k, const Options& options) {
  const impl::ProfilingRegion region("mspgemm::ktruss");
  impl::require_undirected(graph, "a k-truss");
  if (k < 2) throw std::invalid_argument("k is " + std::to_string(k) + ", but a k-truss needs k of at least 2");
  impl::ProductSeries products(space, options);
  Graph truss = truss_of(space, graph, k, options, products);
  products.finish();
  return truss;
}

MaxTruss max_truss(const Space& space, const Graph& graph, const Options& options) {
  const impl::ProfilingRegion region("mspgemm::max_truss");
  impl::require_undirected(graph, "a k-truss");
  impl::ProductSeries products(space, options);
  MaxTruss best{graph.edges() != 0 ? 2 : 0, whole_of(graph)};
  // Trusses are nested, so each try starts from the best so far. k doubles until a truss is empty, and is then
  // bisected.
  for (int empty = 0; best.k != 0 && empty != best.k + 1;) {
    const int k = empty == 0 ? 2 * best.k : best.k + (empty - best.k) / 2;
    const Graph truss = truss_of(space, best.truss, k, options, products);
    if (truss.edges() == 0) {
      empty = k;
    } else {
      best = {k, truss};
    }
  }
  products.finish();
  return best;
}

Matrix<Vertex> truss_numbers(const Space& space, const Graph& graph, const Options& options) {
  const impl::ProfilingRegion region("mspgemm::truss_numbers");
  impl::require_undirected(graph, "a truss number");
  impl::ProductSeries products(space, options);
  const impl::Executor& executor = products.executor();
  Adjacency A = graph.adjacency;
  impl::MatrixParts<Matrix<Vertex>> parts{{}, A.graph.entries, {}};
  parts.fill_values(executor, 2);
  Matrix<Vertex> numbers("mspgemm::matrix", A.numCols(), parts.values, A.graph);
  if (options.follows_paper()) {
    for (Vertex k = 3; A.nnz() != 0; ++k) {
      A = prune_until_stable(space, A, k - 2, products);
      number_edges(executor, numbers, impl::pattern_of(A), [k](std::size_t /*q*/) { return k; });
    }
  } else {
    const auto supports = masked_spgemm(space, A, A, A, PlusPair<Vertex>{}, products.next());
    impl::peel_levels(executor, supports, options);
    number_edges(executor, numbers, impl::pattern_of(supports),
                 [peeled = supports.values.data()](std::size_t q) { return peeled[q]; });
  }
  products.finish();
  return numbers;
}

}  // namespace MSPGEMM_IMPL_APPLICATIONS
}  // namespace mspgemm::graph
