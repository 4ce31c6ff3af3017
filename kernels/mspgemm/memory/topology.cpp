#include <sys/mman.h>

#include <algorithm>
#include <array>
#include <atomic>
#include <mspgemm/memory/pages.hpp>
#include <mspgemm/memory/topology.hpp>
#include <mspgemm/simd/cpu.hpp>  // For a program that only asks about the machine.

namespace mspgemm::impl {
namespace {

std::atomic<const Topology*> substitute{nullptr};

}  // namespace

Topology::Topology(std::shared_ptr<hwloc_topology> handle, Machine machine, JobLimits limits)
    : handle_(std::move(handle)), machine_(std::move(machine)), limits_(limits) {
  // hwloc may not know the size of the memory.
  const std::size_t bytes = memory_bytes(MemoryKind::Ddr) + memory_bytes(MemoryKind::Hbm);
  if (bytes != 0) limits_.bytes = std::min(limits_.bytes, bytes);
}

const Topology& Topology::current() {
  if (const Topology* other = substitute) return *other;
  static const Topology own = discover({control_group_bytes(), ranks_on_node()});
  return own;
}

Topology::Substitute::Substitute(const Topology& topology) : previous_(substitute.exchange(&topology)) {}
Topology::Substitute::~Substitute() { substitute = previous_; }

std::size_t Topology::memory_bytes(MemoryKind kind) const {
  std::size_t bytes = 0;
  for (const MemoryNode& node : machine_.memory_nodes) bytes += node.kind == kind ? node.bytes : 0;
  return bytes;
}

std::size_t Topology::memory_bytes() const { return std::min(limits_.bytes, address_space_bytes()); }
std::size_t Topology::share_bytes() const { return std::min(limits_.bytes / limits_.ranks, address_space_bytes()); }

void Topology::populate([[maybe_unused]] const void* data, [[maybe_unused]] std::size_t bytes) {
#ifdef MADV_POPULATE_WRITE
  const Pages pages(data, bytes);
  madvise(pages.begin, pages.bytes, MADV_POPULATE_WRITE);
#endif
}

}  // namespace mspgemm::impl

const mspgemm::Machine& mspgemm::machine() { return impl::Topology::current().machine(); }

const char* mspgemm::kind_name(MemoryNode::Kind kind) {
  constexpr std::array<const char*, 6> names = {"ddr", "hbm", "nvm", "cxl", "gpu", "other"};
  return names.at(static_cast<std::size_t>(kind));
}
