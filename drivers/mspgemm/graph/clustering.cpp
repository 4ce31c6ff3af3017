#include <cmath>
#include <mspgemm/graph/clustering.hpp>
#include <mspgemm/graph/impl/product_series.hpp>
#include <mspgemm/graph/impl/weights.hpp>
#include <mspgemm/graph/triangles.hpp>
#include <mspgemm/masked_spgemm.hpp>

namespace mspgemm::graph {
namespace {

/// Half the diagonal of W³, where W has the cube roots of the scaled weights.
std::vector<double> weigh_triangles(const Space& space, const Graph& graph, const Options& options) {
  impl::check_weights(graph);
  impl::ProductSeries products(space, options);
  const double* const weights = graph.weights.data();
  const double scale = std::cbrt(*std::max_element(weights, weights + graph.weights.size()));
  const auto roots = impl::allocate_view<Matrix<double>::values_type>("mspgemm::matrix::values", graph.weights.size());
  products.executor().each("mspgemm::clustering::roots", roots.size(),
                           [=, to = roots.data()](std::size_t p) { to[p] = std::cbrt(weights[p]) / scale; });
  const Matrix<double> W("mspgemm::matrix", graph.adjacency.numCols(), roots, graph.adjacency.graph);
  const auto walks = masked_spgemm_reduce_rows(space, weighted(W), W, W, products.next());
  products.finish();
  std::vector<double> triangles(graph.vertices());
  for (std::size_t v = 0; v < triangles.size(); ++v) triangles[v] = walks(v) / 2;
  return triangles;
}

}  // namespace

inline namespace MSPGEMM_IMPL_APPLICATIONS {

std::vector<double> clustering(const Space& space, const Graph& graph, const Options& options) {
  const impl::ProfilingRegion region("mspgemm::clustering");
  impl::require_undirected(graph, "clustering");
  std::vector<double> shares;
  if (graph.is_weighted()) {
    shares = weigh_triangles(space, graph, options);
  } else {
    const std::vector<std::int64_t> triangles = triangles_per_vertex(space, graph, options);
    shares.assign(triangles.begin(), triangles.end());
  }
  for (std::size_t v = 0; v < shares.size(); ++v) {
    const auto degree = static_cast<double>(graph.adjacency.rowConst(v).length);
    if (degree > 1) shares[v] /= degree * (degree - 1) / 2;
  }
  return shares;
}

}  // namespace MSPGEMM_IMPL_APPLICATIONS
}  // namespace mspgemm::graph
