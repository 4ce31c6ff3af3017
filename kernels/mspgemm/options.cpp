#include <mspgemm/options.hpp>

namespace mspgemm {
namespace {

void check_algorithm(Algorithm algorithm) {
  if (static_cast<std::size_t>(algorithm) < impl::algorithm_names.size()) return;
  throw std::invalid_argument("not an Algorithm: " + std::to_string(static_cast<int>(algorithm)));
}

}  // namespace

const char* name(Algorithm algorithm) {
  check_algorithm(algorithm);
  return impl::algorithm_names[static_cast<std::size_t>(algorithm)];
}

void impl::check_options(const Options& options) {
  check_algorithm(options.algorithm);
  const double load = options.hash_load_factor;
  check_option("heap_inspect", options.heap_inspect, options.heap_inspect >= 0, "not be negative");
  check_option("hash_load_factor", load, load > 0 && load <= 1, "be above 0 and at most 1");
  static const std::string teams = "be from 0 to " + std::to_string(largest_team);
  check_option("team_size", options.team_size, options.team_size >= 0 && options.team_size <= largest_team,
               teams.c_str());
  check_option("max_threads", options.max_threads, options.max_threads >= 0, "not be negative");
  check_option("path", static_cast<int>(options.path), options.path == Path::Auto || options.path == Path::Portable,
               "be Path::Auto or Path::Portable");
}

Options impl::with_call_options(Options kept, const Options& given) {
  const Options unset;
  const auto take = [&](auto member) {
    if (given.*member != unset.*member) kept.*member = given.*member;
  };
  const auto refuse = [&](const char* option, auto member) {
    if (given.*member == unset.*member || given.*member == kept.*member) return;
    throw std::invalid_argument(std::string("Options::") + option +
                                " differs from the handle's. Set it when the handle is made: a call on a handle may "
                                "set only max_threads, workspace, report, count_dropped and stop");
  };
  refuse("algorithm", &Options::algorithm);
  refuse("phases", &Options::phases);
  refuse("mask", &Options::mask);
  refuse("inputs", &Options::inputs);
  refuse("memory", &Options::memory);
  refuse("heap_inspect", &Options::heap_inspect);
  refuse("hash_load_factor", &Options::hash_load_factor);
  refuse("memory_budget", &Options::memory_budget);
  refuse("team_size", &Options::team_size);
  refuse("path", &Options::path);
  refuse("expected_calls", &Options::expected_calls);
  take(&Options::max_threads);
  take(&Options::workspace);
  take(&Options::report);
  take(&Options::count_dropped);
  take(&Options::stop);
  return kept;
}

}  // namespace mspgemm
