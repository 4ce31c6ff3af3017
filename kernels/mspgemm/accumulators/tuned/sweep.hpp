#pragma once

#include <mspgemm/accumulators/tuned/cost.hpp>
#include <mspgemm/simd/bit_lists.hpp>
#include <mspgemm/sparse/shifts.hpp>

namespace mspgemm::impl {

struct SweepCost : Cost {
  static constexpr unsigned traits = TakesComplement;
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

  /// On a grid, whether each row of B is a shift of the one before.
  template <class I>
  static Buffer prepare(const Executor& executor, const Patterns<I>& patterns, const Conditions& given) {
    return given.shifted_share > 0.25F ? mark_shifts(executor, patterns.b) : Array<bool>();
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
  using Output = typename Operands::Output;

  Sweep(const Operands& operands, ScratchLayout& layout)
      : operands_(operands),
        blocks_(divide_up(operands.plan->size_for(Choice::Sweep, operands.mask.columns), block)),
        sums_(layout, blocks_ * block),
        marks_(layout, blocks_ * block),
        block_marks_(layout, round_up(blocks_, block)),
        touched_blocks_(layout.take<Ordinal>(blocks_ + most_spilled)) {}

  std::size_t multiply(const Row& row, const Output& out) {
    const auto semiring = operands_.semiring;
    const Sum zero = counting ? Sum() : Sum(semiring.zero());
    Sum* const sums = sums_.get(zero);
    const auto [columns, values] = out;
    const auto step = step_from_last(row);
    const std::size_t size = step ? last_size_ : sweep(row, sums, zero, columns);
    const bool is_whole = !row.is_cut && row.a.size() == operands_.a.row(row.index).size();
    next_row_ = is_whole && row.index + 1 < row.rows_end ? row.index + 1 : SIZE_MAX;
    last_size_ = size;
    if (step) {
      std::transform(columns - size, columns, columns, [by = *step](Ordinal j) { return j + by; });
      if constexpr (counting) {
        std::copy_n(values - size, size, values);
        return size;
      }
      add_products(row, sums, [](std::size_t /*j*/) {});
      unrolled({0, row.mask_size}, [&, mask = row.mask](std::size_t m) { sums[mask[m]] = zero; });
    }
    unrolled({0, size}, [&, from = columns, to = values](std::size_t e) {
      if constexpr (counting) {
        to[e] = from_count(semiring, std::exchange(sums[from[e]], zero));
      } else {
        to[e] = std::exchange(sums[from[e]], zero);
      }
      stay_scalar();
    });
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
  static constexpr std::size_t least_dense_products = 4;

  /// 0 or 1 if the row has the columns of the one before plus that, as the unknowns of a node do, or the nodes along a
  /// line of a grid. That one must be of the same task, and so lie just before the output.
  std::optional<Ordinal> step_from_last(const Row& row) const {
    const std::size_t i = row.index;
    const auto& a = operands_.a;
    if (!speculates || i != next_row_ || a.row(i - 1).size() != row.a.size()) return std::nullopt;
    if (have_same_columns(a, i) && have_same_columns(operands_.mask, i)) return 0;
    const bool* const is_shift = operands_.plan->template table<bool>(Choice::Sweep);
    if (is_shift == nullptr || count_shifts(a, i - 1, 2) != 2 || count_shifts(operands_.mask, i - 1, 2) != 2)
      return std::nullopt;
    if (!std::all_of(a.entries + row.a.begin, a.entries + row.a.end, [=](std::size_t k) { return is_shift[k]; }))
      return std::nullopt;
    return 1;
  }

  static bool have_same_columns(const Pattern<typename Operands::I>& pattern, std::size_t i) {
    const auto at = [&](std::size_t r) { return pattern.entries + pattern.row_map[r]; };
    return std::equal(at(i - 1), at(i), at(i), at(i + 1));
  }

  /// When all terms are positive, as when paths are counted, a nonzero sum means that the entry exists.
  bool has_positive_terms([[maybe_unused]] const Row& row) const {
    using Value = typename Operands::Value;
    if constexpr (std::is_same_v<typename Operands::Semiring, PlusFirst<Value>> && std::is_floating_point_v<Value> &&
                  std::is_same_v<typename Operands::AValue, Value>) {
      const auto is_positive = [](Value x) { return x >= std::numeric_limits<Value>::min(); };
      return static_cast<std::size_t>(std::count_if(operands_.a_values + row.a.begin, operands_.a_values + row.a.end,
                                                    is_positive)) == row.a.size();
    } else {
      return counting;
    }
  }

  /// Adds up the row, lists its columns, and returns their number.
  std::size_t sweep(const Row& row, Sum* sums, Sum zero, Ordinal* columns) {
    Mark* const marks = marks_.get();
    Mark* const block_marks = block_marks_.get();
    const Ordinal* const mask = row.mask;
    for (std::size_t m = 0; m < row.mask_size && !speculates; ++m) marks[mask[m]] = Mark::Masked;
    const bool is_dense = operands_.row_products[row.index] >= least_dense_products * blocks_;
    if (operands_.row_products[row.index] >= blocks_ * block / 2 && has_positive_terms(row)) {
      add_products(row, sums, [](std::size_t /*j*/) {});
      if constexpr (std::is_arithmetic_v<Sum>)
        std::transform(sums, sums + blocks_ * block, marks,
                       [](Sum sum) { return sum != 0 ? Mark::Touched : Mark::None; });
    } else if (is_dense) {
      add_products(row, sums, [=](std::size_t j) { marks[j] = Mark::Touched; });
    } else {
      add_products(row, sums, [=](std::size_t j) { marks[j] = block_marks[j / block] = Mark::Touched; });
    }
    unrolled({0, row.mask_size}, [=](std::size_t m) {
      const std::size_t j = mask[m];
      marks[j] = Mark::None;
      sums[j] = zero;
    });

    Ordinal* end = columns;
    if (is_dense) {
      for (std::size_t b = 0, blocks = blocks_; b < blocks; ++b) end = take_marks(marks, b, end);
      return end - columns;
    }
    Ordinal* blocks_end = touched_blocks_;
    for (std::size_t b = 0, count = divide_up(blocks_, block); b < count; ++b)
      blocks_end = take_marks(block_marks, b, blocks_end);
    for (const Ordinal* b = touched_blocks_; b != blocks_end; ++b) end = take_marks(marks, *b, end);
    return end - columns;
  }

  template <class Touch>
  [[gnu::always_inline]] void add_products(const Row& row, Sum* sums, const Touch& touch) {
    [[maybe_unused]] const Mark* const marks = marks_.get();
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
          sums[j] = add_product(semiring, sums[j], a, Operands::at(b_values, q));
        }
        touch(j);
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
  std::size_t next_row_ = SIZE_MAX;
  std::size_t last_size_ = 0;
};

}  // namespace MSPGEMM_IMPL_ISA::tuned
}  // namespace mspgemm::impl
