#pragma once

// What the planner promises and the accumulators rely on. Both sides take each bound from here.

#include <Kokkos_Macros.hpp>
#include <cstdint>
#include <mspgemm/accumulators/choices.hpp>

namespace mspgemm::impl {

/// The most entries that an accumulator may give for some rows, whether C is built, counted or only summed. So it gives
/// an entry only where the mask allows a product. `mask` and `products` are the rows' totals; a complement has one row.
constexpr std::size_t most_row_entries(bool complement, std::size_t columns, std::size_t mask, std::size_t products) {
  const std::size_t allowed = complement ? columns - mask : mask;
  return allowed < products ? allowed : products;
}

/// An accumulator may write this many entries past the last that it gives: one vector of the widest path.
inline constexpr std::size_t most_spilled = 16;

/// The most keys in a row's hash table: those of the mask, and under a complement those of the products too.
KOKKOS_INLINE_FUNCTION std::size_t most_hash_keys(bool complement, std::size_t columns, std::size_t mask,
                                                  std::size_t products) {
  const std::size_t keys = mask + (complement ? products : 0);
  return keys < columns ? keys : columns;
}

/// Rows are priced, and given to tasks, so many at a time.
inline constexpr std::size_t chunk_rows = 32;

/// The most entries of B for a `VectorStream`, whose positions have 32 bits.
inline constexpr std::size_t most_streamed = UINT32_MAX - 1024;

/// The largest sizes that an accumulator will meet.
struct Limits {
  std::size_t mask = 0;
  std::size_t a = 0;
  /// Entries of one row of C.
  std::size_t row = 0;
  /// Keys in a hash table.
  std::size_t hashed = 0;
  /// Products of one row, for each choice.
  std::array<std::size_t, choice_count> products{};
};

}  // namespace mspgemm::impl
