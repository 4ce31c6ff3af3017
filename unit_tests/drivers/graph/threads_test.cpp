#include <mspgemm/graph/betweenness.hpp>
#include <mspgemm/graph/generators.hpp>
#include <mspgemm/graph/ktruss.hpp>
#include <mspgemm/graph/triangles.hpp>
#include <thread>

#include "support/graphs.hpp"
#include "support/tools.hpp"

namespace mspgemm::test {
namespace {

/// Its graphs make each pass of an application parallel.
class ApplicationThreads : public testing::Test {
 protected:
  /// Something of every application's result.
  std::vector<double> run_applications(const graph::Options& options) const {
    std::vector<double> results = graph::betweenness(space_, directed_, graph::sample_sources(graph_, 64), options);
    results.push_back(static_cast<double>(graph::count_triangles(space_, graph_, options)));
    results.push_back(static_cast<double>(graph::triangles_per_vertex(space_, graph_, options)[5]));
    results.push_back(static_cast<double>(graph::max_truss(space_, graph_, options).truss.edges()));
    return results;
  }

 private:
  graph::Space space_;
  graph::EdgeList list_ = graph::erdos_renyi(space_, 13, 24);
  graph::Graph graph_ = graph::make_graph(space_, list_);
  graph::Graph directed_ = graph::make_graph(space_, list_, graph::Direction::Directed);
};

TEST_F(ApplicationThreads, OneAtMostLaunchesNoKernel) {
  for (graph::Options options : both_methods()) {
    const std::vector<double> expected = run_applications(options);
    const Listener listener;
    options.max_threads = 1;
    EXPECT_EQ(run_applications(options), expected);
    EXPECT_EQ(listener->threaded_kernels, std::set<std::string>());
    EXPECT_EQ(listener->kernels.count("mspgemm::graph::invert_ranks"), 1U);
  }
}

TEST_F(ApplicationThreads, SeveralHostThreadsMayCallAtOnce) {
  for (const graph::Options& options : both_methods()) {
    const std::vector<double> expected = run_applications(options);
    ASSERT_GT(expected.back(), 0);
    const auto check = [&] { EXPECT_EQ(run_applications(options), expected); };
    std::thread other(check);
    check();
    other.join();
  }
}

}  // namespace
}  // namespace mspgemm::test
