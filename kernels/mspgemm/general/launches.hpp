#pragma once

// The general path's decisions. They follow from a few numbers, on the host.

#include <functional>
#include <mspgemm/options.hpp>
#include <mspgemm/sparse/pattern.hpp>
#include <mspgemm/support/tools.hpp>
#include <vector>

namespace mspgemm::impl {

/// Whether a scheme merges rows, on one lane, and does not insert them into an accumulator on many.
constexpr bool merges(Algorithm algorithm) {
  return algorithm != Algorithm::Auto && algorithm != Algorithm::Msa && algorithm != Algorithm::Hash;
}

/// A product as a whole. A row's size is the most items that any of its arrays needs.
struct ProductSize {
  std::size_t rows = 0;
  std::size_t columns = 0;
  std::size_t a_entries = 0;
  std::size_t mask_entries = 0;
  std::size_t products = 0;
  std::size_t largest_size = 0;
  std::size_t long_rows = 0;
};

/// What an execution space and the options allow.
struct Capacity {
  Capacity(const Options& options, bool is_host, int concurrency, int most_lanes, const ProductSize& work);

  int lanes = 1;
  /// Threads of so many lanes.
  int threads;
  /// The threads of a team: in general, and on a long row.
  int team_size;
  int long_team_size;
  /// A row with more products is long.
  std::size_t most_short;
  /// Bytes for the pool.
  std::size_t budget;
};

/// One kernel. Its threads each take whole rows of some sizes, or its teams each take long rows.
struct Launch {
  bool is_long = false;
  /// Rows, or positions in the list of long rows. They are dealt out in turn, `chunk` at a time.
  Span items;
  std::size_t chunk = 1;
  std::size_t least_size = 0;
  std::size_t most_size = 0;
  int teams = 1;
  int team_size = 1;
  /// Each thread's memory, and whether that is team scratch or a slice of the pool.
  std::size_t bytes = 0;
  bool in_scratch = false;

  std::size_t pool_bytes() const { return in_scratch ? 0 : bytes * teams * team_size; }
};

/// The scheme that runs for `options.algorithm`. `may_pull` says whether B can be had by columns.
Algorithm choose_scheme(const Options& options, const ProductSize& work, const Capacity& capacity,
                        std::size_t value_bytes, bool may_pull);

/// What one kernel needs, and what Kokkos allows it.
struct KernelLimits {
  int most_team;
  /// A thread's memory for rows up to this size.
  std::function<std::size_t(std::size_t size)> bytes_for;
  std::function<bool(int team_size, std::size_t bytes)> fits_scratch;
};

/// Launches that take each row once.
std::vector<Launch> plan_launches(const Options& options, const ProductSize& work, const Capacity& capacity,
                                  const KernelLimits& kernel);

/// While it lives, lanes take their turns from last to first. A host runs them one after another, so a test needs both
/// orders to see that neither matters.
struct ReversedLanes : Scoped {
  static inline std::atomic<bool> current{false};
  explicit ReversedLanes(bool is_reversed) { current = is_reversed; }
  ~ReversedLanes() { current = false; }
};

}  // namespace mspgemm::impl
