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
  using Step = Dijkstra::Step;

  /// Searches, and lists the arcs on shortest paths.
  void find_steps(std::size_t source);
  /// The two ways to do that, which return the list's length. They may list an arc against the search's order.
  std::size_t test_all_arcs(std::size_t source, double slack);
  std::size_t test_noted_arcs(std::size_t source, double slack);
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
