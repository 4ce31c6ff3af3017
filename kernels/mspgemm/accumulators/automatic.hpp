#pragma once

#include <mspgemm/accumulators/dense.hpp>
#include <mspgemm/accumulators/filter.hpp>
#include <mspgemm/accumulators/hash.hpp>
#include <mspgemm/accumulators/hubs.hpp>
#include <mspgemm/accumulators/join.hpp>
#include <mspgemm/accumulators/pull.hpp>
#include <mspgemm/accumulators/registers.hpp>
#include <mspgemm/accumulators/search.hpp>
#include <mspgemm/accumulators/short_pull.hpp>
#include <mspgemm/accumulators/sweep.hpp>

namespace mspgemm::impl::MSPGEMM_IMPL_ISA {

/// `Algorithm::Auto`: hands each row to the accumulator that the plan chose for it.
template <class Problem>
class Automatic {
 public:
  using Row = typename Problem::Row;
  using Output = typename Problem::Output;

  Automatic(const Problem& problem, Carver& carver)
      : problem_(problem),
        has_hubs_(problem.plan->hubs.columns != 0),
        reduces_(problem.plan->request.reduce),
        rubbish_(carver.take<std::uint32_t>(Simd::width +
                                            (counting ? problem.limits.mask + most_mask_registers * Simd::width : 0))),
        counts_(rubbish_ != nullptr ? rubbish_ + Simd::width : nullptr),
        stream_(problem.a, problem.b, problem.b_starts, carver),
        registers_(problem, stream_),
        hubs_(problem, carver),
        filter_(problem, stream_, carver),
        search_(problem, carver),
        join_(problem, carver),
        pull_(problem, carver),
        dense_(problem, carver),
        sweep_(problem, carver),
        hash_(problem, carver) {}

  std::size_t multiply(const Row& row, const Output& out) {
    if (row.choice == Choice::Registers || row.choice == Choice::Dense || row.choice == Choice::Filter) {
      if constexpr (counting) {
        return reduces_ ? total(row, out) : count(row, out);
      } else {
        if (row.choice == Choice::Registers) return registers_.multiply(row, out);
      }
    }
    if (row.choice == Choice::Search && Search<Problem>::is_short(row)) return search_.multiply_short(row, out);
    return multiply_seldom(row, out);
  }

 private:
  using Semiring = typename Problem::Semiring;
  static constexpr bool counting = is_counting<Semiring>;
  static_assert(Simd::width <= most_spilled, "`count` writes whole vectors");

  /// Kept out of line, so that the row loop around short rows stays small.
  [[gnu::noinline]] std::size_t multiply_seldom(const Row& row, const Output& out) {
    if constexpr (!counting) {
      if (row.choice == Choice::Filter) return filter_.multiply(row, out);
      if constexpr (is_speculative<Semiring>) {
        if (row.choice == Choice::Dense) return dense_.multiply(row, out);
      }
    }
    switch (row.choice) {
      case Choice::Search: return search_.multiply(row, out);
      case Choice::Sweep: return sweep_.multiply(row, out);
      case Choice::Pull: return pull_.multiply(row, out);
      case Choice::Join: return join_.multiply(row, out);
      default: return hash_.multiply(row, out);
    }
  }

  void add_counts(const Row& row, bool with_hubs) {
    for (std::size_t m = 0; m < row.mask_size; m += Simd::width) Simd::store(counts_ + m, Simd::splat(0));
    if (with_hubs) hubs_.count(row, counts_);
    if (row.choice == Choice::Registers) {
      registers_.count(row, counts_);
    } else if (row.choice == Choice::Dense) {
      dense_.count(row, counts_);
    } else {
      filter_.count(row, counts_);
    }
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
      const Semiring semiring = problem_.semiring;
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
    out.values[0] = from_count(problem_.semiring, total);
    return total != 0 ? 1 : 0;
  }

  const Problem& problem_;
  bool has_hubs_;
  bool reduces_;
  /// `Filter` writes just before the counts.
  std::uint32_t* rubbish_;
  std::uint32_t* counts_;
  VectorStream<typename Problem::I> stream_;
  Registers<Problem> registers_;
  Hubs<Problem> hubs_;
  Filter<Problem> filter_;
  Search<Problem> search_;
  Join<Problem> join_;
  std::conditional_t<saturates<Semiring>, ShortPull<Problem>, Pull<Problem>> pull_;
  Dense<Problem> dense_;
  Sweep<Problem> sweep_;
  Spgevm<Problem, Hash> hash_;
};

}  // namespace mspgemm::impl::MSPGEMM_IMPL_ISA
