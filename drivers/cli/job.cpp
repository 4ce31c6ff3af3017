#include "job.hpp"

#include <cstdio>
#include <cstring>
#include <filesystem>
#include <mspgemm/graph/generators.hpp>
#include <mspgemm/io/read.hpp>
#include <mspgemm/memory/placer.hpp>

#include "console.hpp"
#include "support/runtime.hpp"

namespace mspgemm::cli {

Job::Job(const Arguments& given, Clock::time_point start) : arguments(given), last_(start) {
  arguments.options.report = &report;
  arguments.options.progress = show_progress;
  arguments.reading.note = [](const std::string& note) { say("note: " + note); };
  arguments.reading.warn = [](const std::string& warning) { say("warning: " + warning); };
  impl::require_memory(impl::Topology::current(), arguments.options.memory);
  if (arguments.output) {
    std::error_code no_such_file;
    const auto is_output = [&](const std::string& input) {
      return std::filesystem::equivalent(*arguments.output, input, no_such_file);
    };
    if (arguments.command != Command::Multiply &&
        (is_output(arguments.inputs[0]) || is_output(arguments.pairs.value_or("")))) {
      throw io::OutputError("cannot write " + *arguments.output + ": it is the input");
    }
    output.emplace(*arguments.output);
    if (arguments.json && output->is_standard_output()) {
      throw io::OutputError("cannot write " + *arguments.output + ": it is standard output, which --json takes");
    }
  }
  show_stage("reading");
}

double Job::lap(double& total, const char* next_stage) {
  const Clock::time_point now = Clock::now();
  const double seconds = std::chrono::duration<double>(now - std::exchange(last_, now)).count();
  total += seconds;
  show_stage(next_stage);
  return seconds;
}

graph::Graph Job::load_graph() {
  const std::string& input = arguments.inputs[0];
  const bool generates = arguments.command == Command::Generate;
  const bool is_file = !generates && !graph::is_generator(input);
  // --seed picks the sources of betweenness, and must not change the graph under them.
  const io::GraphFile file{is_file     ? io::read_graph_file(space, input, arguments.reading)
                           : generates ? io::GraphFile{graph::generate(space, input, arguments.seed)}
                                       : io::GraphFile{graph::generate(space, input)}};
  const bool is_weighted = arguments.reading.weighted || !arguments.reading.weight_column.empty();
  if (is_weighted && !is_file) throw std::invalid_argument("a generated graph has no weights");
  const bool measures_paths = arguments.command == Command::Betweenness || arguments.command == Command::Closeness;
  if (file.has_weights && measures_paths && !is_weighted)
    say("note: the file seems to give its edges weights, but paths are counted in hops; --weighted takes them as "
        "lengths");
  end_reading();
  graph::Graph graph = graph::make_graph(
      space, file.list, arguments.directed ? graph::Direction::Directed : graph::Direction::Undirected);
  summary.add_count("vertices", graph.vertices());
  summary.add_count("edges", graph.edges());
  summary.add_count("loops_dropped", graph.loops);
  summary.add_count("repeats_dropped", graph.repeats);
  if (arguments.reading.skip_missing) summary.add_count("missing_dropped", file.missing);
  summary.add_text("format", is_file ? io::name(file.format) : "generated");
  return graph;
}

void Job::add_gflops(double seconds) {
  summary.add_real("gflops", 2e-9 * static_cast<double>(report.products) / seconds);
}

void Job::add_vertex(const char* key, const graph::Graph& graph, std::size_t v) {
  graph.names.empty() ? summary.add_count(key, graph.ids(v)) : summary.add_text(key, graph.names[graph.ids(v)]);
}

void Job::add_top_vertex(const graph::Graph& graph, const std::vector<double>& scores) {
  if (scores.empty()) return;
  const auto top = std::max_element(scores.begin(), scores.end());
  add_vertex("top_vertex", graph, top - scores.begin());
  summary.add_real("top_score", *top);
}

void Job::expect_verified(bool agrees) {
  if (!agrees) throw std::runtime_error("--verify failed: the plain serial method gives another result");
  summary.facts.push_back({"verified", true});
  show_stage("writing");
}

void Job::print_summary() {
  end_computing();
  end_progress();
  summary.add_count("threads", Runtime::threads());
  summary.add_text("backend", Runtime::backend());
  summary.add_text("simd", Runtime::simd());
  if (arguments.command != Command::Info) summary.seconds = seconds_;
  if (arguments.command != Command::Info && arguments.command != Command::Generate) summary.report = report;
  std::FILE* const stream = output && output->is_standard_output() ? stderr : stdout;
  if (std::fputs((arguments.json ? summary.as_json() : summary.as_text()).c_str(), stream) < 0 ||
      std::fflush(stream) != 0) {
    throw io::OutputError(std::string("cannot write the summary: ") + std::strerror(errno));
  }
}

}  // namespace mspgemm::cli
