#pragma once

// Arrays are sized before a kernel runs, from a bound that the kernel must keep. A broken bound has spoilt memory or is
// about to, on a thread that cannot throw. So it ends the program with a message, and never becomes a result.

#include <cstdio>
#include <cstdlib>

namespace mspgemm::impl {

[[noreturn, gnu::cold]] inline void report_broken_bound(const char* what, std::size_t size, std::size_t bound) {
  std::fprintf(stderr,
               "mspgemm: a bound is broken: %s came to %zu, and may be %zu. Either an operand is not what "
               "Inputs::Trusted promises or changed during the call, or this is a fault in mspgemm.\n",
               what, size, bound);
  std::abort();
}

/// Every build checks, so call it once for a task or a level, and not for a row.
inline void keep_bound(const char* what, std::size_t size, std::size_t bound) {
  if (size > bound) report_broken_bound(what, size, bound);
}

}  // namespace mspgemm::impl
