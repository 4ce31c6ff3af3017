#pragma once

#include <algorithm>
#include <mspgemm/graph/impl/adjacency.hpp>
#include <mspgemm/support/random.hpp>

namespace mspgemm::impl {

/// Decides how long a k-truss goes on in the rounds of a `Peeler`. A round is quick if its dot products stop early, but
/// it pays for the whole row of each vertex that it touches, and a cascade may take a round for every edge. Peeling by
/// levels visits each triangle once, however long the cascade. So the rounds get a share of what that would cost.
///
/// The prices are cycles of all threads together, fitted with `./run perf trusses`.
class RoundBudget {
 public:
  RoundBudget(const GraphPattern& graph, std::size_t support, int threads)
      : edges_(static_cast<double>(graph.size) / 2), per_round_(per_round_and_thread * threads) {
    constexpr std::size_t count = 256;
    constexpr std::size_t scanned_per_triangle = 8;
    for (std::size_t s = 0; s < count && graph.size != 0; ++s) {
      const std::size_t p = random_bits(count, s) % graph.size;
      const std::size_t shorter = std::min(graph.row(row_of(graph, p)).size(), graph.row(graph.entries[p]).size());
      per_counted_edge_ += static_cast<double>(shorter) / count;
      per_asked_edge_ += static_cast<double>(std::min(shorter, scanned_per_triangle * support)) / count;
    }
  }

  /// Whether stopping early saves enough over counting all of an edge's triangles.
  bool allows_start() const { return per_asked_edge_ < 0.75 * per_counted_edge_; }
  bool allows_round() const { return left_ >= 0; }

  /// Pays for a round that asked about so many edges, read rows of so many `entries`, and left so many edges.
  void spend(std::size_t asked, std::size_t entries, std::size_t edges_left) {
    const double removed = edges_ - static_cast<double>(edges_left);
    const double cycles = per_round_ + per_entry * static_cast<double>(entries) +
                          per_asked_edge_ * (static_cast<double>(asked) - removed);
    if (last_removed_ == 0) {
      // The first round removes the edges in no triangle, which levels would not have had to peel.
      left_ = share * (per_counted_edge_ * edges_ + per_peeled_edge * (edges_ - removed)) - cycles;
    } else {
      // Rounds that die out this quickly will soon end, so they pay half.
      left_ += per_peeled_edge * removed - (2 * removed <= last_removed_ ? cycles / 2 : cycles);
    }
    edges_ -= last_removed_ = removed;
  }

 private:
  static constexpr double share = 0.4;
  static constexpr double per_round_and_thread = 30000;
  static constexpr double per_entry = 10;
  static constexpr double per_peeled_edge = 500;
  static constexpr double per_edge = 40;

  double edges_;
  double per_round_;
  double per_counted_edge_ = per_edge;
  double per_asked_edge_ = per_edge;
  double left_ = 0;
  double last_removed_ = 0;
};

}  // namespace mspgemm::impl
