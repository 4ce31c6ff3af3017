#pragma once

#include <cstddef>
#include <mspgemm/memory/topology.hpp>
#include <mspgemm/options.hpp>
#include <optional>

namespace mspgemm::impl {

/// Hands out high-bandwidth memory in the order of the requests, while it lasts. Callers ask for what gains most first.
class Placer {
 public:
  /// Throws std::invalid_argument for `Memory::Hbm` on a machine that has none.
  Placer(const Topology& topology, Memory policy);

  /// The kind of memory for `bytes`; none where there is nothing to choose.
  std::optional<MemoryKind> reserve(std::size_t bytes);

  /// Reserves and binds. A range that cannot be bound stays where it is.
  void place(const void* data, std::size_t bytes);

 private:
  const Topology& topology_;
  Memory policy_;
  std::size_t free_hbm_;
};

}  // namespace mspgemm::impl
