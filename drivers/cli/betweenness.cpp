#include <algorithm>
#include <mspgemm/graph/betweenness.hpp>
#include <mspgemm/io/write.hpp>
#include <set>

#include "job.hpp"
#include "support/read_flags.hpp"
#include "support/serial.hpp"

namespace mspgemm::cli {
namespace {

std::vector<double> serial_scores(const graph::Graph& graph, const std::vector<graph::Vertex>& sources,
                                  bool normalize) {
  SerialBrandes<long double> brandes(graph);
  for (const graph::Vertex source : sources) brandes.add_source(source);
  std::vector<double> scores = brandes.scores();
  const auto n = static_cast<double>(graph.vertices());
  if (!normalize || n <= 2) return scores;
  const std::set<graph::Vertex> is_source(sources.begin(), sources.end());
  const double ways = graph.direction == graph::Direction::Directed ? 1 : 2;
  for (std::size_t v = 0; v < scores.size(); ++v) {
    const auto others = static_cast<double>(sources.size() - is_source.count(static_cast<graph::Vertex>(v)));
    scores[v] *= ways / (std::max(others, 1.0) * (n - 2));
  }
  return scores;
}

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
  job.end_preparing();
  const std::vector<double> scores = graph::betweenness(job.space, graph, sources, options);
  const double seconds = job.end_computing();

  job.summary.add_count("sources", sources.size());
  if (const auto top = std::max_element(scores.begin(), scores.end()); top != scores.end()) {
    const graph::VertexId id = graph.ids(top - scores.begin());
    graph.names.empty() ? job.summary.add_count("top_vertex", id) : job.summary.add_text("top_vertex", graph.names[id]);
    job.summary.add_real("top_score", *top);
  }
  job.summary.add_real("mteps",
                       1e-6 * static_cast<double>(sources.size()) * static_cast<double>(graph.edges()) / seconds);
  if (arguments.verify) job.expect_verified(are_close(scores, serial_scores(graph, sources, arguments.normalize)));
  if (job.output) io::write_vertex_values(*job.output, graph, "score", scores);
}

}  // namespace mspgemm::cli
