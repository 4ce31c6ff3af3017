// Graphs whose rows are short: grids, unstructured meshes and road maps.

#include <algorithm>
#include <cstdio>
#include <mspgemm/support/random.hpp>
#include <numeric>

#include "delaunay.hpp"
#include "hostile_calls.hpp"
#include "inputs.hpp"

namespace mspgemm::perf {
namespace {

/// Each node knows the next along each axis. With a border, all also know one last vertex.
graph::Graph grid(std::size_t side, int axes, bool has_border) {
  const std::size_t nodes = axes == 2 ? side * side : side * side * side;
  hostile::Places edges;
  for (std::size_t node = 0; node < nodes; ++node) {
    for (std::size_t step = 1; step < nodes; step *= side) {
      if (node / step % side + 1 < side) edges.emplace_back(node, node + step);
    }
  }
  return hostile::graph_of(hostile::under_hubs(std::move(edges), nodes, has_border ? 1 : 0));
}

/// Random points of the unit square or cube. They are numbered along Morton's curve, since meshers keep neighbours
/// near.
Points random_points(std::size_t count, std::size_t axes, std::uint64_t seed) {
  const std::size_t bits = 60 / axes;
  std::vector<std::uint64_t> codes(count);
  for (std::size_t v = 0; v < count; ++v) codes[v] = impl::random_bits(seed, v);
  std::sort(codes.begin(), codes.end());
  Points points{axes, std::vector<double>(count * axes)};
  for (std::size_t v = 0; v < count; ++v) {
    // The highest bits of a code go to the axes in turn.
    double weight = 1;
    for (std::size_t bit = 0; bit < bits * axes; ++bit) {
      if (bit % axes == 0) weight /= 2;
      points.coordinates[v * axes + bit % axes] += (codes[v] >> (63 - bit) & 1U) != 0 ? weight : 0;
    }
  }
  return points;
}

/// Drops each edge if a neighbour of either end is nearer to both than they are to each other. What is left
/// has about 2.6 edges a vertex and no triangle, nearly as a road map has.
Rows without_shortcuts(const Rows& mesh, const Points& points) {
  const auto distance = [&](std::size_t u, std::size_t v) {
    const double* const xs = points.coordinates.data();
    return std::inner_product(xs + u * points.axes, xs + (u + 1) * points.axes, xs + v * points.axes, 0.0,
                              std::plus<>(), [](double x, double y) { return (x - y) * (x - y); });
  };
  Rows roads(mesh.size());
  for (std::size_t u = 0; u < mesh.size(); ++u) {
    std::copy_if(mesh[u].begin(), mesh[u].end(), std::back_inserter(roads[u]), [&](std::size_t v) {
      const auto lies_between = [&](std::size_t w) {
        return std::max(distance(u, w), distance(v, w)) < distance(u, v);
      };
      return std::none_of(mesh[u].begin(), mesh[u].end(), lies_between) &&
             std::none_of(mesh[v].begin(), mesh[v].end(), lies_between);
    });
  }
  return roads;
}

}  // namespace

std::optional<graph::Graph> mesh_graph(const std::string& name, std::uint64_t seed) {
  const std::string kind = name.substr(0, name.find(':'));
  int size = 0;
  if (std::sscanf(name.c_str() + kind.size(), ":%d", &size) != 1 || size < 2) return std::nullopt;
  if (kind == "grid7" && size <= 1000) return grid(size, 3, false);
  if ((kind == "grid5" || kind == "bordered") && size <= 30000) return grid(size, 2, kind == "bordered");
  if ((kind != "triangles" && kind != "tetrahedra" && kind != "roads") || size < 5) return std::nullopt;

  const Points points = random_points(size, kind == "tetrahedra" ? 3 : 2, seed);
  std::optional<Rows> mesh = delaunay_neighbours(points);
  if (!mesh) return std::nullopt;
  if (kind == "roads") mesh = without_shortcuts(*mesh, points);
  hostile::Places edges;
  for (std::size_t u = 0; u < mesh->size(); ++u) {
    for (const std::size_t v : (*mesh)[u]) edges.emplace_back(u, v);
  }
  return hostile::graph_of(edges);
}

}  // namespace mspgemm::perf
