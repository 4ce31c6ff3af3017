#pragma once

// The one place that chooses between the tuned path and the general one.

#include <mspgemm/options.hpp>
#include <mspgemm/support/kokkos_shims.hpp>

namespace mspgemm::impl {

template <class Result, class Space, class General>
Result run_general(const Space& space, const General& general) {
  return general(space);
}

/// Of a call that several files have, the linker keeps any one copy. So each copy finds the general path through a
/// pointer, which the files that have compiled it set before `main`.
template <class Result, class Space, class General>
inline Result (*compiled_general)(const Space&, const General&) = nullptr;
template <class Result, class Space, class General>
inline const bool offers_general = (compiled_general<Result, Space, General> = run_general<Result, Space, General>,
                                    true);

/// Returns `tuned(space)` or `general(space)`. They are generic lambdas, so that only what can run is compiled.
/// With its result type spelled out, this is instantiated at the end of the file, and so sees a path set further down.
template <class Result, class Space, class Tuned, class General>
Result on_path(const Space& space, [[maybe_unused]] const Options& options, [[maybe_unused]] const Tuned& tuned,
               const General& general) {
  if constexpr (is_host_space<Space>) {
    if constexpr (is_path_set<General>) static_cast<void>(&offers_general<Result, Space, General>);
    if (options.path != Path::Portable) return tuned(space);
    if (compiled_general<Result, Space, General> == nullptr) reject_missing_general_path();
    return compiled_general<Result, Space, General>(space, general);
  } else {
    return general(space);
  }
}

}  // namespace mspgemm::impl
