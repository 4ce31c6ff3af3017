#pragma once

#include <array>
#include <cstdint>
#include <mspgemm/best.hpp>
#include <mspgemm/graph/options.hpp>
#include <mspgemm/io/read_options.hpp>
#include <optional>
#include <string>
#include <variant>
#include <vector>

namespace mspgemm::cli {

enum class Command { Triangles, Ktruss, Betweenness, Closeness, Clustering, Links, Multiply, Generate, Info };

enum class SemiringName { PlusTimes, PlusPair, PlusFirst, PlusSecond, MinPlus, MaxTimes, OrAnd };

struct Arguments {
  Command command = Command::Info;
  /// GRAPH or SPEC; or M, A and B, of which M may be empty.
  std::array<std::string, 3> inputs;
  std::optional<std::string> output;
  graph::Options options;
  io::ReadOptions reading;
  int threads = 0;
  std::uint64_t seed = 1;
  bool verify = false;
  bool json = false;

  int k = 5;
  bool max = false;
  bool all = false;

  std::size_t sources = SIZE_MAX;
  /// As typed, since only the graph tells numbers from names.
  std::optional<std::string> source_ids;
  std::size_t batch = 512;
  bool directed = false;
  bool normalize = false;
  bool edges = false;
  bool endpoints = false;
  double tolerance = graph::default_tolerance;
  bool harmonic = false;

  bool complement = false;
  SemiringName semiring = SemiringName::PlusTimes;

  Best<double> best;
  /// The threshold, if it was typed as an integer, which a double might round.
  std::optional<std::int64_t> whole_threshold;
  /// In the order of graph::LinkMeasure, whose header would bring in Kokkos.
  int measure = 0;
  std::optional<std::string> pairs;
};

inline constexpr int status_failed = 1;
inline constexpr int status_usage = 2;

/// The arguments, or the exit status once help or a usage error has been printed.
std::variant<Arguments, int> parse_arguments(int argc, const char* const* argv);

}  // namespace mspgemm::cli
