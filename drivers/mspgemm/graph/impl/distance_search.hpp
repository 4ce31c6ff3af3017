#pragma once

#include <mspgemm/graph/impl/dijkstra.hpp>

namespace mspgemm::impl {

/// A search for closeness gives each vertex two scores: how many other sources reach it, and the sum of their
/// distances, or for harmonic centrality of the reciprocals.
inline Slots distance_slots(const Core& core) { return {core.vertices.size(), 2}; }

/// Those scores for a weighted graph.
class DistanceSearch {
 public:
  DistanceSearch(const Core& core, bool is_harmonic, const Options& options, ScratchLayout& layout)
      : is_harmonic_(is_harmonic), dijkstra_(core, options, layout), sheet_(distance_slots(core), layout) {}

  Scores search(const Vertex* sources, std::size_t count);

 private:
  template <class Worth>
  void add_distances(const Worth& worth, double* scores);

  bool is_harmonic_;
  Dijkstra dijkstra_;
  ScoreSheet sheet_;
};

}  // namespace mspgemm::impl
