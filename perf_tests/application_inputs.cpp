// The products of searches from many sources, and of similarity between chosen pairs.

#include <algorithm>
#include <cmath>
#include <mspgemm/graph/betweenness.hpp>
#include <mspgemm/support/random.hpp>

#include "inputs.hpp"

namespace mspgemm::perf {
namespace {

using graph::Vertex;

/// Draws numbers one after another.
class Draws {
 public:
  explicit Draws(std::uint64_t seed) : seed_(seed) {}
  std::size_t below(std::size_t end) { return impl::random_bits(seed_, drawn_++) % end; }
  double fraction() { return std::ldexp(static_cast<double>(below(std::size_t{1} << 53U)), -53); }

 private:
  std::uint64_t seed_;
  std::uint64_t drawn_ = 0;
};

Rows random_candidates(int rows, int each, Draws& draws) {
  Rows candidates(rows);
  for (auto& row : candidates) std::generate_n(std::back_inserter(row), each, [&] { return draws.below(rows); });
  return candidates;
}

constexpr int candidates_per_row = 20;

}  // namespace

Product frontier_product(const graph::Graph& graph, std::uint64_t seed) {
  constexpr std::size_t sources = 100;
  const auto& csr = graph.adjacency.graph;
  const auto vertices = static_cast<Vertex>(graph.vertices());
  std::vector<std::vector<int>> depths;
  std::vector<std::size_t> edges_at;
  for (const Vertex source : graph::sample_sources(graph, sources, seed)) {
    std::vector<int>& depth = depths.emplace_back(vertices, INT32_MAX);
    std::vector<Vertex> queue{source};
    depth[source] = 0;
    for (std::size_t head = 0; head < queue.size(); ++head) {
      const Vertex v = queue[head];
      edges_at.resize(std::max<std::size_t>(edges_at.size(), depth[v] + 1));
      edges_at[depth[v]] += csr.row_map(v + 1) - csr.row_map(v);
      for (std::size_t p = csr.row_map(v); p < csr.row_map(v + 1); ++p) {
        if (depth[csr.entries(p)] != INT32_MAX) continue;
        depth[csr.entries(p)] = depth[v] + 1;
        queue.push_back(csr.entries(p));
      }
    }
  }
  const auto level = std::max_element(edges_at.begin(), edges_at.end()) - edges_at.begin();
  Rows frontier(depths.size());
  Rows visited(depths.size());
  for (std::size_t s = 0; s < depths.size(); ++s) {
    for (Vertex v = 0; v < vertices; ++v) {
      if (depths[s][v] == level) frontier[s].push_back(v);
      if (depths[s][v] <= level) visited[s].push_back(v);
    }
  }
  Product product{"", matrix_of(visited, vertices), matrix_of(frontier, vertices), with_values(graph.adjacency)};
  product.complement = product.is_b_symmetric = true;
  return product;
}

Product word_product(int documents, int length, std::uint64_t seed) {
  const int words = 2 * documents;
  Draws draws(seed);
  Rows texts(documents);
  for (auto& text : texts) {
    // By Zipf's law, a word's rank is even on a logarithmic scale.
    std::generate_n(std::back_inserter(text), length / 4 + draws.below(length * 3 / 2 + 1),
                    [&] { return impl::mix(static_cast<std::uint64_t>(std::pow(words, draws.fraction()))) % words; });
  }
  const RealMatrix X = matrix_of(texts, words);
  Product product{"", matrix_of(random_candidates(documents, candidates_per_row, draws), documents), X, X};
  product.is_b_transposed = true;
  return product;
}

Product neighbour_product(const graph::Graph& graph, std::uint64_t seed) {
  const auto& csr = graph.adjacency.graph;
  Draws draws(seed);
  const auto degree = [&](std::size_t v) { return csr.row_map(v + 1) - csr.row_map(v); };
  const auto step = [&](std::size_t v) { return csr.entries(csr.row_map(v) + draws.below(degree(v))); };
  Rows candidates(graph.vertices());
  for (std::size_t v = 0; v < candidates.size(); ++v) {
    if (degree(v) != 0)
      std::generate_n(std::back_inserter(candidates[v]), candidates_per_row, [&] { return step(step(v)); });
  }
  const RealMatrix X = with_values(graph.adjacency);
  Product product{"", matrix_of(candidates, X.numRows()), X, X};
  product.is_b_transposed = true;
  return product;
}

Product small_product(int rows, std::uint64_t seed) {
  constexpr int entries = 8;
  Draws draws(seed);
  const auto matrix = [&] { return matrix_of(random_candidates(rows, entries, draws), rows); };
  return {"", matrix(), matrix(), matrix()};
}

}  // namespace mspgemm::perf
