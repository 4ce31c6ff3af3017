#include <algorithm>
#include <mspgemm/graph/betweenness.hpp>
#include <mspgemm/graph/impl/brandes.hpp>
#include <mspgemm/graph/impl/support.hpp>
#include <mspgemm/simd/bits.hpp>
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
    if (seen[source])
      throw std::invalid_argument("the source with id " + std::to_string(graph.ids(source)) + " is given twice");
    seen[source] = true;
  }
}

}  // namespace

std::vector<double> betweenness(const Space& space, const Graph& graph, const std::vector<Vertex>& sources,
                                const BetweennessOptions& options) {
  const impl::ProfilingRegion region("mspgemm::betweenness");
  check_sources(graph, sources);
  if (options.batch == 0) throw std::invalid_argument("the batch must have at least one source");
  std::vector<double> scores = options.follows_paper()
                                   ? impl::sum_dependencies_in_batches(space, graph, sources, options)
                                   : impl::sum_dependencies_in_blocks(space, graph, sources, options);
  const auto n = static_cast<double>(graph.vertices());
  double divisor = graph.direction == Direction::Undirected ? 2 : 1;
  if (options.normalize && n > 2 && !sources.empty())
    divisor = (n - 1) * (n - 2) * (static_cast<double>(sources.size()) / n);
  for (double& score : scores) score /= divisor;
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

}  // namespace mspgemm::graph
