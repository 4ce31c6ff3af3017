#include <mspgemm/graph/impl/distance_search.hpp>

namespace mspgemm::impl {

Scores DistanceSearch::search(const Vertex* sources, std::size_t count) {
  double* const scores = dijkstra_.begin(sources, count, sheet_);
  for (std::size_t s = 0; s < count; ++s) {
    dijkstra_.search(s);
    is_harmonic_ ? add_distances([](double distance) { return 1 / distance; }, scores)
                 : add_distances([](double distance) { return distance; }, scores);
  }
  const Skeleton& skeleton = dijkstra_.skeleton;
  for (std::size_t c = 0; c < skeleton.chain_count(); ++c) {
    const Span stops = skeleton.chains[c].stops;
    for (std::size_t k = stops.begin; k < stops.end; ++k) {
      double* const own = scores + 2 * static_cast<std::size_t>(skeleton.stops[k].vertex);
      own[0] += skeleton.stops[stops.begin].sources;
      own[1] += skeleton.stops[k].sum;
    }
  }
  return sheet_.take();
}

template <class Worth>
void DistanceSearch::add_distances(const Worth& worth, double* scores) {
  const Skeleton& skeleton = dijkstra_.skeleton;
  const auto add_junction = [&](Vertex from) {
    const double start = dijkstra_.distances[from];
    double* const own = scores + 2 * static_cast<std::size_t>(skeleton.vertices[from]);
    if (start != 0) own[0] += 1, own[1] += worth(start);
    const Span chains = skeleton.chains_of(from);
    for (const Skeleton::Chain* chain = skeleton.chains + chains.begin; chain != skeleton.chains + chains.end;
         ++chain) {
      Skeleton::Stop* const first = skeleton.stops + chain->stops.begin;
      Skeleton::Stop* const last = skeleton.stops + chain->stops.end;
      // Only one of a chain's two directions counts.
      if (std::pair(from, first->vertex) > std::pair(chain->to, last[-1].vertex)) continue;
      const double end = dijkstra_.distances[chain->to];
      first->sources += 1;
      for (Skeleton::Stop* stop = first; stop != last; ++stop)
        stop->sum += worth(std::min(start + stop->near, end + stop->far));
    }
  };
  dijkstra_.for_each_reached(add_junction);
}

}  // namespace mspgemm::impl
