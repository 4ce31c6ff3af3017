#include <mspgemm/graph/ktruss.hpp>

#include "hostile_shapes.hpp"
#include "support/graphs.hpp"
#include "support/serial.hpp"
#include "support/tools.hpp"

namespace mspgemm::test {
namespace {

Neighbours truss_by_definition(Neighbours graph, int k) {
  for (bool changed = true; std::exchange(changed, false);) {
    for (auto& [u, row] : graph) {
      for (const std::uint64_t v : std::set(row)) {
        if (common_neighbours(graph, u, v) >= k - 2) continue;
        row.erase(v);
        graph[v].erase(u);
        changed = true;
      }
    }
  }
  return graph;
}

TEST(Ktruss, AnEdgeNeedsKMinusTwoTriangles) {
  Pairs pairs = clique(4);
  pairs.emplace_back(3, 4);
  const graph::Graph tailed = graph_of(pairs);
  const graph::Graph repeated = graph_of({{0, 1}, {0, 1}, {1, 0}, {1, 2}, {2, 0}, {2, 2}});
  for_each_method([&](const graph::Options& options) {
    const auto edges = [&](const graph::Graph& graph, int k) {
      return graph::ktruss(graph::Space(), graph, k, options).edges();
    };
    EXPECT_EQ((std::vector{edges(tailed, 2), edges(tailed, 3), edges(tailed, 4), edges(tailed, 5)}),
              (std::vector<std::size_t>{7, 6, 6, 0}));
    EXPECT_EQ(graph::max_truss(graph::Space(), tailed, options).k, 4);
    EXPECT_EQ(edges(repeated, 3), 3U);
    EXPECT_EQ(edges(repeated, 4), 0U);
    EXPECT_EQ(edges(repeated, INT32_MAX), 0U);
  });
}

TEST(Ktruss, FollowsTheDefinitionOnRandomGraphs) {
  for (const int k : {3, 4, 6}) {
    const Pairs pairs = random_pairs(900 / k, 2200, k);
    const Neighbours expected = truss_by_definition(neighbours_of(pairs), k);
    ASSERT_NE(expected, neighbours_of(pairs));
    ASSERT_TRUE(std::any_of(expected.begin(), expected.end(), [](const auto& row) { return !row.second.empty(); }))
        << k;
    const graph::Graph graph = graph_of(pairs);
    for_each_method([&](const graph::Options& options) {
      EXPECT_EQ(neighbours_of(graph::ktruss(graph::Space(), graph, k, options)), expected);
    });
  }
}

TEST(Ktruss, FollowsALongCascade) {
  // A tube of triangles unravels from its open ends, a ring a round. The clique beside it stays.
  Pairs pairs = clique(6);
  const auto id = [](std::uint64_t ring, std::uint64_t at) { return 10 + 5 * ring + at % 5; };
  for (std::uint64_t ring = 0; ring < 400; ++ring) {
    for (std::uint64_t at = 0; at < 5; ++at) {
      for (const std::uint64_t other : {id(ring, at + 1), id(ring + 1, at), id(ring + 1, at + 1)})
        pairs.emplace_back(id(ring, at), other);
    }
  }
  for (const graph::Options& options : both_methods())
    EXPECT_EQ(graph::ktruss(graph::Space(), graph_of(pairs), 4, options).edges(), 15U);
}

TEST(Ktruss, RoundsThatStopPayingHandOverToLevels) {
  // The clique's long rows make rounds worth starting. The path under two hubs then unravels an edge at a time.
  Pairs pairs = hostile::graphs(3000)[1].edges;
  for (const auto& [u, v] : clique(150)) pairs.emplace_back(5000 + u, 5000 + v);
  const Listener listener;
  EXPECT_EQ(graph::ktruss(graph::Space(), graph_of(pairs), 4).edges(), clique(150).size());
  EXPECT_EQ(listener->kernels.count("mspgemm::ktruss::doom"), 1U);
  EXPECT_EQ(listener->kernels.count("mspgemm::truss::find_due"), 1U);
}

TEST(Ktruss, TheLargestNeedNotHaveTheEdgesWithMostTriangles) {
  for (const std::uint64_t size : {20, 45}) {
    // The edges of the first clique also close a triangle with each of many vertices, which are in no large truss.
    Pairs pairs = hostile::under_hubs(clique(14), 14, 60);
    for (const auto& [u, v] : clique(size)) pairs.emplace_back(1000 + u, 1000 + v);
    for (const auto& [u, v] : random_pairs(300, 2000, size, 1)) pairs.emplace_back(u, v + 900);
    const graph::Graph graph = graph_of(pairs);
    const Listener listener;
    const auto [k, truss] = graph::max_truss(graph::Space(), graph);
    EXPECT_EQ(listener->kernels.count("mspgemm::ktruss::weak"), 1U);
    EXPECT_GE(k, static_cast<int>(size));
    EXPECT_EQ(neighbours_of(truss), truss_by_definition(neighbours_of(pairs), k));
    for (const auto& [u, row] : truss_by_definition(neighbours_of(truss), k + 1)) EXPECT_TRUE(row.empty()) << u;
  }
}

TEST(Ktruss, TheLargestKHasTheLastEdges) {
  for (const unsigned seed : {1, 2, 3}) {
    const Pairs pairs = random_pairs(60, std::size_t{500} * seed, seed);
    for (const graph::Options& options : both_methods()) {
      const auto [k, truss] = graph::max_truss(graph::Space(), graph_of(pairs), options);
      EXPECT_GT(truss.edges(), 0U);
      EXPECT_EQ(neighbours_of(truss), truss_by_definition(neighbours_of(pairs), k));
      for (const auto& [u, row] : truss_by_definition(neighbours_of(pairs), k + 1)) EXPECT_TRUE(row.empty()) << u;
    }
  }
  EXPECT_EQ(graph::max_truss(graph::Space(), graph_of({{0, 1}})).k, 2);
  EXPECT_EQ(graph::max_truss(graph::Space(), graph_of({})).k, 0);
}

void expect_numbers_by_definition(const Pairs& pairs) {
  const graph::Graph graph = graph_of(pairs);
  std::vector<int> expected(graph.adjacency.nnz(), 2);
  Neighbours truss = neighbours_of(pairs);
  for (int k = 3, changed = 1; std::exchange(changed, 0) != 0; ++k) {
    truss = truss_by_definition(truss, k);
    const auto& csr = graph.adjacency.graph;
    for (std::size_t u = 0; u < graph.vertices(); ++u) {
      for (std::size_t p = csr.row_map(u); p < csr.row_map(u + 1); ++p) {
        if (truss[graph.ids(u)].count(graph.ids(csr.entries(p))) != 0) expected[p] = changed = k;
      }
    }
  }
  ASSERT_GT(std::set(expected.begin(), expected.end()).size(), 2U);
  for_each_method([&](const graph::Options& options) {
    const auto values = graph::truss_numbers(graph::Space(), graph, options).values;
    EXPECT_EQ(std::vector<int>(values.data(), values.data() + values.extent(0)), expected);
  });
}

TEST(TrussNumbers, FollowTheDefinition) {
  for (const unsigned seed : {1, 2, 3}) expect_numbers_by_definition(random_pairs(90, std::size_t{400} * seed, seed));
}

TEST(TrussNumbers, AreRightWhenARoundTakesMostEdges) {
  // Each edge of a random graph lies in a clique of its own. They all go at once, and take their support from it.
  for (const std::uint64_t corners : {1, 2}) {
    const Pairs core = random_pairs(70, 700, corners);
    Pairs pairs = core;
    std::uint64_t first = std::uint64_t{1} << 40U;
    for (const auto& [u, v] : core) {
      for (std::uint64_t w = first; w < first + corners; ++w) pairs.insert(pairs.end(), {{u, w}, {v, w}, {first, w}});
      first += corners;
    }
    const Listener listener;
    expect_numbers_by_definition(pairs);
    EXPECT_EQ(listener->kernels.count("mspgemm::truss::recount"), 1U);
  }
}

TEST(TrussNumbers, AreRightWhenThreadsShareTheEdgesOfAHub) {
  // The hubs' edges to the small cliques go in one round, and are too many for one task. The large clique stays.
  Pairs pairs = clique(420);
  for (std::uint64_t first = 1000; first < 2200; first += 120) {
    for (const auto& [u, v] : clique(120)) pairs.emplace_back(first + u, first + v);
  }
  for (std::uint64_t v = 1000; v < 2200; ++v) {
    for (const std::uint64_t hub : {0, 1, 2}) {
      if (v % 4 != hub) pairs.emplace_back(hub, v);
    }
  }
  const graph::Graph graph = graph_of(pairs);
  const Listener listener;
  EXPECT_EQ(cli::list_edge_values(graph::truss_numbers(graph::Space(), graph)), cli::serial_truss_numbers(graph));
  EXPECT_EQ(listener->kernels.count("mspgemm::truss::remove"), graph::Space().concurrency() > 1 ? 1U : 0U);
}

TEST(TrussNumbers, NeedAnUndirectedGraphButNoEdges) {
  EXPECT_EQ(graph::truss_numbers(graph::Space(), graph_of({})).nnz(), 0U);
  EXPECT_TRUE(throws<std::invalid_argument>(
      [] { graph::truss_numbers(graph::Space(), graph_of(clique(3), graph::Direction::Directed)); }, {"undirected"}));
}

TEST(Ktruss, NeedsKOfAtLeastTwo) {
  EXPECT_TRUE(throws<std::invalid_argument>([] { graph::ktruss(graph::Space(), graph_of(clique(3)), 1); }, {"k is 1"}));
}

}  // namespace
}  // namespace mspgemm::test
