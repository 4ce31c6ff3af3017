#pragma once

// R·A·P: by a Chain where one serves, and otherwise as R·(A·P), in two products.

#include <mspgemm/calls/new_call.hpp>

namespace mspgemm::impl::MSPGEMM_IMPL_CALLS {

/// Block matrices have no other method than the chain, whatever the algorithm.
template <class Operand>
bool wants_chain(const Options& options) {
  if (has_blocks<Operand>) require_tuned_path(options);
  return options.path == Path::Auto && (has_blocks<Operand> || options.algorithm == Algorithm::Auto);
}

template <class Semiring, class ROperand, class AOperand, class POperand>
Sizes check_triple(const ROperand& R, const AOperand& A, const POperand& P, const std::optional<Sizes>& c = {}) {
  const Sizes product = check_factors({sizes_of("R", R), sizes_of("A", A), sizes_of("P", P)}, c);
  if (reads_a<Semiring>) check_values("R", R), check_values("A", A);
  if (reads_b<Semiring>) check_values("P", P);
  return product;
}

/// Returns `finish(kept, options, middle)`, where the middle is A·P. The report is that of both products.
template <class Space, class Keeper, class ROperand, class AOperand, class POperand, class Semiring, class Finish>
auto by_two_products(const Space& space, Keeper&& keeper, const Options& options, const ROperand& R, const AOperand& A,
                     const POperand& P, const Semiring& semiring, const Finish& finish) {
  Report first;
  Options own = options;
  own.report = options.report != nullptr ? &first : nullptr;
  const auto multiply = [&] { return calls::new_product(space, own, no_mask, A, P, semiring); };
  struct State {
    std::optional<decltype(multiply())> middle;
    Kept first;
    Kept second;
  };
  const auto state = state_of<State>(keeper);
  if (!state->middle) {
    // Each product would name its own operands A and B.
    const auto check = [&](const char* name, const auto& matrix) {
      using Input = InputMatrix<IndicesFor<std::decay_t<decltype(matrix)>>>;
      calls::with_loops(space, options, [&](const auto& loops) { Input(loops, name, matrix).check(loops, false); });
    };
    if (options.inputs == Inputs::Check)
      check("R", outline_of(stored(R))), check("A", outline_of(stored(A))), check("P", outline_of(stored(P)));
    state->middle = multiply();
  } else if constexpr (!std::is_same_v<std::decay_t<Keeper>, Afresh>) {
    calls::fill_product(space, &state->first, own, A, P, *state->middle, semiring);
  }
  own = options;
  own.count_dropped = false;
  auto result = finish(part_of(keeper, state->second), own, *state->middle);
  if (options.report != nullptr) options.report->merge(first);
  return result;
}

/// The same as `multiply_into`.
template <class Space, class ROperand, class AOperand, class POperand, class CMatrix, class Semiring, class Rule>
void triple_into(
    const Space& space, Kept* kept, const ROperand& R, const AOperand& A, const POperand& P, const CMatrix& C,
    const Semiring& semiring, const Rule& rule, const Options& options, const std::function<void()>& agree = [] {}) {
  check_triple<Semiring>(R, A, P, sizes_of("C", C));
  check_values("C", C);
  const auto parts = state_of<std::array<Kept, 2>>(kept);
  const auto run = [&](const std::function<void()>& begin) {
    if constexpr (isa::may_chain<Space, Semiring, ROperand, AOperand, POperand>) {
      const isa::OwnMatrix<CMatrix, Rule> destination{C, rule, begin};
      if (wants_chain<ROperand>(options) &&
          isa::chain_into(space, part_of(kept, parts->front()), options, destination, R, A, P))
        return;
    }
    calls::by_two_products(space, part_of(kept, parts->back()), options, R, A, P, semiring,
                           [&](Kept* part, const Options& own, const auto& middle) {
                             calls::multiply_into(space, part, R, middle, C, semiring, rule, own, begin);
                             return NoValue();
                           });
  };
  calls::with_dropped(space, options, agree, run, C, R, A, P);
}

/// The same as `repeated_product`.
template <class Space, class Keeper, class ROperand, class AOperand, class POperand, class Semiring>
auto repeated_triple(const Space& space, Keeper&& keeper, Options options, const ROperand& R, const AOperand& A,
                     const POperand& P, const Semiring& semiring) {
  options.mask = MaskMode::Keep;
  options.count_dropped = false;
  const auto find = [&] {
    [[maybe_unused]] const Sizes c = check_triple<Semiring>(R, A, P);
    if constexpr (isa::may_chain<Space, Semiring, ROperand, AOperand, POperand>) {
      using Outline = MatrixLike<MatrixOf<ROperand>, typename Semiring::value_type>;
      if (wants_chain<ROperand>(options)) {
        if (const auto outline = isa::chain_matrix<Outline>(space, options, c.shape, c.block, R, A, P))
          return from_outline<ROperand>(*outline, c.block);
      }
    }
    return calls::by_two_products(space, Afresh(), options, R, A, P, semiring,
                                  [&](Kept* /*part*/, const Options& own, const auto& middle) {
                                    return calls::new_product(space, own, no_mask, R, middle, semiring);
                                  });
  };
  return calls::find_or_fill(space, keeper, options, find, [&](Kept* kept, const auto& C) {
    calls::triple_into(space, kept, R, A, P, C, semiring, isa::rule_for(semiring, Update::Overwrite), options);
  });
}

template <class Space, class Keeper, class Semiring, class ROperand, class AOperand, class POperand>
auto unmasked_call(const char* label, const Space& space, Keeper&& keeper, const Semiring& semiring,
                   const Options& options, const ROperand& R, const AOperand& A, const POperand& P) {
  using Points = CheckTriple<Space, ROperand, AOperand, POperand, Semiring>;
  if constexpr (CheckKind<Points, Space, Semiring, void, ROperand, AOperand, POperand>::passes) {
    const ProfilingRegion region(label);
    const auto run = [&](auto&& kept, const Options& own) {
      return calls::repeated_triple(space, kept, own, R, A, P, semiring);
    };
    return calls::on_keeper(space, keeper, &HandleState::triple, options, run, "RAP", R, A, P);
  }
}

/// The same as `into_call`.
template <class Space, class Keeper, class ROperand, class AOperand, class POperand, class CMatrix, class Semiring,
          class How>
auto triple_into_call(const Space& space, Keeper&& keeper, const ROperand& R, const AOperand& A, const POperand& P,
                      const CMatrix& C, const Semiring& semiring, const How& how, const Options& options) {
  using Points =
      AllPass<CheckTriple<Space, ROperand, AOperand, POperand, Semiring>, CheckResult<Space, CMatrix, Semiring>>;
  if constexpr (CheckKind<Points, Space, Semiring, CMatrix, ROperand, AOperand, POperand>::passes) {
    const ProfilingRegion region("mspgemm::triple_product_into");
    const auto run = [&](Kept* kept, const Options& own) {
      calls::triple_into(space, kept, R, A, P, C, semiring, isa::rule_for(semiring, how), own);
      return NoValue();
    };
    calls::on_keeper(space, keeper, &HandleState::triple_into, options, run, "RAPC", R, A, P, C);
  }
}

}  // namespace mspgemm::impl::MSPGEMM_IMPL_CALLS
