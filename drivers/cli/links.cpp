#include <mspgemm/graph/links.hpp>
#include <mspgemm/io/write.hpp>

#include "job.hpp"
#include "serial_product.hpp"

namespace mspgemm::cli {
namespace {

/// By the definition, for one vertex and all that share a neighbour with it.
ExpectedRow<double> serial_scores(const graph::Graph& graph, graph::Vertex u, graph::LinkMeasure measure) {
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
  for (auto& [v, sum] : row) {
    if (measure == Measure::Jaccard) sum.value /= degree(u) + degree(v) - sum.value;
    sum.scale = measure == Measure::CommonNeighbours ? 0 : sum.value;
  }
  return row;
}

ExpectedRow<double> serial_links(const graph::Graph& graph, graph::Vertex u, graph::LinkMeasure measure) {
  ExpectedRow<double> row = serial_scores(graph, u, measure);
  row.erase(u);
  for (const graph::Vertex w : columns_of(graph.adjacency, u)) row.erase(w);
  return row;
}

bool are_serial_scores(const graph::Graph& graph, const io::VertexPairs& pairs, graph::LinkMeasure measure,
                       const std::vector<double>& scores) {
  std::map<graph::Vertex, std::vector<std::size_t>> pairs_of;
  for (std::size_t n = 0; n < scores.size(); ++n) pairs_of[pairs.u[n]].push_back(n);
  return std::all_of(pairs_of.begin(), pairs_of.end(), [&](const auto& own) {
    ExpectedRow<double> row = serial_scores(graph, own.first, measure);
    return std::all_of(own.second.begin(), own.second.end(),
                       [&](std::size_t n) { return row[pairs.v[n]].is_near(scores[n]); });
  });
}

void score_pairs(Job& job, const graph::Graph& graph, const std::string& path, graph::LinkMeasure measure) {
  // The flags that describe the layout of GRAPH say nothing of this file.
  io::ReadOptions reading = job.arguments.reading;
  reading.member.clear();
  reading.format = io::Format::Auto;
  reading.columns.clear();
  reading.skip_rows = 0;
  const io::VertexPairs pairs = io::read_pairs(job.space, path, graph, reading);
  job.end_preparing();
  const auto scores = graph::link_scores(job.space, graph, pairs.u, pairs.v, measure, job.arguments.options);
  job.end_computing();
  job.summary.add_count("links", scores.size());
  if (job.arguments.verify) job.expect_verified(are_serial_scores(graph, pairs, measure, scores));
  if (job.output) io::write_links(*job.output, graph, pairs, scores);
}

}  // namespace

void run_links(Job& job) {
  const graph::Graph graph = job.load_graph();
  const auto measure = static_cast<graph::LinkMeasure>(job.arguments.measure);
  if (job.arguments.pairs) return score_pairs(job, graph, *job.arguments.pairs, measure);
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
