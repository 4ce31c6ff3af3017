#pragma once

#include <cstring>
#include <mspgemm/accumulators/tuned/cost.hpp>
#include <mspgemm/simd/fused.hpp>
#include <mspgemm/simd/vector.hpp>
#include <mspgemm/sparse/shifts.hpp>

namespace mspgemm::impl {

struct StencilCost : Cost {
  static constexpr std::size_t most_rows = 128;
  /// A column's place in the mask row, counted from 1.
  using Slot = std::uint8_t;
  static constexpr std::size_t longest_mask = std::numeric_limits<Slot>::max();

  explicit StencilCost(const Conditions& given) {
    if (given.columns > given.most_array_bytes()) return;
    // The share of the rows that begin a line, and are matched with their mask.
    const float leading = std::min(1.0F, 1 - given.shifted_share + 1.0F / most_rows);
    const float marking = to_float(given.b_size) / static_cast<float>(given.products + 1);
    per_row = 20 + 150 * leading;
    per_mask_entry = 3 + 6 * leading;
    per_a_entry = 4 + 50 * leading;
    per_b_entry = marking + (3 + 6 * given.hit_share) * leading + (given.counting ? 0 : 2 * given.hit_share);
  }

  static bool fits(const RowSizes& sizes, const Request& /*request*/) { return sizes.longest_mask <= longest_mask; }

  /// Whether each row of B is a shift of the one before.
  template <class I>
  static Buffer prepare(const Executor& executor, const Patterns<I>& patterns, const Conditions& /*given*/) {
    return mark_shifts(executor, patterns.b);
  }
};

namespace MSPGEMM_IMPL_ISA::tuned {

/// For a structured grid. Where the rows of the mask, of A and of B are all shifts of those before, the same entries
/// meet in every row of C. So only the first row of such a line is matched with its mask, and each hit is then computed
/// for all of its rows without looking at their columns.
template <class Operands>
class Stencil {
 public:
  using Row = typename Operands::Row;

  Stencil(const Operands& operands, ScratchLayout& layout)
      : operands_(operands),
        slots_(layout, operands.plan->size_for(Choice::Stencil, operands.mask.columns)),
        hits_(layout.take<Hit>(longest() + 1)),
        sums_(layout.take<Value>((reads_values ? most : 1) * longest())),
        is_reached_(layout.take<bool>(longest())) {}

  void multiply(Stretch<Operands>& stretch) {
    const std::size_t rows = count_rows(stretch);
    if constexpr (reads_values && is_speculative<Semiring>) {
      if (rows >= most_lanes) return multiply_line<most_lanes>(stretch, rows);
    }
    multiply_line<1>(stretch, rows);
  }

 private:
  using Value = typename Operands::Value;
  using Semiring = typename Operands::Semiring;
  using Slot = StencilCost::Slot;
  static constexpr std::size_t most = StencilCost::most_rows;
  /// If it does not, the rows of a line have the same sums, and only the first is computed.
  static constexpr bool reads_values = reads_a<Semiring> || reads_b<Semiring>;
  static constexpr bool has_reals = multiplies_reals<Semiring, typename Operands::AValue, typename Operands::BValue>;
  static constexpr std::size_t most_lanes = 4;

  /// `Lanes` rows have their sums side by side, for each mask entry in turn.
  template <std::size_t Lanes>
  [[gnu::noinline]] void multiply_line(Stretch<Operands>& stretch, std::size_t rows) {
    Stretch<Operands> own = stretch;
    const Row& row = own.row;
    const std::size_t size = row.mask_size;
    const std::size_t computed = reads_values ? rows : 1;
    std::fill_n(sums_, round_up(computed, Lanes) * size, operands_.semiring.zero());
    std::fill_n(is_reached_, size, false);
    Slot* const slots = slots_.get();
    for (std::size_t m = 0; m < size; ++m) slots[row.mask[m]] = static_cast<Slot>(m + 1);
    Prefetcher ahead = next_line(row, rows);
    for (std::size_t p = row.a.begin; p < row.a.end; ++p) {
      const Span b = operands_.b.row(operands_.a.entries[p]);
      const Hit* const end = list_hits(slots, row.is_cut ? cut(operands_.b.entries, b, row.columns) : b);
      add_hits<Lanes>(row, computed, p, b.size(), end, ahead);
    }
    for (std::size_t m = 0; m < size; ++m) slots[row.mask[m]] = 0;

    for (std::size_t r = 0; r < rows; ++r) {
      const std::size_t place = !reads_values ? 0 : r < rows - rows % Lanes ? r : r + Lanes - rows % Lanes;
      const auto sum = [sums = sums_ + place / Lanes * Lanes * size + place % Lanes](std::size_t m) {
        return sums[m * Lanes];
      };
      if (Operands::may_pad(row)) {
        unrolled({0, size}, [&, values = own.out.values](std::size_t m) { values[m] = sum(m), stay_scalar(); });
        own.give(size);
      } else {
        own.give_sums(sum, [is_reached = is_reached_](std::size_t m) { return is_reached[m]; });
      }
    }
    stretch = own;
  }

  /// The values of as many rows after these. A line reads them in an order that the hardware does not foresee.
  Prefetcher next_line(const Row& row, std::size_t rows) const {
    Prefetcher ahead;
    const Span b = operands_.b.row(operands_.a.entries[row.a.end - 1]);
    const auto add = [&](const auto* values, Span first, std::size_t size) {
      const std::size_t begin = first.begin + rows * first.size();
      if (values != nullptr) ahead.add(values + begin, std::min(rows * first.size(), size - begin));
    };
    add(operands_.a_values, row.a, operands_.a.size);
    add(operands_.b_values, b, operands_.b.size);
    return ahead;
  }

  /// Entry `q` of B has the column of mask entry `m`.
  struct Hit {
    std::size_t q;
    std::size_t m;
  };

  std::size_t longest() const {
    return operands_.plan->size_for(Choice::Stencil, std::min(operands_.limits.mask, StencilCost::longest_mask));
  }

  /// The rows of the line that this one begins.
  std::size_t count_rows(const Stretch<Operands>& stretch) const {
    const Row& row = stretch.row;
    std::size_t rows = stretch.count_alike(most);
    for (std::size_t p = row.a.begin; p < row.a.end && rows > 1; ++p) {
      const std::size_t k = operands_.a.entries[p];
      const bool* const next = operands_.plan->template table<bool>(Choice::Stencil) + k + 1;
      const void* const end = std::memchr(next, 0, std::min(rows - 1, operands_.b.rows - k));
      if (end != nullptr) rows = 1 + (static_cast<const bool*>(end) - next);
    }
    return count_shifts(operands_.mask, row.mask, row.index, count_shifts(operands_.a, row.index, rows));
  }

  /// Returns the list's end.
  const Hit* list_hits(const Slot* slots, Span b) const {
    const auto* const columns = operands_.b.entries;
    Hit* end = hits_;
    unrolled(b, [&](std::size_t q) {
      const std::size_t slot = slots[columns[q]];
      *end = {q, slot - 1};
      end += slot != 0 ? 1 : 0;
    });
    for (const Hit* hit = hits_; hit != end; ++hit) is_reached_[hit->m] = true;
    return end;
  }

  /// For entry `p` of A, whose row of B has this `length`. The last lanes go back over rows that are done, if need be.
  template <std::size_t Lanes>
  [[gnu::always_inline]] void add_hits(const Row& row, std::size_t rows, std::size_t p, std::size_t length,
                                       const Hit* end, Prefetcher& ahead) const {
    const auto semiring = operands_.semiring;
    const auto* const a_values = operands_.a_values;
    const auto* const b_values = operands_.b_values;
    const std::size_t a_length = row.a.size();
    const std::size_t mask_size = row.mask_size;
    const Hit* const hits = hits_;
    Value* block = sums_;
    for (std::size_t first = 0; first < rows; first += Lanes, block += Lanes * mask_size) {
      ahead.step(), ahead.step();
      const std::size_t r = std::min(first, rows - Lanes);
      std::array<typename Operands::AValue, Lanes> factors;
      for (std::size_t l = 0; l < Lanes; ++l) factors[l] = Operands::at(a_values, p + (r + l) * a_length);
      for (const Hit* hit = hits; hit != end; ++hit) {
        std::array<typename Operands::BValue, Lanes> others;
        for (std::size_t l = 0; l < Lanes; ++l) others[l] = Operands::at(b_values, hit->q + (r + l) * length);
        Value* const sums = block + hit->m * Lanes;
        if constexpr (has_reals && Lanes == 4) {
          using Four = VectorOf<Value, 4>;
          Four four;
          std::memcpy(&four, sums, sizeof four);
          add_fused<Value>(four, Four{factors[0], factors[1], factors[2], factors[3]},
                           Four{others[0], others[1], others[2], others[3]});
          std::memcpy(sums, &four, sizeof four);
        } else {
          for (std::size_t l = 0; l < Lanes; ++l) sums[l] = add_product(semiring, sums[l], factors[l], others[l]);
        }
      }
    }
  }

  const Operands& operands_;
  LazyArray<Slot> slots_;
  Hit* hits_;
  Value* sums_;
  bool* is_reached_;
};

}  // namespace MSPGEMM_IMPL_ISA::tuned
}  // namespace mspgemm::impl
