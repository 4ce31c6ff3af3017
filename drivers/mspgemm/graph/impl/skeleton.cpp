#include <mspgemm/graph/impl/skeleton.hpp>

namespace mspgemm::impl {
namespace {

/// The vertices that a skeleton can fold.
std::size_t count_chained(const Core& core) {
  const GraphPattern graph = core.pattern();
  std::size_t count = 0;
  for (std::size_t v = 0; v < graph.rows && core.may_fold; ++v) count += graph.row(v).size() == 2 ? 1 : 0;
  return count;
}

}  // namespace

Skeleton::Skeleton(const Core& core, ScratchLayout& layout) : Skeleton(core, 2 * count_chained(core), layout) {}

Skeleton::Skeleton(const Core& core, std::size_t most_stops, ScratchLayout& layout)
    : vertices(layout.take<Vertex>(core.vertices.size())),
      lengths(layout.take<double>(core.out.nnz())),
      last_entries(layout.take<std::size_t>(core.out.nnz())),
      chains(layout.take<Chain>(most_stops)),
      stops(layout.take<Stop>(most_stops)),
      core_(core),
      graph_(core.pattern()),
      lazy_numbers_(layout, graph_.rows),
      row_map_(layout.take<std::uint64_t>(graph_.rows + 1)),
      heads_(layout.take<Vertex>(graph_.size)),
      chain_map_(layout.take<std::size_t>(graph_.rows + 1)) {}

double* Skeleton::build(const Vertex* sources, std::size_t count, ScoreSheet& sheet) {
  numbers_ = lazy_numbers_.get(-1);
  for (; junctions != 0; --junctions) numbers_[vertices[junctions - 1]] = -1;
  for (std::size_t s = 0; s < count; ++s) junction_of(sources[s]);
  std::size_t arcs = row_map_[0] = chain_map_[0] = chains_end_ = stops_end_ = 0;
  for (std::size_t j = 0; j < junctions; ++j) {
    const Span row = graph_.row(vertices[j]);
    for (std::size_t p = row.begin; p < row.end; ++p) add_arc(vertices[j], p, arcs++);
    row_map_[j + 1] = arcs;
    chain_map_[j + 1] = chains_end_;
  }
  sheet.open(stops_end_, [this](std::size_t k) { return stops[k].vertex; });
  return sheet.open(junctions, [this](std::size_t j) { return vertices[j]; });
}

Vertex Skeleton::junction_of(Vertex v) {
  if (numbers_[v] < 0) {
    vertices[junctions] = v;
    numbers_[v] = static_cast<Vertex>(junctions++);
  }
  return numbers_[v];
}

void Skeleton::add_arc(Vertex from, std::size_t p, std::size_t arc) {
  const auto length_of = [given = core_.lengths.size() != 0 ? core_.lengths.data() : nullptr](std::size_t entry) {
    return given != nullptr ? given[entry] : 1;
  };
  const std::size_t first = stops_end_;
  double length = length_of(p);
  Vertex v = graph_.entries[p];
  for (Vertex targets = 0; core_.may_fold && graph_.row(v).size() == 2 && numbers_[v] < 0;) {
    stops[stops_end_++] = {{length, 0}, targets += core_.stakes[v].targets, v, p, 0, 0};
    p = graph_.row_map[v] + (graph_.entries[graph_.row_map[v]] == from ? 1 : 0);
    from = std::exchange(v, graph_.entries[p]);
    length += length_of(p);
  }
  heads_[arc] = junction_of(v);
  lengths[arc] = length;
  last_entries[arc] = p;
  if (stops_end_ == first) return;
  // Added from the other end, so that both directions get the same bits and agree on where they meet.
  double far = length_of(p);
  for (std::size_t k = stops_end_; k-- > first; far += length_of(stops[k].entry)) stops[k].far = far;
  const Stop& last = stops[stops_end_ - 1];
  chains[chains_end_++] = {heads_[arc], last.targets, stops[first], last, 0, arc, {first, stops_end_}};
}

}  // namespace mspgemm::impl
