#pragma once

// Include this in one file of a program. Before main, it checks that the CPU has the instructions that the file was
// compiled for, and otherwise says which one is missing and exits with status 1. The library does so for its own.

#include <mspgemm/simd/cpu.hpp>

#ifdef MSPGEMM_IMPL_CHECKS_CPU

namespace mspgemm::impl {

__attribute__((constructor(101), unused)) MSPGEMM_IMPL_BASELINE static void require_cpu() {
  require_extensions(extensions_of_this_file);
}

}  // namespace mspgemm::impl

#endif
