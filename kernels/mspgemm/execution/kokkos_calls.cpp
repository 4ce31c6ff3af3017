#include <Kokkos_Core.hpp>
#include <mspgemm/execution/kokkos_calls.hpp>

namespace mspgemm::impl {

void* allocate_host(const char* label, std::size_t bytes) {
  try {
    return Kokkos::kokkos_malloc<Kokkos::HostSpace>(label, bytes);
  } catch (const std::exception&) {  // Its type differs between Kokkos versions.
    return nullptr;
  }
}

void free_host(void* allocation) { Kokkos::kokkos_free<Kokkos::HostSpace>(allocation); }

ProfilingRegion::ProfilingRegion(const char* label) { Kokkos::Profiling::pushRegion(label); }
ProfilingRegion::~ProfilingRegion() { Kokkos::Profiling::popRegion(); }

}  // namespace mspgemm::impl
