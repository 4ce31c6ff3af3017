#pragma once

#include <mspgemm/accumulators/mask_slots.hpp>
#include <mspgemm/accumulators/sieve.hpp>

namespace mspgemm::impl::MSPGEMM_IMPL_ISA {

/// Passes B's columns through a sieve made of the mask row. It reads B's values only where the mask allows.
template <class Problem>
class Filter {
 public:
  using Row = typename Problem::Row;
  using I = typename Problem::I;

  Filter(const Problem& problem, VectorStream<I>& stream, Carver& carver)
      : problem_(problem),
        sieve_(stream, is_used() && problem.plan->has_column_table ? problem.mask.columns : 0, carver),
        slots_(problem, is_used() && !is_counting<typename Problem::Semiring> ? problem.limits.mask : 0, carver) {}

  std::size_t multiply(const Row& row, const typename Problem::Output& out) {
    return slots_.collect(row, out, [&](const auto& add) {
      sieve_.match(row.mask, row.mask_size, row.a, row.cut(),
                   [&](std::size_t m, std::size_t p, std::size_t q) { add(m, problem_.product(p, q)); });
    });
  }

  /// Adds each mask entry's number of products to `counts`, and rubbish to `counts[-1]`.
  void count(const Row& row, std::uint32_t* counts) {
    sieve_.count(row.mask, row.mask_size, row.a, row.cut(),
                 [before = counts - 1](std::size_t place) { ++before[place]; });
  }

  /// The number of products that the mask allows.
  std::uint64_t total(const Row& row) {
    std::uint64_t total = 0;
    sieve_.count(row.mask, row.mask_size, row.a, row.cut(), [&](std::size_t place) { total += place != 0 ? 1 : 0; });
    return total;
  }

 private:
  bool is_used() const { return problem_.plan->uses(Choice::Filter); }

  const Problem& problem_;
  Sieve<I> sieve_;
  MaskSlots<Problem> slots_;
};

}  // namespace mspgemm::impl::MSPGEMM_IMPL_ISA
