// Peeling level by level, after Che et al., "Accelerating truss decomposition on heterogeneous processors" (2020). An
// edge is due once its support has fallen to the level. Removing it takes each of its triangles from the two other
// edges.
//
// What is due goes in one of three ways. If it is most of what is left, the rest is counted anew. If it is much work,
// the threads share it. Otherwise one thread follows the cascade, with no atomics and no barriers.

#include <deque>
#include <mspgemm/errors.hpp>
#include <mspgemm/graph/impl/due_edges.hpp>
#include <mspgemm/graph/impl/truss_levels.hpp>
#include <mspgemm/sparse/symmetry.hpp>
#include <mspgemm/support/keep_bound.hpp>
#include <stdexcept>
#include <vector>

namespace mspgemm::impl {
namespace {

class LevelPeeler {
 public:
  LevelPeeler(const Executor& executor, const graph::Matrix<Vertex>& supports)
      : executor_(executor),
        graph_(pattern_of(supports)),
        values_(supports.values.data()),
        edge_at_("mspgemm::truss::edge_at", graph_.size),
        supports_("mspgemm::truss::supports", left_),
        due_(executor, graph_.rows, left_),
        live_("mspgemm::truss::live", left_),
        live_sizes_(divide_up(left_, live_grain)),
        rows_(executor, graph_, number_edges()),
        // Their marks take at most twice what the rows do.
        workers_(std::clamp<std::size_t>(4 * graph_.size / (graph_.rows + 1), 1, executor.threads())) {}

  /// A level removes the edges whose truss number is 2 more.
  void peel(TrussRange range, const graph::Options& options) {
    for (level_ = range.least - 2; left_ != 0 && level_ < range.most - 2;) {
      const Vertex least_left = find_due();
      const std::size_t before = left_;
      for (gather_found(); !found_.empty(); gather_found()) {
        throw_if_stopped(options);
        rounds_.push_back(level_ + 2);
        2 * found_.size() > left_ ? recount() : is_worth_sharing() ? remove_together() : remove_alone(options);
      }
      level_ = left_ == before ? least_left : level_ + 1;
      if (options.progress) options.progress(1 - static_cast<double>(left_) / static_cast<double>(supports_.size()));
    }
    executor_.each("mspgemm::truss::numbers", graph_.size, [this, range](std::size_t p) {
      const Vertex support = supports_[edge_at_[p]];
      values_[p] = support < 0 ? rounds_[-support - 1] : range.most;
    });
  }

 private:
  using Edge = ShrinkingRows::Edge;
  static constexpr std::size_t live_grain = 8192;

  struct alignas(cache_line_bytes) Worker {
    std::vector<Edge> marks;
    /// The edges that it has found to be due, the lists that it has begun or filled, and the rows to compact.
    std::vector<Edge> found;
    std::vector<Vertex> begun;
    std::vector<DueEdges::List> filled;
    std::vector<Vertex> worn;
  };

  /// In the order of the entries below the diagonal. Returns the edge at each entry.
  const Edge* number_edges() {
    keep_bound("the asymmetric supports", find_images(executor_, graph_, edge_at_.data()) ? 0 : 1, 0);
    const Array<std::size_t> firsts("mspgemm::truss::first_edges", graph_.rows + 1);
    const auto count = [&](std::size_t v) {
      firsts[v + 1] = first_at_least(graph_.entries, graph_.row(v), static_cast<Vertex>(v)) - graph_.row_map[v];
    };
    executor_.each("mspgemm::truss::count_edges", graph_.rows, count, row_grain);
    executor_.accumulate_sizes(firsts.data(), graph_.rows);
    const auto number = [&](std::size_t v) {
      for (std::size_t e = firsts[v], p = graph_.row_map[v]; e < firsts[v + 1]; ++e, ++p) {
        supports_[e] = values_[p];
        due_.ends[e] = {static_cast<Vertex>(v), graph_.entries[p], DueEdges::none};
        const std::size_t image = edge_at_[p];
        edge_at_[p] = edge_at_[image] = live_[e] = static_cast<Edge>(e);
      }
    };
    executor_.each("mspgemm::truss::number_edges", graph_.rows, number, row_grain);
    for (std::size_t c = 0; c < live_sizes_.size(); ++c) live_sizes_[c] = std::min(live_grain, left_ - c * live_grain);
    return edge_at_.data();
  }

  Edge* marks_of(int worker) {
    workers_[worker].marks.resize(graph_.rows);
    return workers_[worker].marks.data();
  }

  void share_out(const char* label, std::size_t items, const std::function<void(int, std::size_t)>& body) const {
    executor_.for_each(label, items, static_cast<int>(workers_.size()), body);
  }

  /// Moves one kind of list from all workers to the end of `all`.
  template <class Item>
  void gather(std::vector<Item> Worker::*list, std::vector<Item>& all) {
    for (Worker& worker : workers_) {
      all.insert(all.end(), (worker.*list).begin(), (worker.*list).end());
      (worker.*list).clear();
    }
  }
  void gather_found() { gather(&Worker::found, found_); }

  /// What an edge has in place of its support, once this round has taken it.
  Vertex gone() const { return -static_cast<Vertex>(rounds_.size()); }
  std::size_t work_of(Edge e) const { return std::min(rows_.length(due_.ends[e].u), rows_.length(due_.ends[e].v)); }

  bool is_worth_sharing() const {
    std::size_t work = 0;
    for (auto e = found_.begin(); e != found_.end() && work <= least_shared_work_ && workers_.size() > 1; ++e)
      work += work_of(*e);
    return work > least_shared_work_;
  }

  /// Finds the edges with no more support than the level, and returns the least support of any.
  Vertex find_due() {
    std::vector<Vertex> least(live_sizes_.size());
    share_out("mspgemm::truss::find_due", live_sizes_.size(), [&](int worker, std::size_t c) {
      Edge* const live = live_.data() + c * live_grain;
      const Vertex* const supports = supports_.data();
      const Vertex level = level_;
      std::uint32_t lowest = INT32_MAX;
      std::size_t kept = 0;
      std::array<Edge, live_grain> others;
      const std::size_t size = live_sizes_[c];
      for (std::size_t n = 0; n < size; ++n) {
        const Vertex support = supports[live[kept] = others[n - kept] = live[n]];
        kept += support > level ? 1 : 0;
        lowest = std::min(lowest, static_cast<std::uint32_t>(support));
      }
      std::copy_if(others.begin(), others.begin() + (size - kept), std::back_inserter(workers_[worker].found),
                   [supports](Edge e) { return supports[e] >= 0; });
      live_sizes_[c] = kept;
      least[c] = static_cast<Vertex>(lowest);
    });
    return *std::min_element(least.begin(), least.end());
  }

  void compact(Vertex v) {
    rows_.keep_if(v, [supports = supports_.data()](Edge e) { return supports[e] >= 0; });
  }

  /// The worker's marks of row u, if making them is quicker than searching the row for a list's entries.
  Edge* mark(int worker, Vertex u, DueEdges::List list) {
    if (rows_.length(u) > std::size_t{8} * list.work) return nullptr;
    rows_.mark(u, marks_of(worker));
    return marks_of(worker);
  }

  /// Goes on until nothing is due, or so much that another way is quicker.
  void remove_alone(const graph::Options& options) {
    std::deque<Vertex> busy;
    std::size_t count = 0;
    std::size_t work = 0;
    const auto add = [&](Edge e) {
      due_.add<false>(e, rows_);
      if (due_.ends[e].next == DueEdges::none) busy.push_back(due_.ends[e].u);
      ++count, work += rows_.length(due_.ends[e].v);
    };
    std::for_each(found_.begin(), found_.end(), add);
    found_.clear();
    const std::size_t most_work = workers_.size() > 1 ? 2 * least_shared_work_ : SIZE_MAX;
    for (; count != 0 && 2 * count <= left_ && work <= most_work; busy.pop_front()) {
      throw_if_stopped(options);
      const Vertex u = busy.front();
      DueEdges::List list = due_.take(u);
      Edge* const marks = mark(0, u, list);
      bool is_worn = false;
      // Edges that become due meanwhile at u use the same marks.
      for (; list.first != DueEdges::none; list = marks != nullptr ? due_.take(u) : DueEdges::empty) {
        work -= list.work;
        due_.for_each(list, rows_, [&](Edge e, Vertex v) {
          const std::size_t found = std::exchange(supports_[e], gone()) != 0 ? take_triangles_alone(u, marks, v) : 0;
          --count, --left_;
          if (marks != nullptr) marks[v] = 0;
          if (rows_.lose_one<false>(v)) compact(v);
          is_worn |= rows_.lose_one<false>(u);
          std::for_each_n(just_due_.begin(), found, add);
        });
      }
      if (marks != nullptr) rows_.unmark(u, marks);
      if (is_worn) compact(u);
    }
    for (const Vertex u : busy)
      due_.for_each(due_.take(u), rows_, [this](Edge e, Vertex /*v*/) { found_.push_back(e); });
  }

  /// Lists the edges that become due in `just_due_`, and returns their number.
  [[gnu::noinline]] std::size_t take_triangles_alone(Vertex u, const Edge* marks, Vertex v) {
    if (just_due_.size() <= 2 * rows_.length(v)) just_due_.resize(2 * rows_.length(v) + 1);
    Edge* end = just_due_.data();
    rows_.intersect(u, marks, v, [&end, supports = supports_.data(), level = level_](Edge x, Edge y) {
      const Vertex of_x = supports[x];
      const Vertex of_y = supports[y];
      const Vertex lost = (of_x | of_y) >= 0 ? 1 : 0;
      supports[x] = of_x - lost;
      supports[y] = of_y - lost;
      *end = x, end += lost & (of_x == level + 1 ? 1 : 0);
      *end = y, end += lost & (of_y == level + 1 ? 1 : 0);
    });
    return end - just_due_.data();
  }

  /// Marks the edges that were found as gone, and calls `also(worker, edge)`.
  template <class Also>
  void take_found(const Also& also) {
    constexpr std::size_t grain = 512;
    share_out("mspgemm::truss::take", divide_up(found_.size(), grain), [&](int worker, std::size_t task) {
      for (std::size_t n = task * grain; n < std::min((task + 1) * grain, found_.size()); ++n)
        supports_[found_[n]] = gone(), also(workers_[worker], found_[n]);
    });
    left_ -= found_.size();
    found_.clear();
  }

  void remove_together() {
    take_found([this](Worker& worker, Edge e) {
      const auto [list, is_taken] = due_.add<true>(e, rows_);
      if (is_taken) worker.filled.push_back(list);
      if (due_.ends[e].next == DueEdges::none) worker.begun.push_back(due_.ends[e].u);
      for (const Vertex v : {due_.ends[e].u, due_.ends[e].v}) {
        if (rows_.lose_one<true>(v)) worker.worn.push_back(v);
      }
    });
    std::vector<DueEdges::List> lists;
    std::vector<Vertex> vertices;
    gather(&Worker::filled, lists);
    gather(&Worker::begun, vertices);
    for (const Vertex u : vertices) {
      if (const auto list = due_.take(u); list.first != DueEdges::none) lists.push_back(list);
    }
    const std::size_t tasks = std::min(lists.size(), 32 * workers_.size());
    share_out("mspgemm::truss::remove", tasks, [&](int worker, std::size_t task) {
      for (std::size_t n = task; n < lists.size(); n += tasks) {
        const Vertex u = due_.ends[lists[n].first].u;
        Edge* const marks = mark(worker, u, lists[n]);
        due_.for_each(lists[n], rows_,
                      [&](Edge e, Vertex v) { take_triangles(e, u, marks, v, workers_[worker].found); });
        if (marks != nullptr) rows_.unmark(u, marks);
      }
    });
    vertices.clear();
    gather(&Worker::worn, vertices);
    executor_.each(
        "mspgemm::truss::compact", vertices.size(), [&](std::size_t n) { compact(vertices[n]); }, 64);
  }

  /// Of a triangle's edges that go in this round, the first by number takes it.
  void take_triangles(Edge e, Vertex u, const Edge* marks, Vertex v, std::vector<Edge>& found) const {
    rows_.intersect(u, marks, v,
                    [&found, e, supports = supports_.data(), level = level_, going = gone()](Edge x, Edge y) {
                      const Vertex of_x = __atomic_load_n(supports + x, __ATOMIC_RELAXED);
                      const Vertex of_y = __atomic_load_n(supports + y, __ATOMIC_RELAXED);
                      if ((of_x < 0 && (of_x != going || x < e)) || (of_y < 0 && (of_y != going || y < e))) return;
                      if (of_x >= 0 && __atomic_fetch_sub(supports + x, 1, __ATOMIC_RELAXED) == level + 1)
                        found.push_back(x);
                      if (of_y >= 0 && __atomic_fetch_sub(supports + y, 1, __ATOMIC_RELAXED) == level + 1)
                        found.push_back(y);
                    });
  }

  void recount() {
    take_found([](Worker& /*worker*/, Edge /*e*/) {});
    if (left_ == 0) return;
    executor_.each(
        "mspgemm::truss::compact", graph_.rows, [&](std::size_t v) { compact(static_cast<Vertex>(v)); }, row_grain);
    const std::size_t tasks = divide_up(graph_.size, image_grain);
    share_out("mspgemm::truss::recount", tasks, [&](int worker, std::size_t task) {
      Edge* const marks = marks_of(worker);
      const Span some = rows_of_share(graph_, task, tasks);
      for (auto u = static_cast<Vertex>(some.begin); u < static_cast<Vertex>(some.end); ++u) {
        rows_.mark(u, marks);
        rows_.for_each(u, [&](Vertex v, Edge e) {
          if (std::pair(rows_.length(v), v) > std::pair(rows_.length(u), u)) return;
          Vertex support = 0;
          rows_.for_each(v, [&](Vertex w, Edge /*other*/) { support += marks[w] != 0 ? 1 : 0; });
          supports_[e] = support;
          if (support <= level_) workers_[worker].found.push_back(e);
        });
        rows_.unmark(u, marks);
      }
    });
  }

  const Executor& executor_;
  GraphPattern graph_;
  Vertex* values_;
  Vertex level_ = 0;
  /// Each round's truss number.
  std::vector<Vertex> rounds_;
  /// The edges that have not gone, and those of them that are due and in no list.
  std::size_t left_ = graph_.size / 2;
  std::vector<Edge> found_;
  Array<Edge> edge_at_;
  Array<Vertex> supports_;
  DueEdges due_;
  /// The edges that were left when the level started, in chunks of `live_grain` with their sizes.
  Array<Edge> live_;
  std::vector<std::size_t> live_sizes_;
  std::vector<Edge> just_due_;
  ShrinkingRows rows_;
  std::vector<Worker> workers_;
  /// In entries to scan. Atomics nearly double the work, so two threads gain only on the largest rounds.
  std::size_t least_shared_work_ =
      SharedPeeling::is_forced ? 20 : std::max<std::size_t>(800000 / workers_.size() / workers_.size(), 30000);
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
