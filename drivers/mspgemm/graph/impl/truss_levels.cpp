// Peeling level by level, after Kabir and Madduri, "Shared-memory graph truss decomposition" (2017). A round removes
// all edges whose support has fallen to the level, and takes each of their triangles from its two other edges.
// After a round that removes most edges, the rest are counted anew, as in Che et al., "Accelerating truss decomposition
// on heterogeneous processors" (2020).

#include <mspgemm/errors.hpp>
#include <mspgemm/graph/impl/shrinking_rows.hpp>
#include <mspgemm/graph/impl/truss_levels.hpp>
#include <mspgemm/sparse/symmetry.hpp>
#include <mspgemm/support/keep_bound.hpp>
#include <stdexcept>
#include <vector>

namespace mspgemm::impl {
namespace {

constexpr auto relaxed = std::memory_order_relaxed;

/// A list that threads add to together.
class SharedList {
 public:
  /// One thread's additions, which it hands over many at a time, and when it ends.
  class Writer : Scoped {
   public:
    explicit Writer(SharedList& list) : list_(list) {}
    ~Writer() { flush(); }
    void add(std::uint32_t item) {
      items_[size_++] = item;
      if (size_ == items_.size()) flush();
    }

   private:
    void flush() {
      if (size_ == 0) return;
      const std::size_t first = list_.size.fetch_add(size_, relaxed);
      keep_bound("the items of a shared list", first + size_, list_.items.size());
      std::copy_n(items_.begin(), std::exchange(size_, 0), list_.items.data() + first);
    }
    SharedList& list_;
    std::array<std::uint32_t, 128> items_;
    std::size_t size_ = 0;
  };

  Array<std::uint32_t> items;
  alignas(cache_line_bytes) std::atomic<std::size_t> size{0};
};

class LevelPeeler {
 public:
  LevelPeeler(const Executor& executor, const graph::Matrix<Vertex>& supports)
      : executor_(executor),
        graph_(pattern_of(supports)),
        values_(supports.values.data()),
        edge_at_("mspgemm::truss::edge_at", graph_.size),
        edges_("mspgemm::truss::edges", graph_.size / 2),
        live_("mspgemm::truss::live", edges_.size()),
        live_sizes_(divide_up(edges_.size(), live_grain)),
        spare_losses_("mspgemm::truss::spare_losses", graph_.rows),
        rows_(graph_),
        removed_{{"mspgemm::truss::removed", edges_.size()}},
        worn_{{"mspgemm::truss::worn", graph_.rows}} {
    number_edges();
    for_each_row("mspgemm::truss::index_rows", [this](Vertex v) {
      rows_.set(v, [this](std::size_t p) { return ShrinkingRows::Link{graph_.entries[p], edge_at_[p]}; });
      renew(v);
    });
  }

  /// A level removes the edges whose truss number is 2 more.
  void peel(TrussRange range, const graph::Options& options) {
    std::size_t done = 0;
    for (Vertex level = range.least - 2; removed_.size != edges_.size() && level < range.most - 2;) {
      const Vertex least_left = start_level(level);
      const bool is_empty = removed_.size == done;
      while (done != removed_.size) {
        throw_if_stopped(options);
        const Span round{done, removed_.size};
        levels_.push_back(level);
        const std::size_t left = edges_.size() - round.end;
        // An edge costs about as much to count as to remove. Counting from a third left was no faster on meshes.
        if (left > round.size()) {
          remove(round);
        } else if (left != 0) {
          recount();
        }
        done = round.end;
      }
      level = is_empty ? least_left : level + 1;
      if (options.progress) options.progress(static_cast<double>(done) / static_cast<double>(edges_.size()));
    }
    executor_.for_ranges("mspgemm::truss::numbers", graph_.size, light_grain,
                         [this, range](std::size_t begin, std::size_t end) {
                           for (std::size_t p = begin; p < end; ++p) {
                             const std::uint32_t round = edges_[edge_at_[p]].round.load(relaxed);
                             values_[p] = round != never ? levels_[round] + 2 : range.most;
                           }
                         });
  }

 private:
  static constexpr std::uint32_t never = UINT32_MAX;
  static constexpr std::size_t live_grain = 16384;
  struct Edge {
    std::atomic<Vertex> support;
    /// The one that removes it.
    std::atomic<std::uint32_t> round;
    Vertex u, v;
  };

  template <class Visit>
  void for_each_row(const char* label, const Visit& visit) const {
    executor_.for_ranges(label, graph_.rows, row_grain, [&](std::size_t first, std::size_t last) {
      for (std::size_t v = first; v < last; ++v) visit(static_cast<Vertex>(v));
    });
  }

  /// In the order of the entries below the diagonal.
  void number_edges() {
    keep_bound("the asymmetric supports", find_images(executor_, graph_, edge_at_.data()) ? 0 : 1, 0);
    const Array<std::size_t> firsts("mspgemm::truss::first_edges", graph_.rows + 1);
    for_each_row("mspgemm::truss::count_edges", [&](Vertex v) {
      firsts[v + 1] = first_at_least(graph_.entries, graph_.row(v), v) - graph_.row_map[v];
    });
    executor_.accumulate_sizes(firsts.data(), graph_.rows);
    for_each_row("mspgemm::truss::number_edges", [&](Vertex v) {
      for (std::size_t e = firsts[v], p = graph_.row_map[v]; e < firsts[v + 1]; ++e, ++p) {
        new (&edges_[e]) Edge{{values_[p]}, {never}, v, graph_.entries[p]};
        const std::size_t image = edge_at_[p];
        edge_at_[p] = edge_at_[image] = live_[e] = static_cast<std::uint32_t>(e);
      }
    });
    for (std::size_t c = 0; c < live_sizes_.size(); ++c)
      live_sizes_[c] = std::min(live_grain, edges_.size() - c * live_grain);
  }

  /// A row is compacted once it has lost half of its edges.
  void renew(Vertex v) { new (&spare_losses_[v]) std::atomic<Vertex>(static_cast<Vertex>(rows_.length(v) / 2 + 8)); }

  /// Gives the next round the edges with no more support than `level`, and returns the least of the others'.
  Vertex start_level(Vertex level) {
    const auto round = static_cast<std::uint32_t>(levels_.size());
    std::vector<Vertex> least(live_sizes_.size());
    executor_.for_each("mspgemm::truss::start_level", live_sizes_.size(), [&](std::size_t c) {
      SharedList::Writer removed(removed_);
      std::uint32_t* const live = live_.data() + c * live_grain;
      Vertex lowest = INT32_MAX;
      std::size_t kept = 0;
      for (std::size_t n = 0, size = live_sizes_[c]; n < size; ++n) {
        Edge& edge = edges_[live[kept] = live[n]];
        const Vertex support = edge.support.load(relaxed);
        if (support > level) {
          lowest = std::min(lowest, support);
          ++kept;
        } else if (edge.round.load(relaxed) == never) {
          edge.round.store(round, relaxed);
          removed.add(live[n]);
        }
      }
      live_sizes_[c] = kept;
      least[c] = lowest;
    });
    return *std::min_element(least.begin(), least.end());
  }

  void remove(Span round) {
    const std::size_t grain = std::clamp<std::size_t>(1024 / levels_.back(), 8, 256);
    executor_.for_ranges("mspgemm::truss::remove", round.size(), grain, [&](std::size_t begin, std::size_t end) {
      SharedList::Writer removed(removed_);
      SharedList::Writer worn(worn_);
      for (std::size_t n = begin; n < end; ++n) {
        const std::uint32_t e = removed_.items[round.begin + n];
        prefetch(&edges_[removed_.items[round.begin + std::min(n + 2, end - 1)]]);
        take_triangles(e, removed);
        for (const Vertex v : {edges_[e].u, edges_[e].v}) {
          if (spare_losses_[v].fetch_sub(1, relaxed) == 1) worn.add(v);
        }
      }
    });
    executor_.for_ranges("mspgemm::truss::compact", worn_.size.exchange(0), 8, [&](std::size_t begin, std::size_t end) {
      for (std::size_t n = begin; n < end; ++n) compact(static_cast<Vertex>(worn_.items[n]));
    });
  }

  void compact(Vertex v) {
    rows_.keep_if(v, [edges = edges_.data(), next = levels_.size()](std::uint32_t e) {
      return edges[e].round.load(relaxed) >= next;
    });
    renew(v);
  }

  /// Ends a round by counting the triangles of the edges that it leaves.
  void recount() {
    for_each_row("mspgemm::truss::compact_all", [this](Vertex v) { compact(v); });
    const auto next = static_cast<std::uint32_t>(levels_.size());
    executor_.for_each("mspgemm::truss::recount", live_sizes_.size(), [&](std::size_t c) {
      SharedList::Writer removed(removed_);
      std::for_each_n(live_.data() + c * live_grain, live_sizes_[c], [&](std::uint32_t e) {
        Edge& edge = edges_[e];
        if (edge.round.load(relaxed) != never) return;
        Vertex support = 0;
        const auto count = [&](std::uint32_t /*x*/, std::uint32_t /*y*/) { return ++support != 0; };
        rows_.intersect(
            edge.u, edge.v, [](std::uint32_t /*x*/) {}, count);
        edge.support.store(support, relaxed);
        if (support > levels_.back()) return;
        edge.round.store(next, relaxed);
        removed.add(e);
      });
    });
  }

  /// Of a triangle's edges, the first to go takes it: by their rounds, and then by their numbers. An edge that gets its
  /// round meanwhile goes later either way.
  void take_triangles(std::uint32_t e, SharedList::Writer& removed) const {
    Edge* const edges = edges_.data();
    // Others only take from this support what is theirs to take.
    Vertex most_left = edges[e].support.load(relaxed);
    if (most_left == 0) return;
    const Vertex level = levels_.back();
    const auto next = static_cast<std::uint32_t>(levels_.size());
    const auto turn = [edges](std::uint32_t x) { return std::uint64_t{edges[x].round.load(relaxed)} << 32U | x; };
    const std::uint64_t own = turn(e);
    rows_.intersect(
        edges[e].u, edges[e].v, [edges](std::uint32_t x) { prefetch(edges + x); },
        [&](std::uint32_t x, std::uint32_t y) {
          if (std::min(turn(x), turn(y)) < own) return true;
          for (const std::uint32_t other : {x, y}) {
            if (edges[other].support.fetch_sub(1, relaxed) != level + 1) continue;
            edges[other].round.store(next, relaxed);
            removed.add(other);
          }
          return --most_left != 0;
        });
  }

  const Executor& executor_;
  GraphPattern graph_;
  Vertex* values_;
  Array<std::uint32_t> edge_at_;
  Array<Edge> edges_;
  /// The edges that were left when the level started, in chunks of `live_grain` with their sizes.
  Array<std::uint32_t> live_;
  std::vector<std::size_t> live_sizes_;
  Array<std::atomic<Vertex>> spare_losses_;
  ShrinkingRows rows_;
  /// Each round's level.
  std::vector<Vertex> levels_;
  /// The edges in the order of their rounds, and the rows to compact.
  SharedList removed_;
  SharedList worn_;
};

}  // namespace

void peel_levels(const Executor& executor, const graph::Matrix<Vertex>& supports, TrussRange range,
                 const graph::Options& options) {
  if (supports.nnz() >= UINT32_MAX) {
    throw std::invalid_argument(std::to_string(supports.nnz() / 2) +
                                " edges lie in triangles, but truss numbers take at most 2^31 - 1");
  }
  LevelPeeler(executor, supports).peel(range, options);
}

}  // namespace mspgemm::impl
