#pragma once

// Graphs as sets of neighbours, and the three applications by their definitions.

#include <gtest/gtest.h>

#include <cmath>
#include <functional>
#include <map>
#include <mspgemm/graph/graph.hpp>
#include <mspgemm/graph/options.hpp>
#include <random>
#include <set>
#include <vector>

#include "support/schemes.hpp"

namespace mspgemm::test {

using Pairs = std::vector<std::pair<std::uint64_t, std::uint64_t>>;
using Neighbours = std::map<std::uint64_t, std::set<std::uint64_t>>;

inline graph::Graph graph_of(const Pairs& pairs, graph::Direction direction = graph::Direction::Undirected) {
  const graph::EdgeList list{graph::Vector<graph::Edge>("edges", pairs.size())};
  for (std::size_t e = 0; e < pairs.size(); ++e) list.edges.data()[e] = {pairs[e].first, pairs[e].second};
  return graph::make_graph(graph::Space(), list, direction);
}

inline Pairs pairs_of(const graph::EdgeList& list) {
  Pairs pairs;
  for (std::size_t e = 0; e < list.edges.extent(0); ++e)
    pairs.emplace_back(list.edges.data()[e].from, list.edges.data()[e].to);
  return pairs;
}

inline Neighbours neighbours_of(const Pairs& pairs, graph::Direction direction = graph::Direction::Undirected) {
  Neighbours neighbours;
  for (const auto& [u, v] : pairs) {
    auto& of_u = neighbours[u];
    auto& of_v = neighbours[v];
    if (u == v) continue;
    of_u.insert(v);
    if (direction == graph::Direction::Undirected) of_v.insert(u);
  }
  return neighbours;
}

inline Neighbours neighbours_of(const graph::Graph& graph) {
  Neighbours neighbours;
  const auto& csr = graph.adjacency.graph;
  for (std::size_t v = 0; v < graph.vertices(); ++v) {
    auto& row = neighbours[graph.ids(v)];
    for (auto p = csr.row_map(v); p < csr.row_map(v + 1); ++p) row.insert(graph.ids(csr.entries(p)));
  }
  return neighbours;
}

/// Edges with a few hubs, loops and repeats, between ids that are `stride` apart.
inline Pairs random_pairs(std::size_t vertices, std::size_t count, unsigned seed, std::uint64_t stride = 3) {
  std::mt19937_64 random(seed);
  Pairs pairs(count);
  for (auto& [u, v] : pairs) {
    u = 5 + stride * (random() % (random() % vertices + 1));
    v = 5 + stride * (random() % vertices);
  }
  return pairs;
}

inline Pairs clique(std::uint64_t size) {
  Pairs pairs;
  for (std::uint64_t u = 0; u < size; ++u) {
    for (std::uint64_t v = 0; v < u; ++v) pairs.emplace_back(v, u);
  }
  return pairs;
}

inline int common_neighbours(const Neighbours& graph, std::uint64_t u, std::uint64_t v) {
  int count = 0;
  for (const std::uint64_t w : graph.at(u)) count += static_cast<int>(graph.at(v).count(w));
  return count;
}

/// Calls `check(options)` for the fast method, and for the paper's on `Auto` and on each of its twelve schemes.
inline void for_each_method(const std::function<void(graph::Options)>& check) {
  {
    SCOPED_TRACE("fast");
    check({});
  }
  for_each_scheme([&](const Options& product) {
    graph::Options options(product);
    options.method = graph::Method::Paper;
    check(options);
  });
}

/// The fast method, and the paper's on `Auto`.
inline std::vector<graph::Options> both_methods() {
  std::vector<graph::Options> methods(2);
  methods[1].method = graph::Method::Paper;
  return methods;
}

inline testing::AssertionResult near(const std::vector<double>& got, const std::vector<double>& expected) {
  if (got.size() != expected.size())
    return testing::AssertionFailure() << got.size() << " scores, not " << expected.size();
  for (std::size_t v = 0; v < got.size(); ++v) {
    if (!(std::abs(got[v] - expected[v]) <= 1e-10 * std::abs(expected[v]) + 1e-250)) {
      return testing::AssertionFailure() << "vertex " << v << " has " << got[v] << ", not " << expected[v];
    }
  }
  return testing::AssertionSuccess();
}

}  // namespace mspgemm::test
