#pragma once

#include <mspgemm/calls/call_forms.hpp>
#include <mspgemm/calls/new_call.hpp>

namespace mspgemm::impl::MSPGEMM_IMPL_CALLS {

/// `wanted` is what the destination is made from, if anything.
template <template <class...> class Destination, class Space, class Keeper, class Semiring, class Mask, class AOperand,
          class BOperand, class... Wanted>
auto masked_call(const char* label, const Space& space, Keeper&& keeper, const Semiring& semiring,
                 const Options& options, const Mask& M, const AOperand& A, const BOperand& B, const Wanted&... wanted) {
  using Own = Destination<Stored<AOperand>, Semiring, Wanted...>;
  if constexpr (has_blocks<AOperand> && std::is_same_v<Own, isa::NewMatrix<Stored<AOperand>, Semiring>>) {
    static_assert(!is_crs_matrix<Mask> && !is_weighted<Mask>,
                  "mspgemm: the mask M of block matrices must be one too, a graph, or no_mask");
    if constexpr (all_pass<CheckMask<Space, typename Blocks<Mask>::Outline>,
                           CheckBlocks<Space, Semiring, void, AOperand, BOperand>>) {
      const ProfilingRegion region(label);
      const auto run = [&](auto&& kept, const Options& own) {
        return calls::repeated_product(space, kept, own, M, A, B, semiring);
      };
      return calls::on_keeper(space, keeper, &HandleState::masked, options, run, "ABM", A, B,
                              as_mask(M, outline_of(A), outline_of(B)));
    }
  } else if constexpr (all_pass<CheckAnyMask<Space, Mask, Semiring>, CheckFactors<Space, AOperand, BOperand, Semiring>,
                                CheckWanted<Semiring, Wanted...>>) {
    const ProfilingRegion region(label);
    const auto& mask = as_mask(M, A, B);
    const auto run = [&](Kept* kept, const Options& own) {
      return calls::compute(space, kept, own, mask, A, B, semiring, Own{wanted...});
    };
    return calls::on_keeper(space, keeper, &HandleState::masked, options, run, "ABM", A, B, mask);
  }
}

}  // namespace mspgemm::impl::MSPGEMM_IMPL_CALLS

/// Defines `NAME([space,] [handle,] M, A, B [, semiring] [, options])`.
#define MSPGEMM_IMPL_MASKED_CALL(NAME, DESTINATION) MSPGEMM_IMPL_MASKED_CALL_WITH(NAME, DESTINATION, (), (), ())

/// The same with a parameter after B. The last three are its template parameters, its declaration, and its name.
#define MSPGEMM_IMPL_MASKED_CALL_WITH(NAME, DESTINATION, OWN_TYPES, OWN, PASSED)                              \
  MSPGEMM_IMPL_CALL(NAME, masked_call<DESTINATION>, Mask, (AMatrix, BMatrix, impl::WeightsOr<Mask, AMatrix>), \
                    (class Mask, class AMatrix, class BMatrix, MSPGEMM_IMPL_LIST OWN_TYPES),                  \
                    (const Mask& M, const AMatrix& A, const BMatrix& B, MSPGEMM_IMPL_LIST OWN),               \
                    (M, A, B MSPGEMM_IMPL_LIST PASSED))
