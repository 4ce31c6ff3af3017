#pragma once

#include <mspgemm/accumulators/tuned/all.hpp>
#include <numeric>

namespace mspgemm::impl::MSPGEMM_IMPL_ISA::tuned {

/// `Algorithm::Auto`: hands each row to the accumulator that the plan chose for it.
template <class Operands>
class Automatic {
 public:
  using Row = typename Operands::Row;
  using Output = typename Operands::Output;

#define MSPGEMM_IMPL_BUILD(CHOICE, NAME) NAME##_(operands, layout),
  Automatic(const Operands& operands, ScratchLayout& layout)
      : operands_(operands),
        has_hubs_(operands.plan->hubs.columns != 0),
        sums_(operands.plan->request.use == RowUse::Sum),
        counts_(take_counts(operands, layout)),
        hubs_(operands, layout),
        MSPGEMM_IMPL_ACCUMULATORS(MSPGEMM_IMPL_BUILD) join_(operands, layout) {}

  [[gnu::always_inline]] void multiply(Stretch<Operands>& rows) {
    if constexpr (counting) {
      if ((only(rows.row.choice) & counters) != 0)
        return rows.give(sums_ ? total(rows.row, rows.out) : count(rows.row, rows.out));
    }
#define MSPGEMM_IMPL_MULTIPLY(CHOICE, NAME)                               \
  if constexpr ((CHOICE##Cost::traits & unused_traits) == 0) {            \
    if (rows.row.choice == Choice::CHOICE) return give_by(NAME##_, rows); \
  }
    MSPGEMM_IMPL_ACCUMULATORS(MSPGEMM_IMPL_MULTIPLY)
    give_by(join_, rows);
  }

 private:
  using Semiring = typename Operands::Semiring;
  static constexpr bool counting = is_counting<Semiring>;
  static_assert(Simd::width <= most_spilled, "`count` writes whole vectors");

#define MSPGEMM_IMPL_IF_COUNTS(CHOICE, NAME) | ((CHOICE##Cost::traits & Counts) != 0 ? only(Choice::CHOICE) : 0)
  static constexpr ChoiceSet counters = 0 MSPGEMM_IMPL_ACCUMULATORS(MSPGEMM_IMPL_IF_COUNTS);
  /// An accumulator with one of these traits has no `multiply` to compile for this semiring.
  static constexpr unsigned unused_traits = (counting ? Counts : 0U) | (is_speculative<Semiring> ? 0U : Speculates);

  template <class Accumulator>
  [[gnu::noinline]] static void give_by(Accumulator& accumulator, Stretch<Operands>& rows) {
    give_next(accumulator, rows);
  }

  /// A count for each mask entry. `count` may write two vectors after the last, and one before the first.
  static std::uint32_t* take_counts(const Operands& operands, ScratchLayout& layout) {
    constexpr std::size_t after = 2 * Simd::width;
    auto* const room = layout.take<std::uint32_t>(Simd::width + (counting ? operands.limits.mask + after : 0));
    return room != nullptr ? room + Simd::width : nullptr;
  }

  void add_counts(const Row& row, bool with_hubs) {
    for (std::size_t m = 0; m < row.mask_size; m += Simd::width) Simd::store(counts_ + m, Simd::splat(0));
    if (with_hubs) hubs_.count(row, counts_);
#define MSPGEMM_IMPL_COUNT(CHOICE, NAME)                                  \
  if constexpr ((CHOICE##Cost::traits & Counts) != 0) {                   \
    if (row.choice == Choice::CHOICE) return NAME##_.count(row, counts_); \
  }
    MSPGEMM_IMPL_ACCUMULATORS(MSPGEMM_IMPL_COUNT)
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
#if MSPGEMM_IMPL_PATH == MSPGEMM_IMPL_AVX512F
      // GCC 12 would take the vector apart with an instruction that KNL lacks.
      stay_in_memory(sums);
#endif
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
    add_counts(row, false);
    const std::uint64_t total = std::accumulate(counts_, counts_ + row.mask_size, has_hubs_ ? hubs_.total(row) : 0);
    out.values[0] = from_count(operands_.semiring, total);
    return total != 0 ? 1 : 0;
  }

  const Operands& operands_;
  bool has_hubs_;
  bool sums_;
  std::uint32_t* counts_;
  Hubs<Operands> hubs_;
#define MSPGEMM_IMPL_MEMBER(CHOICE, NAME) CHOICE<Operands> NAME##_;
  MSPGEMM_IMPL_ACCUMULATORS(MSPGEMM_IMPL_MEMBER)
  Join<Operands> join_;
};

}  // namespace mspgemm::impl::MSPGEMM_IMPL_ISA::tuned
