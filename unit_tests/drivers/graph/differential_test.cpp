// The applications, by both methods, against textbook serial ones that use no masked product.

#include <mspgemm/graph/betweenness.hpp>
#include <mspgemm/graph/impl/truss_levels.hpp>
#include <mspgemm/graph/ktruss.hpp>
#include <mspgemm/graph/links.hpp>
#include <mspgemm/graph/triangles.hpp>
#include <numeric>

#include "support/families.hpp"
#include "support/serial.hpp"
#include "support/settings.hpp"
#include "support/sparse.hpp"
#include "support/tools.hpp"

namespace mspgemm::test {
namespace {

class GraphCase {
 public:
  GraphCase(Dice& dice, Seen& seen) : dice_(dice), seen_(seen) {
    const auto* const row_map = graph_.adjacency.graph.row_map.data();
    for (std::size_t v = 0; v < graph_.vertices(); ++v) wedges_ += std::pow(row_map[v + 1] - row_map[v], 2);
    const graph::Vertex* const entries = graph_.adjacency.graph.entries.data();
    for (std::size_t v = 0; v < graph_.vertices(); ++v)
      rows_.emplace_back(entries + row_map[v], entries + row_map[v + 1]);
  }

  void check_graph() const { EXPECT_TRUE(neighbours_of(graph_) == neighbours_of(pairs_)); }

  void check_triangles() {
    const std::vector<std::int64_t> expected = cli::serial_triangles_per_vertex(graph_);
    const std::int64_t total = std::accumulate(expected.begin(), expected.end(), std::int64_t{0}) / 3;
    EXPECT_EQ(graph::count_triangles(graph::Space(), graph_), total);
    by_both_methods(true, [&](const graph::Options& options) {
      EXPECT_EQ(graph::count_triangles(graph::Space(), graph_, options), total);
      EXPECT_EQ(graph::triangles_per_vertex(graph::Space(), graph_, options), expected);
    });
  }

  void check_edge_support() {
    auto expected =
        with_values(empty(graph_.vertices(), graph_.vertices()), [](double /*x*/) { return std::int64_t(); });
    for (std::size_t u = 0; u < rows_.size(); ++u) {
      for (const graph::Vertex v : rows_[u]) expected.rows[u].emplace_back(v, common_neighbours(u, v).size());
    }
    by_both_methods(true, [&](const graph::Options& options) {
      if (options.follows_paper() && wedges_ > 3e6) return;
      EXPECT_TRUE(unpack(graph::edge_support(graph::Space(), graph_, options)) == expected);
    });
  }

  void check_link_scores() {
    using graph::LinkMeasure;
    if (rows_.empty()) return;
    const auto step = [&](graph::Vertex v) { return rows_[v].empty() ? v : rows_[v][dice_.below(rows_[v].size())]; };
    std::vector<graph::Vertex> u(dice_.magnitude(1, dice_.pick({30, 10000}))), v(u.size());
    for (std::size_t n = 0; n < u.size(); ++n) {
      u[n] = static_cast<graph::Vertex>(dice_.below(rows_.size()));
      v[n] = dice_.one_in(4) ? u[n / 2] : dice_.one_in(3) ? step(u[n]) : step(step(u[n]));
    }
    const auto measure = static_cast<LinkMeasure>(dice_.below(4));
    graph::Options options;
    options.max_threads = dice_.pick({0, 1, 2});
    const Listener listener;
    const std::vector<double> scores = graph::link_scores(graph::Space(), graph_, u, v, measure, options);
    seen_.insert(listener->kernels.count("mspgemm::links::score") != 0 ? "many pairs" : "few pairs");
    const auto degree = [&](graph::Vertex w) { return static_cast<double>(rows_[w].size()); };
    for (std::size_t n = 0; n < u.size(); ++n) {
      double sum = 0;
      for (const graph::Vertex w : common_neighbours(u[n], v[n])) {
        sum += measure == LinkMeasure::AdamicAdar           ? 1 / std::log(degree(w))
               : measure == LinkMeasure::ResourceAllocation ? 1 / degree(w)
                                                            : 1;
      }
      if (measure == LinkMeasure::Jaccard) sum /= std::max(degree(u[n]) + degree(v[n]) - sum, 1.0);
      ASSERT_EQ(scores[n], sum) << "in pair " << n << " of " << u.size();
    }
  }

  void check_trusses() {
    const int k = dice_.pick({3, 3, 4, 4, 5, 6, 9, 17});
    const cli::VertexPairs expected = cli::serial_ktruss(graph_, k);
    if (!expected.empty() && expected.size() < graph_.edges()) seen_.insert("a truss that keeps some edges");
    // The paper's loop visits every wedge in every round.
    by_both_methods(wedges_ < 3e6, [&](const graph::Options& options) {
      const graph::Graph truss = graph::ktruss(graph::Space(), graph_, k, options);
      EXPECT_EQ(cli::list_edges(truss), expected) << "k " << k;
      EXPECT_EQ(truss.edges(), expected.size());
      if (graph_.edges() == 0 || (options.follows_paper() && wedges_ > 3e5)) return;
      const graph::MaxTruss largest = graph::max_truss(graph::Space(), graph_, options);
      EXPECT_NE(largest.truss.edges(), 0U);
      EXPECT_EQ(cli::list_edges(largest.truss), cli::serial_ktruss(graph_, largest.k));
      EXPECT_TRUE(cli::serial_ktruss(largest.truss, largest.k + 1).empty());
    });
  }

  void check_truss_numbers() {
    const std::vector<int> expected = cli::serial_truss_numbers(graph_);
    by_both_methods(true, [&](const graph::Options& options) {
      if (options.follows_paper() && wedges_ > 1e5) return;
      const auto numbers = graph::truss_numbers(graph::Space(), graph_, options);
      EXPECT_EQ(cli::list_edge_values(numbers), expected);
      EXPECT_TRUE(unpack(numbers) == transpose(unpack(numbers)));
    });
  }

  void check_betweenness() {
    const graph::Graph graph = dice_.one_in(4) ? graph_of(pairs_, graph::Direction::Directed) : graph_;
    const std::size_t size = graph.vertices() + graph.edges() + 1;
    by_both_methods(size < 2000, [&](graph::BetweennessOptions options) {
      // A deep search by the paper's method copies all that it has visited at every level.
      const std::size_t most = options.follows_paper() ? 50000 / size + 1 : 2000000 / size + 1;
      const auto sources = graph::sample_sources(graph, dice_.between((most + 3) / 4, most), dice_.below(1000));
      options.batch = dice_.pick<std::size_t>({512, 512, 512, 1, 5, 8, 9, 33});
      cli::SerialBrandes<long double> brandes(graph);
      for (const graph::Vertex source : sources) brandes.add_source(source);
      EXPECT_TRUE(near(graph::betweenness(graph::Space(), graph, sources, options), brandes.scores()))
          << sources.size() << " sources, batch " << options.batch;
    });
  }

 private:
  std::vector<graph::Vertex> common_neighbours(std::size_t u, std::size_t v) const {
    if (rows_[u].size() > rows_[v].size()) std::swap(u, v);
    std::vector<graph::Vertex> common;
    std::copy_if(rows_[u].begin(), rows_[u].end(), std::back_inserter(common),
                 [&](graph::Vertex w) { return std::binary_search(rows_[v].begin(), rows_[v].end(), w); });
    return common;
  }

  void by_both_methods(bool may_name_scheme, const std::function<void(graph::Options)>& check) {
    for (const graph::Method method : {graph::Method::Fast, graph::Method::Paper}) {
      Setting setting(dice_, seen_, workspace_, wedges_ < 3e6);
      const bool is_fast = method == graph::Method::Fast;
      if (is_fast || !may_name_scheme) setting.options.algorithm = Algorithm::Auto;
      SCOPED_TRACE(setting.describe() + (is_fast ? ", fast" : ", paper"));
      graph::Options options(setting.options);
      options.method = method;
      check(options);
    }
  }

  Dice& dice_;
  Seen& seen_;
  Pairs pairs_ = any_graph(dice_);
  graph::Graph graph_ = graph_of(pairs_);
  std::vector<std::vector<graph::Vertex>> rows_;
  double wedges_ = 0;
  Workspace workspace_;
};

TEST(Differential, EveryApplicationEqualsTheSerialOne) {
  const Seen paths = {"single",
                      "block8",
                      "block32",
                      "registers",
                      "dense",
                      "filter",
                      "dot",
                      "sweep",
                      "rank",
                      "mirror",
                      "msa",
                      "inner",
                      "mspgemm::truss::remove",
                      "mspgemm::truss::recount",
                      "few pairs",
                      "many pairs",
                      "a truss that keeps some edges"};
  for_each_seed(120, paths, [](Dice& dice, Seen& seen) {
    GraphCase graph(dice, seen);
    graph.check_graph();
    graph.check_triangles();
    graph.check_edge_support();
    graph.check_link_scores();
    const impl::SharedPeeling sharing(dice.one_in(2));
    const Listener listener;
    graph.check_trusses();
    graph.check_truss_numbers();
    seen.insert(listener->kernels.begin(), listener->kernels.end());
    graph.check_betweenness();
  });
}

}  // namespace
}  // namespace mspgemm::test
