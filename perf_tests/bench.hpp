#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "race.hpp"

namespace mspgemm::perf {

struct Settings {
  std::string graphs = MSPGEMM_GRAPHS;
  std::string out = "results";
  /// The targets or experiments to run; all if empty.
  std::vector<std::string> only;
  /// The inputs of `product`, and whether it counts, sums, works in place, and races the paper's schemes and the peers.
  std::vector<std::string> inputs;
  bool counts = false;
  bool sums = false;
  bool in_place = false;
  bool schemes = false;
  bool alone = false;
  /// Whether the families time the general path, beside saxpy alone.
  bool general = false;
  /// Tuned accumulators to race, each preferred in turn.
  std::vector<std::string> accumulators;
  bool full = false;
  bool tuned_only = false;
  /// The rows of the smaller hostile shapes.
  std::uint64_t size = 20000;
  int repeats = 5;
  int threads = 0;
  std::uint64_t seed = 1;

  bool wants(const std::string& name) const;
  /// A part of a table does not overwrite the whole.
  std::string file_name(std::string whole) const {
    for (const std::string& part : only) whole += "-" + part;
    return whole;
  }
  Rules rules() const {
    Rules rules{repeats};
    rules.alone = alone;
    return rules;
  }
};

void run_targets(const Settings& settings);
void run_families(const Settings& settings);
void run_paper(const Settings& settings);
void run_accumulators(const Settings& settings);
void run_products(const Settings& settings);
/// On one thread.
void run_scaling(const Settings& settings);
void run_reuse(const Settings& settings);
void run_growth(const Settings& settings);
void run_shapes(const Settings& settings);
void run_trusses(const Settings& settings);
void run_holdout(const Settings& settings);
/// Only on Trilinos. It starts MPI and Kokkos itself.
void run_distributed(const Settings& settings);

}  // namespace mspgemm::perf
