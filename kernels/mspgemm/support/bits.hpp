#pragma once

#include <cstddef>
#include <cstdint>

namespace mspgemm::impl {

inline int popcount(std::uint32_t bits) { return __builtin_popcount(bits); }
inline int popcount(std::uint64_t bits) { return __builtin_popcountll(bits); }

/// The position of the lowest and of the highest bit of a number that is not zero.
inline int lowest_bit(std::uint64_t bits) { return __builtin_ctzll(bits); }
inline int highest_bit(std::uint64_t bits) { return 63 - __builtin_clzll(bits); }

constexpr std::size_t divide_up(std::size_t n, std::size_t divisor) { return (n + divisor - 1) / divisor; }
constexpr std::size_t round_up(std::size_t n, std::size_t multiple) { return divide_up(n, multiple) * multiple; }

/// Bitmaps have 32-bit words, the size of a vector lane.
using BitmapWord = std::uint32_t;
inline constexpr std::size_t word_bits = 32;

constexpr std::size_t word_of(std::size_t index) { return index / word_bits; }
constexpr BitmapWord bit_of(std::size_t index) { return BitmapWord{1} << (index % word_bits); }

/// Dense rows of bits are stored and compared in blocks of one cache line.
inline constexpr std::size_t block_bits = 512;
inline constexpr std::size_t block_words = block_bits / word_bits;

}  // namespace mspgemm::impl
