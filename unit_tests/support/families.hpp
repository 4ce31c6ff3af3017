#pragma once

// Graphs of ordinary structure, as edges between the vertices from 0 on.

#include <cmath>
#include <numeric>

#include "hostile_shapes.hpp"
#include "support/graphs.hpp"
#include "support/seeds.hpp"

namespace mspgemm::test {

/// `count` copies of a graph whose first `shared` vertices all copies have in common.
inline Pairs copies(const Pairs& pairs, std::uint64_t count, std::uint64_t shared = 0) {
  std::uint64_t vertices = shared;
  for (const auto& [u, v] : pairs) vertices = std::max({vertices, u + 1, v + 1});
  Pairs all;
  for (std::uint64_t copy = 0; copy < count; ++copy) {
    const auto id = [&](std::uint64_t v) { return v < shared ? v : v + copy * (vertices - shared); };
    for (const auto& [u, v] : pairs) all.emplace_back(id(u), id(v));
  }
  return all;
}

inline Pairs star(std::uint64_t leaves) { return copies(clique(2), leaves, 1); }
inline Pairs windmill(std::uint64_t blades, std::uint64_t size = 3) { return copies(clique(size), blades, 1); }
inline Pairs book(std::uint64_t pages, std::uint64_t size = 3) { return copies(clique(size), pages, 2); }

/// Each vertex is joined to the `reach` before it.
inline Pairs chain(std::uint64_t vertices, std::uint64_t reach = 1) {
  Pairs pairs;
  for (std::uint64_t v = 1; v < vertices; ++v) {
    for (std::uint64_t u = v - std::min(v, reach); u < v; ++u) pairs.emplace_back(u, v);
  }
  return pairs;
}

inline Pairs wheel(std::uint64_t vertices) {
  Pairs pairs = star(vertices - 1);
  for (std::uint64_t v = 1; v < vertices; ++v) pairs.emplace_back(v, v % (vertices - 1) + 1);
  return pairs;
}

/// Squares, with 0, 1 or 2 diagonals each.
inline Pairs lattice(std::uint64_t vertices, std::uint64_t width, std::size_t diagonals) {
  Pairs pairs;
  for (std::uint64_t v = 0; v < vertices; ++v) {
    if (v % width != 0) pairs.emplace_back(v - 1, v);
    if (v < width) continue;
    pairs.emplace_back(v - width, v);
    if (diagonals > 0 && v % width != 0) pairs.emplace_back(v - width - 1, v);
    if (diagonals > 1 && v % width != width - 1) pairs.emplace_back(v - width + 1, v);
  }
  return pairs;
}

/// Regular with `children` a vertex, or with 0 random.
inline Pairs tree(Dice& dice, std::uint64_t vertices, std::uint64_t children) {
  Pairs pairs;
  for (std::uint64_t v = 1; v < vertices; ++v)
    pairs.emplace_back(children != 0 ? (v - 1) / children : dice.below(v), v);
  return pairs;
}

/// Each vertex past the first `left` has `degree` edges to those, and all of them if that is as many.
inline Pairs bipartite(Dice& dice, std::uint64_t vertices, std::uint64_t left, std::uint64_t degree) {
  Pairs pairs;
  for (std::uint64_t v = left; v < vertices; ++v) {
    for (std::uint64_t e = 0; e < std::min(degree, left); ++e)
      pairs.emplace_back(degree < left ? dice.below(left) : e, v);
  }
  return pairs;
}

/// Each new vertex joins one end of `degree` random edges, and often the other too.
inline Pairs preferential(Dice& dice, std::uint64_t vertices, std::uint64_t degree) {
  Pairs pairs = clique(2);
  for (std::uint64_t v = 2; v < vertices; ++v) {
    for (std::uint64_t e = 0, before = pairs.size(); e < degree; ++e) {
      const auto [one, other] = pairs[dice.below(before)];
      if (dice.below(3) != 0) pairs.emplace_back(one, v);
      if (dice.below(3) != 0) pairs.emplace_back(other, v);
    }
  }
  return pairs;
}

/// Points in a square, joined if they are near enough to give about this mean degree.
inline Pairs geometric(Dice& dice, std::uint64_t vertices, double degree) {
  constexpr std::size_t side = 1000000;
  const double radius = side * std::sqrt(degree / M_PI / static_cast<double>(vertices));
  std::vector<std::pair<double, double>> points(vertices);
  for (auto& point : points) point = {dice.below(side), dice.below(side)};
  std::sort(points.begin(), points.end());
  Pairs pairs;
  for (std::uint64_t u = 0; u < vertices; ++u) {
    for (std::uint64_t v = u + 1; v < vertices && points[v].first - points[u].first < radius; ++v) {
      const double x = points[v].first - points[u].first;
      const double y = points[v].second - points[u].second;
      if (x * x + y * y < radius * radius) pairs.emplace_back(u, v);
    }
  }
  return pairs;
}

/// A member of one of the families, with about so many vertices, at least 3.
inline Pairs any_family(Dice& dice, std::uint64_t vertices) {
  const auto small = dice.pick<std::uint64_t>({3, 3, 3, 4, 5, 9, 17});
  switch (dice.below(13)) {
    case 0: return clique(std::min<std::uint64_t>(vertices, dice.between(30, 140)));
    case 1: return star(vertices - 1);
    case 2: return windmill(vertices / (small - 1) + 1, small);
    case 3: return book(vertices / small + 1, small);
    case 4: return wheel(vertices);
    case 5: return tree(dice, vertices, dice.below(5));
    case 6: return chain(vertices, small - 2);
    case 7: {
      const std::uint64_t width = dice.between(2, 2 + 2 * static_cast<std::uint64_t>(std::sqrt(vertices)));
      return lattice(vertices, width, dice.below(3));
    }
    case 8: return bipartite(dice, vertices, dice.magnitude(1, vertices / 2), small);
    case 9: return preferential(dice, vertices, small / 3);
    case 10:
    case 11: {
      // The serial references read all of a hub's neighbours for each of its edges.
      const std::vector<hostile::Graph> shapes = hostile::graphs(std::clamp<std::uint64_t>(vertices, 10, 1500));
      return shapes[dice.below(shapes.size())].edges;
    }
    default: return geometric(dice, vertices, static_cast<double>(small));
  }
}

/// One family alone, or a disjoint union of a few, each in one copy or many; in its natural order or shuffled.
inline Pairs any_graph(Dice& dice, std::uint64_t most_vertices = 20000) {
  const std::uint64_t vertices =
      dice.one_in(20) ? most_vertices
                      : dice.magnitude(3, std::min(dice.pick<std::uint64_t>({60, 600, 6000}), most_vertices));
  const std::uint64_t parts = dice.one_in(2) ? 1 : dice.between(2, 4);
  Pairs pairs;
  std::uint64_t end = 0;
  for (std::uint64_t part = 0; part < parts; ++part) {
    const std::uint64_t share = std::max<std::uint64_t>(vertices / parts, 3);
    const std::uint64_t size = dice.one_in(3) ? std::min(share, dice.pick<std::uint64_t>({3, 3, 4, 6, 12, 40})) : share;
    const std::uint64_t first = end;
    for (const auto& [u, v] : copies(any_family(dice, size), share / size)) {
      pairs.emplace_back(first + u, first + v);
      end = std::max(end, first + std::max(u, v) + 1);
    }
  }
  if (dice.one_in(2)) return pairs;
  std::vector<std::uint64_t> ids(end);
  std::iota(ids.begin(), ids.end(), 0);
  dice.shuffle(ids);
  dice.shuffle(pairs);
  for (auto& [u, v] : pairs) {
    std::tie(u, v) = dice.one_in(2) ? std::pair(ids[u], ids[v]) : std::pair(ids[v], ids[u]);
  }
  return pairs;
}

}  // namespace mspgemm::test
