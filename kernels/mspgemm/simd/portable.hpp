#pragma once

#include <array>
#include <cstring>
#include <mspgemm/simd/keyed_sums.hpp>
#include <mspgemm/support/bits.hpp>

namespace mspgemm::impl::MSPGEMM_IMPL_ISA::simd {

/// Vector operations on 32-bit column indices, in plain C++. This is their definition: the other paths must agree.
struct Portable {
  static constexpr const char* name = "portable";
  static constexpr std::size_t width = 4;
  /// The bits of the smallest `Window`.
  static constexpr std::size_t window_bits = 512;

  /// The compiler's own vectors, which become SSE2 or NEON.
  using Vector [[gnu::vector_size(width * sizeof(std::int32_t))]] = std::int32_t;
  /// All ones in the lanes of a set.
  using Lanes = Vector;

  /// The first `count` lanes, or all if there are fewer. The other paths need no clamp for a `count` of one byte.
  static Lanes first(std::size_t count) {
    return counting_from(0) < static_cast<std::int32_t>(count < width ? count : width);
  }
  static Lanes all() { return splat(-1); }
  static unsigned bits(Lanes lanes) {
    const Vector weights = lanes & Vector{1, 2, 4, 8};
    std::array<std::uint64_t, 2> halves;
    store(halves.data(), weights);
    const std::uint64_t both = halves[0] | halves[1];
    return static_cast<unsigned>(both | both >> 32U);
  }

  static Vector splat(std::int32_t value) { return Vector{} + value; }
  static Vector counting_from(std::int32_t value) { return Vector{0, 1, 2, 3} + value; }

  /// Reads only the given lanes, narrows them to 32 bits, and pads the others.
  template <class Integer>
  static Vector load(const Integer* source, Lanes lanes, std::int32_t padding) {
    const unsigned set = bits(lanes);
    if (set == 0) return splat(padding);
    // The other lanes read one that is given, since a branch for each would be mispredicted.
    const auto at = [=](unsigned l) { return static_cast<std::int32_t>(source[lanes_or_first[set][l]]); };
    return lanes ? Vector{at(0), at(1), at(2), at(3)} : splat(padding);
  }
  template <class Integer>
  static Vector load(const Integer* source) {
    using Stored [[gnu::vector_size(width * sizeof(Integer))]] = Integer;
    Stored v;
    std::memcpy(&v, source, sizeof v);
    return __builtin_convertvector(v, Vector);
  }
  static void store(void* target, Vector v) { std::memcpy(target, &v, sizeof v); }

  /// Stores the given lanes side by side. It may write a whole vector.
  static void compress(void* target, Vector v, Lanes lanes) {
    auto* place = static_cast<std::byte*>(target);
    for (std::size_t l = 0; l < width; ++l) {
      const std::int32_t item = v[l];
      std::memcpy(place, &item, sizeof item);
      place += lanes[l] & sizeof item;
    }
  }

  static Lanes nonzero(Vector v) { return v != 0; }
  /// Those of the given lanes whose key is one of the `count` from `least` on. No number is negative, nor `count` 0.
  static Lanes among(Vector keys, Lanes lanes, std::int32_t least, std::int32_t count) {
    return lanes & (keys >= least) & (keys - least < count);
  }
  static Lanes less(Vector x, Vector y) { return x < y; }
  static Lanes equal(Vector x, Vector y) { return x == y; }
  /// `v`, with `other` in the given lanes.
  static Vector replace(Vector v, Lanes lanes, Vector other) { return lanes ? other : v; }
  static Lanes having(Vector v, std::uint32_t bit) { return (v & static_cast<std::int32_t>(bit)) != 0; }
  /// The highest bit of each of 64 bytes.
  static std::uint64_t top_bits(const void* bytes) {
    // The product brings the top bits of a word's bytes together, in their order in memory.
    constexpr std::uint64_t gather =
        __BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__ ? 0x0102040810204080 : 0x8040201008040201;
    std::array<std::uint64_t, 8> words;
    std::memcpy(words.data(), bytes, sizeof words);
    std::uint64_t bits = 0;
    for (std::size_t w = 0; w < words.size(); ++w)
      bits |= ((words[w] >> 7U & 0x0101010101010101) * gather >> 56U) << 8 * w;
    return bits;
  }
  static Vector increment(Vector counts, Lanes lanes) { return counts - lanes; }

  /// The lanes whose key is in the sorted `table`. For those, `positions` says where.
  static Lanes find(Vector table, Vector keys, Vector& positions) {
    positions = -((keys > table[0]) + (keys > table[1]) + (keys > table[2]));
    return (keys == table[0]) | (keys == table[1]) | (keys == table[2]) | (keys == table[3]);
  }

  /// A bitmap of `Bits`, a power of two, that must not change while this lives. No path uses a gather, which on many
  /// CPUs is slower than scalar loads.
  template <std::size_t Bits>
  class Window {
   public:
    explicit Window(const BitmapWord* words) : words_(words) {}

    /// Those of the given lanes whose key, modulo `Bits`, has its bit set.
    Lanes probe(Vector keys, Lanes lanes) const {
      const auto at = [&](std::size_t l) {
        return -static_cast<std::int32_t>((words_[word_of(keys[l] & (Bits - 1))] >> (keys[l] & (word_bits - 1))) & 1U);
      };
      return lanes & Vector{at(0), at(1), at(2), at(3)};
    }

   private:
    const BitmapWord* words_;
  };

  /// The bits that `x` has in common with each of `count` rows, over `blocks` blocks.
  static std::uint64_t count_common(const BitmapWord* x, const BitmapWord* const* rows, std::size_t count,
                                    std::size_t blocks) {
    std::uint64_t total = 0;
    for (std::size_t r = 0; r < count; ++r) {
      for (std::size_t w = 0; w < blocks * block_words; w += 2) {
        std::uint64_t left = 0;
        std::uint64_t right = 0;
        std::memcpy(&left, x + w, sizeof left);
        std::memcpy(&right, rows[r] + w, sizeof right);
        total += popcount(left & right);
      }
    }
    return total;
  }

  /// `sums[l] += terms[l]` for each bit l of `lanes`, of `Count` lanes, a multiple of 8.
  template <std::size_t Count>
  static void add_lanes(double* sums, const double* terms, std::uint64_t lanes) {
    for (; lanes != 0; lanes &= lanes - 1) sums[lowest_bit(lanes)] += terms[lowest_bit(lanes)];
  }

  /// `sums[l] += factor * values[positions[l]]` in the lanes `hits`. Of `values`, only the lanes `stored` exist.
  static void multiply_add(double* sums, double factor, const double* values, Lanes /*stored*/, Vector positions,
                           Lanes hits) {
    for (unsigned rest = bits(hits); rest != 0; rest &= rest - 1)
      add_fused<double>(sums[lowest_bit(rest)], factor, values[positions[lowest_bit(rest)]]);
  }

  template <class Sum>
  using KeyedSums = PortableKeyedSums<Sum>;

 private:
  /// For each set of lanes: each lane if it is in the set, and else the set's first.
  static constexpr auto lanes_or_first = [] {
    std::array<std::array<std::uint8_t, width>, 1U << width> table{};
    for (unsigned set = 1; set < table.size(); ++set) {
      for (unsigned l = 0; l < width; ++l) table[set][l] = ((set >> l) & 1U) != 0 ? l : __builtin_ctz(set);
    }
    return table;
  }();
};

}  // namespace mspgemm::impl::MSPGEMM_IMPL_ISA::simd
