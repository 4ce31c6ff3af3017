#include <mspgemm/memory/placer.hpp>
#include <stdexcept>

namespace mspgemm::impl {

// A tenth is left for the system and the user's other data: hwloc does not know what is in use.
Placer::Placer(const Topology& topology, Memory policy)
    : topology_(topology), policy_(policy), free_hbm_(topology.hbm_share_bytes() / 10 * 9) {
  if (policy == Memory::Hbm && topology.memory_bytes(MemoryKind::Hbm) == 0) {
    throw std::invalid_argument(
        "high-bandwidth memory was asked for, but this machine has no MCDRAM or HBM node (in cache mode there is none "
        "to bind to); use auto, or name the nodes in MSPGEMM_HBM_NODES");
  }
}

Placer::~Placer() {
  for (const auto& [data, bytes] : bound_) topology_.unbind(data, bytes);
}

std::optional<MemoryKind> Placer::reserve(std::size_t bytes) {
  if (topology_.memory_bytes(MemoryKind::Hbm) == 0) return std::nullopt;
  if (policy_ == Memory::Hbm) return MemoryKind::Hbm;
  if (policy_ == Memory::Ddr || bytes > free_hbm_) return MemoryKind::Ddr;
  free_hbm_ -= bytes;
  return MemoryKind::Hbm;
}

bool Placer::place(const void* data, std::size_t bytes) {
  const auto kind = reserve(bytes);
  if (!kind) return false;
  unbind_later(data, bytes);
  return topology_.bind(data, bytes, *kind, false);
}

}  // namespace mspgemm::impl
