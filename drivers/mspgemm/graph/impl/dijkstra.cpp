#include <mspgemm/errors.hpp>
#include <mspgemm/graph/impl/dijkstra.hpp>
#include <mspgemm/support/keep_bound.hpp>

namespace mspgemm::impl {

double* Dijkstra::begin(const Vertex* sources, std::size_t count, ScoreSheet& sheet) {
  double* const scores = skeleton.build(sources, count, sheet);
  distances = lazy_distances_.get(HUGE_VAL);
  queue_.fit(skeleton.lengths, skeleton.pattern().size);
  return scores;
}

template <class IsNear, class Note>
void Dijkstra::search_noting(std::size_t source, const IsNear& is_near, const Note& note) {
  constexpr std::size_t batch = 32;
  throw_if_stopped(options_);
  const GraphPattern graph = skeleton.pattern();
  const double* const lengths = skeleton.lengths;
  double* const known = distances;
  Vertex* const settled = order;
  for (std::size_t q = 0; q < reached; ++q) known[settled[q]] = HUGE_VAL;
  std::size_t count = 0;
  queue_.push(known[source] = 0, static_cast<Vertex>(source));
  queue_.drain(known, [&](Vertex from, double distance) {
    settled[count++] = from;
    // The improvements are listed first, without a branch, since nothing predicts which they are.
    for (std::size_t first = graph.row_map[from], end = graph.row_map[from + 1]; first < end; first += batch) {
      std::array<std::size_t, batch> improving;
      std::size_t listed = 0;
      for (std::size_t a = first, last = std::min(first + batch, end); a < last; ++a) {
        improving[listed] = a;
        listed += is_near(distance + lengths[a], known[graph.entries[a]]) ? 1 : 0;
      }
      for (std::size_t n = 0; n < listed; ++n) {
        const Vertex to = graph.entries[improving[n]];
        const double offered = distance + lengths[improving[n]];
        note(Step{from, to, improving[n]});
        // Two chains may lead to one junction.
        if (offered < known[to]) queue_.push(known[to] = offered, to);
      }
    }
  });
  keep_bound("the junctions that a search settled", reached = count, graph.rows);
}

void Dijkstra::search(std::size_t source) {
  search_noting(source, std::less<>(), [](const Step& /*step*/) {});
}

std::size_t Dijkstra::search(std::size_t source, double slack, Step* steps) {
  Step* end = steps;
  const auto is_near = [slack](double offered, double known) { return offered <= known * slack; };
  search_noting(source, is_near, [&end](const Step& step) { *end++ = step; });
  return end - steps;
}

}  // namespace mspgemm::impl
