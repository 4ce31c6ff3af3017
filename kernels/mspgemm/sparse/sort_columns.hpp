#pragma once

#include <Kokkos_Macros.hpp>
#include <cstddef>

namespace mspgemm::impl {

/// Sorts column indices, using `spare` of the same size. Unlike std::sort, it is device-safe.
template <class Ordinal>
KOKKOS_INLINE_FUNCTION void sort_columns(Ordinal* columns, std::size_t size, Ordinal* spare) {
  constexpr std::size_t most_inserted = 40;
  if (size <= most_inserted) {
    for (std::size_t i = 1; i < size; ++i) {
      const Ordinal column = columns[i];
      std::size_t at = i;
      for (; at > 0 && columns[at - 1] > column; --at) columns[at] = columns[at - 1];
      columns[at] = column;
    }
    return;
  }

  // Radix sort, a byte at a time, of only the bytes that differ.
  constexpr std::size_t digits = 256;
  std::size_t varying = 0;
  for (std::size_t i = 0; i < size; ++i) varying |= static_cast<std::size_t>(columns[i] ^ columns[0]);
  Ordinal* from = columns;
  Ordinal* to = spare;
  for (unsigned shift = 0; varying != 0; shift += 8, varying /= digits) {
    const auto digit = [shift](Ordinal column) { return (static_cast<std::size_t>(column) >> shift) % digits; };
    Ordinal starts[digits + 1] = {};  // NOLINT(modernize-avoid-c-arrays): std::array is not device-safe
    for (std::size_t i = 0; i < size; ++i) ++starts[digit(from[i]) + 1];
    for (std::size_t d = 0; d < digits; ++d) starts[d + 1] += starts[d];
    for (std::size_t i = 0; i < size; ++i) to[starts[digit(from[i])]++] = from[i];
    Ordinal* const sorted = to;
    to = from;
    from = sorted;
  }
  for (std::size_t i = 0; from != columns && i < size; ++i) columns[i] = from[i];
}

}  // namespace mspgemm::impl
