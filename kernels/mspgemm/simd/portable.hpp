#pragma once

#include <array>
#include <cstring>
#include <mspgemm/simd/isa.hpp>
#include <mspgemm/support/bits.hpp>

namespace mspgemm::impl::MSPGEMM_IMPL_ISA::simd {

/// Vector operations on 32-bit column indices, in plain C++. This is their definition: the other paths must agree.
struct Portable {
  static constexpr const char* name = "portable";
  static constexpr std::size_t width = 4;
  /// The bits of the smallest `Window`.
  static constexpr std::size_t window_bits = 512;

  using Vector = std::array<std::int32_t, width>;
  /// A set of lanes.
  using Lanes = unsigned;

  /// The first `count` lanes, or all if there are fewer. The other paths need no clamp for a `count` of one byte.
  static Lanes first(std::size_t count) { return (1U << (count < width ? count : width)) - 1; }
  static Lanes all() { return first(width); }
  static unsigned bits(Lanes lanes) { return lanes; }

  static Vector splat(std::int32_t value) { return {value, value, value, value}; }
  static Vector counting_from(std::int32_t value) { return {value, value + 1, value + 2, value + 3}; }

  /// Reads only the given lanes, narrows them to 32 bits, and pads the others.
  template <class Integer>
  static Vector load(const Integer* source, Lanes lanes, std::int32_t padding) {
    Vector v{};
    for (std::size_t l = 0; l < width; ++l) v[l] = has(lanes, l) ? static_cast<std::int32_t>(source[l]) : padding;
    return v;
  }
  template <class Integer>
  static Vector load(const Integer* source) {
    return load(source, all(), 0);
  }
  static void store(void* target, const Vector& v) { std::memcpy(target, v.data(), sizeof v); }

  /// Stores the given lanes side by side. It may write a whole vector.
  static void compress(void* target, const Vector& v, Lanes lanes) {
    Vector packed{};
    std::size_t count = 0;
    for (std::size_t l = 0; l < width; ++l) {
      packed[count] = v[l];
      count += has(lanes, l) ? 1 : 0;
    }
    store(target, packed);
  }

  static Lanes nonzero(const Vector& v) {
    return where([&](std::size_t l) { return v[l] != 0; });
  }
  /// Those of the given lanes whose key is one of the `count` from `least` on. No number is negative, nor `count` 0.
  static Lanes among(const Vector& keys, Lanes lanes, std::int32_t least, std::int32_t count) {
    return lanes & where([&](std::size_t l) { return keys[l] >= least && keys[l] - least < count; });
  }
  static Lanes less(const Vector& x, const Vector& y) {
    return where([&](std::size_t l) { return x[l] < y[l]; });
  }
  static Lanes having(const Vector& v, std::uint32_t bit) {
    return where([&](std::size_t l) { return (v[l] & bit) != 0; });
  }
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
  static Vector increment(Vector counts, Lanes lanes) {
    for (std::size_t l = 0; l < width; ++l) counts[l] += has(lanes, l) ? 1 : 0;
    return counts;
  }

  /// The lanes whose key is in the sorted `table`. For those, `positions` says where.
  static Lanes find(const Vector& table, const Vector& keys, Vector& positions) {
    return where([&](std::size_t l) {
      std::size_t position = table[1] < keys[l] ? 2 : 0;
      position += table[position] < keys[l] ? 1 : 0;
      positions[l] = static_cast<std::int32_t>(position);
      return table[position] == keys[l];
    });
  }

  /// A bitmap of `Bits`, a power of two, that must not change while this lives. No path uses a gather, which on many
  /// CPUs is slower than scalar loads.
  template <std::size_t Bits>
  class Window {
   public:
    explicit Window(const BitmapWord* words) : words_(words) {}

    /// Those of the given lanes whose key, modulo `Bits`, has its bit set.
    Lanes probe(const Vector& keys, Lanes lanes) const {
      return lanes & where([&](std::size_t l) {
               return (words_[word_of(keys[l] & (Bits - 1))] >> (keys[l] & (word_bits - 1))) & 1U;
             });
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
  static void multiply_add(double* sums, double factor, const double* values, Lanes /*stored*/, const Vector& positions,
                           Lanes hits) {
    for (; hits != 0; hits &= hits - 1) sums[lowest_bit(hits)] += factor * values[positions[lowest_bit(hits)]];
  }

  /// For each of an even number of keys, the sum of the terms whose column it is.
  template <std::size_t Keys>
  class KeyedSums {
   public:
    explicit KeyedSums(const std::array<std::int64_t, Keys>& keys) : keys_(keys) {}

    /// Adds `factor` times the first `count` of 4 values. All 4 must be readable.
    template <class Integer>
    void add(const Integer* columns, const double* values, double factor, std::size_t count) {
      for (std::size_t key = 0; key < Keys; ++key) {
        for (std::size_t l = 0; l < count; ++l) sums_[key] += columns[l] == keys_[key] ? factor * values[l] : 0;
      }
    }
    std::array<double, Keys> sums() const { return sums_; }

   private:
    std::array<std::int64_t, Keys> keys_;
    std::array<double, Keys> sums_{};
  };

 private:
  static bool has(Lanes lanes, std::size_t lane) { return ((lanes >> lane) & 1U) != 0; }

  template <class Predicate>
  static Lanes where(const Predicate& predicate) {
    Lanes lanes = 0;
    for (std::size_t l = 0; l < width; ++l) lanes |= static_cast<Lanes>(predicate(l)) << l;
    return lanes;
  }
};

}  // namespace mspgemm::impl::MSPGEMM_IMPL_ISA::simd
