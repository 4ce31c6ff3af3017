#pragma once

#include <cstdint>
#include <functional>
#include <string>
#include <vector>

namespace mspgemm::perf {

/// A result in a form that can be compared: an exact digest, and numbers that may differ by rounding.
struct Answer {
  std::uint64_t digest = 0;
  std::vector<double> reals{};
};

/// Holds a run's result, so that neither reading nor freeing it is timed. It is empty if the run gave up.
using Outcome = std::function<Answer()>;

struct Runner {
  std::string name;
  std::function<Outcome()> run;
  /// False for a yardstick that computes something else.
  bool is_checked = true;
};
using Runners = std::vector<Runner>;
Runners operator+(Runners first, const Runners& second);

struct Lap {
  std::string name;
  double seconds = 0;
  /// How far the resident memory rose above where it started.
  std::size_t peak_bytes = 0;
};

struct Rules {
  /// The timed runs of each runner, at least; quick ones get more.
  int repeats = 5;
  /// A runner that takes longer than this runs only once.
  double once_seconds = 10;
  /// A runner drops out of the turns once it is this many times slower than another whose name starts with the same
  /// word.
  double outpaced = 2.5;
  /// Leaves out the runners of GraphBLAS.
  bool alone = false;
};

/// Runs each runner once to check its answer against the first's and to measure its memory, then times them in turns
/// and keeps each one's best. Throws if answers differ. A runner that gives up has no lap.
std::vector<Lap> race(const Runners& runners, const Rules& rules);

/// The fastest lap whose name starts with `prefix`, or null.
const Lap* fastest(const std::vector<Lap>& laps, const std::string& prefix);

/// What an entry adds to its matrix's digest.
std::uint64_t digest_entry(std::uint64_t row, std::uint64_t column, double value);

}  // namespace mspgemm::perf
