#pragma once

#include <algorithm>
#include <mspgemm/graph/impl/score_sheet.hpp>
#include <mspgemm/graph/impl/wide_double.hpp>
#include <mspgemm/masked_block_product.hpp>
#include <mspgemm/simd/dot_products.hpp>
#include <mspgemm/support/keep_bound.hpp>
#include <vector>

namespace mspgemm::impl::MSPGEMM_IMPL_ISA {

/// Brandes's search from up to `Lanes` sources at once. Each step, out and back, is a masked product of the graph with
/// a dense block, which on the way out is pushed or pulled, whichever visits fewer edges.
template <std::size_t Lanes>
class BlockSearch {
 public:
  /// `in` is the core with its edges turned round. Both must outlive this.
  BlockSearch(const Core& core, const Adjacency& in, ScratchLayout& layout)
      : core_(core),
        out_(core.out),
        in_(in),
        stakes_(core.stakes.data()),
        out_transposed_(transposed(out_)),
        vertices_(out_.numRows()),
        paths_(layout.take<double>(vertices_ * Lanes), vertices_),
        unseen_(layout.take<LaneSet>(vertices_), vertices_),
        fresh_(layout.take<LaneSet>(vertices_), vertices_),
        visits_(layout.take<Visit>(most_visits() + 1)) {}

  /// Adds the sources' dependencies to `sheet`. Returns false, and adds nothing, if the paths outgrow a double.
  bool add_dependencies(const Vertex* sources, std::size_t count, ScoreSheet& sheet) {
    clear(UINT32_MAX >> (32 - count));
    for (std::size_t s = 0; s < count; ++s) {
      visits_[s] = {sources[s], LaneSet{1} << s};
      paths(sources[s])[s] = 1;
      weights_[s] = stakes_[sources[s]].sources;
    }
    levels_.assign(1, {0, count});
    unseen_edges_ = in_.nnz();
    while (levels_.back().size() != 0) {
      if (!step_out()) return false;
    }
    levels_.pop_back();
    double* const scores = sheet.open(levels_.back().end, [this](std::size_t v) { return visits_[v].vertex; });
    // The sources' own level has scores only for its edges.
    for (std::size_t depth = levels_.size(); depth-- > (core_.credits_edges() ? 0 : 1);)
      step_back(depth + 1 < levels_.size() ? levels_[depth + 1] : Span{}, levels_[depth], scores);
    for_each({count, core_.credit == Credit::AllVertices ? levels_.back().end : count}, [&](Visit visit) {
      for (LaneSet rest = visit.lanes; rest != 0; rest &= rest - 1)
        credit_ends(core_, sources[lowest_bit(rest)], visit.vertex, scores);
    });
    return true;
  }

 private:
  using LaneSet = std::uint32_t;
  using Row = std::array<double, Lanes>;
  /// A vertex, and the sources from which it lies at one depth.
  struct Visit {
    Vertex vertex;
    LaneSet lanes;
  };

  static std::size_t degree(const Adjacency& graph, Vertex v) {
    return graph.graph.row_map(v + 1) - graph.graph.row_map(v);
  }
  double* paths(Vertex v) const { return paths_.data() + v * Lanes; }

  /// Each visit has a pair of a source and a vertex that no other has. One more is written, and not kept.
  std::size_t most_visits() const { return vertices_ * Lanes; }

  /// Undoes the last search, vertex by vertex if it reached few.
  void clear(LaneSet lanes) {
    if (lanes == lanes_ && levels_.back().end < vertices_ / 2) {
      return for_each({0, levels_.back().end}, [&](Visit visit) {
        std::fill_n(paths(visit.vertex), Lanes, 0.0);
        unseen_[visit.vertex] = lanes;
      });
    }
    std::fill_n(paths_.data(), vertices_ * Lanes, 0.0);
    std::fill_n(fresh_.data(), vertices_, 0);
    std::fill_n(unseen_.data(), vertices_, lanes_ = lanes);
  }

  template <class Action>
  void for_each(Span level, const Action& action) const {
    for (const Visit* visit = visits_ + level.begin; visit != visits_ + level.end; ++visit) action(*visit);
  }

  auto listed(Span level) const {
    return ListedRows{level.size(), [visits = visits_ + level.begin](std::size_t v) { return visits[v]; }};
  }

  std::size_t edges(const Adjacency& graph, Span level) const {
    std::size_t total = 0;
    for_each(level, [&](Visit visit) { total += degree(graph, visit.vertex) + visit_edges; });
    return total;
  }

  void spread(Span level, bool on) const {
    for_each(level, [&](Visit visit) { fresh_[visit.vertex] = on ? visit.lanes : 0; });
  }

  /// next = unseen .* (Aᵀ·frontier)
  bool step_out() {
    const Span frontier = levels_.back();
    for_each(frontier, [&](Visit visit) {
      if ((unseen_[visit.vertex] &= ~visit.lanes) == 0) unseen_edges_ -= degree(in_, visit.vertex);
    });
    // No count is more than the largest degree times one of the level before.
    if (levels_.size() % safe_levels == 0 && has_too_many(frontier)) return false;

    std::size_t end = frontier.end;
    Visit* const visits = visits_;
    if (push_price * edges(out_, frontier) < unseen_edges_ + vertices_) {
      LaneSet* const fresh = fresh_.data();
      masked_block_product(unseen_, out_transposed_, listed(frontier), paths_, paths_,
                           [&](std::size_t to, LaneSet lanes) {
                             visits[end].vertex = static_cast<Vertex>(to);
                             end += fresh[to] == 0 ? 1 : 0;
                             fresh[to] |= lanes;
                           });
      for (std::size_t v = frontier.end; v < end; ++v) visits[v].lanes = std::exchange(fresh[visits[v].vertex], 0);
    } else {
      const ListedRows unseen{vertices_, [lanes = unseen_.data()](std::size_t v) {
                                return Visit{static_cast<Vertex>(v), lanes[v]};
                              }};
      spread(frontier, true);
      masked_block_product(unseen, in_, fresh_, paths_, paths_, [&](Vertex to, LaneSet lanes) {
        visits[end] = {to, lanes};
        end += lanes != 0 ? 1 : 0;
      });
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

  /// δ = σ .* (level .* (A·deeper)). If the deeper level is small, only the vertices next to it need the product. An
  /// edge's score is σ times its own term.
  void step_back(Span deeper, Span level, double* scores) const {
    // The way out is over, so its array is free. A vertex that no search reached has all lanes there, and keeps them.
    LaneSet* const leads_on = unseen_.data();
    const bool is_sparse = push_price * edges(in_, deeper) < edges(out_, level);
    if (is_sparse) {
      const GraphPattern in = pattern_of(in_);
      for_each(level, [&](Visit visit) { leads_on[visit.vertex] = 0; });
      for_each(deeper, [&](Visit visit) {
        for (std::size_t p = in.row_map[visit.vertex], end = in.row_map[visit.vertex + 1]; p < end; ++p)
          leads_on[in.entries[p]] |= visit.lanes;
      });
    }
    spread(deeper, true);
    const bool credits_edges = core_.credits_edges();
    std::array<Row, settled_together> sigmas;
    for (std::size_t first = level.begin; first < level.end; first += settled_together) {
      const Visit* const visits = visits_ + first;
      const std::size_t count = std::min(settled_together, level.end - first);
      for (std::size_t v = 0; v < count; ++v) sigmas[v] = take_paths(visits[v]);
      const ListedRows with_successors{
          count, [=](std::size_t v) {
            return Visit{visits[v].vertex, visits[v].lanes & (is_sparse ? leads_on[visits[v].vertex] : UINT32_MAX)};
          }};
      const auto multiply = [&](const auto& each_term) {
        masked_block_product(
            with_successors, out_, fresh_, paths_, paths_, [](Vertex, LaneSet) {}, each_term);
      };
      const auto credit_edge = [&](std::size_t v, std::size_t p, const Row& term) {
        scores[p] += dot(sigmas[v], term.data());
      };
      credits_edges ? multiply(credit_edge) : multiply(nullptr);
      for (std::size_t v = 0; v < count; ++v) {
        const double* const soon = paths(visits_[std::min(first + count + v, level.end - 1)].vertex);
        for (std::size_t l = 0; l < Lanes; l += cache_line_bytes / sizeof(double)) prefetch(soon + l);
        if (!credits_edges) scores[visits[v].vertex] += dot(sigmas[v], paths(visits[v].vertex));
        settle(visits[v], sigmas[v]);
      }
    }
    spread(deeper, false);
  }

  /// Returns a visit's σ, and clears its lanes for the product. Counts are finite, so subtracting does that.
  Row take_paths(Visit visit) const {
    double* const row = paths(visit.vertex);
    Row sigma{};
    Simd::add_lanes<Lanes>(sigma.data(), row, visit.lanes);
    for (std::size_t l = 0; l < Lanes; ++l) row[l] -= sigma[l];
    return sigma;
  }

  /// Leaves (weight · targets + δ) / σ.
  void settle(Visit visit, const Row& sigma) const {
    const double targets = stakes_[visit.vertex].targets;
    Row reciprocals;
    for (std::size_t l = 0; l < Lanes; ++l) reciprocals[l] = weights_[l] * targets / sigma[l];
    Simd::add_lanes<Lanes>(paths(visit.vertex), reciprocals.data(), visit.lanes);
  }

  [[gnu::always_inline]] static double dot(const Row& x, const double* y) {
    using Reals = simd::Reals<double>;
    Reals::Vector sum{};
    MSPGEMM_IMPL_UNROLL(16)
    for (std::size_t l = 0; l < Lanes; l += Reals::width) sum += Reals::load(&x[l]) * Reals::load(y + l);
    return Reals::total(sum);
  }

  /// Visiting a vertex costs about as much as this many edges, and a pushed edge as much as this many pulled ones.
  static constexpr std::size_t visit_edges = 8;
  static constexpr std::size_t push_price = 2;
  static constexpr std::size_t settled_together = 32;
  /// Degrees are below 2^31, so this many levels take a count from `most_checked_paths` to less than 1e280.
  static constexpr std::size_t safe_levels = 16;
  static constexpr double most_checked_paths = 1e130;

  const Core& core_;
  const Adjacency& out_;
  const Adjacency& in_;
  const Stake* stakes_;
  /// How many sources each lane stands for.
  Row weights_{};
  Transposed<Adjacency> out_transposed_;
  std::size_t vertices_;
  /// A vertex's number of paths σ from each source; and once the way back has passed it, what `settle` leaves.
  BlockValues<Lanes> paths_;
  BlockPattern unseen_;
  /// All zero between steps.
  BlockPattern fresh_;
  Visit* visits_;
  std::vector<Span> levels_;
  std::size_t unseen_edges_ = 0;
  /// The lanes of the last search.
  LaneSet lanes_ = 0;
};

}  // namespace mspgemm::impl::MSPGEMM_IMPL_ISA
