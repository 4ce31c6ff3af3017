#include <mspgemm/graph/impl/link_measures.hpp>
#include <mspgemm/graph/impl/pair_scores.hpp>
#include <numeric>

namespace mspgemm::impl {
namespace {

/// A pair, with its vertex of the higher degree first.
struct OrientedPair {
  Vertex hub;
  Vertex other;
  std::uint32_t number;
};

/// A thread's arrays for scoring the pairs of one hub after another.
class alignas(cache_line_bytes) PairScorer {
 public:
  PairScorer(const GraphPattern& graph, graph::LinkMeasure measure, const double* weights)
      : graph_(graph), measure_(measure), weights_(weights) {}

  void score(const OrientedPair* pairs, std::size_t count, double* scores) {
    constexpr std::size_t ahead = 8;
    marks_.resize(graph_.rows);
    const GraphPattern graph = graph_;
    for (std::size_t n = 0; n < count; ++n) {
      prefetch(graph.row_map + pairs[std::min(n + 2 * ahead, count - 1)].other);
      const OrientedPair soon = pairs[std::min(n + ahead, count - 1)];
      prefetch(graph.entries + graph.row_map[soon.other]);
      prefetch(scores + soon.number);
      const OrientedPair pair = pairs[n];
      if (pair.hub != marked_) mark(pair.hub);
      const Span row = graph.row(pair.other);
      scores[pair.number] = score_of(measure_, weights_ != nullptr ? weigh(row) : tally(row), row.size() + own_.size());
    }
  }

 private:
  void mark(Vertex hub) {
    std::uint8_t* const marks = marks_.data();
    const Vertex* const entries = graph_.entries;
    for (std::size_t p = own_.begin, end = own_.end; p < end; ++p) marks[entries[p]] = 0;
    own_ = graph_.row(marked_ = hub);
    for (std::size_t p = own_.begin, end = own_.end; p < end; ++p) marks[entries[p]] = 1;
    if (weights_ != nullptr && common_.size() <= own_.size()) common_.resize(2 * own_.size() + 1);
  }

  double tally(Span row) const {
    std::uint32_t count = 0;
    unrolled(row, [&, marks = marks_.data(), entries = graph_.entries](std::size_t p) { count += marks[entries[p]]; });
    return count;
  }

  double weigh(Span row) {
    std::size_t count = 0;
    unrolled(row, [&, marks = marks_.data(), entries = graph_.entries, common = common_.data()](std::size_t p) {
      count += marks[common[count] = entries[p]];
    });
    double sum = 0;
    for (std::size_t e = 0; e < count; ++e) sum += weights_[common_[e]];
    return sum;
  }

  GraphPattern graph_;
  graph::LinkMeasure measure_;
  const double* weights_;
  /// The neighbours of the vertex `marked_`, which are the entries `own_`.
  std::vector<std::uint8_t> marks_;
  Vertex marked_ = -1;
  Span own_;
  std::vector<Vertex> common_;
};

/// A counting sort of some of the pairs by their hubs.
void group_by_hubs(const GraphPattern& graph, const Pairs& pairs, Span some, OrientedPair* grouped) {
  const auto orient = [graph, pairs, first = some.begin](std::size_t n) {
    const auto u = static_cast<Vertex>(pairs.rows[n]);
    const auto v = static_cast<Vertex>(pairs.columns[n]);
    const Vertex swaps = -static_cast<Vertex>(graph.row(u).size() < graph.row(v).size()) & (u ^ v);
    return OrientedPair{u ^ swaps, v ^ swaps, static_cast<std::uint32_t>(n - first)};
  };
  std::vector<std::uint32_t> next(graph.rows + 1);
  for (std::size_t n = some.begin; n < some.end; ++n) ++next[orient(n).hub + 1];
  std::partial_sum(next.begin(), next.end(), next.begin());
  for (std::size_t n = some.begin; n < some.end; ++n) {
    const OrientedPair pair = orient(n);
    grouped[next[pair.hub]++] = pair;
  }
}

}  // namespace

void score_pairs(const Executor& executor, const Options& options, const GraphPattern& graph, const Pairs& pairs,
                 graph::LinkMeasure measure, double* scores) {
  const Array<double> weights("mspgemm::links::weights", weighs_neighbours(measure) ? graph.rows : 0);
  executor.each("mspgemm::links::weigh", weights.size(),
                [&](std::size_t v) { weights[v] = weight_of(measure, graph.row(v).size()); });
  std::vector<PairScorer> scorers(executor.threads(), {graph, measure, weights.data()});
  constexpr std::size_t most_at_once = std::size_t{1} << 30U;
  constexpr std::size_t grain = 2048;
  for (std::size_t first = 0; first < pairs.size(); first += most_at_once) {
    const std::size_t count = std::min(most_at_once, pairs.size() - first);
    const Array<OrientedPair> grouped("mspgemm::links::pairs", count);
    group_by_hubs(graph, pairs, {first, first + count}, grouped.data());
    executor.for_each("mspgemm::links::score", divide_up(count, grain), executor.threads(),
                      [&](int worker, std::size_t t) {
                        throw_if_stopped(options);
                        scorers[worker].score(&grouped[t * grain], std::min(grain, count - t * grain), scores + first);
                      });
  }
}

}  // namespace mspgemm::impl
