#include <Kokkos_Core.hpp>
#include <mspgemm/support/tools.hpp>

namespace mspgemm::impl {

namespace tools = Kokkos::Profiling;

void announce_allocation(const char* label, const void* data, std::size_t bytes) {
  if (tools::profileLibraryLoaded()) tools::allocateData(tools::make_space_handle("Host"), label, data, bytes);
}

void announce_release(const char* label, const void* data, std::size_t bytes) {
  if (tools::profileLibraryLoaded()) tools::deallocateData(tools::make_space_handle("Host"), label, data, bytes);
}

void announce_task() { tools::markEvent("mspgemm::task"); }

SerialKernel::SerialKernel(const char* label) {
  if (tools::profileLibraryLoaded()) tools::beginParallelFor(label, 0, &id_);
}

SerialKernel::~SerialKernel() {
  if (tools::profileLibraryLoaded()) tools::endParallelFor(id_);
}

ProfilingRegion::ProfilingRegion(const char* label) { tools::pushRegion(label); }
ProfilingRegion::~ProfilingRegion() { tools::popRegion(); }

}  // namespace mspgemm::impl
