// The products of multigrid set-up and of incomplete factorisation. A mesh lists each node with those around it.

#include <algorithm>
#include <cstdio>
#include <mspgemm/sparse/crs_matrix.hpp>
#include <mspgemm/support/random.hpp>
#include <numeric>
#include <random>

#include "inputs.hpp"

namespace mspgemm::perf {
namespace {

using Columns = std::vector<graph::Vertex>;

/// In a cube with a 27-point stencil.
Columns stencil_of(int node, int side) {
  const auto around = [side](int at) { return std::pair(std::max(at - 1, 0), std::min(at + 2, side)); };
  const auto xs = around(node % side);
  const auto ys = around(node / side % side);
  const auto zs = around(node / side / side);
  Columns nodes;
  for (int z = zs.first; z < zs.second; ++z) {
    for (int y = ys.first; y < ys.second; ++y) {
      for (int x = xs.first; x < xs.second; ++x) nodes.push_back((z * side + y) * side + x);
    }
  }
  return nodes;
}

/// Each node's aggregate, by Vaněk, Mandel and Brezina's greedy rule: a node whose neighbours are all free takes them,
/// and the rest then join a neighbour's. Nodes that try in their order give cubes. In a random order, they give the
/// uneven aggregates of an unstructured mesh.
Columns aggregate(const Rows& mesh, bool in_random_order, std::uint64_t seed) {
  Columns order(mesh.size());
  std::iota(order.begin(), order.end(), 0);
  const auto draw = [seed](graph::Vertex node) { return impl::random_bits(seed, node); };
  if (in_random_order) std::sort(order.begin(), order.end(), [&](auto u, auto v) { return draw(u) < draw(v); });
  Columns roots(order.size(), -1);
  const auto is_taken = [&](graph::Vertex node) { return roots[node] >= 0; };
  for (const graph::Vertex node : order) {
    const Columns& near = mesh[node];
    if (std::any_of(near.begin(), near.end(), is_taken)) continue;
    for (const graph::Vertex member : near) roots[member] = node;
  }
  Columns numbers(roots.size());
  for (graph::Vertex node = 0, next = 0; node < static_cast<graph::Vertex>(roots.size()); ++node)
    numbers[node] = roots[node] == node ? next++ : -1;
  Columns aggregates(roots.size());
  for (const graph::Vertex node : order) {
    const Columns& near = mesh[node];
    aggregates[node] = numbers[roots[is_taken(node) ? node : *std::find_if(near.begin(), near.end(), is_taken)]];
  }
  return aggregates;
}

/// Gives each node `height` rows, and each of `columns_of(node)` `width` columns, of which `keeps(i, j)` stay.
template <class ColumnsOf, class Keeps>
RealMatrix with_unknowns(int nodes, int height, int column_nodes, int width, const ColumnsOf& columns_of,
                         const Keeps& keeps) {
  Rows rows;
  for (int node = 0; node < nodes; ++node) {
    const Columns columns = columns_of(node);
    for (int i = node * height; i < (node + 1) * height; ++i) {
      Columns& row = rows.emplace_back();
      for (const graph::Vertex column : columns) {
        for (int j = column * width; j < (column + 1) * width; ++j) {
          if (keeps(i, j)) row.push_back(j);
        }
      }
    }
  }
  return matrix_of(rows, column_nodes * width);
}

Product product_on(const Rows& mesh, const std::string& kind, int unknowns, std::uint64_t seed) {
  const int nodes = static_cast<int>(mesh.size());
  const auto all = [](int /*i*/, int /*j*/) { return true; };
  const auto square = [&](const auto& keeps) {
    return with_unknowns(
        nodes, unknowns, nodes, unknowns, [&](int node) { return mesh[node]; }, keeps);
  };
  if (kind == "factors") return Product{kind, square(all), square(std::greater_equal<>()), square(std::less_equal<>())};

  const Columns aggregates = aggregate(mesh, kind == "uneven", seed);
  const auto smoothed = [&](int node) {
    Columns columns = mesh[node];
    for (graph::Vertex& column : columns) column = aggregates[column];
    std::sort(columns.begin(), columns.end());
    columns.erase(std::unique(columns.begin(), columns.end()), columns.end());
    return columns;
  };
  // Elasticity has as many rigid-body modes as there are translations and rotations.
  const int modes = unknowns * (unknowns + 1) / 2;
  const int coarse_nodes = *std::max_element(aggregates.begin(), aggregates.end()) + 1;
  const RealMatrix P = with_unknowns(nodes, unknowns, coarse_nodes, modes, smoothed, all);
  return Product{kind, P, square(all), P};
}

}  // namespace

std::optional<Product> solver_product(const std::string& name, std::uint64_t seed) {
  const std::string kind = name.substr(0, name.find('('));
  int side = 0;
  int unknowns = 0;
  if (kind != "smoothed" && kind != "uneven" && kind != "factors") return std::nullopt;
  if (std::sscanf(name.c_str() + kind.size(), "(%d,%d)", &side, &unknowns) != 2 || side < 1 || side > 400 ||
      unknowns < 1 || unknowns > 8)
    return std::nullopt;
  Rows mesh(static_cast<std::size_t>(side) * side * side);
  for (std::size_t node = 0; node < mesh.size(); ++node) mesh[node] = stencil_of(static_cast<int>(node), side);
  return product_on(mesh, kind, unknowns, seed);
}

Product with_shuffled_rows(Product product, std::uint64_t seed) {
  std::mt19937_64 random(seed);
  for (RealMatrix* const matrix : {&product.M, &product.A, &product.B}) {
    const auto given = impl::pattern_of(*matrix);
    impl::MatrixParts<RealMatrix> parts;
    parts.size_rows(impl::make_executor(graph::Space()), given.rows,
                    [&](std::size_t i) { return given.row(i).size(); });
    parts.allocate_values(given.size);
    std::vector<std::size_t> order(given.size);
    std::iota(order.begin(), order.end(), 0);
    for (std::size_t i = 0; i < given.rows; ++i)
      std::shuffle(order.data() + given.row_map[i], order.data() + given.row_map[i + 1], random);
    for (std::size_t p = 0; p < given.size; ++p)
      parts.entries(p) = given.entries[order[p]], parts.values(p) = matrix->values(order[p]);
    *matrix = parts.assemble(given.columns);
  }
  return product;
}

Product solver_product(const std::string& kind, const graph::Graph& graph) {
  const auto& adjacency = graph.adjacency.graph;
  Rows mesh(graph.vertices());
  for (std::size_t node = 0; node < mesh.size(); ++node) {
    mesh[node].assign(adjacency.entries.data() + adjacency.row_map(node),
                      adjacency.entries.data() + adjacency.row_map(node + 1));
    const auto own = static_cast<graph::Vertex>(node);
    mesh[node].insert(std::lower_bound(mesh[node].begin(), mesh[node].end(), own), own);
  }
  return product_on(mesh, kind, 1, 0);
}

}  // namespace mspgemm::perf
