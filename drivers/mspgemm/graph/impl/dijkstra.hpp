#pragma once

#include <cmath>
#include <mspgemm/graph/impl/bucket_queue.hpp>
#include <mspgemm/graph/impl/skeleton.hpp>
#include <mspgemm/options.hpp>

namespace mspgemm::impl {

/// Dijkstra's search over the skeleton of a group of sources. Betweenness and closeness both start from it.
class Dijkstra {
 public:
  struct Step {
    Vertex from;
    Vertex to;
    std::size_t arc;
  };

  /// A group this large repays building its skeleton, even where that is a hundredth of the graph.
  static constexpr std::size_t most_sources = 128;
  static std::size_t group_for(std::size_t sources, std::size_t hardware_threads) {
    return std::clamp<std::size_t>(sources / (2 * hardware_threads), 1, most_sources);
  }

  Dijkstra(const Core& core, const Options& options, ScratchLayout& layout)
      : skeleton(core, layout),
        order(layout.take<Vertex>(core.vertices.size())),
        options_(options),
        lazy_distances_(layout, core.vertices.size()),
        queue_(core.out.nnz() + 1, layout) {}

  /// The sources must have out-edges. Returns the sheet's scores.
  double* begin(const Vertex* sources, std::size_t count, ScoreSheet& sheet);
  /// From the group's source of this number.
  void search(std::size_t source);
  /// The same, and it lists the arcs that gave at most `slack` times the best distance so far, by the order of their
  /// starts. Those of all shortest paths are among them. Returns their number.
  std::size_t search(std::size_t source, double slack, Step* steps);

  /// In any order. Where it can be that of their numbers, all arrays are read in sequence.
  template <class Action>
  void for_each_reached(const Action& action) const {
    const bool reached_most = 4 * reached >= skeleton.junctions;
    for (std::size_t q = 0, end = reached_most ? skeleton.junctions : reached; q < end; ++q) {
      const Vertex j = reached_most ? static_cast<Vertex>(q) : order[q];
      if (distances[j] != HUGE_VAL) action(j);
    }
  }

  Skeleton skeleton;
  /// The junctions that were reached, each after those on its shortest paths, and the distances of all.
  Vertex* order;
  std::size_t reached = 0;
  double* distances = nullptr;

 private:
  /// Calls `note(step)` for each arc of which `is_near(offered, known)`. That must hold if it offers less.
  template <class IsNear, class Note>
  void search_noting(std::size_t source, const IsNear& is_near, const Note& note);

  const Options& options_;
  LazyArray<double> lazy_distances_;
  BucketQueue queue_;
};

}  // namespace mspgemm::impl
