#pragma once

#include <cstddef>
#include <mspgemm/support/device_code.hpp>

namespace mspgemm::impl {

MSPGEMM_IMPL_BEGIN_ANY_CALLEE

/// Sorts indices by `key(item)`, which is not negative, using `spare` of the same size. Items of one key keep their
/// order. Unlike std::stable_sort, it is device-safe.
template <class Item, class Key>
KOKKOS_INLINE_FUNCTION void sort_by(Item* items, std::size_t size, Item* spare, const Key& key) {
  constexpr std::size_t most_inserted = 40;
  if (size <= most_inserted) {
    for (std::size_t i = 1; i < size; ++i) {
      const Item item = items[i];
      std::size_t at = i;
      for (; at > 0 && key(items[at - 1]) > key(item); --at) items[at] = items[at - 1];
      items[at] = item;
    }
    return;
  }

  // Radix sort, a byte at a time, of only the bytes that differ.
  constexpr std::size_t digits = 256;
  std::size_t varying = 0;
  for (std::size_t i = 0; i < size; ++i) varying |= static_cast<std::size_t>(key(items[i]) ^ key(items[0]));
  Item* from = items;
  Item* to = spare;
  for (unsigned shift = 0; varying != 0; shift += 8, varying /= digits) {
    const auto digit = [&key, shift](Item item) { return (static_cast<std::size_t>(key(item)) >> shift) % digits; };
    Item starts[digits + 1] = {};  // NOLINT(modernize-avoid-c-arrays): std::array is not device-safe
    for (std::size_t i = 0; i < size; ++i) ++starts[digit(from[i]) + 1];
    for (std::size_t d = 0; d < digits; ++d) starts[d + 1] += starts[d];
    for (std::size_t i = 0; i < size; ++i) to[starts[digit(from[i])]++] = from[i];
    Item* const sorted = to;
    to = from;
    from = sorted;
  }
  for (std::size_t i = 0; from != items && i < size; ++i) items[i] = from[i];
}

MSPGEMM_IMPL_END_ANY_CALLEE

template <class Ordinal>
KOKKOS_INLINE_FUNCTION void sort_columns(Ordinal* columns, std::size_t size, Ordinal* spare) {
  sort_by(columns, size, spare, [](Ordinal column) { return column; });
}

}  // namespace mspgemm::impl
