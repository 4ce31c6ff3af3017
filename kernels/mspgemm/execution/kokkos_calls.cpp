#include <Kokkos_Core.hpp>
#include <mspgemm/execution/kokkos_calls.hpp>

#ifdef KOKKOS_ENABLE_OPENMP
#include <omp.h>
#endif

namespace mspgemm::impl {
namespace {

namespace tools = Kokkos::Profiling;

/// Sets whether OpenMP may start fewer threads than it is asked for, and returns what held before.
bool exchange_dynamic([[maybe_unused]] bool is_dynamic) {
#ifdef KOKKOS_ENABLE_OPENMP
  const bool was_dynamic = omp_get_dynamic() != 0;
  if (was_dynamic != is_dynamic) omp_set_dynamic(is_dynamic ? 1 : 0);
  return was_dynamic;
#else
  return false;
#endif
}

}  // namespace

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

AllThreadsStart::AllThreadsStart() : was_dynamic_(exchange_dynamic(false)) {}
AllThreadsStart::~AllThreadsStart() { exchange_dynamic(was_dynamic_); }

bool is_in_parallel_region() {
#ifdef KOKKOS_ENABLE_OPENMP
  return omp_get_level() != 0;
#else
  return false;
#endif
}

ProfilingRegion::ProfilingRegion(const char* label) { tools::pushRegion(label); }
ProfilingRegion::~ProfilingRegion() { tools::popRegion(); }

}  // namespace mspgemm::impl
