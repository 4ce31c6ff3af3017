#pragma once

#include <array>
#include <mspgemm/accumulators/problem.hpp>
#include <mspgemm/simd/simd.hpp>

namespace mspgemm::impl {

/// Keeps a short mask row in vector registers, and searches each vector of B's columns for all of its entries at once.
/// It touches values only on a hit, and no array that grows with the columns.
template <class Problem>
class Registers {
 public:
  using Row = typename Problem::Row;
  using Output = typename Problem::Output;

  Registers(const Problem& problem, Carver& /*carver*/) : problem_(problem) {}

  std::size_t multiply(const Row& row, const Output& out) const {
    return row.mask_size <= Simd::width ? multiply_in<1>(row, out) : multiply_in<most_mask_registers>(row, out);
  }

  /// Adds each mask entry's number of products to `counts`.
  void count(const Row& row, std::uint32_t* counts) const {
    row.mask_size <= Simd::width ? count_in<1>(row, counts) : count_in<most_mask_registers>(row, counts);
  }

 private:
  /// A vector type loses its attributes as a template argument.
  struct Register {
    Simd::Vector lanes;
  };

  /// Calls `found(r, lanes, p, q, positions)`: those lanes of register `r` meet entry `p` of A at the entries
  /// `q + positions` of B.
  template <std::size_t Count, class Found>
  [[gnu::always_inline]] void search(const Row& row, const Found& found) const {
    std::array<Register, Count> keys{};
    for (std::size_t r = 0; r < Count; ++r) {
      keys[r].lanes = Simd::load(row.mask + r * Simd::width, Simd::first(row.mask_size - r * Simd::width), -1);
    }
    const auto* const columns = problem_.b.entries;
    const auto last = row.mask[row.mask_size - 1];
    problem_.for_each_b_row(row, [&](std::size_t p, Span b) {
      std::size_t q = b.begin;
      do {
        const auto table = Simd::load(columns + q, Simd::first(b.end - q), table_padding);
        for (std::size_t r = 0; r < Count; ++r) {
          Simd::Vector positions;
          const auto lanes = Simd::find(table, keys[r].lanes, positions);
          found(r, lanes, p, q, positions);
        }
        q += Simd::width;
      } while (q < b.end && columns[q] <= last);
    });
  }

  template <std::size_t Count>
  void count_in(const Row& row, std::uint32_t* counts) const {
    std::array<Register, Count> sums{};
    for (std::size_t r = 0; r < Count; ++r) sums[r].lanes = Simd::load(counts + r * Simd::width);
    search<Count>(row,
                  [&](std::size_t r, Simd::Lanes lanes, std::size_t /*p*/, std::size_t /*q*/,
                      const Simd::Vector& /*positions*/) { sums[r].lanes = Simd::increment(sums[r].lanes, lanes); });
    for (std::size_t r = 0; r < Count; ++r) Simd::store(counts + r * Simd::width, sums[r].lanes);
  }

  template <std::size_t Count>
  std::size_t multiply_in(const Row& row, const Output& out) const {
    const auto semiring = problem_.semiring;
    const auto* const a_values = problem_.a_values;
    const auto* const b_values = problem_.b_values;
    auto* const sums = out.values;
    for (std::size_t m = 0; m < Count * Simd::width; ++m) sums[m] = semiring.zero();
    std::uint64_t present = 0;
    search<Count>(row,
                  [&](std::size_t r, Simd::Lanes lanes, std::size_t p, std::size_t q, const Simd::Vector& positions) {
                    std::uint64_t hits = Simd::bits(lanes);
                    if (hits == 0) return;
                    present |= hits << (r * Simd::width);
                    std::array<std::uint32_t, Simd::width> offsets;  // NOLINT(cppcoreguidelines-pro-type-member-init)
                    Simd::store(offsets.data(), positions);
                    const auto a = Problem::at(a_values, p);
                    for (; hits != 0; hits &= hits - 1) {
                      const std::size_t lane = lowest_bit(hits);
                      auto& sum = sums[r * Simd::width + lane];
                      sum = semiring.add(sum, semiring.multiply(a, Problem::at(b_values, q + offsets[lane])));
                    }
                  });

    std::size_t size = 0;
    for (; present != 0; present &= present - 1) {
      out.columns[size] = row.mask[lowest_bit(present)];
      out.values[size++] = sums[lowest_bit(present)];
    }
    return size;
  }

  const Problem& problem_;
};

}  // namespace mspgemm::impl
