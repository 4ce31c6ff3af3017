#include <mspgemm/graph/closeness.hpp>
#include <mspgemm/graph/impl/bit_search.hpp>
#include <mspgemm/graph/impl/search_call.hpp>

namespace mspgemm::graph {
namespace {

struct Distances {
  double sources = 0;
  double sum = 0;
};

/// For each vertex, the other sources that reach it, and the sum of their distances or of the reciprocals.
std::vector<Distances> sum_distances(const Space& space, const Graph& graph, const std::vector<Vertex>& sources,
                                     bool is_harmonic, const Options& options) {
  using impl::isa::BitSearch;
  impl::Core core(graph, sources);
  impl::SearchCall call(space, options, impl::isa::Simd::name);
  if (sources.size() >= impl::Core::least_sources)
    core.relabel(call.executor(), impl::order_by_search(core.pattern()).vertices, graph.vertices());
  const std::vector<Vertex> starts = core.starts();
  const std::size_t threads = call.tuning.hardware_threads;
  const impl::Slots slots = impl::distance_slots(core);
  std::vector<double> total;
  if (graph.is_weighted()) {
    total = call.sum("dijkstra", core, slots, starts, impl::Dijkstra::group_for(starts.size(), threads),
                     [&](auto& layout) { return impl::DistanceSearch(core, is_harmonic, options, layout); });
  } else {
    const auto in = graph.direction == Direction::Directed ? impl::reversed(call.executor(), core.out) : core.out;
    const std::size_t group =
        std::clamp<std::size_t>(impl::divide_up(starts.size(), threads), 64, BitSearch::most_sources);
    total = call.sum("bits", core, slots, impl::group_nearby(core.pattern(), starts, group), group,
                     [&](auto& layout) { return BitSearch(core, impl::pattern_of(in), is_harmonic, layout); });
  }
  std::vector<Distances> sums(graph.vertices());
  for (std::size_t v = 0; v < sums.size(); ++v) sums[core.vertices[v]] = {total[2 * v], total[2 * v + 1]};
  return sums;
}

std::vector<Vertex> all_vertices(const Graph& graph) {
  std::vector<Vertex> all(graph.vertices());
  std::iota(all.begin(), all.end(), 0);
  return all;
}

}  // namespace

inline namespace MSPGEMM_IMPL_APPLICATIONS {

std::vector<double> closeness(const Space& space, const Graph& graph, const ClosenessOptions& options) {
  const impl::ProfilingRegion region("mspgemm::closeness");
  const double others = static_cast<double>(graph.vertices()) - 1;
  std::vector<double> scores;
  for (const auto [reaching, sum] : sum_distances(space, graph, all_vertices(graph), false, options))
    scores.push_back(reaching == 0 ? 0 : reaching / sum * (options.scale_by_reach ? reaching / others : 1));
  return scores;
}

std::vector<double> harmonic(const Space& space, const Graph& graph, const std::vector<Vertex>& sources,
                             const Options& options) {
  const impl::ProfilingRegion region("mspgemm::harmonic");
  std::vector<double> scores;
  for (const Distances& own : sum_distances(space, graph, sources, true, options)) scores.push_back(own.sum);
  return scores;
}

std::vector<double> harmonic(const Space& space, const Graph& graph, const Options& options) {
  return harmonic(space, graph, all_vertices(graph), options);
}

}  // namespace MSPGEMM_IMPL_APPLICATIONS
}  // namespace mspgemm::graph
