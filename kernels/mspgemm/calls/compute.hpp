#pragma once

// What every call comes to: `compute(space, keeper, options, M, A, B, semiring, destination)`. The keeper is `Afresh`,
// or what a handle keeps for that product.

#include <mspgemm/calls/arguments.hpp>
#include <mspgemm/calls/compiled.hpp>
#include <mspgemm/reuse/kept_product.hpp>

// Our own programs and libraries never ask for the general path on a host, and define MSPGEMM_IMPL_TUNED_ONLY so as not
// to compile it. Their calls then have another namespace, lest the linker give them to a caller who does ask.
#ifdef MSPGEMM_IMPL_TUNED_ONLY
#define MSPGEMM_IMPL_PASTE(FIRST, SECOND) FIRST##SECOND
#define MSPGEMM_IMPL_JOIN(FIRST, SECOND) MSPGEMM_IMPL_PASTE(FIRST, SECOND)
#define MSPGEMM_IMPL_CALLS MSPGEMM_IMPL_JOIN(MSPGEMM_IMPL_ISA, _tuned_only)
#else
#define MSPGEMM_IMPL_CALLS MSPGEMM_IMPL_ISA
#endif

namespace mspgemm::impl {

namespace MSPGEMM_IMPL_CALLS {

/// The one place that chooses between the paths. `tuned` is generic, so that it is not compiled for a device.
template <class Tuned, class Space, class Mask, class AOperand, class BOperand, class Semiring, class Destination>
auto on_path([[maybe_unused]] const Tuned& tuned, const Space& space, Options options, const Mask& M, const AOperand& A,
             const BOperand& B, const Semiring& semiring, const Destination& destination) {
  if (allows_all<Mask>) options.mask = MaskMode::Complement;
  if constexpr (is_host_space<Space>) {
#ifndef MSPGEMM_IMPL_TUNED_ONLY
    if (options.path == Path::Portable) return isa::general::compute(space, options, M, A, B, semiring, destination);
#endif
    return tuned(space, options, M, A, B, semiring, destination);
  } else {
    return isa::general::compute(space, options, M, A, B, semiring, destination);
  }
}

template <class Space, class... Arguments>
auto compute(const Space& space, Afresh /*keeper*/, const Arguments&... arguments) {
  return on_path([](const auto&... all) { return isa::tuned::compute(all...); }, space, arguments...);
}

/// The patterns must be those of the last call on `kept`. The general path keeps nothing.
template <class Space, class... Arguments>
auto compute(const Space& space, Kept& kept, const Arguments&... arguments) {
  return on_path([&](const auto&... all) { return isa::tuned::compute_again(kept, all...); }, space, arguments...);
}

inline Options options_on(Handle& handle, const Options& given) {
  Options options = with_call_options(handle.options(), given);
  if (options.workspace == nullptr) options.workspace = &impl_state(handle).workspace;
  return options;
}

/// Returns `run(keeper, options)`. On a handle, the first call that succeeds prepares one of its repetitions, and later
/// ones must have operands of the same patterns. `names` has a letter for each.
template <class Space, class Run, class... Operands>
auto on_keeper(const Space& space, Handle& handle, Repetition HandleState::*kind, const Options& given, const Run& run,
               const char* names, const Operands&... operands) {
  const Options options = options_on(handle, given);
  Repetition& repetition = impl_state(handle).*kind;
  auto signatures = isa::signatures_of(space, options, operands...);
  repetition.signatures.empty() ? repetition.product.reset()
                                : check_unchanged(repetition.signatures, signatures, names, not_as_prepared);
  auto result = run(repetition.product, options);
  repetition.signatures = std::move(signatures);
  return result;
}

template <class Space, class Run, class... Operands>
auto on_keeper(const Space& /*space*/, Afresh keeper, Repetition HandleState::* /*kind*/, const Options& options,
               const Run& run, const char* /*names*/, const Operands&... /*operands*/) {
  return run(keeper, options);
}

}  // namespace MSPGEMM_IMPL_CALLS

namespace calls = MSPGEMM_IMPL_CALLS;  // NOLINT(misc-unused-alias-decls)

}  // namespace mspgemm::impl
