#pragma once

#include <chrono>
#include <mspgemm/graph/graph.hpp>
#include <mspgemm/io/output_file.hpp>
#include <optional>

#include "arguments.hpp"
#include "summary.hpp"

namespace mspgemm::cli {

using Clock = std::chrono::steady_clock;

/// What every command needs: its arguments, its output file, its clock and its summary.
class Job {
 public:
  /// Refuses a bad output path or memory kind at once. The time since `start` counts as reading.
  Job(const Arguments& given, Clock::time_point start);

  Arguments arguments;
  graph::Space space;
  std::optional<io::OutputFile> output;
  Report report;
  Summary summary;

  /// Each ends a stage, names the next for the progress line, and returns the stage's seconds.
  double end_reading() { return lap(seconds_.read, "preparing"); }
  double end_preparing() { return lap(seconds_.prepare, "computing"); }
  double end_computing() { return lap(seconds_.compute, arguments.verify ? "verifying" : "writing"); }

  /// Reads or generates the graph, ends the reading, and adds its sizes to the summary.
  graph::Graph load_graph();
  /// Adds the paper's rate: two flops for each product, allowed by the mask or not.
  void add_gflops(double seconds);
  /// Adds a vertex under its id or name; and the one with the highest score, with that.
  void add_vertex(const char* key, const graph::Graph& graph, std::size_t v);
  void add_top_vertex(const graph::Graph& graph, const std::vector<double>& scores);
  /// Throws unless the serial method agrees.
  void expect_verified(bool agrees);
  void print_summary();

 private:
  double lap(double& total, const char* next_stage);

  Clock::time_point last_;
  Summary::Seconds seconds_;
};

void run_triangles(Job& job);
void run_ktruss(Job& job);
void run_betweenness(Job& job);
void run_closeness(Job& job);
void run_clustering(Job& job);
void run_links(Job& job);
void run_multiply(Job& job);
void run_generate(Job& job);
void run_info(Job& job);

}  // namespace mspgemm::cli
