#pragma once

#include <mspgemm/general/inputs.hpp>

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

/// Returns `run(loops)`, with the loops of the path that a product would take.
template <class Space, class Run>
auto with_loops(const Space& space, [[maybe_unused]] const Options& options, const Run& run) {
  if constexpr (is_host_space<Space>) {
#ifndef MSPGEMM_IMPL_TUNED_ONLY
    if (options.path == Path::Portable) return run(isa::general::Kernels<Space>(space));
#endif
    return run(make_executor(space, options.max_threads));
  } else {
    return run(isa::general::Kernels<Space>(space));
  }
}

}  // namespace MSPGEMM_IMPL_CALLS

namespace calls = MSPGEMM_IMPL_CALLS;  // NOLINT(misc-unused-alias-decls)

}  // namespace mspgemm::impl
