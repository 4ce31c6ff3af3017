#include <mspgemm/graph/impl/assemble.hpp>
#include <mspgemm/graph/impl/product_series.hpp>
#include <mspgemm/graph/triangles.hpp>
#include <mspgemm/masked_spgemm.hpp>
#include <numeric>

namespace mspgemm::graph {
namespace {

using Pairs = PlusPair<std::int64_t>;

/// A counting sort. It is stable, so that a mesh keeps its locality.
std::vector<Vertex> rank_by_falling_degree(const impl::GraphPattern& graph) {
  std::size_t most = 0;
  for (std::size_t v = 0; v < graph.rows; ++v) most = std::max(most, graph.row(v).size());
  std::vector<Vertex> next(most + 2);
  for (std::size_t v = 0; v < graph.rows; ++v) ++next[most - graph.row(v).size() + 1];
  std::partial_sum(next.begin(), next.end(), next.begin());
  std::vector<Vertex> rank(graph.rows);
  for (std::size_t v = 0; v < graph.rows; ++v) rank[v] = next[most - graph.row(v).size()]++;
  return rank;
}

std::int64_t sum_entries(const impl::Executor& executor, const Matrix<std::int64_t>& matrix) {
  const std::int64_t* const values = matrix.values.data();
  const auto add_up = [values](std::size_t begin, std::size_t end) {
    return std::accumulate(values + begin, values + end, std::int64_t{0});
  };
  return static_cast<std::int64_t>(executor.sum("mspgemm::triangles::sum", matrix.nnz(), impl::light_grain, add_up));
}

/// Adds each entry to the counts of its row and its column.
void credit(const Matrix<std::int64_t>& counts, std::vector<std::int64_t>& totals) {
  const impl::GraphPattern pattern = impl::pattern_of(counts);
  for (std::size_t i = 0; i < pattern.rows; ++i) {
    for (std::size_t p = pattern.row_map[i]; p < pattern.row_map[i + 1]; ++p) {
      totals[pattern.entries[p]] += counts.values(p);
      totals[i] += counts.values(p);
    }
  }
}

/// The same counts on a pattern that includes theirs.
Matrix<std::int64_t> with_zeros(const impl::Executor& executor, const Matrix<std::int64_t>& counts,
                                const impl::Adjacency& whole) {
  const impl::GraphPattern some = impl::pattern_of(counts);
  const impl::GraphPattern all = impl::pattern_of(whole);
  impl::MatrixParts<Matrix<std::int64_t>> parts;
  parts.allocate_values(all.size);
  const auto spread = [=, from = counts.values.data(), to = parts.values.data()](std::size_t i) {
    std::size_t p = all.row_map[i];
    for (std::size_t q = some.row_map[i], end = some.row_map[i + 1]; q < end; ++p) {
      const bool is_counted = all.entries[p] == some.entries[q];
      to[p] = from[q] * (is_counted ? 1 : 0);
      q += is_counted ? 1 : 0;
    }
    std::fill(to + p, to + all.row_map[i + 1], 0);
  };
  executor.each("mspgemm::triangles::spread", all.rows, spread, impl::row_grain);
  return {"mspgemm::matrix", whole.numCols(), parts.values, whole.graph};
}

LowerTriangle orient(const Space& space, const Graph& graph, int max_threads) {
  const impl::ProfilingRegion region("mspgemm::lower_triangle");
  impl::require_undirected(graph, "triangle counting");
  const impl::Executor executor = impl::make_executor(space, max_threads);
  const impl::GraphPattern pattern = impl::pattern_of(graph.adjacency);
  // Hubs first: their rows of L become short, and the columns that are hit most share cache lines.
  std::vector<Vertex> rank = rank_by_falling_degree(pattern);
  return {impl::with_ones(executor, impl::relabel(executor, pattern, rank, pattern.rows, true)), std::move(rank)};
}

}  // namespace

inline namespace MSPGEMM_IMPL_APPLICATIONS {

LowerTriangle lower_triangle(const Space& space, const Graph& graph) { return orient(space, graph, 0); }

std::int64_t count_triangles(const Space& space, const LowerTriangle& lower, const Options& options) {
  const impl::ProfilingRegion region("mspgemm::count_triangles");
  const auto& L = lower.matrix;
  impl::ProductSeries products(space, options);
  const std::int64_t triangles =
      options.follows_paper()
          ? sum_entries(products.executor(), masked_spgemm(space, L, L, L, Pairs{}, products.next()))
          : masked_spgemm_reduce(space, L, L, L, Pairs{}, products.next());
  products.finish();
  return triangles;
}

std::int64_t count_triangles(const Space& space, const Graph& graph, const Options& options) {
  return count_triangles(space, orient(space, graph, options.max_threads), options);
}

std::vector<std::int64_t> triangles_per_vertex(const Space& space, const LowerTriangle& lower, const Options& options) {
  const impl::ProfilingRegion region("mspgemm::triangles_per_vertex");
  const auto& L = lower.matrix;
  impl::ProductSeries products(space, options);
  // The triangle i > k > j is counted at (i,j) of L .* (L·L), and at (i,k) of L .* (L·Lᵀ). The first is summed both
  // ways, and building it is quicker than computing it twice.
  std::vector<std::int64_t> as_end(lower.rank.size());
  credit(masked_spgemm(space, L, L, L, Pairs{}, products.next()), as_end);
  const auto as_middle = masked_spgemm_reduce_columns(space, L, L, transposed(L), Pairs{}, products.next());
  products.finish();
  std::vector<std::int64_t> counts(as_end.size());
  for (std::size_t v = 0; v < counts.size(); ++v) counts[v] = as_end[lower.rank[v]] + as_middle(lower.rank[v]);
  return counts;
}

std::vector<std::int64_t> triangles_per_vertex(const Space& space, const Graph& graph, const Options& options) {
  return triangles_per_vertex(space, orient(space, graph, options.max_threads), options);
}

Matrix<std::int64_t> edge_support(const Space& space, const Graph& graph, const Options& options) {
  const impl::ProfilingRegion region("mspgemm::edge_support");
  impl::require_undirected(graph, "edge support");
  const auto& G = graph.adjacency;
  impl::ProductSeries products(space, options);
  const Matrix<std::int64_t> counts = masked_spgemm(space, G, G, G, Pairs{}, products.next());
  products.finish();
  return with_zeros(products.executor(), counts, G);
}

}  // namespace MSPGEMM_IMPL_APPLICATIONS
}  // namespace mspgemm::graph
