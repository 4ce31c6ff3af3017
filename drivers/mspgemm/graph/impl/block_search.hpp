#pragma once

#include <algorithm>
#include <mspgemm/accumulators/lane_block.hpp>
#include <mspgemm/graph/impl/score_sheet.hpp>
#include <mspgemm/graph/impl/wide_double.hpp>
#include <mspgemm/memory/carver.hpp>
#include <mspgemm/memory/promise.hpp>
#include <vector>

namespace mspgemm::impl::MSPGEMM_IMPL_ISA {

/// Brandes's search from up to `Lanes` sources at once. Each step, out and back, is a masked product of the graph with
/// a dense block, pushed or pulled, whichever visits fewer edges.
template <std::size_t Lanes>
class BlockSearch {
 public:
  BlockSearch(const GraphPattern& out, const GraphPattern& in, Carver& carver)
      : out_(out),
        in_(in),
        paths_(carver.take<double>(out.rows * Lanes)),
        sums_(carver.take<double>(out.rows * Lanes)),
        unseen_(carver.take<LaneSet>(out.rows)),
        fresh_(carver.take<LaneSet>(out.rows)),
        visits_(carver.take<Visit>(most_visits() + 1)) {}

  /// Adds the sources' dependencies to `sheet`. Returns false, and adds nothing, if the paths outgrow a double.
  bool add_dependencies(const Vertex* sources, std::size_t count, ScoreSheet& sheet) {
    clear(~LaneSet{0} >> (32 - count));
    for (std::size_t s = 0; s < count; ++s) {
      visits_[s] = {sources[s], LaneSet{1} << s};
      paths(sources[s])[s] = 1;
    }
    levels_.assign(1, {0, count});
    unseen_edges_ = in_.size;
    while (levels_.back().size() != 0) {
      if (!step_out()) return false;
    }
    levels_.pop_back();
    double* const scores = sheet.open(levels_.back().end, [this](std::size_t v) { return visits_[v].vertex; });
    for (std::size_t depth = levels_.size() - 1; depth > 0; --depth) {
      settle(levels_[depth], scores);
      if (depth > 1) step_back(levels_[depth], levels_[depth - 1]);
    }
    return true;
  }

 private:
  using Block = LaneBlock<Lanes>;
  /// A vertex, and the sources from which it lies at one depth.
  struct Visit {
    Vertex vertex;
    LaneSet lanes;
  };

  double* paths(Vertex v) const { return paths_ + v * Lanes; }
  double* sums(Vertex v) const { return sums_ + v * Lanes; }

  /// Each visit has a pair of a source and a vertex that no other has. One more is written, and not kept.
  std::size_t most_visits() const { return out_.rows * Lanes; }

  /// Undoes the last search, vertex by vertex if it reached few.
  void clear(LaneSet lanes) {
    if (lanes == lanes_ && levels_.back().end < out_.rows / 2) {
      return for_each({0, levels_.back().end}, [&](Visit visit) {
        std::fill_n(paths(visit.vertex), Lanes, 0.0);
        std::fill_n(sums(visit.vertex), Lanes, 0.0);
        unseen_[visit.vertex] = lanes;
      });
    }
    std::fill_n(paths_, out_.rows * Lanes, 0.0);
    std::fill_n(sums_, out_.rows * Lanes, 0.0);
    std::fill_n(fresh_, out_.rows, 0);
    std::fill_n(unseen_, out_.rows, lanes_ = lanes);
  }

  template <class Action>
  void for_each(Span level, const Action& action) const {
    for (const Visit* visit = visits_ + level.begin; visit != visits_ + level.end; ++visit) action(*visit);
  }

  std::size_t edges(const GraphPattern& graph, Span level) const {
    std::size_t total = 0;
    for_each(level, [&](Visit visit) { total += graph.row(visit.vertex).size() + visit_edges; });
    return total;
  }

  void spread(Span level, bool on) const {
    for_each(level, [&](Visit visit) { fresh_[visit.vertex] = on ? visit.lanes : 0; });
  }

  /// next = unseen .* (Aᵀ·frontier)
  bool step_out() {
    const Span frontier = levels_.back();
    for_each(frontier, [&](Visit visit) {
      if ((unseen_[visit.vertex] &= ~visit.lanes) == 0) unseen_edges_ -= in_.row(visit.vertex).size();
    });
    // No count is more than the largest degree times one of the level before.
    if (levels_.size() % safe_levels == 0 && has_too_many(frontier)) return false;

    std::size_t end = frontier.end;
    if (push_price * edges(out_, frontier) < unseen_edges_ + out_.rows) {
      for_each(frontier, [&](Visit from) {
        Block::push(out_.entries, out_.row(from.vertex), from.lanes, paths(from.vertex), unseen_, paths_,
                    [&](std::size_t to, LaneSet lanes) {
                      visits_[end].vertex = static_cast<Vertex>(to);
                      end += fresh_[to] == 0 ? 1 : 0;
                      fresh_[to] |= lanes;
                    });
      });
      for (std::size_t v = frontier.end; v < end; ++v) visits_[v].lanes = std::exchange(fresh_[visits_[v].vertex], 0);
    } else {
      spread(frontier, true);
      for (Vertex to = 0; to < static_cast<Vertex>(in_.rows); ++to) {
        if (unseen_[to] == 0) continue;
        visits_[end] = {to, Block::pull(in_.entries, in_.row(to), unseen_[to], fresh_, paths_, paths(to))};
        end += visits_[end].lanes != 0 ? 1 : 0;
      }
      spread(frontier, false);
    }
    keep_bound("the visits of a block of searches", end, most_visits());
    levels_.push_back({frontier.end, end});
    return true;
  }

  bool has_too_many(Span level) const {
    bool found = false;
    for_each(level, [&](Visit visit) {
      found = found || *std::max_element(paths(visit.vertex), paths(visit.vertex) + Lanes) > most_checked_paths;
    });
    return found;
  }

  /// sums = level .* (A·deeper)
  void step_back(Span deeper, Span level) const {
    const bool pushes = push_price * edges(in_, deeper) < edges(out_, level);
    spread(pushes ? level : deeper, true);
    for_each(pushes ? deeper : level, [&](Visit visit) {
      const Vertex v = visit.vertex;
      if (pushes) {
        Block::push(in_.entries, in_.row(v), visit.lanes, sums(v), fresh_, sums_,
                    [](std::size_t /*to*/, LaneSet /*lanes*/) {});
      } else {
        Block::pull(out_.entries, out_.row(v), visit.lanes, fresh_, sums_, sums(v));
      }
    });
    spread(pushes ? level : deeper, false);
  }

  /// A level's sums are complete: δ is σ times the sum, and the level before needs (1 + δ) / σ.
  void settle(Span level, double* scores) const {
    for_each(level, [&](Visit visit) {
      const double* const sigma = paths(visit.vertex);
      double* const sum = sums(visit.vertex);
      std::array<double, Lanes> products;
      std::array<double, Lanes> reciprocals;
      for (std::size_t l = 0; l < Lanes; ++l) {
        products[l] = sigma[l] * sum[l];
        reciprocals[l] = 1 / sigma[l];
      }
      std::array<double, Lanes> deltas{};
      Simd::add_lanes<Lanes>(deltas.data(), products.data(), visit.lanes);
      Simd::add_lanes<Lanes>(sum, reciprocals.data(), visit.lanes);
      for (std::size_t half = Lanes / 2; half > 0; half /= 2) {
        for (std::size_t l = 0; l < half; ++l) deltas[l] += deltas[l + half];
      }
      scores[visit.vertex] += deltas[0];
    });
  }

  /// Visiting a vertex costs about as much as this many edges, and a pushed edge as much as this many pulled ones.
  static constexpr std::size_t visit_edges = 8;
  static constexpr std::size_t push_price = 2;
  /// Degrees are below 2^31, so this many levels take a count from `most_checked_paths` to less than 1e280.
  static constexpr std::size_t safe_levels = 16;
  static constexpr double most_checked_paths = 1e130;

  GraphPattern out_;
  GraphPattern in_;
  double* paths_;
  double* sums_;
  LaneSet* unseen_;
  /// All zero between steps.
  LaneSet* fresh_;
  Visit* visits_;
  std::vector<Span> levels_;
  std::size_t unseen_edges_ = 0;
  /// The lanes of the last search.
  LaneSet lanes_ = 0;
};

}  // namespace mspgemm::impl::MSPGEMM_IMPL_ISA
