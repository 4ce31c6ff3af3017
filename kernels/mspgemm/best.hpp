#pragma once

#include <Kokkos_Macros.hpp>
#include <cstdint>
#include <functional>
#include <optional>

namespace mspgemm {

/// The score of an entry is its value.
struct Unscored {
  template <class Value, class Ordinal>
  KOKKOS_INLINE_FUNCTION const Value& operator()(const Value& value, Ordinal /*i*/, Ordinal /*j*/) const {
    return value;
  }
};

/// What `masked_spgemm_top` keeps of each row: the entries with the highest scores, as values of type T. Of equal
/// scores the lower column wins, and a NaN is never kept.
template <class T, class Score = Unscored>
struct Best {
  /// The most entries of a row. It must be at least 1.
  std::optional<std::int64_t> count{};
  /// Only scores strictly above this are kept.
  std::optional<T> threshold{};
  /// Keeps the lowest scores instead, and only those strictly below the threshold.
  bool smallest = false;
  /// If set, is told the share of the rows that is done. Any thread may call it, one at a time, and it must not throw.
  std::function<void(double)> progress{};
  /// `score(value, i, j)`. It may be asked more than once for an entry, and must not throw.
  Score score{};

  template <class Other>
  Best<T, Other> scored_by(const Other& other) const {
    return {count, threshold, smallest, progress, other};
  }
};

}  // namespace mspgemm
