#include <algorithm>
#include <mspgemm/graph/impl/brandes.hpp>
#include <mspgemm/graph/impl/fold_trees.hpp>
#include <mspgemm/graph/impl/search_call.hpp>
#include <mspgemm/graph/impl/searcher.hpp>
#include <mspgemm/graph/impl/weighted_search.hpp>
#include <mspgemm/graph/impl/weights.hpp>

namespace mspgemm::impl {
namespace {

using isa::narrow_block;
using isa::Searcher;
using isa::wide_block;

/// How the sources are searched: `group` of them at a time, in a block of `lanes`, or singly if that is 1.
struct Grouping {
  std::size_t group;
  std::size_t lanes;
};

/// A wide block must leave every hardware thread its own group, and its own memory. A narrow one is taken even if it
/// leaves some idle: it is several times as quick a source as a single search, and takes only a few times the memory.
Grouping choose_grouping(const Core& core, const std::vector<Vertex>& sources, std::size_t batch,
                         const Tuning& tuning) {
  // With less overlap than these, a block fetches more idle lanes than it saves in visits.
  constexpr double least_wide_overlap = 4;
  constexpr double least_narrow_overlap = 2.5;
  const auto bytes = [&](std::size_t lanes) {
    return scratch_bytes([&](ScratchLayout& layout) { return Searcher(core, core.out, lanes, lanes, layout); });
  };
  const std::size_t each = std::max<std::size_t>(divide_up(sources.size(), tuning.hardware_threads), 1);
  const std::size_t group = std::min({std::max(each, narrow_block), wide_block, batch, sources.size()});
  const double overlap =
      group >= narrow_block / 2 ? measure_overlap(core.pattern(), &sources[(sources.size() - group) / 2], group) : 1;
  if (group > narrow_block && overlap >= least_wide_overlap &&
      bytes(wide_block) <= tuning.budget / tuning.hardware_threads) {
    return {group, wide_block};
  }
  if (overlap >= least_narrow_overlap && bytes(narrow_block) <= tuning.budget)
    return {std::min(group, narrow_block), narrow_block};
  return {std::min({each, narrow_block, batch}), 1};
}

/// Folds what it can, and adds its scores.
void fold(const Executor& executor, Core& core, std::size_t sources, bool is_undirected, std::vector<double>& scores) {
  const bool knows_ends = is_undirected && core.credit == Credit::AllVertices;
  if ((sources < Core::least_sources && !knows_ends) || core.vertices.empty()) return;
  SearchOrder order = order_by_search(core.pattern());
  if (knows_ends) {
    add_ends(core, order, scores);
    core.credit = Credit::InnerVertices;
  }
  const std::size_t kept = core.may_fold ? fold_trees(core, order, scores) : order.vertices.size();
  core.relabel(executor, order.vertices, kept);
}

std::vector<double> search_in_hops(SearchCall& call, const Core& core, bool is_undirected, std::size_t batch) {
  // Sources that lie close together search alike.
  const std::vector<Vertex> starts = core.starts();
  const Grouping grouping = choose_grouping(core, starts, batch, call.tuning);
  const Adjacency in = grouping.lanes != 1 && !is_undirected ? reversed(call.executor(), core.out) : core.out;
  // Handing over a score for every edge takes a good part of a group's time.
  const std::size_t groups =
      core.credits_edges() ? starts.size() / grouping.group / (8 * call.tuning.hardware_threads) : 1;
  return call.sum(grouping.lanes == 1 ? "single" : "block" + std::to_string(grouping.lanes), core, slots_of(core),
                  starts, grouping.group * std::clamp<std::size_t>(groups, 1, 8),
                  [&](ScratchLayout& layout) { return Searcher(core, in, grouping.lanes, grouping.group, layout); });
}

std::vector<double> search_by_lengths(SearchCall& call, const Core& core, const Options& options) {
  const std::vector<Vertex> starts = core.starts();
  return call.sum("dijkstra", core, slots_of(core), starts,
                  Dijkstra::group_for(starts.size(), call.tuning.hardware_threads),
                  [&](ScratchLayout& layout) { return WeightedSearch(core, options, layout); });
}

}  // namespace

inline namespace MSPGEMM_IMPL_APPLICATIONS {

std::vector<double> sum_dependencies_by_searches(const graph::Space& space, const graph::Graph& graph,
                                                 const std::vector<Vertex>& sources, Credit credit,
                                                 const graph::BetweennessOptions& options) {
  Core core(graph, sources);
  core.credit = credit;
  const bool is_exact = add_up_exactly(core.lengths);
  core.tolerance = is_exact ? 0 : options.tolerance;
  core.may_fold = core.may_fold && (is_exact || options.tolerance != 0) && credit != Credit::EdgesEvenly;
  if (options.targets) {
    check_vertices(graph, *options.targets, "target");
    for (Stake& stake : core.stakes) stake.targets = 0;
    for (const Vertex target : *options.targets) core.stakes[target].targets = 1;
  }

  SearchCall call(space, options, isa::Simd::name);
  const bool is_undirected = graph.direction == graph::Direction::Undirected;
  std::vector<double> scores(slots_of(core).size());
  fold(call.executor(), core, sources.size(), is_undirected, scores);
  // In hops, folding the chains of a road map does not repay the queue of a search by lengths.
  const std::vector<double> of_core = graph.is_weighted() || credit == Credit::EdgesEvenly
                                          ? search_by_lengths(call, core, options)
                                          : search_in_hops(call, core, is_undirected, options.batch);
  for (std::size_t s = 0; s < of_core.size(); ++s)
    scores[core.credits_edges() ? core.whole_entry(s) : core.vertices[s]] += of_core[s];
  return scores;
}

graph::Matrix<double> score_edges(const graph::Space& space, const graph::Graph& graph,
                                  const std::vector<Vertex>& sources, Credit credit,
                                  const graph::BetweennessOptions& options) {
  const std::vector<double> sums = sum_dependencies_by_searches(space, graph, sources, credit, options);
  const bool is_undirected = graph.direction == graph::Direction::Undirected;
  const double pairs = static_cast<double>(sources.size()) * (static_cast<double>(graph.vertices()) - 1);
  const double divisor = options.normalize ? std::max(pairs, 1.0) : is_undirected ? 2 : 1;
  const auto values = allocate_view<graph::Matrix<double>::values_type>("mspgemm::matrix::values", sums.size());
  if (is_undirected) {
    for_each_edge(pattern_of(graph.adjacency), [&](std::size_t p, std::size_t back) {
      values(p) = values(back) = (sums[p] + sums[back]) / divisor;
    });
  } else {
    for (std::size_t p = 0; p < sums.size(); ++p) values(p) = sums[p] / divisor;
  }
  return {"mspgemm::matrix", graph.adjacency.numCols(), values, graph.adjacency.graph};
}

}  // namespace MSPGEMM_IMPL_APPLICATIONS
}  // namespace mspgemm::impl
