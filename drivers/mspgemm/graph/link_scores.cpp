#include <mspgemm/graph/impl/pair_scores.hpp>

namespace mspgemm::graph {

std::vector<double> link_scores(const Space& space, const Graph& graph, const std::vector<Vertex>& u,
                                const std::vector<Vertex>& v, LinkMeasure measure, const Options& options) {
  const impl::ProfilingRegion region("mspgemm::link_scores");
  impl::require_undirected(graph, "link prediction");
  const impl::Executor executor = impl::make_executor(space, options.max_threads);
  const impl::Pairs pairs{{u.data(), u.size()}, {v.data(), v.size()}};
  impl::check_pairs(pairs, {graph.adjacency.numRows(), graph.adjacency.numCols()}, "the graph's adjacency");
  const impl::GraphPattern pattern = impl::pattern_of(graph.adjacency);
  if (auto few = impl::score_few_pairs(pattern, true, pairs, measure)) return std::move(*few);
  std::vector<double> scores(pairs.size());
  impl::score_pairs(executor, options, pattern, pairs, measure, scores.data());
  return scores;
}

}  // namespace mspgemm::graph
