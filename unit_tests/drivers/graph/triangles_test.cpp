#include <algorithm>
#include <array>
#include <mspgemm/graph/triangles.hpp>

#include "support/families.hpp"

namespace mspgemm::test {
namespace {

void expect_triangles(const Pairs& pairs, std::int64_t count) {
  const graph::Graph graph = graph_of(pairs);
  for_each_method(
      [&](const graph::Options& options) { EXPECT_EQ(graph::count_triangles(graph::Space(), graph, options), count); });
}

TEST(Triangles, LoopsAndRepeatsAddNone) {
  expect_triangles({{0, 1}, {1, 2}, {2, 3}, {0, 2}, {0, 0}, {3, 3}}, 1);
  expect_triangles({{0, 1}, {0, 1}, {1, 0}, {1, 2}, {2, 0}, {2, 2}}, 1);
  expect_triangles({{4, 4}}, 0);
  expect_triangles({}, 0);
}

TEST(Triangles, OneWayEdgesCountUnderEveryLabelling) {
  std::array<std::uint64_t, 3> id = {0, 1, 2};
  do {
    expect_triangles({{id[0], id[1]}, {id[1], id[2]}, {id[2], id[0]}}, 1);
    expect_triangles({{id[0], id[1]}, {id[0], id[2]}, {id[1], id[2]}}, 1);
  } while (std::next_permutation(id.begin(), id.end()));
}

TEST(Triangles, ACliqueGivesTheSameCountEveryTime) {
  for (int turn = 0; turn < 10; ++turn) expect_triangles(clique(12), 220);
  expect_triangles(clique(150), 150 * 149 * 148 / 6);
}

TEST(Triangles, AreCountedWhereManyRowsHaveFewProducts) {
  for (const std::uint64_t count : {1, 14, 15, 21, 100, 3000}) {
    SCOPED_TRACE(count);
    for (const Pairs& pairs : {copies(clique(3), count), windmill(count), book(count)}) {
      expect_triangles(pairs, static_cast<std::int64_t>(count));
    }
  }
}

TEST(Triangles, EachVertexGetsItsOwn) {
  for (const unsigned seed : {1, 2}) {
    const Pairs pairs = random_pairs(std::size_t{200} * seed, 4000, seed);
    const Neighbours neighbours = neighbours_of(pairs);
    std::vector<std::int64_t> expected;
    for (const auto& [u, row] : neighbours) {
      std::int64_t twice = 0;
      for (const std::uint64_t v : row) twice += common_neighbours(neighbours, u, v);
      expected.push_back(twice / 2);
    }
    const graph::Graph graph = graph_of(pairs);
    for_each_method([&](const graph::Options& options) {
      EXPECT_EQ(graph::triangles_per_vertex(graph::Space(), graph, options), expected);
    });
  }
}

TEST(Triangles, NeedAnUndirectedGraph) {
  EXPECT_TRUE(throws<std::invalid_argument>(
      [] { graph::count_triangles(graph::Space(), graph_of(clique(3), graph::Direction::Directed)); }, {"undirected"}));
}

}  // namespace
}  // namespace mspgemm::test
