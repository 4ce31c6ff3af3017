#pragma once

#include <array>
#include <cstring>
#include <mspgemm/simd/isa.hpp>
#include <mspgemm/support/bits.hpp>
#include <mspgemm/support/device_code.hpp>

namespace mspgemm::impl::MSPGEMM_IMPL_ISA {

/// For each byte, the positions of its bits.
inline constexpr auto bit_lists = [] {
  std::array<std::array<std::int32_t, 8>, 256> lists{};
  for (std::size_t byte = 0; byte < lists.size(); ++byte) {
    for (std::int32_t bit = 0, size = 0; bit < 8; ++bit) {
      if (((byte >> bit) & 1U) != 0) lists[byte][size++] = bit;
    }
  }
  return lists;
}();

/// Lists `first` plus the position of each bit, and returns the list's end. It may write 8 items past that.
template <class Index>
[[gnu::always_inline]] inline Index* list_bits(std::uint64_t bits, Index first, Index* list) {
  using Positions [[gnu::vector_size(32)]] = std::int32_t;
  using Items [[gnu::vector_size(8 * sizeof(Index))]] = Index;
  constexpr int few = 3;
  const int count = popcount(bits);
  if (count <= few) {
    for (int n = 0; n < few; ++n, bits &= bits - 1) list[n] = first + lowest_bit(bits | std::uint64_t{1} << 63U);
    return list + count;
  }
  MSPGEMM_IMPL_UNROLL(8)
  for (int shift = 0; shift < 64; shift += 8) {
    const auto byte = static_cast<std::uint32_t>(bits >> shift) & 0xffU;
    Positions positions;
    std::memcpy(&positions, bit_lists[byte].data(), sizeof positions);
    const Items items = __builtin_convertvector(positions, Items) + (first + shift);
    std::memcpy(list, &items, sizeof items);
    list += popcount(byte);
  }
  return list;
}

}  // namespace mspgemm::impl::MSPGEMM_IMPL_ISA
