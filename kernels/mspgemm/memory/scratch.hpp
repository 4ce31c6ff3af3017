#pragma once

#include <cstddef>
#include <mspgemm/memory/placer.hpp>
#include <mspgemm/workspace.hpp>
#include <optional>

namespace mspgemm::impl {

/// The workers' private memory for one kernel: as many slices as the budget pays for, and at least one.
class Scratch {
 public:
  /// Takes the memory from `workspace`, which grows if it must.
  Scratch(Workspace& workspace, Placer placer, std::size_t bytes_per_worker, int most_workers, std::size_t budget);

  /// What it places is bound for as long as this scratch memory is.
  Placer& placer() { return placer_; }
  int workers() const { return workers_; }
  const std::byte* data() const { return data_; }
  std::size_t bytes() const { return stride_ * workers_; }

  /// A worker's slice, bound to memory near the calling thread, which is also the first to touch it.
  std::byte* claim(int worker) const noexcept;

 private:
  Placer placer_;
  std::size_t stride_;
  int workers_;
  std::byte* data_;
  std::optional<MemoryKind> kind_;
};

}  // namespace mspgemm::impl
