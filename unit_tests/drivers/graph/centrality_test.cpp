// Betweenness of both kinds, closeness and clustering, with and without weights, against one plain search a source.

#include <mspgemm/graph/closeness.hpp>
#include <mspgemm/graph/clustering.hpp>

#include "support/families.hpp"
#include "support/serial.hpp"
#include "support/serial_paths.hpp"
#include "support/settings.hpp"
#include "support/sparse.hpp"

namespace mspgemm::test {
namespace {

graph::Graph weighted_graph_of(const Pairs& pairs, const std::vector<double>& weights,
                               graph::Direction direction = graph::Direction::Undirected) {
  graph::EdgeList list{graph::Vector<graph::Edge>("edges", pairs.size())};
  list.weights = graph::Vector<double>("weights", weights.size());
  for (std::size_t e = 0; e < pairs.size(); ++e) list.edges(e) = {pairs[e].first, pairs[e].second};
  std::copy(weights.begin(), weights.end(), list.weights.data());
  return graph::make_graph(graph::Space(), list, direction);
}

std::vector<double> values_of(const graph::Matrix<double>& matrix) {
  return {matrix.values.data(), matrix.values.data() + matrix.nnz()};
}

/// Replaces edges by paths of up to `longest` edges, and hangs some cycles on the graph.
Pairs with_chains(Dice& dice, const Pairs& pairs, std::uint64_t longest) {
  std::uint64_t next = 0;
  for (const auto& [u, v] : pairs) next = std::max({next, u + 1, v + 1});
  Pairs all;
  const auto add_path = [&](std::uint64_t from, std::uint64_t to, std::uint64_t edges) {
    for (; edges > 1; --edges, from = next++) all.emplace_back(from, next);
    all.emplace_back(from, to);
  };
  for (const auto& [u, v] : pairs) {
    add_path(u, v, dice.between((longest + 1) / 2, longest));
    if (dice.one_in(20)) add_path(u, dice.one_in(2) ? u : v, dice.between(2, longest + 2));
  }
  return all;
}

class CentralityCase {
 public:
  CentralityCase(Dice& dice, Seen& seen) : dice_(dice), seen_(seen) {
    const auto longest = dice.pick<std::uint64_t>({1, 1, 1, 2, 4, 60});
    Pairs pairs = any_graph(dice, longest == 1 ? 1500 : 40);
    if (longest != 1)
      pairs = with_chains(dice, {pairs.begin(), pairs.begin() + std::min<std::ptrdiff_t>(pairs.size(), 90)}, longest);
    const auto direction = dice.one_in(4) ? graph::Direction::Directed : graph::Direction::Undirected;
    if (dice.one_in(3)) {
      graph_ = exact_ = graph_of(pairs, direction);
      return;
    }
    // Few values make many paths equally long, and a wide range fills the queue's heap.
    const auto kinds = dice.pick<std::uint64_t>({1, 2, 3, 10, 1000000});
    const bool is_wide = dice.one_in(4);
    std::vector<double> weights(pairs.size());
    for (double& weight : weights)
      weight = static_cast<double>(dice.between(1, kinds) * (is_wide && kinds <= 10 ? dice.magnitude(1, 100000) : 1));
    exact_ = weighted_graph_of(pairs, weights, direction);
    const double unit = dice.pick({1.0, 0.1, 0.1, 1e-7, 3.7e20});
    for (double& weight : weights) weight *= unit;
    graph_ = weighted_graph_of(pairs, weights, direction);
  }

  void check_betweenness(bool of_edges) {
    const Setting setting(dice_, seen_, workspace_, true);
    graph::BetweennessOptions options(graph::Options(setting.options));
    options.algorithm = Algorithm::Auto;
    options.batch = dice_.pick<std::size_t>({512, 512, 512, 1, 8, 9});
    // The widest blocks need few hardware threads and room.
    std::optional<impl::Topology::Substitute> one_thread;
    if (dice_.one_in(2)) {
      one_thread.emplace(various_machines()[0]);
      options.memory_budget = 0;
      options.batch = 512;
    }
    options.normalize = dice_.one_in(3);
    options.endpoints = dice_.one_in(3);
    if (dice_.one_in(3)) options.targets = some_vertices(graph_.vertices());
    if (dice_.one_in(4)) options.tolerance = 0;
    const std::vector<graph::Vertex> sources = some_vertices(affordable_sources());
    // Rounding must make no difference, unless lengths are to be compared exactly.
    const auto expected = cli::serial_betweenness(options.tolerance == 0 ? graph_ : exact_, sources, of_edges, options);
    EXPECT_TRUE(near(of_edges ? values_of(graph::edge_betweenness(graph::Space(), graph_, sources, options))
                              : graph::betweenness(graph::Space(), graph_, sources, options),
                     expected))
        << setting.describe() << ", " << sources.size() << " sources, edges " << of_edges;
    for (const auto& used : setting.report.accumulators)
      seen_.insert(used.first + (graph_.is_weighted() ? " with weights" : "") + (of_edges ? " for edges" : ""));
  }

  void check_closeness() {
    const Setting setting(dice_, seen_, workspace_, true);
    SCOPED_TRACE(setting.describe());
    const graph::Options options(setting.options);
    const std::vector<graph::Vertex> sources = some_vertices(affordable_sources());
    EXPECT_TRUE(near(graph::harmonic(graph::Space(), graph_, sources, options), cli::serial_harmonic(graph_, sources)));
    if (graph_.vertices() > 2 * affordable_sources()) return;
    EXPECT_TRUE(near(graph::closeness(graph::Space(), graph_, options), cli::serial_closeness(graph_, false)));
    if (graph_.vertices() > 512) seen_.insert("closeness from several groups");
  }

  void check_clustering() {
    if (graph_.direction == graph::Direction::Directed) return;
    const Setting setting(dice_, seen_, workspace_, graph_.vertices() < 300);
    EXPECT_TRUE(near(graph::clustering(graph::Space(), graph_, setting.options), cli::serial_clustering(graph_)))
        << setting.describe();
  }

 private:
  std::size_t affordable_sources() const { return 1000000 / (graph_.vertices() + graph_.edges() + 1) + 1; }

  std::vector<graph::Vertex> some_vertices(std::size_t most) {
    auto vertices =
        graph::sample_sources(graph_, dice_.one_in(2) ? most : dice_.magnitude(1, most + 1), dice_.below(1000));
    dice_.shuffle(vertices);
    return vertices;
  }

  Dice& dice_;
  Seen& seen_;
  graph::Graph graph_;
  /// The same with whole numbers for weights.
  graph::Graph exact_;
  Workspace workspace_;
};

TEST(Differential, EveryCentralityEqualsTheSerialOne) {
  Seen paths = {"bits", "closeness from several groups"};
  for (const std::string search : {"single", "block8", "block32", "dijkstra with weights"})
    paths.insert({search, search + " for edges"});
  for_each_seed(150, paths, [](Dice& dice, Seen& seen) {
    CentralityCase graph(dice, seen);
    graph.check_betweenness(false);
    graph.check_betweenness(true);
    graph.check_closeness();
    graph.check_clustering();
  });
}

TEST(Centrality, GivesTheScoresWorkedOutByHandOnASquareWithATail) {
  // Both ways round from 0 to 2 are 3 long.
  const auto graph = weighted_graph_of({{0, 1}, {1, 2}, {0, 3}, {3, 2}, {2, 4}}, {1, 2, 2, 1, 4});
  const std::vector<graph::Vertex> all = {0, 1, 2, 3, 4};
  EXPECT_TRUE(near(graph::betweenness(graph::Space(), graph, all), {0.5, 1, 3.5, 1, 0}));
  EXPECT_TRUE(near(values_of(graph::edge_betweenness(graph::Space(), graph, all)),
                   {2.5, 2.5, 2.5, 3.5, 3.5, 3.5, 4, 2.5, 3.5, 4}));
  EXPECT_TRUE(near(graph::closeness(graph::Space(), graph), {4 / 13.0, 4 / 12.0, 4 / 10.0, 4 / 11.0, 4 / 22.0}));
  EXPECT_TRUE(near(graph::harmonic(graph::Space(), graph, {4}, {}), {1 / 7.0, 1 / 6.0, 1 / 4.0, 1 / 5.0, 0}));
}

TEST(Centrality, TakesLengthsAsEqualThatDifferOnlyByRounding) {
  const auto graph = weighted_graph_of({{0, 1}, {1, 2}, {0, 2}}, {0.1, 0.2, 0.3});
  graph::BetweennessOptions options;
  EXPECT_EQ(graph::betweenness(graph::Space(), graph, {0, 1, 2}, options)[1], 0.5);
  options.tolerance = 0;
  EXPECT_EQ(graph::betweenness(graph::Space(), graph, {0, 1, 2}, options)[1], 0);
  const auto whole = weighted_graph_of({{0, 1}, {1, 2}, {0, 2}}, {1e12, 1e12, 2e12 - 1});
  EXPECT_EQ(graph::betweenness(graph::Space(), whole, {0, 1, 2})[1], 0);
}

TEST(Centrality, FollowsAnEdgeTooShortToChangeADistance) {
  for (const auto direction : {graph::Direction::Undirected, graph::Direction::Directed}) {
    const auto path = weighted_graph_of(chain(5), {1, 1e-30, 1e-30, 1}, direction);
    graph::BetweennessOptions options;
    options.normalize = true;
    for (const double tolerance : {0.0, 1e-10}) {
      options.tolerance = tolerance;
      EXPECT_TRUE(near(graph::betweenness(graph::Space(), path, {0}, options), {0, 1, 2 / 3.0, 1 / 3.0, 0}));
    }
  }
}

TEST(Centrality, SurvivesWeightedPathCountsPastDoubles) {
  Pairs pairs;
  for (std::uint64_t hub = 0; hub < 3300; hub += 3)
    pairs.insert(pairs.end(), {{hub, hub + 1}, {hub, hub + 2}, {hub + 1, hub + 3}, {hub + 2, hub + 3}});
  for (const auto direction : {graph::Direction::Undirected, graph::Direction::Directed}) {
    for (const auto& graph :
         {graph_of(pairs, direction), weighted_graph_of(pairs, std::vector(pairs.size(), 0.1), direction)}) {
      const std::vector<graph::Vertex> sources = {0, 1, 2, 3, 4, 5, 6, 7, 1500, 3300};
      EXPECT_TRUE(
          near(graph::betweenness(graph::Space(), graph, sources), cli::serial_betweenness(graph, sources, false, {})));
      EXPECT_TRUE(near(values_of(graph::edge_betweenness(graph::Space(), graph, sources)),
                       cli::serial_betweenness(graph, sources, true, {})));
    }
  }
}

TEST(Centrality, TheBitsDoNotDependOnTheThreadsAndProgressEndsAtOne) {
  const Pairs pairs = random_pairs(900, 1500, 3);
  std::vector<double> weights(pairs.size());
  for (std::size_t e = 0; e < weights.size(); ++e) weights[e] = 1 / static_cast<double>(1 + e % 7);
  for (const graph::Graph& graph : {graph_of(pairs), weighted_graph_of(pairs, weights)}) {
    const auto scores = [&](int threads) {
      graph::Options options;
      options.max_threads = threads;
      double done = 0;
      options.progress = [&](double share) { done = share; };
      const auto of_edges = graph::edge_betweenness(graph::Space(), graph, graph::sample_sources(graph, 500), options);
      EXPECT_EQ(std::exchange(done, 0), 1);
      const std::vector<double> of_vertices = graph::harmonic(graph::Space(), graph, options);
      EXPECT_EQ(done, 1);
      return std::pair(values_of(of_edges), of_vertices);
    };
    EXPECT_EQ(scores(0), scores(1));
  }
}

TEST(Centrality, TakesGraphsWithoutVerticesOrEdges) {
  for (const graph::Graph& graph : {graph_of({}), graph_of({{3, 3}}), weighted_graph_of({{1, 1}, {2, 2}}, {0, -1})}) {
    const std::vector<double> zeros(graph.vertices());
    graph::BetweennessOptions options;
    options.endpoints = options.normalize = true;
    EXPECT_EQ(graph::betweenness(graph::Space(), graph, graph::sample_sources(graph, 9), options), zeros);
    EXPECT_EQ(graph::edge_betweenness(graph::Space(), graph, graph::sample_sources(graph, 9), options).nnz(), 0U);
    EXPECT_EQ(graph::closeness(graph::Space(), graph), zeros);
    EXPECT_EQ(graph::clustering(graph::Space(), graph), zeros);
  }
}

TEST(Weights, TheShortestOfRepeatedEdgesCounts) {
  const Pairs pairs = {{5, 7}, {7, 5}, {5, 7}, {7, 9}};
  const auto weights_of = [](const graph::Graph& graph) {
    return std::vector(graph.weights.data(), graph.weights.data() + graph.weights.size());
  };
  EXPECT_EQ(weights_of(weighted_graph_of(pairs, {4, 2, 3, 8})), (std::vector<double>{2, 2, 8, 8}));
  const graph::Graph directed = weighted_graph_of(pairs, {4, 2, 3, 8}, graph::Direction::Directed);
  EXPECT_EQ(weights_of(directed), (std::vector<double>{3, 2, 8}));
  const graph::Matrix<double> matrix("matrix", 3, directed.weights, directed.adjacency.graph);
  EXPECT_EQ(weights_of(graph::make_weighted_graph(graph::Space(), matrix)), (std::vector<double>{2, 2, 8, 8}));
}

TEST(Weights, ABadOneIsNamedWithItsEdge) {
  const Pairs pairs = {{5, 7}, {7, 9}};
  for (const double bad : {0.0, -1.5, HUGE_VAL, std::nan("")})
    EXPECT_TRUE(throws<std::invalid_argument>(
        [&] {
          weighted_graph_of(pairs, {1, bad});
        },
        {"from 7 to 9", "above zero"}));
  EXPECT_TRUE(throws<std::invalid_argument>([&] { weighted_graph_of(pairs, {1}); }, {"1 weights for 2 edges"}));
  const graph::Graph graph = weighted_graph_of(pairs, {1, 2});
  const auto is_refused_for = [&](const char* cause) {
    return throws<std::invalid_argument>([&] { graph::closeness(graph::Space(), graph); }, {cause});
  };
  graph.weights(0) = 3;
  EXPECT_TRUE(is_refused_for("its reverse has another"));
  graph.weights(0) = graph.weights(1) = 1e308;
  EXPECT_TRUE(is_refused_for("so large"));
  graph.weights(3) = -2;
  EXPECT_TRUE(is_refused_for("from 9 to 7 has the weight -2"));
}

}  // namespace
}  // namespace mspgemm::test
