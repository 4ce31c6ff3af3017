#pragma once

#include <algorithm>
#include <functional>
#include <mspgemm/graph/impl/core.hpp>
#include <mspgemm/memory/scratch_layout.hpp>
#include <utility>
#include <vector>

namespace mspgemm::impl {

/// Which scores belong to each vertex: `width` of them, or with a row map those of its entries.
struct Slots {
  std::size_t vertices;
  std::size_t width;
  const std::uint64_t* row_map = nullptr;

  std::size_t start(std::size_t v) const { return row_map != nullptr ? row_map[v] : v * width; }
  std::size_t size() const { return start(vertices); }
};

inline Slots slots_of(const Core& core) {
  return {core.vertices.size(), 1, core.credits_edges() ? core.pattern().row_map : nullptr};
}

/// For a vertex that a source reaches, if the ends of paths count. The searches do this only in a directed graph.
inline void credit_ends(const Core& core, Vertex source, Vertex v, double* scores) {
  if (core.credit != Credit::AllVertices) return;
  scores[source] += core.stakes[v].targets;
  scores[v] += core.stakes[v].targets;
}

/// The values of the listed slots, or of all if none is listed.
struct Scores {
  std::vector<std::size_t> slots;
  std::vector<double> values;

  void add_to(std::vector<double>& total) const {
    if (slots.empty()) std::transform(values.begin(), values.end(), total.begin(), total.begin(), std::plus<>());
    for (std::size_t s = 0; s < slots.size(); ++s) total[slots[s]] += values[s];
  }
};

/// The scores that a few searches add up. Handing them over costs what they reached, not the whole graph.
class ScoreSheet {
 public:
  ScoreSheet(const Slots& slots, ScratchLayout& layout)
      : slots_(slots), values_(layout, slots.size()), listed_(layout.take<Vertex>(most_listed())) {}

  /// All scores. A search says beforehand that it may add to those of `vertex_at(0)` to `vertex_at(count - 1)`.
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
      Scores all{{}, {values, values + slots_.size()}};
      std::fill_n(values, slots_.size(), 0.0);
      return all;
    }
    Scores some;
    for (std::size_t n = 0; n < opened; ++n) {
      for (std::size_t s = slots_.start(listed_[n]), end = slots_.start(listed_[n] + std::size_t{1}); s < end; ++s) {
        if (values[s] == 0) continue;
        some.slots.push_back(s);
        some.values.push_back(std::exchange(values[s], 0));
      }
    }
    return some;
  }

 private:
  /// Past this, one pass over all vertices is little beside the searches.
  std::size_t most_listed() const { return slots_.vertices / 8; }

  Slots slots_;
  LazyArray<double> values_;
  Vertex* listed_;
  /// How many vertices the searches have named, repeats included.
  std::size_t opened_ = 0;
};

}  // namespace mspgemm::impl
