#pragma once

#include <mspgemm/graph/impl/score_sheet.hpp>
#include <mspgemm/graph/impl/wide_double.hpp>
#include <mspgemm/support/keep_bound.hpp>

namespace mspgemm::impl {

/// Brandes's search from one source, with no branch on the state of a vertex. The way out lists the edges of the
/// shortest paths, so the way back is one flat loop over only those.
template <class Count>
class SingleSearch {
 public:
  SingleSearch(const Core& core, ScratchLayout& layout)
      : core_(&core),
        graph_(core.pattern()),
        states_(layout, graph_.rows),
        seen_(layout, graph_.rows),
        queue_(layout.take<Vertex>(graph_.rows + spill)),
        arcs_(layout.take<Arc>(graph_.size + spill)) {}

  /// Adds the source's dependencies to `sheet`. Returns false, and adds nothing, if the paths outgrow `Count`.
  /// Out of line, where its loops have all the registers.
  [[gnu::noinline]] bool add_dependencies(Vertex source, ScoreSheet& sheet) {
    State* const states = states_.get({Count(0), Count(0)});
    Seen* const seen = seen_.get(Seen::No);
    Vertex* const queue = queue_;
    Arc* const arcs = arcs_;
    const GraphPattern graph = graph_;
    const Stake* const stakes = core_->stakes.data();
    queue[0] = source;
    seen[source] = Seen::Yes;
    states[source].paths = Count(1);
    std::size_t reached = 1;
    std::size_t listed = 0;
    bool fits = true;
    for (std::size_t head = 0; head < reached;) {
      const std::size_t level_start = listed;
      for (; head < reached; ++head) {
        const Vertex from = queue[head];
        fits = fits && !is_too_many(states[from].paths);
        for (std::size_t p = graph.row_map[from], end = graph.row_map[from + 1]; p < end; ++p) {
          arcs[listed] = {from, graph.entries[p]};
          listed += seen[graph.entries[p]] == Seen::No ? 1 : 0;
        }
      }
      for (std::size_t a = level_start; a < listed; ++a) {
        const Arc arc = arcs[a];
        queue[reached] = arc.to;
        reached += std::exchange(seen[arc.to], Seen::Yes) == Seen::No ? 1 : 0;
        states[arc.to].paths = states[arc.to].paths + states[arc.from].paths;
      }
    }
    keep_bound("the vertices that a search reached", reached, graph.rows);
    keep_bound("the edges that a search listed", listed, graph.size);

    double* const scores = sheet.open(reached, [queue](std::size_t q) { return queue[q]; });
    const double sources = stakes[source].sources;
    const bool credits_edges = core_->credits_edges();
    for (std::size_t a = fits ? listed : 0; a-- > 0;) {
      const auto [from, to] = arcs[a];
      const Count for_each_path = Count(stakes[to].targets) / states[to].paths + states[to].sum;
      states[from].sum = states[from].sum + for_each_path;
      if (credits_edges)
        scores[entry_of(graph, from, to)] += sources * static_cast<double>(states[from].paths * for_each_path);
    }
    for (std::size_t q = 0; q < reached; ++q) {
      const Vertex v = queue[q];
      if (fits && q != 0 && !credits_edges) {
        scores[v] += sources * static_cast<double>(states[v].paths * states[v].sum);
        credit_ends(*core_, source, v, scores);
      }
      states[v] = {Count(0), Count(0)};
      seen[v] = Seen::No;
    }
    return fits;
  }

 private:
  /// An item is written to a list before it is known to belong there.
  static constexpr std::size_t spill = 1;

  enum class Seen : std::uint8_t { No, Yes };
  using State = PathState<Count>;

  const Core* core_;
  GraphPattern graph_;
  LazyArray<State> states_;
  LazyArray<Seen> seen_;
  Vertex* queue_;
  Arc* arcs_;
};

}  // namespace mspgemm::impl
