#pragma once

#include <mspgemm/accumulators/tuned/all.hpp>

namespace mspgemm::impl {

/// A bit for each Choice.
using ChoiceSet = std::uint32_t;
constexpr ChoiceSet only(Choice choice) { return ChoiceSet{1} << index_of(choice); }

#define MSPGEMM_IMPL_IF_PULLS(CHOICE, NAME) | (CHOICE##Cost::pulls ? only(Choice::CHOICE) : 0)
#define MSPGEMM_IMPL_IF_COUNTS(CHOICE, NAME) | (CHOICE##Cost::counts ? only(Choice::CHOICE) : 0)
inline constexpr ChoiceSet pulling_choices = 0 MSPGEMM_IMPL_CHOICES(MSPGEMM_IMPL_IF_PULLS);
inline constexpr ChoiceSet counting_choices = 0 MSPGEMM_IMPL_CHOICES(MSPGEMM_IMPL_IF_COUNTS);

namespace MSPGEMM_IMPL_ISA::tuned {

/// `Algorithm::Auto`: hands each row to the accumulator that the plan chose for it.
template <class Operands>
class Automatic {
 public:
  using Row = typename Operands::Row;
  using Output = typename Operands::Output;

#define MSPGEMM_IMPL_BUILD(CHOICE, NAME) NAME##_(operands, stream_, layout),
  Automatic(const Operands& operands, ScratchLayout& layout)
      : operands_(operands),
        has_hubs_(operands.plan->hubs.columns != 0),
        reduces_(operands.plan->request.reduce),
        counts_(take_counts(operands, layout)),
        stream_(operands.a, operands.b, operands.b_starts, layout),
        hubs_(operands, layout),
        MSPGEMM_IMPL_CHOICES(MSPGEMM_IMPL_BUILD) join_(operands, layout) {}

  std::size_t multiply(const Row& row, const Output& out) {
    if constexpr (counting) {
      if ((only(row.choice) & counting_choices) != 0) return reduces_ ? total(row, out) : count(row, out);
    } else {
      if (row.choice == Choice::Registers) return registers_.multiply(row, out);
    }
    if (row.choice == Choice::Rank) return rank_.multiply(row, out);
    if (row.choice == Choice::Search && Search<Operands>::is_short(row)) return search_.multiply_short(row, out);
    return multiply_seldom(row, out);
  }

 private:
  using Semiring = typename Operands::Semiring;
  static constexpr bool counting = is_counting<Semiring>;
  static_assert(Simd::width <= most_spilled, "`count` writes whole vectors");

  /// Whether `multiply` may pass on a row with this choice. The others are not compiled again.
  template <Choice Chosen, class Cost>
  static constexpr bool is_seldom = Chosen != Choice::Rank &&
                                    (counting ? !Cost::counts : Chosen != Choice::Registers) &&
                                    (!Cost::speculates || is_speculative<Semiring>);

  /// A count for each mask entry. Whole vectors are written after the last, and `Filter` writes before the first.
  static std::uint32_t* take_counts(const Operands& operands, ScratchLayout& layout) {
    constexpr std::size_t after = RegistersCost::most_registers * Simd::width;
    auto* const room = layout.take<std::uint32_t>(Simd::width + (counting ? operands.limits.mask + after : 0));
    return room != nullptr ? room + Simd::width : nullptr;
  }

  /// Kept out of line, so that the row loop around short rows stays small.
  [[gnu::noinline]] std::size_t multiply_seldom(const Row& row, const Output& out) {
#define MSPGEMM_IMPL_MULTIPLY(CHOICE, NAME)                              \
  if constexpr (is_seldom<Choice::CHOICE, CHOICE##Cost>) {               \
    if (row.choice == Choice::CHOICE) return NAME##_.multiply(row, out); \
  }
    MSPGEMM_IMPL_CHOICES(MSPGEMM_IMPL_MULTIPLY)
    return join_.multiply(row, out);
  }

  void add_counts(const Row& row, bool with_hubs) {
    for (std::size_t m = 0; m < row.mask_size; m += Simd::width) Simd::store(counts_ + m, Simd::splat(0));
    if (with_hubs) hubs_.count(row, counts_);
#define MSPGEMM_IMPL_COUNT(CHOICE, NAME)                                  \
  if constexpr (CHOICE##Cost::counts) {                                   \
    if (row.choice == Choice::CHOICE) return NAME##_.count(row, counts_); \
  }
    MSPGEMM_IMPL_CHOICES(MSPGEMM_IMPL_COUNT)
  }

  std::size_t count(const Row& row, const Output& out) {
    add_counts(row, has_hubs_);
    std::size_t size = 0;
    for (std::size_t m = 0; m < row.mask_size; m += Simd::width) {
      const auto counts = Simd::load(counts_ + m);
      const auto lanes = Simd::nonzero(counts);
      if (Simd::bits(lanes) == 0) continue;
      std::array<std::int32_t, Simd::width> columns;
      std::array<std::uint32_t, Simd::width> sums;
      Simd::compress(columns.data(), Simd::load(row.mask + m, lanes, 0), lanes);
      Simd::compress(sums.data(), counts, lanes);
      const Semiring semiring = operands_.semiring;
      const Output rest{out.columns + size, out.values + size};
      for (std::size_t l = 0; l < Simd::width; ++l) rest.columns[l] = columns[l];
      for (std::size_t l = 0; l < Simd::width; ++l) rest.values[l] = from_count(semiring, sums[l]);
      size += popcount(Simd::bits(lanes));
    }
    return size;
  }

  /// A reduction only adds up the output, so one entry can stand for all that the row has, if it has any.
  std::size_t total(const Row& row, const Output& out) {
    std::uint64_t total = has_hubs_ ? hubs_.total(row) : 0;
    if (row.choice == Choice::Filter) {
      total += filter_.total(row);
    } else {
      add_counts(row, false);
      for (std::size_t m = 0; m < row.mask_size; ++m) total += counts_[m];
    }
    out.values[0] = from_count(operands_.semiring, total);
    return total != 0 ? 1 : 0;
  }

  const Operands& operands_;
  bool has_hubs_;
  bool reduces_;
  std::uint32_t* counts_;
  RowsOfB<Operands> stream_;
  Hubs<Operands> hubs_;
#define MSPGEMM_IMPL_MEMBER(CHOICE, NAME) CHOICE<Operands> NAME##_;
  MSPGEMM_IMPL_CHOICES(MSPGEMM_IMPL_MEMBER)
  Join<Operands> join_;
};

}  // namespace MSPGEMM_IMPL_ISA::tuned
}  // namespace mspgemm::impl
