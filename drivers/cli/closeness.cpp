#include <mspgemm/graph/closeness.hpp>
#include <mspgemm/io/write.hpp>

#include "job.hpp"
#include "support/serial.hpp"
#include "support/serial_paths.hpp"

namespace mspgemm::cli {

void run_closeness(Job& job) {
  const graph::Graph graph = job.load_graph();
  const bool is_harmonic = job.arguments.harmonic;
  job.end_preparing();
  const std::vector<double> scores = is_harmonic ? graph::harmonic(job.space, graph, job.arguments.options)
                                                 : graph::closeness(job.space, graph, job.arguments.options);
  job.end_computing();
  job.add_top_vertex(graph, scores);
  if (job.arguments.verify) job.expect_verified(are_close(scores, serial_closeness(graph, is_harmonic)));
  if (job.output) io::write_vertex_values(*job.output, graph, "score", scores);
}

}  // namespace mspgemm::cli
