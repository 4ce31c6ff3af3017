#pragma once

#include <algorithm>
#include <functional>
#include <mspgemm/graph/impl/adjacency.hpp>
#include <mspgemm/memory/scratch_layout.hpp>
#include <utility>
#include <vector>

namespace mspgemm::impl {

/// The values of the listed vertices, or of all vertices if none is listed.
struct Scores {
  std::vector<Vertex> vertices;
  std::vector<double> values;

  void add_to(std::vector<double>& total) const {
    if (vertices.empty()) std::transform(values.begin(), values.end(), total.begin(), total.begin(), std::plus<>());
    for (std::size_t v = 0; v < vertices.size(); ++v) total[vertices[v]] += values[v];
  }
};

/// The scores that a few searches add up. Handing them over costs what they reached, not the whole graph.
class ScoreSheet {
 public:
  ScoreSheet(std::size_t vertices, ScratchLayout& layout)
      : vertices_(vertices), values_(layout, vertices), listed_(layout.take<Vertex>(most_listed())) {}

  /// The scores of all vertices. A search says beforehand that it may add to `vertex_at(0)` to `vertex_at(count - 1)`.
  template <class VertexAt>
  double* open(std::size_t count, const VertexAt& vertex_at) {
    for (std::size_t c = 0; c < count && opened_ + count <= most_listed(); ++c) listed_[opened_ + c] = vertex_at(c);
    opened_ += count;
    return values_.get();
  }

  /// Leaves the sheet blank.
  Scores take() {
    double* const values = values_.get();
    const std::size_t opened = std::exchange(opened_, 0);
    if (opened > most_listed()) {
      Scores all{{}, {values, values + vertices_}};
      std::fill_n(values, vertices_, 0.0);
      return all;
    }
    Scores some{{listed_, listed_ + opened}, std::vector<double>(opened)};
    for (std::size_t v = 0; v < opened; ++v) some.values[v] = std::exchange(values[listed_[v]], 0);
    return some;
  }

 private:
  /// Past this, one pass over all vertices is little beside the searches.
  std::size_t most_listed() const { return vertices_ / 8; }

  std::size_t vertices_;
  LazyArray<double> values_;
  Vertex* listed_;
  /// How many vertices the searches have named, repeats included.
  std::size_t opened_ = 0;
};

}  // namespace mspgemm::impl
