#include <Kokkos_Core.hpp>
#include <mspgemm/execution/kokkos_calls.hpp>

#ifdef KOKKOS_ENABLE_OPENMP
#include <omp.h>
#endif

namespace mspgemm::impl {

namespace tools = Kokkos::Profiling;

void announce_allocation(const char* label, const void* data, std::size_t bytes) {
  if (tools::profileLibraryLoaded()) tools::allocateData(tools::make_space_handle("Host"), label, data, bytes);
}

void announce_release(const char* label, const void* data, std::size_t bytes) {
  if (tools::profileLibraryLoaded()) tools::deallocateData(tools::make_space_handle("Host"), label, data, bytes);
}

SerialKernel::SerialKernel(const char* label) {
  if (tools::profileLibraryLoaded()) tools::beginParallelFor(label, 0, &id_);
}

SerialKernel::~SerialKernel() {
  if (tools::profileLibraryLoaded()) tools::endParallelFor(id_);
}

#ifdef KOKKOS_ENABLE_OPENMP
AllThreadsStart::AllThreadsStart() : was_dynamic_(omp_get_dynamic() != 0) {
  if (was_dynamic_) omp_set_dynamic(0);
}

AllThreadsStart::~AllThreadsStart() {
  if (was_dynamic_) omp_set_dynamic(1);
}

bool is_in_parallel_region() { return omp_get_level() != 0; }
#else
AllThreadsStart::AllThreadsStart() = default;
AllThreadsStart::~AllThreadsStart() = default;
bool is_in_parallel_region() { return false; }
#endif

ProfilingRegion::ProfilingRegion(const char* label) { tools::pushRegion(label); }
ProfilingRegion::~ProfilingRegion() { tools::popRegion(); }

}  // namespace mspgemm::impl
