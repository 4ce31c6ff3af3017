#pragma once

// What every call comes to: `compute(space, keeper, options, M, A, B, semiring, destination)`. The keeper is `Afresh`,
// a Handle, or one of a handle's kept products.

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

/// Stands in place of a handle, and keeps nothing.
struct Afresh {};

namespace MSPGEMM_IMPL_CALLS {

/// The one place that chooses between the paths. `tuned` is generic, so that it is not compiled for a device.
template <class Tuned, class Space, class Mask, class AOperand, class BOperand, class Semiring, class Destination>
auto on_path([[maybe_unused]] const Tuned& tuned, const Space& space, Options options, const Mask& M, const AOperand& A,
             const BOperand& B, const Semiring& semiring, const Destination& destination) {
  if (allows_all<Mask>) options.mask = MaskMode::Complement;
  if (Destination::use == RowUse::Update && options.mask != MaskMode::Keep)
    throw std::invalid_argument("Options::mask is Complement, but a product into C is masked by the pattern of C");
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

/// The first call that succeeds prepares the handle.
template <class Space, class Mask, class AOperand, class BOperand, class Semiring, class Destination>
auto compute(const Space& space, Handle& handle, const Options& given, const Mask& M, const AOperand& A,
             const BOperand& B, const Semiring& semiring, const Destination& destination) {
  constexpr bool is_into = Destination::use == RowUse::Update;
  const Options options = options_on(handle, given);
  Repetition& repetition = is_into ? impl_state(handle).into : impl_state(handle).masked;
  auto signatures = isa::signatures_of(space, options, A, B, M);
  if (!repetition.signatures.empty())
    check_unchanged(repetition.signatures, signatures, is_into ? "ABC" : "ABM", not_as_prepared);
  auto result = MSPGEMM_IMPL_CALLS::compute(space, repetition.product, options, M, A, B, semiring, destination);
  repetition.signatures = std::move(signatures);
  return result;
}

}  // namespace MSPGEMM_IMPL_CALLS

namespace calls = MSPGEMM_IMPL_CALLS;  // NOLINT(misc-unused-alias-decls)

}  // namespace mspgemm::impl
