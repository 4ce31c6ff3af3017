#include <algorithm>
#include <mspgemm/graph/betweenness.hpp>
#include <mspgemm/graph/impl/adjacency.hpp>
#include <mspgemm/io/write.hpp>

#include "job.hpp"
#include "support/read_flags.hpp"
#include "support/serial.hpp"
#include "support/serial_paths.hpp"

namespace mspgemm::cli {
namespace {

std::vector<graph::Vertex> listed_sources(const graph::Graph& graph, const std::string& list) {
  // One name needs no quotes, whatever it holds.
  if (graph.names.find(list)) return {graph.vertex_labelled(list)};
  std::vector<graph::Vertex> sources;
  for (const std::string& item : split_list(list)) {
    const bool has_plus = graph.names.empty() && item.size() > 1 && item[0] == '+';
    sources.push_back(graph.vertex_labelled(item.substr(has_plus ? 1 : 0)));
  }
  return sources;
}

void add_top_edge(Job& job, const graph::Graph& graph, const std::vector<double>& scores) {
  if (scores.empty()) return;
  const auto top = std::max_element(scores.begin(), scores.end());
  const impl::Arc edge = impl::arc_of(impl::pattern_of(graph.adjacency), top - scores.begin());
  job.add_vertex("top_u", graph, edge.from);
  job.add_vertex("top_v", graph, edge.to);
  job.summary.add_real("top_score", *top);
}

}  // namespace

void run_betweenness(Job& job) {
  const Arguments& arguments = job.arguments;
  const graph::Graph graph = job.load_graph();
  const std::vector<graph::Vertex> sources = arguments.source_ids
                                                 ? listed_sources(graph, *arguments.source_ids)
                                                 : graph::sample_sources(graph, arguments.sources, arguments.seed);
  graph::BetweennessOptions options(arguments.options);
  options.batch = arguments.batch;
  options.normalize = arguments.normalize;
  options.endpoints = arguments.endpoints;
  options.tolerance = arguments.tolerance;
  job.end_preparing();
  const auto of_edges =
      arguments.edges ? graph::edge_betweenness(job.space, graph, sources, options) : graph::Matrix<double>();
  const std::vector<double> scores = arguments.edges
                                         ? std::vector(of_edges.values.data(), of_edges.values.data() + of_edges.nnz())
                                         : graph::betweenness(job.space, graph, sources, options);
  const double seconds = job.end_computing();

  job.summary.add_count("sources", sources.size());
  arguments.edges ? add_top_edge(job, graph, scores) : job.add_top_vertex(graph, scores);
  job.summary.add_real("mteps",
                       1e-6 * static_cast<double>(sources.size()) * static_cast<double>(graph.edges()) / seconds);
  if (arguments.verify)
    job.expect_verified(are_close(scores, serial_betweenness(graph, sources, arguments.edges, options)));
  if (!job.output) return;
  arguments.edges ? io::write_edge_scores(*job.output, graph, of_edges)
                  : io::write_vertex_values(*job.output, graph, "score", scores);
}

}  // namespace mspgemm::cli
