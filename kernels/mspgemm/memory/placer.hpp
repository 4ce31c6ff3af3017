#pragma once

#include <mspgemm/memory/topology.hpp>
#include <mspgemm/options.hpp>
#include <optional>
#include <vector>

namespace mspgemm::impl {

/// Throws std::invalid_argument for `Memory::Hbm` on a machine that has none.
inline void require_memory(const Topology& topology, Memory policy) {
  if (policy != Memory::Hbm || topology.memory_bytes(MemoryKind::Hbm) != 0) return;
  throw std::invalid_argument(
      "high-bandwidth memory was asked for, but this machine has no MCDRAM or HBM node (in cache mode there is none "
      "to bind to); use auto, or name the nodes in MSPGEMM_HBM_NODES");
}

/// Hands out high-bandwidth memory in the order of the requests, while it lasts. Callers ask for what gains most first.
/// Its bindings end with it, and the pages then stay where they are. So the arrays must outlive it.
class Placer : Scoped {
 public:
  /// A tenth is left for the system and the user's other data: hwloc does not know what is in use.
  Placer(const Topology& topology, Memory policy)
      : topology_(topology), policy_(policy), free_hbm_(topology.hbm_share_bytes() / 10 * 9) {
    require_memory(topology, policy);
  }
  ~Placer() {
    for (const auto& [data, bytes] : bound_) topology_.unbind(data, bytes);
  }

  /// The kind of memory for `bytes`; none where there is nothing to choose.
  std::optional<MemoryKind> reserve(std::size_t bytes) {
    if (topology_.memory_bytes(MemoryKind::Hbm) == 0) return std::nullopt;
    if (policy_ == Memory::Hbm) return MemoryKind::Hbm;
    if (policy_ == Memory::Ddr || bytes > free_hbm_) return MemoryKind::Ddr;
    free_hbm_ -= bytes;
    return MemoryKind::Hbm;
  }

  /// Reserves and binds, and returns whether it bound. A range that cannot be bound stays where it is.
  bool place(const void* data, std::size_t bytes) {
    const auto kind = reserve(bytes);
    if (kind) unbind_later(data, bytes);
    return kind && topology_.bind(data, bytes, *kind, false);
  }

  /// Ends with its own the bindings that someone else makes in this range.
  void unbind_later(const void* data, std::size_t bytes) { bound_.emplace_back(data, bytes); }

 private:
  const Topology& topology_;
  Memory policy_;
  std::size_t free_hbm_;
  std::vector<std::pair<const void*, std::size_t>> bound_;
};

}  // namespace mspgemm::impl
