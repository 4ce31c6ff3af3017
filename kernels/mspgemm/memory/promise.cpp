#include <cstdio>
#include <cstdlib>
#include <mspgemm/memory/promise.hpp>

namespace mspgemm::impl {

void report_broken_bound(const char* what, std::size_t size, std::size_t bound) {
  std::fprintf(stderr,
               "mspgemm: a bound is broken: %s came to %zu, and may be %zu. Either an operand is not what "
               "Inputs::Trusted promises or changed during the call, or this is a fault in mspgemm.\n",
               what, size, bound);
  std::abort();
}

}  // namespace mspgemm::impl
