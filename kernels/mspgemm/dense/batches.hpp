#pragma once

// On a host, the places are taken in batches, which list the row and the column of each. A kernel then runs through
// short rows without a branch, and can look ahead.

#include <mspgemm/options.hpp>
#include <mspgemm/sparse/pairs.hpp>

namespace mspgemm::impl {

struct Batch {
  static constexpr std::size_t most = 512;
  /// So many valid places follow the last.
  static constexpr std::size_t padding = 32;
  static constexpr std::size_t run = 32;

  /// The number of its first place among all.
  std::size_t first;
  std::size_t count;
  std::array<std::size_t, most + padding + run> rows;
  std::array<std::size_t, most + padding> columns;
};

/// Calls `visit` for batches that cover the entries of a valid pattern, or some valid pairs, and returns the number of
/// threads that took part. A place has about `length` terms. It throws Stopped if `stoppable` is given and says so.
template <class I>
int for_each_batch(const Executor& executor, const Pattern<I>& places, std::size_t length, const Options* stoppable,
                   const std::function<void(const Batch&)>& visit);
int for_each_batch(const Executor& executor, const Pairs& places, std::size_t length, const Options* stoppable,
                   const std::function<void(const Batch&)>& visit);

inline std::size_t count_of(const Pairs& places) { return places.size(); }
template <class I>
std::size_t count_of(const Pattern<I>& places) {
  return places.size;
}

}  // namespace mspgemm::impl
