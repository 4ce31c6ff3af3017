#pragma once

// What every call comes to: `compute(space, kept, options, M, A, B, semiring, destination)`. `kept` is `Afresh()`, or
// points to what a handle keeps for that product.

#include <mspgemm/calls/arguments.hpp>
#include <mspgemm/calls/compiled.hpp>
#include <mspgemm/reuse/kept_product.hpp>

namespace mspgemm::impl::MSPGEMM_IMPL_CALLS {

/// Chooses between the paths. The patterns must be those of the last call on `kept`. The general path keeps nothing.
template <class Space, class Mask, class AOperand, class BOperand, class Semiring, class Destination>
auto compute(const Space& space, [[maybe_unused]] Kept* kept, Options options, const Mask& M, const AOperand& A,
             const BOperand& B, const Semiring& semiring, const Destination& destination) {
  check_weighing(M, options);
  if (allows_all<Mask>) options.mask = MaskMode::Complement;
  if constexpr (is_host_space<Space>) {
#ifndef MSPGEMM_IMPL_TUNED_ONLY
    if (options.path == Path::Portable) return isa::general::compute(space, options, M, A, B, semiring, destination);
#endif
    return isa::tuned::compute(space, kept, options, M, A, B, semiring, destination);
  } else {
    return isa::general::compute(space, options, M, A, B, semiring, destination);
  }
}

inline Options options_on(Handle& handle, const Options& given) {
  Options options = with_call_options(handle.options(), given);
  if (options.workspace == nullptr) options.workspace = &impl_state(handle).workspace;
  return options;
}

/// Returns `run(kept, options)`. On a handle, the first call that succeeds prepares one of its repetitions, and later
/// ones must have operands of the same patterns. `names` has a letter for each.
template <class Space, class Run, class... Operands>
auto on_keeper(const Space& space, Handle& handle, Repetition HandleState::*kind, const Options& given, const Run& run,
               const char* names, const Operands&... operands) {
  const Options options = options_on(handle, given);
  Repetition& repetition = impl_state(handle).*kind;
  auto signatures = calls::signatures_of(space, options, operands...);
  repetition.signatures.empty() ? repetition.product.reset()
                                : check_unchanged(repetition.signatures, signatures, names, not_as_prepared);
  auto result = run(&repetition.product, options);
  repetition.signatures = std::move(signatures);
  return result;
}

template <class Space, class Run, class... Operands>
auto on_keeper(const Space& /*space*/, Afresh keeper, Repetition HandleState::* /*kind*/, const Options& options,
               const Run& run, const char* /*names*/, const Operands&... /*operands*/) {
  return run(keeper, options);
}

}  // namespace mspgemm::impl::MSPGEMM_IMPL_CALLS
