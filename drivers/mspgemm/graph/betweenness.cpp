#include <algorithm>
#include <mspgemm/graph/betweenness.hpp>
#include <mspgemm/graph/impl/brandes.hpp>
#include <mspgemm/support/random.hpp>
#include <mspgemm/support/tools.hpp>
#include <numeric>
#include <stdexcept>

namespace mspgemm::graph {
namespace {

void check_arguments(const Graph& graph, const std::vector<Vertex>& sources, const BetweennessOptions& options) {
  impl::check_vertices(graph, sources, "source");
  if (options.batch == 0) throw std::invalid_argument("the batch must have at least one source");
  if (!(options.tolerance >= 0 && options.tolerance < 1))
    throw std::invalid_argument("the tolerance must be at least 0 and below 1");
}

std::vector<double> sum_dependencies(const Space& space, const Graph& graph, const std::vector<Vertex>& sources,
                                     const BetweennessOptions& options) {
  if (options.follows_paper() && !graph.is_weighted() && !options.endpoints && !options.targets) {
#ifdef MSPGEMM_IMPL_ONLY_AUTO
    throw std::invalid_argument("this build does not have the paper's method for betweenness");
#else
    return impl::sum_dependencies_in_batches(space, graph, sources, options);
#endif
  }
  const impl::Credit credit = options.endpoints ? impl::Credit::AllVertices : impl::Credit::InnerVertices;
  return impl::sum_dependencies_by_searches(space, graph, sources, credit, options);
}

/// Divides each score by the pairs that could have added to it: a source and another vertex, of which neither is the
/// scored one unless the ends count.
void normalize(const std::vector<Vertex>& sources, bool endpoints, std::vector<double>& scores) {
  std::vector<bool> is_left_out(scores.size());
  for (const Vertex source : sources) is_left_out[source] = !endpoints;
  const double targets = static_cast<double>(scores.size()) - (endpoints ? 1 : 2);
  for (std::size_t v = 0; v < scores.size(); ++v)
    scores[v] /= std::max(static_cast<double>(sources.size() - (is_left_out[v] ? 1 : 0)) * targets, 1.0);
}

}  // namespace

inline namespace MSPGEMM_IMPL_APPLICATIONS {

std::vector<double> betweenness(const Space& space, const Graph& graph, const std::vector<Vertex>& sources,
                                const BetweennessOptions& options) {
  const impl::ProfilingRegion region("mspgemm::betweenness");
  check_arguments(graph, sources, options);
  std::vector<double> scores = sum_dependencies(space, graph, sources, options);
  if (options.normalize) {
    normalize(sources, options.endpoints, scores);
  } else if (graph.direction == Direction::Undirected) {
    for (double& score : scores) score /= 2;
  }
  return scores;
}

Matrix<double> edge_betweenness(const Space& space, const Graph& graph, const std::vector<Vertex>& sources,
                                const BetweennessOptions& options) {
  const impl::ProfilingRegion region("mspgemm::edge_betweenness");
  check_arguments(graph, sources, options);
  return impl::score_edges(space, graph, sources, impl::Credit::Edges, options);
}

std::vector<Vertex> sample_sources(const Graph& graph, std::size_t count, std::uint64_t seed) {
  std::vector<Vertex> sources(graph.vertices());
  std::iota(sources.begin(), sources.end(), 0);
  if (count >= sources.size()) return sources;
  // The start of a Fisher-Yates shuffle. The standard library's would differ between implementations.
  for (std::size_t s = 0; s < count; ++s)
    std::swap(sources[s], sources[s + impl::random_bits(seed, s) % (sources.size() - s)]);
  sources.resize(count);
  std::sort(sources.begin(), sources.end());
  return sources;
}

}  // namespace MSPGEMM_IMPL_APPLICATIONS
}  // namespace mspgemm::graph
