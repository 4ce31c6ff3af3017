#include "race.hpp"

#include <malloc.h>

#include <algorithm>
#include <chrono>
#include <fstream>
#include <mspgemm/support/random.hpp>
#include <optional>
#include <stdexcept>

#include "support/serial.hpp"

namespace mspgemm::perf {
namespace {

std::size_t status_bytes(const std::string& key) {
  std::ifstream status("/proc/self/status");
  std::size_t kib = 0;
  for (std::string word; status >> word;) {
    if (word == key) status >> kib;
  }
  return kib * 1024;
}

/// Returns freed memory to the system, resets the high-water mark, and returns the resident size.
std::size_t reset_peak() {
  malloc_trim(0);
  std::ofstream("/proc/self/clear_refs") << "5";
  return status_bytes("VmRSS:");
}

double time_run(const Runner& runner, Outcome& outcome) {
  const auto start = std::chrono::steady_clock::now();
  outcome = runner.run();
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
}

}  // namespace

Runners operator+(Runners first, const Runners& second) {
  first.insert(first.end(), second.begin(), second.end());
  return first;
}

std::vector<Lap> race(const Runners& runners, const Rules& rules) {
  std::vector<Lap> laps;
  std::vector<const Runner*> finishers;
  std::optional<Answer> expected;
  for (const Runner& runner : runners) {
    if (rules.alone && runner.name.rfind("graphblas", 0) == 0) continue;
    const std::size_t before = reset_peak();
    Outcome outcome;
    const double seconds = time_run(runner, outcome);
    if (!outcome) continue;
    laps.push_back({runner.name, seconds, std::max(status_bytes("VmHWM:"), before) - before});
    finishers.push_back(&runner);
    const Answer answer = outcome();
    if (!runner.is_checked) continue;
    if (!expected) expected = answer;
    if (answer.digest != expected->digest || !cli::are_close(answer.reals, expected->reals)) {
      throw std::runtime_error(runner.name + " and " + laps[0].name + " give different results");
    }
  }

  // Short runs are noisy, so the turns go on for a little while.
  constexpr double least_seconds_per_repeat = 0.06;
  double spent = 0;
  for (int turn = 0;
       turn < rules.repeats || (turn < 10 * rules.repeats && spent < least_seconds_per_repeat * rules.repeats);
       ++turn) {
    for (std::size_t r = 0; r < laps.size(); ++r) {
      const Lap* const rival = fastest(laps, laps[r].name.substr(0, laps[r].name.find(' ')));
      // A short first run may only have been slow to get its pages.
      const bool is_settled = turn > 0 || laps[r].seconds > 0.3;
      if (laps[r].seconds > rules.once_seconds || (is_settled && laps[r].seconds > rules.outpaced * rival->seconds))
        continue;
      Outcome outcome;
      const double seconds = time_run(*finishers[r], outcome);
      if (outcome) laps[r].seconds = std::min(laps[r].seconds, seconds);
      spent += seconds;
    }
  }
  return laps;
}

const Lap* fastest(const std::vector<Lap>& laps, const std::string& prefix) {
  const Lap* best = nullptr;
  for (const Lap& lap : laps) {
    if (lap.name.rfind(prefix, 0) == 0 && (best == nullptr || lap.seconds < best->seconds)) best = &lap;
  }
  return best;
}

// Benchmark values are whole numbers, so their sums are exact in any order.
std::uint64_t digest_entry(std::uint64_t row, std::uint64_t column, double value) {
  return impl::random_bits(row << 32U | column, static_cast<std::uint64_t>(value));
}

}  // namespace mspgemm::perf
