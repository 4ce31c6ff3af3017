#include <mspgemm/graph/impl/adjacency.hpp>
#include <mspgemm/graph/impl/jaccard.hpp>
#include <mspgemm/graph/impl/link_measures.hpp>
#include <mspgemm/graph/impl/product_series.hpp>
#include <mspgemm/graph/links.hpp>
#include <mspgemm/masked_spgemm.hpp>

namespace mspgemm::graph {
namespace {

/// The adjacency, with `value(v)` in each entry of column v.
template <class ValueOf>
Matrix<double> with_column_values(const impl::Executor& executor, const Graph& graph, const ValueOf& value) {
  impl::MatrixParts<Matrix<double>> parts;
  parts.allocate_values(graph.adjacency.nnz());
  executor.each("mspgemm::links::weigh", graph.adjacency.nnz(),
                [&, to = parts.values.data(), columns = graph.adjacency.graph.entries.data()](std::size_t p) {
                  to[p] = value(columns[p]);
                });
  return {"mspgemm::matrix", graph.adjacency.numCols(), parts.values, graph.adjacency.graph};
}

Matrix<double> with_loops(const impl::Executor& executor, const impl::GraphPattern& graph) {
  impl::MatrixParts<Matrix<double>> parts;
  parts.size_rows(executor, graph.rows, [&](std::size_t v) { return graph.row(v).size() + 1; });
  const auto copy_row = [&, entries = parts.entries.data()](std::size_t v) {
    const impl::Span row = graph.row(v);
    const std::size_t loop = impl::first_at_least(graph.entries, row, static_cast<Vertex>(v));
    std::copy(graph.entries + row.begin, graph.entries + loop, entries + row.begin + v);
    entries[loop + v] = static_cast<Vertex>(v);
    std::copy(graph.entries + loop, graph.entries + row.end, entries + loop + v + 1);
  };
  executor.each("mspgemm::links::add_loops", graph.rows, copy_row, impl::row_grain);
  return parts.assemble(graph.columns);
}

}  // namespace

inline namespace MSPGEMM_IMPL_APPLICATIONS {

Matrix<double> predict_links(const Space& space, const Graph& graph, const Best<double>& best, LinkMeasure measure,
                             const Options& options) {
  const impl::ProfilingRegion region("mspgemm::predict_links");
  impl::require_undirected(graph, "link prediction");
  impl::ProductSeries products(space, options);
  const impl::GraphPattern pattern = impl::pattern_of(graph.adjacency);
  std::vector<double> degrees(pattern.rows);
  std::vector<double> weights(pattern.rows);
  for (std::size_t v = 0; v < pattern.rows; ++v) {
    degrees[v] = static_cast<double>(pattern.row(v).size());
    // A vertex of degree 1 joins its neighbour only to itself, so any finite weight will do.
    weights[v] = impl::weight_of(measure, std::max<std::size_t>(pattern.row(v).size(), 2));
  }

  // The best of each row of ¬(G + I) .* (G·W·G), where W has the weights on its diagonal.
  const auto known = with_loops(products.executor(), pattern);
  const auto GW = with_column_values(products.executor(), graph, [&](Vertex v) { return weights[v]; });
  const auto G = with_column_values(products.executor(), graph, [](Vertex /*v*/) { return 1.0; });
  Best<double> told = best;
  if (!told.progress) told.progress = options.progress;
  const auto keep = [&](const auto& wanted) {
    return masked_spgemm_top(space, known, GW, G, wanted, products.next(MaskMode::Complement));
  };
  Matrix<double> links = measure == LinkMeasure::Jaccard
                             ? keep(told.scored_by(impl::Jaccard{degrees.data(), degrees.data()}))
                             : keep(told);
  products.finish();
  return links;
}

}  // namespace MSPGEMM_IMPL_APPLICATIONS
}  // namespace mspgemm::graph
