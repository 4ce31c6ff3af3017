#include <mspgemm/graph/betweenness.hpp>
#include <mspgemm/report.hpp>
#include <numeric>
#include <random>

#include "support/families.hpp"
#include "support/machines.hpp"

namespace mspgemm::test {
namespace {

using graph::Direction;
using graph::Vertex;

/// By the definition, without Brandes's recurrence: v gets σ(s,v) σ(v,t) / σ(s,t) where it lies on a shortest path.
std::vector<double> scores_by_definition(const Neighbours& graph, const std::vector<Vertex>& sources,
                                         Direction direction) {
  const std::size_t n = graph.size();
  std::map<std::uint64_t, std::size_t> place;
  for (const auto& entry : graph) place.emplace(entry.first, place.size());
  std::vector<std::vector<int>> distance(n, std::vector<int>(n, -1));
  std::vector<std::vector<double>> paths(n, std::vector<double>(n));
  for (const auto& [root, s] : place) {
    distance[s][s] = 0;
    paths[s][s] = 1;
    std::vector<std::uint64_t> queue{root};
    for (std::size_t head = 0; head < queue.size(); ++head) {
      const std::size_t u = place[queue[head]];
      for (const std::uint64_t id : graph.at(queue[head])) {
        const std::size_t v = place[id];
        if (distance[s][v] < 0) {
          distance[s][v] = distance[s][u] + 1;
          queue.push_back(id);
        }
        if (distance[s][v] == distance[s][u] + 1) paths[s][v] += paths[s][u];
      }
    }
  }
  std::vector<double> scores(n);
  for (const Vertex s : sources) {
    for (std::size_t v = 0; v < n; ++v) {
      for (std::size_t t = 0; t < n && distance[s][v] > 0; ++t) {
        if (distance[v][t] <= 0 || distance[s][v] + distance[v][t] != distance[s][t]) continue;
        scores[v] += paths[s][v] * paths[v][t] / paths[s][t] / (direction == Direction::Undirected ? 2 : 1);
      }
    }
  }
  return scores;
}

TEST(Betweenness, IsHalvedOnAPathAndNormalisedAsNetworkXDoes) {
  const graph::Graph path = graph_of({{0, 1}, {1, 2}, {2, 3}});
  for_each_method([&](graph::BetweennessOptions options) {
    EXPECT_TRUE(near(graph::betweenness(graph::Space(), path, {0, 1, 2, 3}, options), {0, 2, 2, 0}));
    for (const std::size_t batch : {1, 3, 512}) {
      options.batch = batch;
      EXPECT_TRUE(near(graph::betweenness(graph::Space(), path, {0}, options), {0, 1, 0.5, 0}));
    }
    EXPECT_TRUE(near(graph::betweenness(graph::Space(), path, {}, options), {0, 0, 0, 0}));
    options.normalize = true;
    EXPECT_TRUE(near(graph::betweenness(graph::Space(), path, {0, 1, 2, 3}, options), {0, 2.0 / 3, 2.0 / 3, 0}));
    EXPECT_TRUE(near(graph::betweenness(graph::Space(), path, {0}, options), {0, 1, 0.5, 0}));
  });
}

TEST(Betweenness, SampledScoresAreScaledByTheOtherSources) {
  const graph::Graph five = graph_of(star(4));
  const graph::Graph one_way = graph_of(chain(4), Direction::Directed);
  for_each_method([&](graph::BetweennessOptions options) {
    options.normalize = true;
    for (const std::vector<Vertex>& sources : {std::vector{1, 2}, {0, 3}, {4}}) {
      EXPECT_TRUE(near(graph::betweenness(graph::Space(), five, sources, options), {1, 0, 0, 0, 0}));
    }
    EXPECT_TRUE(near(graph::betweenness(graph::Space(), five, {0}, options), {0, 0, 0, 0, 0}));
    EXPECT_TRUE(near(graph::betweenness(graph::Space(), one_way, {0, 1}, options), {0, 1, 0.5, 0}));
  });
}

TEST(Betweenness, FollowsTheDefinitionOnRandomGraphs) {
  for (const Direction direction : {Direction::Undirected, Direction::Directed}) {
    // The sparse graph has many trees and components; the dense one has neither.
    for (const std::size_t edges : {110, 900}) {
      const Pairs pairs = random_pairs(130, edges, 7);
      const graph::Graph graph = graph_of(pairs, direction);
      for (const std::size_t count : {5, 70, 1000}) {
        const std::vector<Vertex> sources = graph::sample_sources(graph, count, count);
        const std::vector<double> expected = scores_by_definition(neighbours_of(pairs, direction), sources, direction);
        for_each_method([&](graph::BetweennessOptions options) {
          if (options.algorithm != Algorithm::Auto && count != 70) return;
          for (const std::size_t batch : {8, 512}) {
            options.batch = batch;
            EXPECT_TRUE(near(graph::betweenness(graph::Space(), graph, sources, options), expected))
                << count << " sources, batch " << batch;
          }
        });
      }
    }
  }
}

TEST(Betweenness, SearchesOnlyWhatIsLeftWithoutTheTrees) {
  // Random trees hang from a dense core of 40 vertices and from a ring of 30. Another tree stands alone.
  Pairs pairs = clique(20);
  for (std::uint64_t v = 20; v < 40; ++v) pairs.insert(pairs.end(), {{v, v - 20}, {v, (v - 19) % 20}});
  for (std::uint64_t v = 0; v < 30; ++v) pairs.emplace_back(40 + v, 40 + (v + 1) % 30);
  std::mt19937_64 random(5);
  for (std::uint64_t v = 70; v < 200; ++v) pairs.emplace_back(v, random() % v);
  for (std::uint64_t v = 1; v < 25; ++v) pairs.emplace_back(200 + v, 200 + random() % v);
  const graph::Graph graph = graph_of(pairs);
  for (const std::size_t count : {64, 150, 225}) {
    const std::vector<Vertex> sources = graph::sample_sources(graph, count, count);
    const auto expected =
        scores_by_definition(neighbours_of(pairs, Direction::Undirected), sources, Direction::Undirected);
    for (const auto& [batch, search] : {std::pair{1, "single"}, {8, "block8"}, {32, "block32"}}) {
      const OnMachine machine({"pack:1 " + node(8 * gib) + "core:2 pu:1"});
      Report report;
      graph::BetweennessOptions options;
      options.batch = batch;
      options.report = &report;
      EXPECT_TRUE(near(graph::betweenness(graph::Space(), graph, sources, options), expected)) << count << search;
      if (count == 225) {
        EXPECT_EQ(report.accumulators[search].rows, 70U) << search;
      }
    }
  }
}

std::string search_used(const graph::Graph& graph, graph::BetweennessOptions options = {}) {
  Report report;
  options.report = &report;
  graph::betweenness(graph::Space(), graph, graph::sample_sources(graph, 100), options);
  return report.accumulators.begin()->first;
}

TEST(Betweenness, NarrowsTheBlockWhereSearchesDoNotOverlapOrMemoryIsShort) {
  const OnMachine machine({"pack:1 " + node(8 * gib) + "core:2 pu:1"});
  Pairs ring;
  for (std::uint64_t v = 0; v < 3000; ++v) ring.emplace_back(v, (v + 1) % 3000);
  EXPECT_EQ(search_used(graph_of(ring)), "single");
  const graph::Graph social = graph_of(random_pairs(1000, 9000, 1));
  EXPECT_NE(search_used(social), "single");
  graph::BetweennessOptions tight;
  tight.memory_budget = 100000;
  EXPECT_EQ(search_used(social, tight), "single");
}

TEST(Betweenness, KeepsToBlocksOnAMachineWithManyThreads) {
  const graph::Graph social = graph_of(random_pairs(1000, 9000, 1));
  for (const MadeUp& made_up : {haswell(), knl_flat()}) {
    const OnMachine machine(made_up);
    EXPECT_EQ(search_used(social), "block8");
    graph::BetweennessOptions for_a_few_threads;
    for_a_few_threads.memory_budget = 2000000;
    EXPECT_EQ(search_used(social, for_a_few_threads), "block8");
  }
}

// A pass over all vertices for each group of sources would be 10^12 steps, which the test's time limit does not allow.
TEST(LargeBetweenness, ASearchCostsWhatItReaches) {
  for (const std::uint64_t size : {4, 12}) {
    Pairs piece = clique(size - 1);
    piece.emplace_back(size - 2, size - 1);
    const graph::Graph many = graph_of(copies(piece, 3000000 / size / (size == 4 ? 1 : 3)));
    graph::BetweennessOptions options;
    options.batch = size == 4 ? 2 : 8;
    Report report;
    options.report = &report;
    const auto scores = graph::betweenness(graph::Space(), many, graph::sample_sources(many, SIZE_MAX), options);
    EXPECT_EQ(report.accumulators.begin()->first, size == 4 ? "single" : "block8");
    // In each piece, one vertex lies between the last and all the others.
    std::vector<double> expected(many.vertices());
    for (std::size_t v = size - 2; v < expected.size(); v += size) expected[v] = static_cast<double>(size - 2);
    EXPECT_TRUE(near(scores, expected));
  }
}

TEST(Betweenness, TheBitsDoNotDependOnTheThreads) {
  const graph::Graph graph = graph_of(random_pairs(500, 2000, 3));
  const std::vector<Vertex> sources = graph::sample_sources(graph, 200);
  for (graph::Options options : both_methods()) {
    const std::vector<double> all = graph::betweenness(graph::Space(), graph, sources, options);
    ASSERT_GT(*std::max_element(all.begin(), all.end()), 100);
    options.max_threads = 1;
    EXPECT_EQ(graph::betweenness(graph::Space(), graph, sources, options), all);
  }
}

/// Hub d has the id 3d, and 2^d shortest paths from the first.
graph::Graph diamonds(std::uint64_t count) {
  Pairs pairs;
  for (std::uint64_t hub = 0; hub < 3 * count; hub += 3)
    pairs.insert(pairs.end(), {{hub, hub + 1}, {hub, hub + 2}, {hub + 1, hub + 3}, {hub + 2, hub + 3}});
  return graph_of(pairs);
}

TEST(Betweenness, SurvivesPathCountsPastIntegersAndDoubles) {
  for_each_method([](const graph::Options& options) {
    EXPECT_NEAR(graph::betweenness(graph::Space(), diamonds(130), {0}, options)[3], 193.5, 1e-9);
  });
  // Sources that lie together overlap, so the fast method starts on a block and must fall back.
  const graph::Graph chain = diamonds(1100);
  std::vector<Vertex> sources(40);
  std::iota(sources.begin(), sources.end(), 0);
  for (const graph::Options& options : both_methods()) {
    EXPECT_NEAR(graph::betweenness(graph::Space(), chain, sources, options)[3000], 40 * 300 / 2.0, 1e-6);
  }
}

TEST(LargeBetweenness, IsFiniteAndRightOnAGridWithTooManyPathsForADouble) {
  constexpr std::uint64_t side = 600;
  Pairs pairs;
  for (std::uint64_t v = 0; v < side * side; ++v) {
    if (v % side + 1 < side) pairs.emplace_back(v, v + 1);
    if (v / side + 1 < side) pairs.emplace_back(v, v + side);
  }
  // Of the paths from the corner to (x,y), the share x / (x + y) comes through (x-1,y).
  std::vector<double> expected(side * side);
  for (std::uint64_t v = side * side; v-- > 1;) {
    const std::uint64_t x = v % side;
    const std::uint64_t y = v / side;
    const double each = (0.5 + expected[v]) / static_cast<double>(x + y);
    if (x != 0) expected[v - 1] += each * static_cast<double>(x);
    if (y != 0) expected[v - side] += each * static_cast<double>(y);
  }
  expected[0] = 0;
  const graph::Graph grid = graph_of(pairs);
  for (const graph::Options& options : both_methods())
    EXPECT_TRUE(near(graph::betweenness(graph::Space(), grid, {0}, options), expected));
}

TEST(Betweenness, BadSourcesAreNamed) {
  const graph::Graph graph = graph_of({{10, 11}});
  EXPECT_TRUE(throws<std::invalid_argument>([&] { graph::betweenness(graph::Space(), graph, {2}); }, {"source 2"}));
  EXPECT_TRUE(throws<std::invalid_argument>(
      [&] {
        graph::betweenness(graph::Space(), graph, {1, 1});
      },
      {"id 11", "twice"}));
}

}  // namespace
}  // namespace mspgemm::test
