#include <algorithm>
#include <array>
#include <mspgemm/graph/impl/peeler.hpp>
#include <mspgemm/graph/impl/select.hpp>
#include <mspgemm/simd/hints.hpp>
#include <numeric>

namespace mspgemm::impl {

Peeler::Peeler(Executor executor, const Adjacency& graph)
    : executor_(std::move(executor)),
      graph_(graph),
      original_(pattern_of(graph)),
      degrees_(original_.rows),
      changed_(original_.rows),
      losses_(original_.rows) {
  for (std::size_t v = 0; v < original_.rows; ++v) degrees_[v] = static_cast<Vertex>(original_.row(v).size());
  std::iota(changed_.begin(), changed_.end(), 0);
  active_ = place_ = changed_;
}

MatrixParts<Adjacency> Peeler::copy_rows(const std::vector<Vertex>& vertices) const {
  MatrixParts<Adjacency> parts;
  parts.size_rows(executor_, vertices.size(), [&](std::size_t r) { return degrees_[vertices[r]]; });
  executor_.for_ranges(
      "mspgemm::ktruss::copy_rows", vertices.size(), row_grain, [&](std::size_t first, std::size_t last) {
        for (std::size_t r = first; r < last; ++r) {
          std::copy_n(row(vertices[r]), degrees_[vertices[r]], parts.entries.data() + parts.row_map(r));
        }
      });
  return parts;
}

void Peeler::choose_active() {
  for (const Vertex v : active_) place_[v] = -1;
  active_.clear();
  // With many neighbours, taking every vertex that has edges is cheaper than finding and sorting them.
  std::size_t neighbours = 0;
  for (const Vertex v : changed_) neighbours += degrees_[v];
  if (neighbours > degrees_.size() / 2) {
    for (std::size_t v = 0; v < degrees_.size(); ++v) {
      if (degrees_[v] != 0) active_.push_back(static_cast<Vertex>(v));
    }
  } else {
    const auto activate = [this](Vertex v) {
      if (std::exchange(place_[v], 0) < 0) active_.push_back(v);
    };
    for (const Vertex v : changed_) {
      activate(v);
      std::for_each_n(row(v), degrees_[v], activate);
    }
    std::sort(active_.begin(), active_.end());
  }
  for (std::size_t r = 0; r < active_.size(); ++r) place_[active_[r]] = static_cast<Vertex>(r);
}

Peeler::Round Peeler::doubtful_edges() {
  const bool is_whole = entries_.size() == 0;
  if (!is_whole) choose_active();
  // The longer row is marked once and the shorter one scanned, so an edge goes to its end of higher degree.
  // Where the degrees are alike that gains nothing. The later end's row is scanned, as it begins inside the
  // other's band, if there is one.
  const bool is_even =
      is_whole && static_cast<std::size_t>(*std::max_element(degrees_.begin(), degrees_.end())) * original_.rows <=
                      4 * original_.size;
  const auto select = [&](std::size_t r, Vertex* out) {
    const Vertex v = active_[r];
    const Vertex* const neighbours = row(v);
    const Vertex* const degrees = degrees_.data();
    const Vertex degree = degrees[v];
    if (is_even) {
      const Vertex* const above = neighbours + first_at_least(neighbours, {0, static_cast<std::size_t>(degree)}, v);
      return static_cast<std::size_t>(std::copy(above, neighbours + degree, out) - out);
    }
    // One test after the other, so that the larger arrays are read for fewer neighbours.
    const auto keep_if = [out](const Vertex* from, std::size_t count, const auto& keeps) {
      std::size_t size = 0;
      for (std::size_t n = 0; n < count; ++n) size += keeps(out[size] = from[n]) ? 1 : 0;
      return size;
    };
    const auto is_lesser = [=](Vertex u) { return degrees[u] - (u < v ? 1 : 0) < degree; };
    if (is_whole) return keep_if(neighbours, degree, is_lesser);
    const unsigned own = losses(v);
    const unsigned doubting =
        LesserEnd | ((own & GreaterEnd) != 0 ? NearLesserEnd : 0) | ((own & NearLesserEnd) != 0 ? GreaterEnd : 0);
    const auto is_doubtful = [this, doubting](Vertex u) { return (losses(u) & doubting) != 0; };
    const std::size_t size = (own & LesserEnd) != 0 ? keep_if(neighbours, degree, is_lesser)
                                                    : keep_if(out, keep_if(neighbours, degree, is_doubtful), is_lesser);
    std::transform(out, out + size, out, [this](Vertex u) { return place_[u]; });
    return size;
  };
  const auto mask = select_rows<Adjacency>(
      executor_, active_.size(), [&](std::size_t r) { return degrees_[active_[r]]; }, select);
  return {mask.assemble(active_.size()), is_whole ? graph_ : copy_rows(active_).assemble(original_.rows)};
}

void Peeler::mark(Vertex v, unsigned loss) {
  if ((losses(v) & loss) != loss) losses_[v].fetch_or(static_cast<std::uint8_t>(loss), std::memory_order_relaxed);
}

void Peeler::doom_unsupported(Span rows, const GraphPattern& asked, const GraphPattern& answered, const Vertex* counts,
                              int support) {
  // The other ends' rows are searched in batches, so that their cache misses overlap.
  std::array<Doomed, 128> batch;
  std::size_t size = 0;
  for (std::size_t r = rows.begin; r < rows.end; ++r) {
    const Vertex v = active_[r];
    const Vertex* own = row(v);
    Span answers = answered.row(r);
    for (std::size_t p = asked.row_map[r]; p < asked.row_map[r + 1]; ++p) {
      const bool has_triangles = answers.size() != 0 && answered.entries[answers.begin] == asked.entries[p];
      if (has_triangles && counts[answers.begin++] == support) continue;
      const Vertex u = active_[asked.entries[p]];
      while (*own != u) ++own;
      doomed_[own - entries_.data()] = true;
      prefetch(original_.row_map + u);
      prefetch(&degrees_[u]);
      batch[size++] = {v, u, has_triangles};
      if (size == batch.size()) doom_other_ends(batch.data(), std::exchange(size, 0), support);
    }
  }
  doom_other_ends(batch.data(), size, support);
}

void Peeler::doom_other_ends(const Doomed* edges, std::size_t count, int support) {
  std::for_each_n(edges, count, [this](const Doomed& edge) {
    prefetch(row(edge.u));
    prefetch(row(edge.u) + degrees_[edge.u] / 2);
    prefetch(row(edge.u) + degrees_[edge.u] - 1);
  });
  std::for_each_n(edges, count, [&](const Doomed& edge) {
    const auto [v, u, has_triangles] = edge;
    // A vertex with too few edges to support any of them loses them all, so its row need not be searched.
    if (degrees_[u] > support)
      doomed_[original_.row_map[u] + first_at_least(row(u), {0, static_cast<std::size_t>(degrees_[u])}, v)] = true;
  });
  std::for_each_n(edges, count, [&](const Doomed& edge) {
    const auto [v, u, has_triangles] = edge;
    const bool is_lesser = degrees_[v] < degrees_[u];
    mark(is_lesser ? v : u, LostEdge | (has_triangles ? LesserEnd : 0));
    mark(is_lesser ? u : v, LostEdge | (has_triangles ? GreaterEnd : 0));
  });
}

void Peeler::compact(Vertex v, int support) {
  Vertex* const entries = entries_.data() + original_.row_map[v];
  bool* const doomed = doomed_.data() + original_.row_map[v];
  Vertex size = 0;
  for (Vertex n = 0, degree = degrees_[v] > support ? degrees_[v] : 0; n < degree; ++n) {
    entries[size] = entries[n];
    size += std::exchange(doomed[n], false) ? 0 : 1;
  }
  degrees_[v] = size;
}

void Peeler::remove_unsupported(const Adjacency& mask, const graph::Matrix<Vertex>& counts, int support) {
  for (const Vertex v : active_) losses_[v].store(0, std::memory_order_relaxed);
  changed_.clear();
  const GraphPattern asked = pattern_of(mask);
  const GraphPattern answered = pattern_of(counts);
  const Vertex* const values = counts.values.data();
  const std::size_t unsupported = asked.size - std::count(values, values + answered.size, support);
  if (unsupported == 0) return;
  edges_ -= unsupported;

  if (entries_.size() == 0) {
    entries_ = {"mspgemm::ktruss::entries", original_.size};
    doomed_ = {"mspgemm::ktruss::doomed", original_.size};
    executor_.for_ranges("mspgemm::ktruss::copy", original_.size, 8 * light_grain,
                         [&](std::size_t begin, std::size_t end) {
                           std::copy(original_.entries + begin, original_.entries + end, entries_.data() + begin);
                           std::fill(doomed_.data() + begin, doomed_.data() + end, false);
                         });
  }
  executor_.for_ranges("mspgemm::ktruss::doom", asked.rows, row_grain, [&](std::size_t first, std::size_t last) {
    doom_unsupported({first, last}, asked, answered, values, support);
  });
  executor_.for_ranges("mspgemm::ktruss::compact", active_.size(), row_grain, [&](std::size_t first, std::size_t last) {
    for (std::size_t r = first; r < last; ++r) {
      const Vertex v = active_[r];
      if ((losses(v) & LesserEnd) != 0)
        std::for_each_n(row(v), degrees_[v], [this](Vertex w) { mark(w, NearLesserEnd); });
      if ((losses(v) & LostEdge) != 0) compact(v, support);
    }
  });
  std::copy_if(active_.begin(), active_.end(), std::back_inserter(changed_),
               [this](Vertex v) { return (losses(v) & (LesserEnd | GreaterEnd)) != 0; });
}

Adjacency Peeler::remainder() const {
  if (entries_.size() == 0) return graph_;
  std::vector<Vertex> all(original_.rows);
  std::iota(all.begin(), all.end(), 0);
  return with_ones(executor_, copy_rows(all));
}

}  // namespace mspgemm::impl
