#pragma once

#include <fstream>

#include "bench.hpp"
#include "race.hpp"

namespace mspgemm::perf {

/// One CSV file of results, under the machine, flags and versions. Each race is written as it ends, so a run that is
/// cut short keeps what it has.
class Record {
 public:
  Record(const Settings& settings, const std::string& name);

  /// `work` is the paper's flops, or traversed edges. 0 threads means all.
  void add(const std::string& group, const std::string& input, double work, const std::vector<Lap>& laps,
           int threads = 0);

 private:
  std::string path_;
  std::ofstream file_;
};

double in_mib(std::size_t bytes);

/// Prints an input's laps, each with its time over the first's.
void print_laps(const std::string& input, const std::vector<Lap>& laps);

/// Prints after how many calls a handle has taken less time in all than as many calls without one.
void print_payback(const Lap& repeated, const Lap& first, const Lap& without);

}  // namespace mspgemm::perf
