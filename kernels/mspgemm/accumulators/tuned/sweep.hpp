#pragma once

#include <mspgemm/accumulators/tuned/vector_stream.hpp>

namespace mspgemm::impl {

struct SweepCost : Cost {
  static constexpr bool takes_plain_mask = false;
  static constexpr bool takes_complement = true;
  /// The columns under one word of the upper bitmap.
  static constexpr std::size_t summary_reach = std::size_t{64} * 64;

  explicit SweepCost(const Conditions& given) {
    const std::size_t bytes = given.columns * (given.value_bytes + 1);
    if (bytes > given.most_array_bytes()) return;
    constexpr float per_summary_word = 2;
    per_row = 60 + per_summary_word * to_float(given.columns) / summary_reach;
    per_mask_entry = 2;
    per_a_entry = 20;
    per_b_entry = 14 + given.column_miss_cycles(bytes);
  }
};

namespace MSPGEMM_IMPL_ISA::tuned {

/// For complemented masks: a dense array with a two-level bitmap of the columns that were touched. Sweeping the bitmap
/// gives the row in order, so nothing is sorted.
template <class Operands>
class Sweep {
 public:
  using Value = typename Operands::Value;

  Sweep(const Operands& operands, RowsOfB<Operands>& /*stream*/, ScratchLayout& layout)
      : operands_(operands),
        columns_(operands.plan->size_for(Choice::Sweep, operands.mask.columns)),
        sums_(layout, columns_),
        touched_(layout, divide_up(columns_, 64)),
        masked_(layout, divide_up(columns_, 64)),
        summary_(layout, divide_up(columns_, SweepCost::summary_reach)) {}

  std::size_t multiply(const typename Operands::Row& row, const typename Operands::Output& out) {
    const auto semiring = operands_.semiring;
    Value* const sums = sums_.get(semiring.zero());
    std::uint64_t* const touched = touched_.get();
    std::uint64_t* const masked = masked_.get();
    std::uint64_t* const summary = summary_.get();
    const auto* const mask = row.mask;
    const std::size_t mask_size = row.mask_size;
    for (std::size_t m = 0; m < mask_size; ++m) masked[word(mask[m])] |= bit(mask[m]);

    const auto* const columns = operands_.b.entries;
    const auto* const b_values = operands_.b_values;
    operands_.template for_each_b_row<true>(row, [&](std::size_t p, Span b) {
      const auto a = Operands::at(operands_.a_values, p);
      for (std::size_t q = b.begin; q < b.end; ++q) {
        const std::size_t j = columns[q];
        if (!is_speculative<typename Operands::Semiring> && (masked[word(j)] & bit(j)) != 0) continue;
        sums[j] = semiring.add(sums[j], semiring.multiply(a, Operands::at(b_values, q)));
        touched[word(j)] |= bit(j);
        summary[word(word(j))] |= bit(word(j));
      }
    });

    std::size_t size = 0;
    for (std::size_t s = 0, end = divide_up(columns_, SweepCost::summary_reach); s < end; ++s) {
      for (std::uint64_t words = std::exchange(summary[s], 0); words != 0; words &= words - 1) {
        const std::size_t w = s * 64 + lowest_bit(words);
        const std::uint64_t allowed = ~masked[w];
        for (std::uint64_t bits = std::exchange(touched[w], 0); bits != 0; bits &= bits - 1) {
          const std::size_t j = w * 64 + lowest_bit(bits);
          out.columns[size] = static_cast<typename Operands::Ordinal>(j);
          out.values[size] = std::exchange(sums[j], semiring.zero());
          size += (allowed >> (j % 64)) & 1U;
        }
      }
    }
    for (std::size_t m = 0; m < mask_size; ++m) {
      masked[word(mask[m])] = 0;
      stay_scalar();
    }
    return size;
  }

 private:
  static std::size_t word(std::size_t index) { return index / 64; }
  static std::uint64_t bit(std::size_t index) { return std::uint64_t{1} << (index % 64); }

  const Operands& operands_;
  std::size_t columns_;
  LazyArray<Value> sums_;
  LazyArray<std::uint64_t> touched_;
  LazyArray<std::uint64_t> masked_;
  LazyArray<std::uint64_t> summary_;
};

}  // namespace MSPGEMM_IMPL_ISA::tuned
}  // namespace mspgemm::impl
