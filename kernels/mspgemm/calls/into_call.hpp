#pragma once

#include <mspgemm/calls/chain_call.hpp>
#include <mspgemm/calls/dropped.hpp>
#include <mspgemm/destinations/own_matrix.hpp>

namespace mspgemm::impl::MSPGEMM_IMPL_CALLS {

inline void require_tuned_path(const Options& options) {
  if (options.path != Path::Auto)
    throw std::invalid_argument("Options::path is Portable, which takes no block matrices");
}

/// A product into C by a rule. `agree` is called just before C's first value changes.
template <class Space, class AOperand, class BOperand, class CMatrix, class Semiring, class Rule>
void multiply_into(
    const Space& space, Kept* kept, const AOperand& A, const BOperand& B, const CMatrix& C, const Semiring& semiring,
    const Rule& rule, const Options& options, const std::function<void()>& agree = [] {}) {
  if constexpr (has_blocks<CMatrix>) {
    check_factors({sizes_of("A", A), sizes_of("B", B)}, sizes_of("C", C));
    require_tuned_path(options);
  }
  check_values("C", C);
  if (reads_a<Semiring>) check_values("A", A);
  if (reads_b<Semiring>) check_values("B", B);
  const auto run = [&](const std::function<void()>& begin) {
    const isa::OwnMatrix<CMatrix, Rule> destination{C, rule, begin};
    if constexpr (has_blocks<CMatrix>) {
      isa::chain_into(space, kept, options, destination, A, B);
    } else {
      calls::compute(space, kept, options, C, A, B, semiring, destination);
    }
  };
  calls::with_dropped(space, options, agree, run, C, A, B);
}

/// `how` is an Update, or the rule for alpha and beta.
template <class Space, class Keeper, class AOperand, class BOperand, class CMatrix, class Semiring, class How>
auto into_call(const Space& space, Keeper&& keeper, const AOperand& A, const BOperand& B, const CMatrix& C,
               const Semiring& semiring, const How& how, const Options& options) {
  using Points = AllPass<CheckFactors<Space, AOperand, BOperand, Semiring>, CheckResult<Space, CMatrix, Semiring>>;
  if constexpr (CheckKind<Points, Space, Semiring, CMatrix, AOperand, BOperand>::passes) {
    const ProfilingRegion region("mspgemm::masked_spgemm_into");
    const auto run = [&](Kept* kept, const Options& own) {
      calls::multiply_into(space, kept, A, B, C, semiring, isa::rule_for(semiring, how), own);
      return NoValue();
    };
    calls::on_keeper(space, keeper, &HandleState::into, options, run, "ABC", A, B, C);
  }
}

}  // namespace mspgemm::impl::MSPGEMM_IMPL_CALLS
