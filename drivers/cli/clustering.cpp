#include <mspgemm/graph/clustering.hpp>
#include <mspgemm/io/write.hpp>
#include <numeric>

#include "job.hpp"
#include "support/serial.hpp"

namespace mspgemm::cli {

void run_clustering(Job& job) {
  const graph::Graph graph = job.load_graph();
  job.end_preparing();
  const std::vector<double> scores = graph::clustering(job.space, graph, job.arguments.options);
  job.end_computing();
  job.summary.add_real("average_clustering", std::accumulate(scores.begin(), scores.end(), 0.0) /
                                                 std::max(static_cast<double>(scores.size()), 1.0));
  if (job.arguments.verify) job.expect_verified(are_close(scores, serial_clustering(graph)));
  if (job.output) io::write_vertex_values(*job.output, graph, "score", scores);
}

}  // namespace mspgemm::cli
