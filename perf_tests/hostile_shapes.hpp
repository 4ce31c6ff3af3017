#pragma once

// Patterns on which a careless method takes far longer than it must. Each has entries in proportion to its size n, and
// so has the least work that its product or its trusses take. The tests share them with the benchmarks.

#include <cmath>
#include <cstdint>
#include <string>
#include <utility>
#include <vector>

namespace mspgemm::hostile {

/// Edges, or the places of a matrix's entries. They may repeat.
using Places = std::vector<std::pair<std::uint64_t, std::uint64_t>>;

inline std::uint64_t side_of(std::uint64_t n) { return static_cast<std::uint64_t>(std::sqrt(n)); }

inline Places path(std::uint64_t n) {
  Places edges;
  for (std::uint64_t v = 1; v < n; ++v) edges.emplace_back(v - 1, v);
  return edges;
}

/// A square grid whose cells each have one diagonal.
inline Places triangulated_grid(std::uint64_t n) {
  const std::uint64_t width = side_of(n);
  Places edges;
  for (std::uint64_t v = 0; v < n; ++v) {
    if (v % width != 0) edges.emplace_back(v - 1, v);
    if (v >= width) edges.emplace_back(v - width, v);
    if (v >= width && v % width != 0) edges.emplace_back(v - width - 1, v);
  }
  return edges;
}

/// Rings of five, joined by triangles. Its 4-truss unravels from the open ends, a ring at a time.
inline Places tube(std::uint64_t n) {
  Places edges;
  for (std::uint64_t v = 0; v + 10 <= n; ++v) {
    const std::uint64_t next = v / 5 * 5 + (v + 1) % 5;
    edges.insert(edges.end(), {{v, next}, {v, v + 5}, {v, next + 5}});
  }
  return edges;
}

/// Adds so many vertices from n on, each joined to all of the first n.
inline Places under_hubs(Places edges, std::uint64_t n, std::uint64_t hubs) {
  for (std::uint64_t hub = n; hub < n + hubs; ++hub) {
    for (std::uint64_t v = 0; v < n; ++v) edges.emplace_back(v, hub);
  }
  return edges;
}

/// Joins some of the first n vertices, from the first to the last, to all others.
inline Places with_inner_hubs(Places edges, std::uint64_t n, std::uint64_t hubs) {
  for (std::uint64_t h = 0; h < hubs; ++h) {
    for (std::uint64_t v = 0, hub = h * (n - 1) / (hubs - 1); v < n; ++v) {
      if (v != hub) edges.emplace_back(hub, v);
    }
  }
  return edges;
}

struct Graph {
  std::string name;
  Places edges;
  /// The k whose truss takes the longest cascade to find.
  int k;
};

/// Of about n vertices, at least 10.
inline std::vector<Graph> graphs(std::uint64_t n) {
  return {{"fan", under_hubs(path(n), n, 1), 4},
          {"path under two hubs", under_hubs(path(n), n, 2), 4},
          {"cone", under_hubs(triangulated_grid(n), n, 1), 5},
          {"tube", tube(n), 4},
          {"tube under a hub", under_hubs(tube(n), n, 1), 5},
          {"three inner hubs", with_inner_hubs(path(n), n, 3), 7}};
}

/// The patterns of M .* (A·B), all square.
struct Product {
  std::string name;
  std::uint64_t order;
  Places m, a, b;
};

/// Both directions of each edge, and the diagonal.
inline Places symmetric(const Places& edges, std::uint64_t order) {
  Places places = edges;
  for (const auto& [u, v] : edges) places.emplace_back(v, u);
  for (std::uint64_t v = 0; v < order; ++v) places.emplace_back(v, v);
  return places;
}

/// Adds every `step`-th place of a row, or of a column.
inline Places with_line(Places places, std::uint64_t order, std::uint64_t line, bool is_row, std::uint64_t step = 1) {
  for (std::uint64_t v = step / 2; v < order; v += step) places.emplace_back(is_row ? line : v, is_row ? v : line);
  return places;
}

inline Places with_block(Places places, std::uint64_t row, std::uint64_t column, std::uint64_t side) {
  for (std::uint64_t e = 0; e < side * side; ++e) places.emplace_back(row + e / side, column + e % side);
  return places;
}

/// Of about n rows, at least 10.
inline std::vector<Product> products(std::uint64_t n) {
  std::vector<Product> all;
  const std::uint64_t order = n + 2;
  for (const Graph& graph : graphs(n)) {
    Places places = symmetric(graph.edges, order);
    if (graph.name == "cone") all.push_back({"symmetric cone", order, places, places, places});
    // One more entry breaks the symmetry.
    places.emplace_back(1, n - 2);
    if (graph.name.rfind("tube", 0) != 0) all.push_back({graph.name, order, places, places, places});
  }

  const Places band = symmetric(path(order), order);
  const Places full_row = with_line(band, order, n / 3, true);
  // So few rows take in the full one that a sample misses them.
  all.push_back({"seldom taken row", order, band, with_line(band, order, n / 3, false, 64), full_row});
  // The same full row is taken in by all, and the mask has a full column of B besides.
  const Places full_columns = with_line(with_line(band, order, n / 3, false), order, n / 2, false);
  all.push_back({"hubs on both sides", order, full_columns, with_line(full_columns, order, 0, true),
                 with_line(full_row, order, n / 2, false)});
  // Three dense blocks, whose products all miss the mask. Only dot products are quick there, and only pushing is on
  // the border.
  const std::uint64_t side = side_of(n);
  const Places bordered = symmetric(under_hubs(path(n), n, 1), order);
  all.push_back({"blocks beside a border", order, with_block(bordered, 0, n - side, side),
                 with_block(bordered, 0, side, side), with_block(bordered, side, 0, side)});
  return all;
}

}  // namespace mspgemm::hostile
