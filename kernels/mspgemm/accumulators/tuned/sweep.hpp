#pragma once

#include <mspgemm/accumulators/tuned/vector_stream.hpp>
#include <mspgemm/simd/bit_lists.hpp>

namespace mspgemm::impl {

struct SweepCost : Cost {
  static constexpr bool takes_plain_mask = false;
  static constexpr bool takes_complement = true;
  /// The marks that are read at once.
  static constexpr std::size_t block = 64;

  explicit SweepCost(const Conditions& given) {
    const std::size_t bytes = given.columns * ((given.counting ? sizeof(std::uint32_t) : given.value_bytes) + 1);
    if (bytes > given.most_array_bytes()) return;
    constexpr float per_block_of_blocks = 3;
    per_row = 80 + per_block_of_blocks * to_float(given.columns) / (block * block);
    per_mask_entry = 2;
    per_a_entry = 20;
    per_b_entry = 14 + 2 * given.column_miss_cycles(bytes);
  }
};

namespace MSPGEMM_IMPL_ISA::tuned {

/// For complemented masks: a dense array, with a mark for each column that was touched, and one for each block of
/// those. Sweeping the marks gives the row in order, so nothing is sorted. They are bytes, since setting a bit would
/// wait for the product before.
template <class Operands>
class Sweep {
 public:
  using Row = typename Operands::Row;

  Sweep(const Operands& operands, RowsOfB<Operands>& /*stream*/, ScratchLayout& layout)
      : operands_(operands),
        blocks_(divide_up(operands.plan->size_for(Choice::Sweep, operands.mask.columns), block)),
        sums_(layout, blocks_ * block),
        marks_(layout, blocks_ * block),
        block_marks_(layout, round_up(blocks_, block)),
        touched_blocks_(layout.take<Ordinal>(blocks_ + most_spilled)) {}

  std::size_t multiply(const Row& row, const typename Operands::Output& out) {
    const auto semiring = operands_.semiring;
    const Sum zero = counting ? Sum() : Sum(semiring.zero());
    Sum* const sums = sums_.get(zero);
    Mark* const marks = marks_.get();
    const Ordinal* const mask = row.mask;
    const std::size_t mask_size = row.mask_size;
    for (std::size_t m = 0; m < mask_size && !speculates; ++m) marks[mask[m]] = Mark::Masked;

    const bool is_dense = operands_.row_products[row.index] >= least_dense_products * blocks_;
    Mark* const block_marks = block_marks_.get();
    is_dense ? add_products(row, sums, marks, [](std::size_t /*j*/) {})
             : add_products(row, sums, marks, [=](std::size_t j) { block_marks[j / block] = Mark::Touched; });
    for (std::size_t m = 0; m < mask_size; ++m) {
      marks[mask[m]] = Mark::None;
      sums[mask[m]] = zero;
      stay_scalar();
    }

    Ordinal* end = out.columns;
    if (is_dense) {
      for (std::size_t b = 0, blocks = blocks_; b < blocks; ++b) end = take_marks(marks, b, end);
    } else {
      Ordinal* blocks_end = touched_blocks_;
      for (std::size_t b = 0, count = divide_up(blocks_, block); b < count; ++b)
        blocks_end = take_marks(block_marks, b, blocks_end);
      for (const Ordinal* b = touched_blocks_; b != blocks_end; ++b) end = take_marks(marks, *b, end);
    }
    const auto [columns, values] = out;
    const std::size_t size = end - columns;
#pragma GCC unroll 4
    for (std::size_t e = 0; e < size; ++e) {
      if constexpr (counting) {
        values[e] = from_count(semiring, std::exchange(sums[columns[e]], zero));
      } else {
        values[e] = std::exchange(sums[columns[e]], zero);
      }
      stay_scalar();
    }
    return size;
  }

 private:
  using Ordinal = typename Operands::Ordinal;
  static constexpr bool counting = is_counting<typename Operands::Semiring>;
  static constexpr bool speculates = is_speculative<typename Operands::Semiring>;
  using Sum = std::conditional_t<counting, std::uint32_t, typename Operands::Value>;
  enum class Mark : std::uint8_t { None = 0, Masked = 1, Touched = 0x80 };
  static constexpr std::size_t block = SweepCost::block;
  /// With so many products a block, it is quicker to sweep all blocks than to mark them.
  static constexpr std::size_t least_dense_products = 8;

  template <class MarkBlock>
  [[gnu::always_inline]] void add_products(const Row& row, Sum* sums, Mark* marks, const MarkBlock& mark_block) const {
    const auto semiring = operands_.semiring;
    const auto* const columns = operands_.b.entries;
    const auto* const b_values = operands_.b_values;
    operands_.template for_each_b_row<true>(row, [&](std::size_t p, Span b) {
      [[maybe_unused]] const auto a = Operands::at(operands_.a_values, p);
      unrolled(b, [&](std::size_t q) {
        const std::size_t j = columns[q];
        if (!speculates && marks[j] == Mark::Masked) return;
        if constexpr (counting) {
          ++sums[j];
        } else {
          sums[j] = semiring.add(sums[j], semiring.multiply(a, Operands::at(b_values, q)));
        }
        marks[j] = Mark::Touched;
        mark_block(j);
      });
    });
  }

  /// Lists and clears the marks of block `b`, and returns the list's end.
  [[gnu::always_inline]] static Ordinal* take_marks(Mark* marks, std::size_t b, Ordinal* list) {
    const std::uint64_t bits = Simd::top_bits(marks + b * block);
    std::memset(marks + b * block, 0, block);
    return list_bits(bits, static_cast<Ordinal>(b * block), list);
  }

  const Operands& operands_;
  std::size_t blocks_;
  LazyArray<Sum> sums_;
  LazyArray<Mark> marks_;
  LazyArray<Mark> block_marks_;
  Ordinal* touched_blocks_;
};

}  // namespace MSPGEMM_IMPL_ISA::tuned
}  // namespace mspgemm::impl
