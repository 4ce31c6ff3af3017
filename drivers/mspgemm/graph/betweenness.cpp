#include <algorithm>
#include <mspgemm/graph/betweenness.hpp>
#include <mspgemm/graph/impl/brandes.hpp>
#include <mspgemm/support/random.hpp>
#include <mspgemm/support/tools.hpp>
#include <numeric>
#include <stdexcept>

namespace mspgemm::graph {
namespace {

void check_sources(const Graph& graph, const std::vector<Vertex>& sources) {
  std::vector<bool> seen(graph.vertices());
  for (const Vertex source : sources) {
    if (static_cast<std::size_t>(source) >= seen.size()) {
      throw std::invalid_argument("source " + std::to_string(source) + " is not one of the graph's " +
                                  std::to_string(seen.size()) + " vertices");
    }
    if (seen[source]) throw std::invalid_argument("the source with id " + graph.label(source) + " is given twice");
    seen[source] = true;
  }
}

/// Divides each score by the pairs that could have added to it: a source other than the vertex, and a third vertex.
void normalize(const std::vector<Vertex>& sources, std::vector<double>& scores) {
  std::vector<bool> is_source(scores.size());
  for (const Vertex source : sources) is_source[source] = true;
  for (std::size_t v = 0; v < scores.size(); ++v) {
    const std::size_t others = sources.size() - (is_source[v] ? 1 : 0);
    if (others != 0) scores[v] /= static_cast<double>(others * (scores.size() - 2));
  }
}

}  // namespace

inline namespace MSPGEMM_IMPL_APPLICATIONS {

std::vector<double> betweenness(const Space& space, const Graph& graph, const std::vector<Vertex>& sources,
                                const BetweennessOptions& options) {
  const impl::ProfilingRegion region("mspgemm::betweenness");
  check_sources(graph, sources);
  if (options.batch == 0) throw std::invalid_argument("the batch must have at least one source");
  std::vector<double> scores = options.follows_paper()
                                   ? impl::sum_dependencies_in_batches(space, graph, sources, options)
                                   : impl::sum_dependencies_in_blocks(space, graph, sources, options);
  if (options.normalize && graph.vertices() > 2) {
    normalize(sources, scores);
  } else if (graph.direction == Direction::Undirected) {
    for (double& score : scores) score /= 2;
  }
  return scores;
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
