#include <mspgemm/graph/links.hpp>
#include <mspgemm/io/write.hpp>

#include "job.hpp"
#include "serial_product.hpp"

namespace mspgemm::cli {
namespace {

/// By the definition, for one vertex.
ExpectedRow<double> serial_links(const graph::Graph& graph, graph::Vertex u, graph::LinkMeasure measure) {
  using Measure = graph::LinkMeasure;
  const auto neighbours = [&](graph::Vertex v) { return columns_of(graph.adjacency, v); };
  const auto degree = [&](graph::Vertex v) { return static_cast<double>(graph.adjacency.rowConst(v).length); };
  ExpectedRow<double> row;
  for (const graph::Vertex w : neighbours(u)) {
    for (const graph::Vertex v : neighbours(w)) {
      row[v].value += measure == Measure::AdamicAdar           ? 1 / std::log(degree(w))
                      : measure == Measure::ResourceAllocation ? 1 / degree(w)
                                                               : 1;
    }
  }
  row.erase(u);
  for (const graph::Vertex w : neighbours(u)) row.erase(w);
  for (auto& [v, sum] : row) {
    if (measure == Measure::Jaccard) sum.value /= degree(u) + degree(v) - sum.value;
    sum.scale = measure == Measure::CommonNeighbours ? 0 : sum.value;
  }
  return row;
}

}  // namespace

void run_links(Job& job) {
  const graph::Graph graph = job.load_graph();
  const auto measure = static_cast<graph::LinkMeasure>(job.arguments.measure);
  Best<double> best = job.arguments.best;
  if (!best.count && !best.threshold) best.count = 10;
  job.end_preparing();
  const auto links = graph::predict_links(job.space, graph, best, measure, job.arguments.options);
  job.end_computing();
  job.summary.add_count("links", links.nnz());
  if (job.arguments.verify)
    job.expect_verified(has_rows(links, &best, [&](graph::Vertex u) { return serial_links(graph, u, measure); }));
  if (job.output) io::write_links(*job.output, graph, links);
}

}  // namespace mspgemm::cli
