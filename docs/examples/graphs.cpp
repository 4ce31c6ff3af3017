// The three graph applications on a file or a generated graph.

#include <algorithm>
#include <cstdio>
#include <mspgemm/graph/betweenness.hpp>
#include <mspgemm/graph/generators.hpp>
#include <mspgemm/graph/ktruss.hpp>
#include <mspgemm/graph/triangles.hpp>
#include <mspgemm/io/read.hpp>

int main(int argc, char** argv) {
  namespace graph = mspgemm::graph;
  const Kokkos::ScopeGuard guard(argc, argv);
  const graph::Space space;
  const graph::Graph G =
      graph::make_graph(space, argc > 1 ? mspgemm::io::read_edges(space, argv[1]) : graph::mesh(space, 3));

  const std::vector<double> scores = graph::betweenness(space, G, graph::sample_sources(G, 64));
  std::printf("%lld triangles, %zu edges in the 5-truss, top score %g\n",
              static_cast<long long>(graph::count_triangles(space, G)), graph::ktruss(space, G, 5).edges(),
              *std::max_element(scores.begin(), scores.end()));
}
