#pragma once

// How a tuned accumulator describes itself to the planner. Every price is in cycles of a Skylake Xeon, and was fitted
// on the heat map and the inputs of the speed targets. To fit one again, time its accumulator beside another:
//
//   ./run perf product INPUT --prefer filter,dense
//
// Prices are compiled once for all vector paths, so they take the width from `lanes`, and never from `Simd`.

#include <algorithm>
#include <limits>
#include <mspgemm/accumulators/stretch.hpp>
#include <mspgemm/simd/simd.hpp>
#include <mspgemm/sparse/sample.hpp>

namespace mspgemm::impl {

/// The sizes that decide the cost of a row, or of several together.
struct RowSizes {
  std::size_t mask = 0;
  std::size_t a = 0;
  /// Entries of B that pushing visits, and that pulling does.
  std::size_t pushed = 0;
  std::size_t pulled = 0;
  std::size_t longest_mask = mask;
  std::size_t rows = 1;
  /// The same as `pulled`, but with each column that is quicker to search than to scan counted as `search_length`.
  std::size_t dotted = pulled;
};

/// Searching a column for each entry of a row takes as long as scanning this many of its entries.
inline std::size_t search_length(std::size_t row, std::size_t column) { return row * (highest_bit(column | 1U) + 3); }

/// Only the `pulled` and `dotted` of some rows. `starts` is the row map that B has when transposed.
template <class I>
RowSizes measure_columns(const Patterns<I>& patterns, Span rows, const typename I::Offset* starts) {
  const auto* const columns = patterns.mask.entries;
  RowSizes sizes;
  for (std::size_t i = rows.begin; i < rows.end; ++i) {
    const std::size_t row = patterns.a.row(i).size();
    const Span mask = patterns.mask.row(i);
    for (std::size_t m = mask.begin; m < mask.end; ++m, stay_scalar()) {
      const std::size_t column = starts[columns[m] + 1] - starts[columns[m]];
      sizes.pulled += column;
      sizes.dotted += column <= row ? column : std::min(column, search_length(row, column));
    }
  }
  return sizes;
}

/// Shares of the entries of B that pulling visits: those that `RowSizes::dotted` counts, and those that meet an entry
/// of A.
struct DotSizes {
  float scanned_share = 1;
  float hit_share = 0;
};

/// The dimensions of a product, and estimates from a sample of it.
struct ProductSizes {
  /// A dimension counts as at most this. No array can be so long, and its size in bytes must not wrap around.
  static constexpr std::size_t largest = std::size_t{1} << 48U;

  std::size_t inner = 0;
  std::size_t columns = 0;
  std::size_t mask_size = 0;
  std::size_t b_size = 0;
  double products = 0;
  /// The share of the products that the mask has an entry for.
  float hit_share = 0;
  RunSizes runs{};
  /// The share of the rows that are shifts of the one before, in the mask, in A and in all that they take of B.
  float shifted_share = 0;
  DotSizes dots{};
  RowLengths lengths{};
  /// Whether each row takes nearly the same rows of B as the one before, so that branches are predicted.
  bool is_regular = false;
  /// Whether the semiring reads values of B, which came by rows.
  bool lacks_values_by_columns = false;
};

/// By way of a signed number, which takes one instruction.
inline float to_float(std::size_t n) { return static_cast<float>(static_cast<std::int64_t>(n)); }

/// All that a price may depend on.
struct Conditions : Request, ProductSizes {
  /// A worker's array must fit its allowance, and take less time to set up than the product does.
  std::size_t most_array_bytes() const {
    constexpr double bytes_per_step = 16;
    constexpr double always_worth_bytes = 65536;
    const double worth = bytes_per_step * (products + static_cast<double>(mask_size)) + always_worth_bytes;
    return static_cast<std::size_t>(std::min(static_cast<double>(tuning.allowance()), worth));
  }

  /// The extra cycles of a random access to an array of this size, when many are in flight.
  float miss_cycles(std::size_t bytes) const {
    constexpr float l1_miss = 2;
    constexpr float outer_miss = 6;
    const auto beyond = [&](std::size_t cache) { return bytes <= cache ? 0 : 1 - to_float(cache) / to_float(bytes); };
    return l1_miss * beyond(tuning.l1) + outer_miss * (beyond(tuning.l2) + beyond(std::max(tuning.l2, tuning.l3)));
  }

  /// The same for an array over the columns. Many hits mean that the products crowd on few, which stay in the cache.
  float column_miss_cycles(std::size_t bytes) const {
    constexpr float crowded_hit_share = 0.125F;
    return std::max(0.0F, 1 - hit_share / crowded_hit_share) * miss_cycles(bytes);
  }

  bool fits_lanes() const { return std::max(columns, inner) <= table_padding && b_size <= most_streamed; }
  float by_path(float avx512, float avx2, float portable) const {
    return lanes >= 16 ? avx512 : lanes >= 8 ? avx2 : portable;
  }
};

/// Each accumulator's cost derives from this, sets the prices from the Conditions, and hides the members that differ.
struct Cost {
  static constexpr float never = std::numeric_limits<float>::infinity();
  static constexpr unsigned traits = TakesPlainMask;

  /// Left at `never`, the accumulator is not taken.
  float per_row = never;
  float per_mask_entry = 0;
  float per_a_entry = 0;
  float per_b_entry = 0;

  /// Whether it can compute such rows at all, and whether they are of a kind that its prices hold for.
  static bool fits(const RowSizes& /*sizes*/, const Request& /*request*/) { return true; }
  static bool suits(const RowSizes& /*sizes*/) { return true; }
  /// Called once if some row has this accumulator, which then finds the result in `AccumulatorPlan::table`.
  template <class I>
  static Buffer prepare(const Executor& /*executor*/, const Patterns<I>& /*patterns*/, const Conditions& /*given*/) {
    return {};
  }

  float cycles(const RowSizes& sizes) const { return cycles_visiting(sizes, sizes.pushed); }
  float cycles_visiting(const RowSizes& sizes, std::size_t b_entries) const {
    return per_row * to_float(sizes.rows) + per_mask_entry * to_float(sizes.mask) + per_a_entry * to_float(sizes.a) +
           per_b_entry * to_float(b_entries);
  }
};

}  // namespace mspgemm::impl
