#pragma once

#include <mspgemm/graph/impl/dijkstra.hpp>
#include <mspgemm/graph/impl/wide_double.hpp>

namespace mspgemm::impl {

/// Brandes's dependencies by Dijkstra's search. A source costs only the skeleton: it notes how far its paths reach into
/// each chain, and the chains' vertices get their scores once for the whole group.
class WeightedSearch {
 public:
  WeightedSearch(const Core& core, const Options& options, ScratchLayout& layout);

  Scores search(const Vertex* sources, std::size_t count);

 private:
  /// An arc on a shortest path.
  struct Step {
    Vertex from;
    Vertex to;
    std::size_t arc;
  };

  void list_steps();
  /// Returns false, and adds nothing, if the paths outgrow `Count`.
  template <class Count>
  bool add_dependencies(PathState<Count>* states, double* scores);
  template <class Count>
  double enter_chain(Vertex from, Skeleton::Chain& chain, const PathState<Count>* states, double sources);
  template <class Count>
  void add_even_flows(PathState<Count>* states);
  void unfold(double* scores) const;

  const Core& core_;
  Dijkstra dijkstra_;
  const Skeleton& skeleton_ = dijkstra_.skeleton;
  ScoreSheet sheet_;
  /// For each junction: its place in the search's order, its targets, and its state.
  Vertex* ranks_;
  Vertex* targets_;
  PathState<double>* states_;
  std::vector<PathState<WideDouble>> wide_states_;
  Step* steps_;
  std::size_t step_count_ = 0;
  /// The group's paths that run through the whole of each arc.
  double* flows_;
};

}  // namespace mspgemm::impl
