#pragma once

#include <mspgemm/simd/bit_lists.hpp>
#include <mspgemm/strategies/strategy.hpp>
#include <mspgemm/support/keep_bound.hpp>

namespace mspgemm::impl {

struct ReachCost : StrategyCost {
  static constexpr unsigned traits = TakesComplement;
  static constexpr bool takes_single_chunks = true;
  /// A bit for each row of a task.
  using RowSet = std::uint32_t;
  static_assert(chunk_rows <= std::numeric_limits<RowSet>::digits);

  explicit ReachCost(const Conditions& given) {
    per_row = 100 + to_float(given.columns) / 2;
    per_mask_entry = per_a_entry = 2;
  }

  template <class I>
  static bool takes(const Patterns<I>& given, const Request& request) {
    const std::size_t inner = given.a.columns;
    const std::size_t columns = given.mask.columns;
    const std::size_t allowance = request.tuning.allowance();
    if (!request.is_or_and || request.use == RowUse::Sum || std::max(inner, columns) > allowance) return false;
    // A task's rows wait in its worker's buffer.
    const std::size_t waiting =
        std::min(given.a.rows, chunk_rows) * columns * (request.value_bytes + sizeof(typename I::Ordinal));
    return (inner + 2 * columns) * sizeof(RowSet) + waiting <= allowance;
  }

  /// It has few tasks, and so may leave threads idle. The accumulators' price is far too high for frontiers, whose
  /// products fall on few columns, so it is not used.
  template <class I>
  static bool pays(const Patterns<I>& patterns, const Sample& /*sample*/, const Conditions& given, double /*cycles*/) {
    constexpr double per_swept_product = 3;
    const double per_task =
        (2.5 + given.miss_cycles(given.columns * sizeof(RowSet))) * static_cast<double>(given.b_size) +
        15 * static_cast<double>(given.inner) + chunk_rows / 2.0 * static_cast<double>(given.columns);
    const std::size_t threads = given.tuning.hardware_threads;
    return static_cast<double>(round_up(divide_up(patterns.a.rows, chunk_rows), threads)) * per_task <
           per_swept_product * given.products;
  }
};

namespace MSPGEMM_IMPL_ISA::tuned {

/// For or-and under a complemented mask, where rows of A take much the same rows of B, as the frontiers of several
/// searches do. Each row of a task has one bit of a word, so one pass over B serves them all.
template <class Operands>
class Reach {
 public:
  using Row = typename Operands::Row;

  static constexpr bool serves =
      is_or_and<typename Operands::Semiring> || std::is_same_v<Operands, typename Operands::Symbolic>;

  static Operands begin(CallResources& /*call*/, const Operands& operands, std::size_t /*held_bytes*/) {
    return operands;
  }

  Reach(const Operands& operands, ScratchLayout& layout)
      : operands_(operands),
        columns_(round_up(operands.mask.columns, block)),
        from_(layout, operands.a.columns),
        reached_(layout.take<RowSet>(columns_)),
        truly_reached_(layout.take<RowSet>(columns_)) {}

  std::size_t multiply(const Row& row, const typename Operands::Output& out) {
    if (row.rows_end != rows_.end) push({row.index, row.rows_end});
    const RowSet own = RowSet{1} << (row.index - rows_.begin);
    RowSet* const reached = reached_;
    unrolled({0, row.mask_size}, [=, mask = row.mask](std::size_t m) { reached[mask[m]] &= ~own; });
    auto* end = out.columns;
    for (std::size_t first = 0, columns = columns_; first < columns; first += block) {
      std::uint64_t bits = 0;
      for (std::size_t l = 0; l < block; l += Simd::width)
        bits |= std::uint64_t{Simd::bits(Simd::having(Simd::load(reached + first + l), own))} << l;
      end = list_bits(bits, static_cast<typename Operands::Ordinal>(first), end);
    }
    const std::size_t size = end - out.columns;
    std::fill_n(out.values, size, Value(1));
    for (std::size_t e = 0; e < size && has_false_; ++e)
      out.values[e] = Value((truly_reached_[out.columns[e]] & own) != 0);
    return size;
  }

 private:
  using Value = typename Operands::Value;
  using RowSet = ReachCost::RowSet;
  static constexpr std::size_t block = 64;

  [[gnu::noinline]] void push(Span rows) {
    keep_bound("the rows that share a word", rows.size(), chunk_rows);
    [[maybe_unused]] const bool is_first = std::exchange(rows_, rows).size() == 0;
    push(reached_, [](const auto* /*values*/, std::size_t /*position*/) { return true; });
    if constexpr (is_or_and<typename Operands::Semiring>) {
      const auto is_true = [](const auto* values, std::size_t p) {
        return values[p] != std::decay_t<decltype(*values)>(0);
      };
      const auto has_false = [&](const auto* values, std::size_t begin, std::size_t end) {
        std::size_t count = 0;
        for (std::size_t p = begin; p < end; ++p) count += is_true(values, p) ? 0 : 1;
        return count != 0;
      };
      if (is_first) b_has_false_ = has_false(operands_.b_values, 0, operands_.b.size);
      has_false_ =
          b_has_false_ || has_false(operands_.a_values, operands_.a.row_map[rows.begin], operands_.a.row_map[rows.end]);
      if (has_false_) push(truly_reached_, is_true);
    }
  }

  template <class Counts>
  void push(RowSet* to, const Counts& counts) {
    const auto a = operands_.a;
    const auto b = operands_.b;
    RowSet* const from = from_.get();
    for (std::size_t i = rows_.begin; i < rows_.end; ++i) {
      const RowSet own = RowSet{1} << (i - rows_.begin);
      unrolled(a.row(i), [&](std::size_t p) { from[a.entries[p]] |= counts(operands_.a_values, p) ? own : 0; });
    }
    std::fill_n(to, columns_, 0);
    for (std::size_t k = 0; k < b.rows; ++k) {
      const RowSet set = std::exchange(from[k], 0);
      if (set != 0)
        unrolled(b.row(k), [&](std::size_t q) { to[b.entries[q]] |= counts(operands_.b_values, q) ? set : 0; });
    }
  }

  const Operands& operands_;
  std::size_t columns_;
  /// The rows that take each row of B; those that have a product in each column; and those that have a true one.
  LazyArray<RowSet> from_;
  RowSet* reached_;
  RowSet* truly_reached_;
  Span rows_;
  bool b_has_false_ = false;
  bool has_false_ = false;
};

}  // namespace MSPGEMM_IMPL_ISA::tuned
}  // namespace mspgemm::impl
