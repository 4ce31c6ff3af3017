#pragma once

#include <mspgemm/accumulators/mask_slots.hpp>
#include <mspgemm/accumulators/sieve.hpp>

namespace mspgemm::impl::MSPGEMM_IMPL_ISA {

/// Entry `p` of A times B(k,j), which is entry `q` of the transpose. If only the pattern was transposed, the value is
/// looked up in B.
template <class Problem>
typename Problem::Value pulled_product(const Problem& problem, std::size_t p, std::size_t q,
                                       typename Problem::Ordinal j) {
  const auto a = Problem::at(problem.a_values, p);
  if (!reads_b<typename Problem::Semiring> || problem.bt_values != nullptr)
    return problem.semiring.multiply(a, Problem::at(problem.bt_values, q));
  return problem.product(p, first_at_least(problem.b.entries, problem.b.row(problem.a.entries[p]), j));
}

/// `Inner` with vector intersection: passes the masked columns of B through a sieve made of the row of A.
template <class Problem>
class Pull {
 public:
  Pull(const Problem& problem, Carver& carver)
      : problem_(problem),
        stream_(problem.mask, problem.bt, problem.bt.row_map, carver),
        sieve_(stream_, is_used() && problem.plan->has_inner_table ? problem.a.columns : 0, carver),
        slots_(problem, is_used() ? problem.limits.mask : 0, carver) {}

  std::size_t multiply(const typename Problem::Row& row, const typename Problem::Output& out) {
    const std::size_t first = row.mask - problem_.mask.entries;
    return slots_.collect(row, out, [&](const auto& add) {
      sieve_.match(problem_.a.entries + row.a.begin, row.a.size(), {first, first + row.mask_size}, nullptr,
                   [&](std::size_t place, std::size_t m, std::size_t q) {
                     add(m - first, pulled_product(problem_, row.a.begin + place, q, problem_.mask.entries[m]));
                   });
    });
  }

 private:
  bool is_used() const { return problem_.plan->uses(Choice::Pull); }

  const Problem& problem_;
  VectorStream<typename Problem::I> stream_;
  Sieve<typename Problem::I> sieve_;
  MaskSlots<Problem> slots_;
};

}  // namespace mspgemm::impl::MSPGEMM_IMPL_ISA
