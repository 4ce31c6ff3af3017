#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>

namespace mspgemm::impl {

/// Indices for one thread at a time, in a loop that does a few instructions for each, and in one over matrix rows.
inline constexpr std::size_t light_grain = 32768;
inline constexpr std::size_t row_grain = 512;

/// Runs Kokkos's loops on a host execution space instance without naming its type, so that the steps around the product
/// are compiled once. `make_executor` makes one. A loop's body must not free a View: Kokkos 4 would wait there for the
/// loop itself.
class Executor {
 public:
  enum class Loop { For, Reduce, Scan };
  /// The functor of a parallel_scan. In the other loops it is always final, and in a `For` it leaves `total` alone.
  using Functor = std::function<void(int index, std::uint64_t& total, bool is_final)>;
  /// Runs one labelled kernel over the indices below `count`, and returns its total.
  using Launcher = std::function<std::uint64_t(Loop loop, const char* label, int count, const Functor& functor)>;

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

  /// The same, for `body(index)`.
  template <class Body>
  void each(const char* label, std::size_t size, const Body& body, std::size_t grain = light_grain) const {
    for_ranges(label, size, grain, [&](std::size_t begin, std::size_t end) {
      const Body own = body;  // In registers: to the compiler, any store could change the original.
      for (std::size_t i = begin; i < end; ++i) own(i);
    });
  }

  /// Adds up `part(begin, end)`, which must not throw, over ranges that cover [0, size): one for each thread, as long
  /// as they have `grain` indices.
  template <class Part>
  std::uint64_t sum(const char* label, std::size_t size, std::size_t grain, const Part& part) const {
    const auto add = [&](std::size_t begin, std::size_t end, std::uint64_t& total, bool) { total += part(begin, end); };
    return share_out(Loop::Reduce, label, size, grain, add);
  }

  /// Turns the sizes in `offsets[1..count]` into running totals, and returns the last.
  template <class Offset>
  std::size_t accumulate_sizes(Offset* offsets, std::size_t count) const {
    *offsets++ = 0;
    const auto scan = [offsets](std::size_t begin, std::size_t end, std::uint64_t& total, bool is_final) {
      std::uint64_t running = total;
      for (std::size_t i = begin; !is_final && i < end; ++i) running += offsets[i];
      for (std::size_t i = begin; is_final && i < end; ++i) offsets[i] = static_cast<Offset>(running += offsets[i]);
      total = running;
    };
    return share_out(Loop::Scan, "mspgemm::accumulate_sizes", count, light_grain, scan);
  }

 private:
  using Share = std::function<void(std::size_t begin, std::size_t end, std::uint64_t& total, bool is_final)>;
  std::uint64_t launch(Loop loop, const char* label, int count, const Functor& functor) const;
  std::uint64_t share_out(Loop loop, const char* label, std::size_t size, std::size_t grain, const Share& body) const;

  int threads_;
  Launcher launcher_;
};

}  // namespace mspgemm::impl
