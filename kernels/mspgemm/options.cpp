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

void impl::reject_missing_general_path() {
  throw std::invalid_argument(
      "Options::path is Portable, but the file that makes this call was compiled without the general path; set the "
      "option in that file, or include <mspgemm/portable.hpp> there");
}

}  // namespace mspgemm
