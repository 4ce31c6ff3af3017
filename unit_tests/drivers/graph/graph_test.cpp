#include <mspgemm/graph/generators.hpp>

#include "support/graphs.hpp"
#include "support/sparse.hpp"

namespace mspgemm::test {
namespace {

TEST(Graph, IsTheSimpleGraphOfItsEdgesUnderAnyIds) {
  for (const std::uint64_t stride : {1ULL, 3ULL, 100000007ULL, (~0ULL - 5) / 39999}) {
    const Pairs pairs = random_pairs(40000, stride == 1 ? 70000 : 45000, 1, stride);
    const graph::Direction direction = stride == 3 ? graph::Direction::Directed : graph::Direction::Undirected;
    const graph::Graph graph = graph_of(pairs, direction);
    EXPECT_TRUE(neighbours_of(graph) == neighbours_of(pairs, direction));
    EXPECT_TRUE(std::is_sorted(graph.ids.data(), graph.ids.data() + graph.vertices()));
    EXPECT_EQ(graph.edges() + graph.loops + graph.repeats, pairs.size());
  }
}

TEST(Graph, CountsWhatItDrops) {
  const graph::Graph graph = graph_of({{0, 1}, {0, 1}, {1, 0}, {1, ~0ULL}, {~0ULL, 0}, {7, 7}});
  EXPECT_EQ(graph.vertices(), 4U);
  EXPECT_EQ(graph.edges(), 3U);
  EXPECT_EQ(graph.loops, 1U);
  EXPECT_EQ(graph.repeats, 2U);
  EXPECT_EQ(graph.vertex(~0ULL), 3);
  EXPECT_TRUE(throws<std::invalid_argument>([&] { graph.vertex(2); }, {"no vertex 2"}));
}

TEST(Graph, ComesFromASquareMatrix) {
  const Reals matrix{4, {{{2, 0}, {0, 1}}, {}, {{1, 1}}, {}}};
  EXPECT_EQ(neighbours_of(graph::make_graph(Space(), pack_as<Crs<double, int, int>>(matrix))),
            (Neighbours{{0, {2}}, {1, {2}}, {2, {0, 1}}, {3, {}}}));
  EXPECT_TRUE(throws<std::invalid_argument>([] { graph::make_graph(Space(), pack(empty(2, 3))); }, {"2x3", "square"}));
}

// A program may hold a pointer to it, so not even a parameter with a default can be added.
static_assert(std::is_same_v<decltype(graph::make_graph_of_rows),
                             graph::Graph(const Space&, const graph::IndexArray&, const graph::IndexArray&,
                                          std::int64_t, graph::Direction)>);

TEST(Graph, ComesFromCompressedRowsOfAnyIntegersOrNamesABadOne) {
  const auto make = [](const std::vector<unsigned>& row_map, const std::vector<short>& entries) {
    return graph::make_graph_of_rows(Space(), {row_map.data(), row_map.size()}, {entries.data(), entries.size()}, 3);
  };
  EXPECT_EQ(make({0, 2, 2, 3}, {2, 1, 0}).edges(), 2U);
  EXPECT_TRUE(throws<std::invalid_argument>([&] { make({0, 2, 2, 3}, {2, -1, 0}); }, {"row 0", "column index -1"}));
  EXPECT_TRUE(throws<std::invalid_argument>([&] { make({0, 2, 1, 3}, {2, 1, 0}); }, {"row map", "row 1"}));
  EXPECT_TRUE(throws<std::invalid_argument>([&] { make({0, 2, 2, 4}, {2, 1, 0}); }, {"row map", "3 entries"}));
  EXPECT_EQ(graph::make_graph(Space(), Crs<double>()).vertices(), 0U);
}

TEST(Generators, MeshJoinsEachPointToTheCubeAroundIt) {
  Pairs expected;
  for (int u = 0; u < 64; ++u) {
    for (int v = 0; v < 64; ++v) {
      if (std::abs(u % 4 - v % 4) <= 1 && std::abs(u / 4 % 4 - v / 4 % 4) <= 1 && std::abs(u / 16 - v / 16) <= 1)
        expected.emplace_back(u, v);
    }
  }
  EXPECT_EQ(neighbours_of(graph::make_graph(Space(), graph::generate(Space(), "mesh:4"))), neighbours_of(expected));
}

TEST(Generators, RmatIsSkewedAsGraph500Says) {
  // The likeliest vertex takes the upper half, of probability 0.57 + 0.19, at each of the 10 levels.
  const auto busiest = [](const graph::EdgeList& list) {
    std::map<std::uint64_t, int> degrees;
    int most = 0;
    for (const auto& pair : pairs_of(list)) most = std::max(most, ++degrees[pair.first]);
    return most;
  };
  const graph::EdgeList rmat = graph::generate(Space(), "rmat:10");
  EXPECT_EQ(rmat.edges.extent(0), 16U << 10U);
  EXPECT_NEAR(busiest(rmat), 16384 * std::pow(0.76, 10), 120);
  EXPECT_LT(busiest(graph::generate(Space(), "er:10:32")), 40);
  EXPECT_EQ(pairs_of(rmat), pairs_of(graph::rmat(Space(), 10, 16, 1)));
  EXPECT_NE(pairs_of(rmat), pairs_of(graph::rmat(Space(), 10, 16, 2)));
}

TEST(Generators, ABadSpecIsNamed) {
  for (const char* spec :
       {"rmat:", "rmat:x", "rmat:0", "rmat:31", "rmat:4:", "rmat:-1", "er:5", "mesh:2:2", "mesh:5000", "ring:4"}) {
    EXPECT_TRUE(throws<std::invalid_argument>([&] { graph::generate(Space(), spec); }, {spec}));
  }
}

}  // namespace
}  // namespace mspgemm::test
