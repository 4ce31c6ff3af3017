#include <mspgemm/graph/triangles.hpp>
#include <mspgemm/io/write.hpp>
#include <numeric>

#include "job.hpp"
#include "support/serial.hpp"

namespace mspgemm::cli {

void run_triangles(Job& job) {
  const auto total = [](const std::vector<std::int64_t>& counts) {
    return std::accumulate(counts.begin(), counts.end(), std::int64_t{0}) / 3;
  };
  const graph::Graph graph = job.load_graph();
  const graph::LowerTriangle lower = graph::lower_triangle(job.space, graph);
  job.end_preparing();
  std::vector<std::int64_t> counts;
  if (job.output) counts = graph::triangles_per_vertex(job.space, lower, job.arguments.options);
  const std::int64_t triangles =
      job.output ? total(counts) : graph::count_triangles(job.space, lower, job.arguments.options);
  job.summary.add_count("triangles", triangles);
  job.add_gflops(job.end_computing());

  if (job.arguments.verify) {
    const std::vector<std::int64_t> expected = serial_triangles_per_vertex(graph);
    job.expect_verified(triangles == total(expected) && (!job.output || counts == expected));
  }
  if (job.output) io::write_vertex_values(*job.output, graph, "triangles", counts);
}

}  // namespace mspgemm::cli
