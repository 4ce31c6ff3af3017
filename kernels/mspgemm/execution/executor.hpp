#pragma once

#include <cstddef>
#include <functional>

namespace mspgemm::impl {

/// Runs loops on a host execution space instance without naming its type, so that the steps around the product are
/// compiled once. `make_executor` makes one. A loop's body must not free a View: Kokkos 4 would wait there
/// for the loop itself.
class Executor {
 public:
  /// Calls its last argument once for each of that many workers, in one labelled Kokkos kernel.
  using Launcher = std::function<void(const char* label, int workers, const std::function<void(int)>&)>;

  /// `max_threads` is the option of that name. Throws std::invalid_argument if it is negative.
  Executor(int threads, int max_threads, Launcher launcher);

  int threads() const { return threads_; }

  /// Calls `body(worker, item)` for every item below `items`, on at most `workers` threads that draw the items in
  /// order. An exception ends the drawing and is thrown again here.
  void for_each(const char* label, std::size_t items, int workers,
                const std::function<void(int, std::size_t)>& body) const;

  /// Calls `body(item)` for every item below `items`.
  void for_each(const char* label, std::size_t items, const std::function<void(std::size_t)>& body) const;

  /// Calls `body(begin, end)` for the ranges of `grain` indices that cover [0, size).
  void for_ranges(const char* label, std::size_t size, std::size_t grain,
                  const std::function<void(std::size_t, std::size_t)>& body) const;

 private:
  int threads_;
  Launcher launcher_;
};

/// Indices for one thread at a time, in a loop that does a few instructions for each.
inline constexpr std::size_t light_grain = 32768;
/// The same in a loop over matrix rows.
inline constexpr std::size_t row_grain = 512;

}  // namespace mspgemm::impl
