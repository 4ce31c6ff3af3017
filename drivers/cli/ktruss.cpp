#include <mspgemm/graph/ktruss.hpp>
#include <mspgemm/io/write.hpp>

#include "job.hpp"
#include "support/serial.hpp"

namespace mspgemm::cli {

void run_ktruss(Job& job) {
  const Arguments& arguments = job.arguments;
  const graph::Graph graph = job.load_graph();
  job.end_preparing();
  const auto [k, truss] =
      arguments.max ? graph::max_truss(job.space, graph, arguments.options)
                    : graph::MaxTruss{arguments.k, graph::ktruss(job.space, graph, arguments.k, arguments.options)};
  const double seconds = job.end_computing();
  job.summary.add_count("k", k);
  job.summary.add_count("truss_edges", truss.edges());
  // The fast method does not do the paper's flops, so it has no rate.
  if (arguments.options.follows_paper()) job.add_gflops(seconds);

  if (arguments.verify) {
    job.expect_verified(list_edges(truss) == serial_ktruss(graph, k) &&
                        (!arguments.max || serial_ktruss(truss, k + 1).empty()));
  }
  if (job.output) io::write_edges(*job.output, truss);
}

}  // namespace mspgemm::cli
