#include <mspgemm/graph/ktruss.hpp>
#include <mspgemm/io/write.hpp>

#include "job.hpp"
#include "support/serial.hpp"

namespace mspgemm::cli {
namespace {

void number_all_edges(Job& job, const graph::Graph& graph) {
  const auto numbers = graph::truss_numbers(job.space, graph, job.arguments.options);
  const double seconds = job.end_computing();
  const std::vector<int> listed = list_edge_values(numbers);
  auto& edges_by_k = job.summary.edges_by_k.emplace();
  for (const int k : listed) ++edges_by_k[k];
  job.summary.add_count("k", edges_by_k.empty() ? 0 : edges_by_k.rbegin()->first);
  job.summary.add_count("truss_edges", edges_by_k.empty() ? 0 : edges_by_k.rbegin()->second);
  if (job.arguments.options.follows_paper()) job.add_gflops(seconds);
  if (job.arguments.verify) job.expect_verified(listed == serial_truss_numbers(graph));
  if (job.output) io::write_edge_values(*job.output, graph, "k", numbers);
}

}  // namespace

void run_ktruss(Job& job) {
  const Arguments& arguments = job.arguments;
  const graph::Graph graph = job.load_graph();
  job.end_preparing();
  if (arguments.all) return number_all_edges(job, graph);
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
