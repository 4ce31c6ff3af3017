#pragma once

// Cases that follow from a seed: a fixed round, one seed again (MSPGEMM_SEED), or from that seed on for some seconds
// (MSPGEMM_SOAK too). MSPGEMM_SOAK alone ends the fixed round after so many seconds, once it has taken every path.

#include <gtest/gtest.h>
#include <unistd.h>

#include <Kokkos_Core.hpp>
#include <algorithm>
#include <chrono>
#include <csignal>
#include <cstdlib>
#include <filesystem>
#include <functional>
#include <random>
#include <set>
#include <string>
#include <vector>

namespace mspgemm::test {

class Dice {
 public:
  explicit Dice(std::uint64_t seed) : random_(seed) {}

  std::size_t below(std::size_t end) { return random_() % end; }
  std::size_t between(std::size_t least, std::size_t most) { return least + below(most - least + 1); }
  bool one_in(std::size_t count) { return below(count) == 0; }
  /// Each order of magnitude is about as likely as another.
  std::size_t magnitude(std::size_t least, std::size_t most) {
    while (most / 2 > least && !one_in(4)) most /= 2;
    return between(std::max(least, most / 2), most);
  }
  template <class T>
  T pick(std::initializer_list<T> items) {
    return items.begin()[below(items.size())];
  }
  template <class Items>
  void shuffle(Items& items) {
    std::shuffle(items.begin(), items.end(), random_);
  }

 private:
  std::mt19937_64 random_;
};

/// The paths of the library that cases have taken, by name.
using Seen = std::set<std::string>;

/// A crash or a hang never comes back to GoogleTest, so a signal handler prints this.
inline std::string how_to_repeat;

inline void repeat_on_signals() {
  for (const int signal : {SIGABRT, SIGSEGV, SIGBUS, SIGFPE, SIGILL, SIGALRM}) {
    struct sigaction action {};
    sigaction(signal, nullptr, &action);
    if (action.sa_handler != SIG_DFL) continue;
    action.sa_flags = SA_RESETHAND;
    action.sa_handler = [](int number) {
      [[maybe_unused]] const auto ignored = write(STDERR_FILENO, how_to_repeat.data(), how_to_repeat.size());
      std::raise(number);
    };
    sigaction(signal, &action, nullptr);
  }
}

/// Runs `check` until a case fails. The fixed round has `quick` cases, and must take each path in `wanted`.
/// Ranks that run a case together end together, if `on_any_rank(x)` tells whether one of them has x.
inline void for_each_seed(
    std::uint64_t quick, const Seen& wanted, const std::function<void(Dice&, Seen&)>& check,
    const std::function<bool(bool)>& on_any_rank = [](bool own) { return own; }) {
  using Clock = std::chrono::steady_clock;
  constexpr unsigned seconds_of_a_hang = 500;
  const char* const given = std::getenv("MSPGEMM_SEED");
  const char* const soak = std::getenv("MSPGEMM_SOAK");
  const std::uint64_t first = given != nullptr ? std::stoull(given) : 0;
  const int milliseconds = soak != nullptr ? 1000 * std::stoi(soak) : 0;
  const int tests = testing::UnitTest::GetInstance()->test_to_run_count();
  const auto deadline = Clock::now() + std::chrono::milliseconds(milliseconds / tests);
  const std::string command = " OMP_NUM_THREADS=" + std::to_string(Kokkos::DefaultHostExecutionSpace().concurrency()) +
                              " " + std::filesystem::read_symlink("/proc/self/exe").string() +
                              " --gtest_filter='Differential.*'\n";
  repeat_on_signals();
  Seen seen;
  std::uint64_t seed = first;
  const auto is_over = [&] {
    if (given != nullptr) return Clock::now() >= deadline;
    const bool has_all = std::includes(seen.begin(), seen.end(), wanted.begin(), wanted.end());
    return seed >= quick || (soak != nullptr && has_all && Clock::now() >= deadline);
  };
  do {
    how_to_repeat = "To repeat this case: MSPGEMM_SEED=" + std::to_string(seed) + command;
    SCOPED_TRACE(how_to_repeat);
    alarm(seconds_of_a_hang);
    Dice dice(seed++);
    EXPECT_NO_THROW(check(dice, seen));
  } while (!on_any_rank(testing::Test::HasFailure() || is_over()));
  alarm(0);
  how_to_repeat.clear();
  std::printf("%llu cases\n", static_cast<unsigned long long>(seed - first));
  if (given != nullptr || testing::Test::HasFailure()) return;
  for (const std::string& path : wanted) EXPECT_EQ(seen.count(path), 1U) << "no case took this path: " << path;
}

}  // namespace mspgemm::test
