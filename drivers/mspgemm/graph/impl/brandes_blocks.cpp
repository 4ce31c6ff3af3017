#include <algorithm>
#include <map>
#include <mspgemm/execution/context.hpp>
#include <mspgemm/graph/impl/assemble.hpp>
#include <mspgemm/graph/impl/block_search.hpp>
#include <mspgemm/graph/impl/brandes.hpp>
#include <mspgemm/graph/impl/single_search.hpp>
#include <mutex>
#include <numeric>

namespace mspgemm::impl {
namespace {

using isa::BlockSearch;
using isa::LaneSet;

constexpr std::size_t wide_block = 32;
constexpr std::size_t narrow_block = 8;

/// Ranks the vertices as a breadth-first search from the largest hub meets them, which puts the hubs of a social graph,
/// and the neighbours of a road, side by side. Vertices without out-edges that it does not meet come last.
std::vector<Vertex> rank_by_search(const GraphPattern& graph) {
  std::vector<Vertex> rank(graph.rows, -1);
  std::vector<Vertex> order;
  order.reserve(graph.rows);
  const auto meet = [&](std::size_t v) {
    if (rank[v] >= 0) return;
    rank[v] = static_cast<Vertex>(order.size());
    order.push_back(static_cast<Vertex>(v));
  };
  const auto search_from = [&](std::size_t root) {
    std::size_t head = order.size();
    for (meet(root); head < order.size(); ++head) {
      const Span row = graph.row(order[head]);
      std::for_each(graph.entries + row.begin, graph.entries + row.end, meet);
    }
  };
  std::size_t hub = 0;
  for (std::size_t v = 0; v < graph.rows; ++v) hub = graph.row(v).size() > graph.row(hub).size() ? v : hub;
  search_from(hub);
  for (std::size_t v = 0; v < graph.rows; ++v) {
    if (graph.row(v).size() != 0) search_from(v);
  }
  for (std::size_t v = 0; v < graph.rows; ++v) meet(v);
  return rank;
}

/// How many of a block's searches reach a vertex at the same depth, on average, over their first `2 * graph.size`
/// edges.
double measure_overlap(const GraphPattern& graph, const Vertex* sources, std::size_t count) {
  std::vector<LaneSet> seen(graph.rows);
  std::vector<LaneSet> fresh(graph.rows);
  std::vector<std::pair<Vertex, LaneSet>> frontier;
  for (std::size_t s = 0; s < count; ++s) frontier.emplace_back(sources[s], seen[sources[s]] = LaneSet{1} << s);
  std::size_t edges = 0;
  std::size_t lane_edges = 0;
  while (!frontier.empty()) {
    for (const auto& [from, lanes] : frontier) {
      edges += graph.row(from).size();
      lane_edges += graph.row(from).size() * popcount(lanes);
    }
    if (edges > graph.size + graph.size / 2) break;
    std::vector<std::pair<Vertex, LaneSet>> next;
    for (const auto& [from, lanes] : frontier) {
      for (std::size_t p = graph.row_map[from]; p < graph.row_map[from + 1]; ++p) {
        const Vertex to = graph.entries[p];
        const LaneSet arriving = lanes & ~seen[to];
        if (fresh[to] == 0 && arriving != 0) next.emplace_back(to, 0);
        fresh[to] |= arriving;
      }
    }
    for (auto& [to, lanes] : next) seen[to] |= lanes = std::exchange(fresh[to], 0);
    frontier = std::move(next);
  }
  return static_cast<double>(lane_edges) / static_cast<double>(std::max<std::size_t>(edges, 1));
}

/// One thread's searches, in blocks of `lanes` sources. They fall back on wider numbers where path counts require.
class Searcher {
 public:
  Searcher(const GraphPattern& out, const GraphPattern& in, std::size_t lanes, Carver& carver)
      : out_(out),
        wide_(block_if<wide_block>(lanes, out, in, carver)),
        narrow_(block_if<narrow_block>(lanes, out, in, carver)),
        single_(out, carver),
        scores_(out.rows, carver) {}

  Scores dependencies(const Vertex* sources, std::size_t count) {
    const bool is_done = (wide_ && wide_->add_dependencies(sources, count, scores_)) ||
                         (narrow_ && narrow_->add_dependencies(sources, count, scores_));
    for (std::size_t s = 0; s < count && !is_done; ++s) {
      if (!single_.add_dependencies(sources[s], scores_)) boundless().add_dependencies(sources[s], scores_);
    }
    return scores_.take();
  }

 private:
  template <std::size_t Lanes>
  static std::optional<BlockSearch<Lanes>> block_if(std::size_t lanes, const GraphPattern& out, const GraphPattern& in,
                                                    Carver& carver) {
    if (lanes != Lanes) return std::nullopt;
    return BlockSearch<Lanes>(out, in, carver);
  }

  SingleSearch<WideDouble>& boundless() {
    if (!boundless_) {
      Carver sizer;
      [[maybe_unused]] const SingleSearch<WideDouble> sized(out_, sizer);
      boundless_memory_.resize(sizer.used());
      Carver carver(boundless_memory_.data());
      boundless_.emplace(out_, carver);
    }
    return *boundless_;
  }

  GraphPattern out_;
  /// These are cut first, so that a vertex's lanes start on a pair of cache lines, which CPUs fetch together.
  std::optional<BlockSearch<wide_block>> wide_;
  std::optional<BlockSearch<narrow_block>> narrow_;
  SingleSearch<double> single_;
  ScoreSheet scores_;
  std::vector<std::byte> boundless_memory_;
  std::optional<SingleSearch<WideDouble>> boundless_;
};

std::size_t searcher_bytes(const GraphPattern& graph, std::size_t lanes) {
  Carver carver;
  const Searcher searcher(graph, graph, lanes, carver);
  return carver.used();
}

/// How the sources are searched: `group` of them in one task, in a block of `lanes`, or singly if that is 1.
struct Grouping {
  std::size_t group;
  std::size_t lanes;
};

/// A wide block must leave every hardware thread its own group, and its own memory. A narrow one is taken even if it
/// leaves some idle: it is several times as quick a source as a single search, and takes only a few times the memory.
Grouping choose_grouping(const GraphPattern& graph, const std::vector<Vertex>& sources, std::size_t batch,
                         const Tuning& tuning) {
  const std::size_t each = std::max<std::size_t>(divide_up(sources.size(), tuning.hardware_threads), 1);
  const std::size_t group = std::min({std::max(each, narrow_block), wide_block, batch, sources.size()});
  const double overlap =
      group >= narrow_block / 2 ? measure_overlap(graph, &sources[(sources.size() - group) / 2], group) : 1;
  if (group > narrow_block && overlap >= 4 &&
      searcher_bytes(graph, wide_block) <= tuning.budget / tuning.hardware_threads) {
    return {group, wide_block};
  }
  if (overlap >= 2.5 && searcher_bytes(graph, narrow_block) <= tuning.budget) {
    return {std::min(group, narrow_block), narrow_block};
  }
  return {std::min({each, narrow_block, batch}), 1};
}

/// Adds up the groups' scores in their own order, whichever thread ends first, so the rounding is always the same.
class OrderedSum {
 public:
  OrderedSum(std::size_t vertices, std::size_t groups, const graph::Options& options)
      : total_(vertices), groups_(groups), options_(options) {}

  void add(std::size_t group, Scores scores) {
    const std::lock_guard<std::mutex> lock(mutex_);
    waiting_.emplace(group, std::move(scores));
    for (auto next = waiting_.begin(); next != waiting_.end() && next->first == added_;
         next = waiting_.erase(next), ++added_) {
      next->second.add_to(total_);
    }
    if (options_.progress) options_.progress(static_cast<double>(added_) / static_cast<double>(groups_));
  }

  const std::vector<double>& total() const { return total_; }

 private:
  std::vector<double> total_;
  std::size_t groups_;
  const graph::Options& options_;
  std::mutex mutex_;
  std::map<std::size_t, Scores> waiting_;
  std::size_t added_ = 0;
};

}  // namespace

inline namespace MSPGEMM_IMPL_APPLICATIONS {

std::vector<double> sum_dependencies_in_blocks(const graph::Space& space, const graph::Graph& graph,
                                               const std::vector<Vertex>& sources,
                                               const graph::BetweennessOptions& options) {
  Context context(make_executor(space, options.max_threads), options);
  const Executor& executor = context.executor();
  GraphPattern out = pattern_of(graph.adjacency);
  // The searches' arrays are this application's whole working set, so they may take more than a product's accumulators.
  const Tuning tuning = tune(Topology::current(), options, Topology::current().share_bytes() / 8);

  // Relabelling costs about as much as a few searches.
  std::vector<Vertex> rank(out.rows);
  std::iota(rank.begin(), rank.end(), 0);
  Adjacency relabelled;
  if (sources.size() >= 2 * wide_block) {
    rank = rank_by_search(out);
    relabelled = relabel(executor, out, rank, false).assemble(out.rows);
    out = pattern_of(relabelled);
  }
  const bool directed = graph.direction == graph::Direction::Directed;
  const Transpose<Mixed> reverse = directed ? transpose(executor, out) : Transpose<Mixed>();
  // A source without out-edges adds nothing, and sources that lie close together search alike.
  std::vector<Vertex> starts;
  for (const Vertex source : sources) {
    if (out.row(rank[source]).size() != 0) starts.push_back(rank[source]);
  }
  std::sort(starts.begin(), starts.end());

  const Grouping grouping = choose_grouping(out, starts, options.batch, tuning);
  const std::size_t group = grouping.group;
  const std::size_t lanes = grouping.lanes;
  const std::size_t groups = divide_up(starts.size(), group);

  context.add_b({out.entries, out.size * sizeof(Vertex)});
  const Scratch scratch = context.open_scratch(searcher_bytes(out, lanes), groups, tuning, 0);
  std::vector<std::optional<Searcher>> searchers(scratch.workers());
  OrderedSum sum(out.rows, groups, options);
  executor.for_each("mspgemm::betweenness::search", groups, scratch.workers(), [&](int worker, std::size_t g) {
    if (!searchers[worker]) {
      Carver carver(scratch.claim(worker));
      searchers[worker].emplace(out, directed ? reverse.pattern.view() : out, lanes, carver);
    }
    sum.add(g, searchers[worker]->dependencies(&starts[g * group], std::min(group, starts.size() - g * group)));
  });
  context.close_scratch(scratch, 1, 0);
  context.report().simd = isa::Simd::name;
  context.report().budget_bytes = tuning.budget;
  context.report().accumulators[lanes == 1 ? "single" : "block" + std::to_string(lanes)].rows = starts.size();
  context.finish({});

  std::vector<double> scores(out.rows);
  for (std::size_t v = 0; v < out.rows; ++v) scores[v] = sum.total()[rank[v]];
  return scores;
}

}  // namespace MSPGEMM_IMPL_APPLICATIONS
}  // namespace mspgemm::impl
