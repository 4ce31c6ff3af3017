#pragma once

#include <mspgemm/accumulators/tuned/cost.hpp>

namespace mspgemm::impl {

struct RegistersCost : Cost {
  static constexpr unsigned traits = TakesPlainMask | Counts | InLanes;
  static constexpr std::size_t most_registers = 2;
  static constexpr float second_register_factor = 1.7F;
  std::size_t lanes;

  explicit RegistersCost(const Conditions& given) : lanes(given.lanes) {
    const float per_vector = given.by_path(9.6F, 8, 10);
    const float per_hit = given.counting ? 0 : 6;
    per_row = given.counting ? 30 : 45;
    per_a_entry = 6 + per_vector;
    per_b_entry = per_vector / to_float(lanes) + per_hit * given.hit_share;
  }

  static bool fits(const RowSizes& sizes, const Request& request) {
    return sizes.longest_mask <= most_registers * request.lanes;
  }
  float cycles(const RowSizes& sizes) const {
    return Cost::cycles(sizes) * (sizes.longest_mask <= lanes ? 1 : second_register_factor);
  }
};

namespace MSPGEMM_IMPL_ISA::tuned {

/// Keeps a short mask row in vector registers, and searches each vector of B's columns for all of its entries at once.
/// It touches values only on a hit, and no array that grows with the columns.
template <class Operands>
class Registers {
 public:
  using Row = typename Operands::Row;
  using Output = typename Operands::Output;

  Registers(const Operands& operands, ScratchLayout& /*layout*/) : operands_(operands) {}

  void multiply(Stretch<Operands>& rows) const {
    rows.give_alike([this](const Row& row, const Output& out) {
      return row.mask_size <= Simd::width ? multiply_in<1>(row, out)
                                          : multiply_in<RegistersCost::most_registers>(row, out);
    });
  }

  /// Adds each mask entry's number of products to `counts`.
  void count(const Row& row, std::uint32_t* counts) const {
    row.mask_size <= Simd::width ? count_in<1>(row, counts) : count_in<RegistersCost::most_registers>(row, counts);
  }

 private:
  using Value = typename Operands::Value;
  static constexpr bool adds_doubles =
      std::is_same_v<Operands, isa::Operands<typename Operands::I, PlusTimes<double>, double, double>>;

  /// A vector type loses its attributes as a template argument.
  struct Register {
    Simd::Vector lanes;
  };

  struct Where {
    std::size_t p, q;
    Simd::Lanes stored;
  };

  /// Calls `found(r, lanes, where, positions)`: those lanes of register `r` meet entry `where.p` of A at the entries
  /// `where.q + positions` of B.
  template <std::size_t Count, class Found>
  [[gnu::always_inline]] void search(const Row& row, const Found& found) const {
    std::array<Register, Count> keys{};
    for (std::size_t r = 0; r < Count; ++r) {
      keys[r].lanes = Simd::load(row.mask + r * Simd::width, Simd::first(row.mask_size - r * Simd::width), -1);
    }
    const auto* const entries = operands_.b.entries;
    operands_.for_each_b_row(row, [&](std::size_t p, Span b) {
      for (std::size_t q = b.begin; q < b.end; q += Simd::width) {
        const Where where{p, q, Simd::first(b.end - q)};
        const auto table = Simd::load(entries + q, where.stored, table_padding);
        for (std::size_t r = 0; r < Count; ++r) {
          Simd::Vector positions;
          const auto lanes = Simd::find(table, keys[r].lanes, positions);
          found(r, lanes, where, positions);
        }
      }
    });
  }

  template <std::size_t Count>
  void count_in(const Row& row, std::uint32_t* counts) const {
    std::array<Register, Count> sums{};
    for (std::size_t r = 0; r < Count; ++r) sums[r].lanes = Simd::load(counts + r * Simd::width);
    search<Count>(row, [&](std::size_t r, Simd::Lanes lanes, const Where& /*at*/, const Simd::Vector& /*positions*/) {
      sums[r].lanes = Simd::increment(sums[r].lanes, lanes);
    });
    for (std::size_t r = 0; r < Count; ++r) Simd::store(counts + r * Simd::width, sums[r].lanes);
  }

  template <std::size_t Count>
  [[gnu::always_inline]] std::size_t multiply_in(const Row& row, const Output& out) const {
    const auto semiring = operands_.semiring;
    const auto* const a_values = operands_.a_values;
    const auto* const b_values = operands_.b_values;
    std::array<Value, Count * Simd::width> sums;
    sums.fill(semiring.zero());
    std::uint64_t present = 0;
    search<Count>(row, [&](std::size_t r, Simd::Lanes lanes, const Where& at, const Simd::Vector& positions) {
      std::uint64_t hits = Simd::bits(lanes);
      if (hits == 0) return;
      present |= hits << (r * Simd::width);
      const auto a = Operands::at(a_values, at.p);
      if constexpr (adds_doubles) {
        Simd::multiply_add(&sums[r * Simd::width], a, b_values + at.q, at.stored, positions, lanes);
      } else {
        std::array<std::uint32_t, Simd::width> offsets;
        Simd::store(offsets.data(), positions);
        for (; hits != 0; hits &= hits - 1) {
          const std::size_t lane = lowest_bit(hits);
          Value& sum = sums[r * Simd::width + lane];
          sum = add_product(semiring, sum, a, Operands::at(b_values, at.q + offsets[lane]));
        }
      }
    });

    std::size_t size = 0;
    for (; present != 0; present &= present - 1) {
      out.columns[size] = row.mask[lowest_bit(present)];
      out.values[size++] = sums[lowest_bit(present)];
    }
    return size;
  }

  const Operands& operands_;
};

}  // namespace MSPGEMM_IMPL_ISA::tuned
}  // namespace mspgemm::impl
