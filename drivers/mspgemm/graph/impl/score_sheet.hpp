#pragma once

#include <mspgemm/graph/impl/support.hpp>
#include <mspgemm/memory/carver.hpp>
#include <mspgemm/memory/promise.hpp>
#include <utility>
#include <vector>

namespace mspgemm::impl {

struct Score {
  Vertex vertex;
  double value;
};

/// The scores that a few searches add up. Handing them over costs what they reached, not the whole graph.
class ScoreSheet {
 public:
  ScoreSheet(std::size_t vertices, Carver& carver)
      : vertices_(vertices), all_values_(carver, vertices), listed_(carver.take<Vertex>(vertices + 1)) {}

  /// Must come before the first `add`.
  void open() { values_ = all_values_.get(); }

  /// No value is negative, so a vertex is listed once.
  void add(Vertex vertex, double value) {
    listed_[size_] = vertex;
    size_ += static_cast<std::size_t>(values_[vertex] == 0) & static_cast<std::size_t>(value != 0);
    values_[vertex] += value;
  }

  /// The scores that are not zero. It leaves the sheet blank.
  std::vector<Score> take() {
    keep_bound("the vertices with a score", size_, vertices_);
    std::vector<Score> scores(std::exchange(size_, 0));
    for (std::size_t s = 0; s < scores.size(); ++s) scores[s] = {listed_[s], std::exchange(values_[listed_[s]], 0)};
    return scores;
  }

 private:
  std::size_t vertices_;
  LazyArray<double> all_values_;
  double* values_ = nullptr;
  Vertex* listed_;
  std::size_t size_ = 0;
};

}  // namespace mspgemm::impl
