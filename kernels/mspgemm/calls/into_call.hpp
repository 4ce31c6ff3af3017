#pragma once

#include <mspgemm/calls/compute.hpp>
#include <mspgemm/destinations/own_matrix.hpp>

namespace mspgemm::impl::MSPGEMM_IMPL_CALLS {

/// A product into C by a rule. `agree` is called just before C's first value changes.
template <class Space, class Keeper, class AOperand, class BOperand, class CMatrix, class Semiring, class Rule>
void multiply_into(
    const Space& space, Keeper&& keeper, const AOperand& A, const BOperand& B, const CMatrix& C,
    const Semiring& semiring, const Rule& rule, const Options& options, const std::function<void()>& agree = [] {}) {
  check_values("C", C);
  if (reads_a<Semiring>) check_values("A", stored(A));
  if (reads_b<Semiring>) check_values("B", stored(B));
  calls::compute(space, keeper, options, C, A, B, semiring, isa::OwnMatrix<CMatrix, Rule>{C, rule, agree});
}

/// `how` is an Update, or the rule for alpha and beta.
template <class Space, class Keeper, class AOperand, class BOperand, class CMatrix, class Semiring, class How>
auto into_call(const Space& space, Keeper&& keeper, const AOperand& A, const BOperand& B, const CMatrix& C,
               const Semiring& semiring, const How& how, const Options& options) {
  if constexpr (all_pass<CheckFactors<Space, AOperand, BOperand, Semiring>, CheckResult<Space, CMatrix, Semiring>>) {
    const ProfilingRegion region("mspgemm::masked_spgemm_into");
    calls::multiply_into(space, keeper, A, B, C, semiring, isa::rule_for(semiring, how), options);
  }
}

}  // namespace mspgemm::impl::MSPGEMM_IMPL_CALLS
