#include <mspgemm/graph/impl/weighted_search.hpp>

namespace mspgemm::impl {

WeightedSearch::WeightedSearch(const Core& core, const Options& options, ScratchLayout& layout)
    : core_(core),
      dijkstra_(core, options, layout),
      sheet_(slots_of(core), layout),
      ranks_(layout.take<Vertex>(core.vertices.size())),
      targets_(layout.take<Vertex>(core.vertices.size())),
      states_(layout.take<PathState<double>>(core.vertices.size())),
      steps_(layout.take<Step>(core.out.nnz() + 1)),
      flows_(layout.take<double>(core.out.nnz())) {}

Scores WeightedSearch::search(const Vertex* sources, std::size_t count) {
  double* const scores = dijkstra_.begin(sources, count, sheet_);
  std::fill_n(flows_, skeleton_.pattern().size, 0.0);
  for (std::size_t j = 0; j < skeleton_.junctions; ++j) targets_[j] = core_.stakes[skeleton_.vertices[j]].targets;
  for (std::size_t s = 0; s < count; ++s) {
    find_steps(s);
    if (add_dependencies(states_, scores)) continue;
    wide_states_.resize(skeleton_.junctions);
    add_dependencies(wide_states_.data(), scores);
  }
  unfold(scores);
  return sheet_.take();
}

void WeightedSearch::find_steps(std::size_t source) {
  // Noting arcs during the search saves a fifth at 67 arcs a junction and 7% at 15, but costs 4% at 6.
  constexpr std::size_t least_noting_degree = 12;
  const double slack = 1 + core_.tolerance;
  const bool notes = skeleton_.pattern().size >= least_noting_degree * skeleton_.junctions;
  const std::size_t listed = notes ? test_noted_arcs(source, slack) : test_all_arcs(source, slack);
  for (std::size_t q = 0; q < dijkstra_.reached; ++q) ranks_[dijkstra_.order[q]] = static_cast<Vertex>(q);
  // An arc that is too short to change a distance passes the test in both directions.
  const auto leads_back = [ranks = ranks_](const Step& step) { return ranks[step.to] <= ranks[step.from]; };
  step_count_ = std::remove_if(steps_, steps_ + listed, leads_back) - steps_;
}

std::size_t WeightedSearch::test_all_arcs(std::size_t source, double slack) {
  dijkstra_.search(source);
  const GraphPattern graph = skeleton_.pattern();
  const double* const lengths = skeleton_.lengths;
  const double* const distances = dijkstra_.distances;
  const Vertex* const order = dijkstra_.order;
  Step* const steps = steps_;
  std::size_t listed = 0;
  for (std::size_t q = 0, reached = dijkstra_.reached; q < reached; ++q) {
    const Vertex from = order[q];
    const double distance = distances[from];
    for (std::size_t a = graph.row_map[from], end = graph.row_map[from + 1]; a < end; ++a) {
      steps[listed] = {from, graph.entries[a], a};
      listed += distance + lengths[a] <= distances[graph.entries[a]] * slack ? 1 : 0;
    }
  }
  return listed;
}

std::size_t WeightedSearch::test_noted_arcs(std::size_t source, double slack) {
  Step* const steps = steps_;
  const std::size_t noted = dijkstra_.search(source, slack, steps);
  const double* const lengths = skeleton_.lengths;
  const double* const distances = dijkstra_.distances;
  std::size_t listed = 0;
  for (std::size_t n = 0; n < noted; ++n) {
    const Step step = steps[listed] = steps[n];
    listed += distances[step.from] + lengths[step.arc] <= distances[step.to] * slack ? 1 : 0;
  }
  return listed;
}

template <class Count>
bool WeightedSearch::add_dependencies(PathState<Count>* states, double* scores) {
  const Vertex* const order = dijkstra_.order;
  const std::size_t reached = dijkstra_.reached;
  const Vertex* const vertices = skeleton_.vertices;
  const double sources = core_.stakes[vertices[order[0]]].sources;
  for (std::size_t q = 0; q < reached; ++q) states[order[q]] = {Count(q == 0 ? 1 : 0), Count(0)};
  bool fits = true;
  for (const Step* step = steps_; step != steps_ + step_count_; ++step) {
    states[step->to].paths = states[step->to].paths + states[step->from].paths;
    fits = fits && !is_too_many(states[step->to].paths);
  }
  if (!fits) return false;
  if (core_.credit == Credit::EdgesEvenly) return add_even_flows(states), true;

  const auto enter_chains = [&](Vertex from) {
    const Span own = skeleton_.chains_of(from);
    double entering = 0;
    for (std::size_t c = own.begin; c < own.end; ++c)
      entering += enter_chain(from, skeleton_.chains[c], states, sources);
    states[from].sum = Count(entering) / states[from].paths;
  };
  if (skeleton_.chain_count() != 0) dijkstra_.for_each_reached(enter_chains);
  for (const Step* step = steps_ + step_count_; step-- != steps_;) {
    const Count for_each_path = Count(targets_[step->to]) / states[step->to].paths + states[step->to].sum;
    states[step->from].sum = states[step->from].sum + for_each_path;
    flows_[step->arc] += sources * static_cast<double>(states[step->from].paths * for_each_path);
  }
  for (std::size_t q = 1; q < reached && !core_.credits_edges(); ++q) {
    scores[vertices[order[q]]] += sources * static_cast<double>(states[order[q]].paths * states[order[q]].sum);
    credit_ends(core_, vertices[order[0]], vertices[order[q]], scores);
  }
  return true;
}

/// Notes the stops whose shortest paths enter the chain at its start, and returns how many targets that makes.
template <class Count>
double WeightedSearch::enter_chain(Vertex from, Skeleton::Chain& chain, const PathState<Count>* states,
                                   double sources) {
  using Stop = Skeleton::Stop;
  using Position = Skeleton::Position;
  const double start = dijkstra_.distances[from];
  const double end = dijkstra_.distances[chain.to];
  const double slack = 1 + core_.tolerance;
  const auto is_nearer = [=](const Position& stop) { return (start + stop.near) * slack < end + stop.far; };
  const auto is_further = [=](const Position& stop) { return (end + stop.far) * slack < start + stop.near; };
  if (is_further(chain.first)) return 0;
  if (is_nearer(chain.last)) return chain.sources += sources, chain.targets;
  Stop* const first = skeleton_.stops + chain.stops.begin;
  Stop* const last = skeleton_.stops + chain.stops.end;
  Stop* stop = std::partition_point(first, last - 1, is_nearer);
  double targets = 0;
  if (stop != first) {
    stop[-1].sources += sources;
    targets = stop[-1].targets;
  }
  for (; stop != last && !is_further(*stop); ++stop) {
    const auto share = static_cast<double>(states[from].paths / (states[from].paths + states[chain.to].paths));
    stop->sum += sources * share * core_.stakes[stop->vertex].targets;
    targets += share * core_.stakes[stop->vertex].targets;
  }
  return targets;
}

/// Nothing is folded, and `sum` holds δ itself.
template <class Count>
void WeightedSearch::add_even_flows(PathState<Count>* states) {
  Vertex* const entering = ranks_;
  for (std::size_t q = 0; q < dijkstra_.reached; ++q) entering[dijkstra_.order[q]] = 0;
  for (const Step* step = steps_; step != steps_ + step_count_; ++step) ++entering[step->to];
  for (const Step* step = steps_ + step_count_; step-- != steps_;) {
    const PathState<Count>& to = states[step->to];
    const Count flow = targets_[step->to] != 0 ? states[step->from].paths / to.paths * (Count(1) + to.sum)
                                               : to.sum / Count(entering[step->to]);
    states[step->from].sum = states[step->from].sum + flow;
    flows_[step->arc] += static_cast<double>(flow);
  }
}

void WeightedSearch::unfold(double* scores) const {
  const bool credits_edges = core_.credits_edges();
  for (std::size_t a = 0; a < skeleton_.pattern().size && credits_edges; ++a)
    scores[skeleton_.last_entries[a]] += flows_[a];
  for (std::size_t c = 0; c < skeleton_.chain_count(); ++c) {
    const Skeleton::Chain& chain = skeleton_.chains[c];
    double passing = flows_[chain.arc];
    double sources = chain.sources;
    for (std::size_t k = chain.stops.end; k-- > chain.stops.begin;) {
      const Skeleton::Stop& stop = skeleton_.stops[k];
      if (!credits_edges) scores[stop.vertex] += passing;
      sources += stop.sources;
      passing += sources * core_.stakes[stop.vertex].targets + stop.sum;
      if (credits_edges) scores[stop.entry] += passing;
    }
  }
}

}  // namespace mspgemm::impl
