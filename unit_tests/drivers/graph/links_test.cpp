#include <cmath>
#include <mspgemm/graph/generators.hpp>
#include <mspgemm/graph/links.hpp>

#include "support/best.hpp"
#include "support/schemes.hpp"

namespace mspgemm::test {
namespace {

using graph::LinkMeasure;

/// For every pair of vertices, from their sets of neighbours.
Reals link_scores_of(const graph::Graph& graph, LinkMeasure measure) {
  std::vector<std::set<std::int64_t>> neighbours;
  for (const auto& row : unpack(graph.adjacency).rows) {
    auto& own = neighbours.emplace_back();
    for (const auto& entry : row) own.insert(entry.first);
  }
  const auto degree = [&](std::size_t v) { return static_cast<double>(neighbours[v].size()); };
  const auto size = static_cast<std::int64_t>(neighbours.size());
  Reals scores = empty(size, size);
  for (std::int64_t u = 0; u < size; ++u) {
    for (std::int64_t v = 0; v < size; ++v) {
      if (v == u || neighbours[u].count(v) != 0) continue;
      double sum = 0;
      for (const std::int64_t w : neighbours[u]) {
        if (neighbours[v].count(w) == 0) continue;
        sum += measure == LinkMeasure::AdamicAdar           ? 1 / std::log(degree(w))
               : measure == LinkMeasure::ResourceAllocation ? 1 / degree(w)
                                                            : 1;
      }
      if (sum != 0)
        scores.rows[u].emplace_back(v, measure == LinkMeasure::Jaccard ? sum / (degree(u) + degree(v) - sum) : sum);
    }
  }
  return scores;
}

TEST(Links, AreTheBestScoresOfPairsWithoutAnEdge) {
  for (const char* spec : {"rmat:8", "er:8:2", "mesh:5"}) {
    const graph::Graph graph = graph::make_graph(Space(), graph::generate(Space(), spec));
    for (const LinkMeasure measure : {LinkMeasure::AdamicAdar, LinkMeasure::CommonNeighbours, LinkMeasure::Jaccard,
                                      LinkMeasure::ResourceAllocation}) {
      const Reals scores = link_scores_of(graph, measure);
      ASSERT_GT(scores.size(), 100U);
      for (const Best<double>& best : {Best<double>{1}, Best<double>{10}, Best<double>{{}, 0.25}})
        EXPECT_TRUE(unpack(graph::predict_links(Space(), graph, best, measure)) == reference_best(scores, best))
            << spec << ", " << describe(best);
    }
  }
}

TEST(Links, APairThatIsOutOfRangeIsNamed) {
  const graph::Graph mesh = graph::make_graph(Space(), graph::generate(Space(), "mesh:2"));
  EXPECT_TRUE(throws<std::invalid_argument>(
      [&] {
        graph::link_scores(Space(), mesh, {0, 8}, {1, 1});
      },
      {"pair 1", "(8, 1)"}));
}

TEST(Links, NeedAnUndirectedGraph) {
  const auto directed = graph::make_graph(Space(), graph::generate(Space(), "er:5:2"), graph::Direction::Directed);
  EXPECT_TRUE(throws<std::invalid_argument>([&] { graph::predict_links(Space(), directed, {3}); },
                                            {"link prediction", "undirected"}));
}

}  // namespace
}  // namespace mspgemm::test
