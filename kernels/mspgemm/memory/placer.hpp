#pragma once

#include <cstddef>
#include <mspgemm/memory/topology.hpp>
#include <mspgemm/options.hpp>
#include <optional>
#include <utility>
#include <vector>

namespace mspgemm::impl {

/// Hands out high-bandwidth memory in the order of the requests, while it lasts. Callers ask for what gains most first.
/// Its bindings end with it, and the pages then stay where they are. So the arrays must outlive it.
class Placer {
 public:
  /// Throws std::invalid_argument for `Memory::Hbm` on a machine that has none.
  Placer(const Topology& topology, Memory policy);
  Placer(Placer&&) = default;
  ~Placer();

  /// The kind of memory for `bytes`; none where there is nothing to choose.
  std::optional<MemoryKind> reserve(std::size_t bytes);

  /// Reserves and binds, and returns whether it bound. A range that cannot be bound stays where it is.
  bool place(const void* data, std::size_t bytes);

  /// Ends with its own the bindings that someone else makes in this range.
  void unbind_later(const void* data, std::size_t bytes) { bound_.emplace_back(data, bytes); }

 private:
  const Topology& topology_;
  Memory policy_;
  std::size_t free_hbm_;
  std::vector<std::pair<const void*, std::size_t>> bound_;
};

}  // namespace mspgemm::impl
