#include <algorithm>
#include <mspgemm/graph/impl/assemble.hpp>
#include <mspgemm/graph/impl/brandes.hpp>
#include <mspgemm/graph/impl/fold_trees.hpp>
#include <mspgemm/graph/impl/ordered_sum.hpp>
#include <mspgemm/graph/impl/searcher.hpp>
#include <mspgemm/memory/call_resources.hpp>
#include <numeric>

namespace mspgemm::impl {
namespace {

using isa::narrow_block;
using isa::Searcher;
using isa::wide_block;

/// How the sources are searched: `group` of them in one task, in a block of `lanes`, or singly if that is 1.
struct Grouping {
  std::size_t group;
  std::size_t lanes;
};

/// A wide block must leave every hardware thread its own group, and its own memory. A narrow one is taken even if it
/// leaves some idle: it is several times as quick a source as a single search, and takes only a few times the memory.
Grouping choose_grouping(const Adjacency& graph, const std::vector<Vertex>& sources, std::size_t batch,
                         const Tuning& tuning) {
  // With less overlap than these, a block fetches more idle lanes than it saves in visits.
  constexpr double least_wide_overlap = 4;
  constexpr double least_narrow_overlap = 2.5;
  const auto bytes = [&](std::size_t lanes) {
    return scratch_bytes([&](ScratchLayout& layout) { return Searcher(graph, graph, nullptr, lanes, layout); });
  };
  const std::size_t each = std::max<std::size_t>(divide_up(sources.size(), tuning.hardware_threads), 1);
  const std::size_t group = std::min({std::max(each, narrow_block), wide_block, batch, sources.size()});
  const double overlap =
      group >= narrow_block / 2 ? measure_overlap(pattern_of(graph), &sources[(sources.size() - group) / 2], group) : 1;
  if (group > narrow_block && overlap >= least_wide_overlap &&
      bytes(wide_block) <= tuning.budget / tuning.hardware_threads) {
    return {group, wide_block};
  }
  if (overlap >= least_narrow_overlap && bytes(narrow_block) <= tuning.budget)
    return {std::min(group, narrow_block), narrow_block};
  return {std::min({each, narrow_block, batch}), 1};
}

/// What is left of a graph for the searches to do.
struct Core {
  Adjacency out;
  /// Each vertex's name in the whole graph, and its stake.
  std::vector<Vertex> vertices;
  std::vector<Stake> stakes;
};

/// Adds the rest to `scores`.
Core find_core(const Executor& executor, const graph::Graph& graph, const std::vector<Vertex>& sources,
               std::vector<double>& scores) {
  const GraphPattern whole = pattern_of(graph.adjacency);
  std::vector<Stake> stakes(whole.rows);
  for (const Vertex source : sources) stakes[source].sources = 1;
  // Folding and relabelling cost about as much as a few searches.
  if (sources.size() < 2 * wide_block) {
    std::vector<Vertex> all(whole.rows);
    std::iota(all.begin(), all.end(), 0);
    return {graph.adjacency, std::move(all), std::move(stakes)};
  }
  SearchOrder order = order_by_search(whole);
  const std::size_t kept =
      graph.direction == graph::Direction::Undirected ? fold_trees(whole, order, stakes, scores) : whole.rows;
  std::vector<Vertex> rank(whole.rows);
  for (std::size_t r = 0; r < whole.rows; ++r) rank[order.vertices[r]] = static_cast<Vertex>(r);
  order.vertices.resize(kept);
  Core core{relabel(executor, whole, rank, kept, false).assemble(kept), std::move(order.vertices), {}};
  for (const Vertex v : core.vertices) core.stakes.push_back(stakes[v]);
  return core;
}

}  // namespace

inline namespace MSPGEMM_IMPL_APPLICATIONS {

std::vector<double> sum_dependencies_in_blocks(const graph::Space& space, const graph::Graph& graph,
                                               const std::vector<Vertex>& sources,
                                               const graph::BetweennessOptions& options) {
  CallResources call(make_executor(space, options.max_threads), options);
  // The searches' arrays are this application's whole working set, so they may take more than a product's accumulators.
  const Tuning tuning = tune(Topology::current(), options, Topology::current().share_bytes() / 8);
  std::vector<double> scores(graph.vertices());
  const Core core = find_core(call.executor, graph, sources, scores);
  const Adjacency& out = core.out;
  const std::size_t vertices = core.vertices.size();

  // A source without out-edges adds nothing, and sources that lie close together search alike.
  std::vector<Vertex> starts;
  for (std::size_t v = 0; v < vertices; ++v) {
    if (core.stakes[v].sources != 0 && pattern_of(out).row(v).size() != 0) starts.push_back(static_cast<Vertex>(v));
  }

  const Grouping grouping = choose_grouping(out, starts, options.batch, tuning);
  const std::size_t groups = divide_up(starts.size(), grouping.group);
  const bool needs_reverse = grouping.lanes != 1 && graph.direction == graph::Direction::Directed;
  const Adjacency in = needs_reverse ? reversed(call.executor, out) : out;

  OrderedSum sum(vertices, groups, options);
  const auto make = [&](ScratchLayout& layout) {
    return Searcher(out, in, core.stakes.data(), grouping.lanes, layout);
  };
  call.b_arrays = {range_of(out.graph.entries)};
  call.for_each_task("mspgemm::betweenness::search", groups, tuning, 0, make, [&](Searcher& searcher, std::size_t g) {
    const std::size_t first = g * grouping.group;
    sum.add(g, searcher.dependencies(&starts[first], std::min(grouping.group, starts.size() - first)));
  });
  call.report.simd = isa::Simd::name;
  call.report.budget_bytes = tuning.budget;
  call.report.accumulators[grouping.lanes == 1 ? "single" : "block" + std::to_string(grouping.lanes)].rows =
      starts.size();
  call.finish();

  for (std::size_t v = 0; v < vertices; ++v) scores[core.vertices[v]] += sum.total()[v];
  return scores;
}

}  // namespace MSPGEMM_IMPL_APPLICATIONS
}  // namespace mspgemm::impl
