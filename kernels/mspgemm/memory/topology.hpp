#pragma once

#include <cstddef>
#include <memory>
#include <mspgemm/machine.hpp>
#include <mspgemm/memory/limits.hpp>
#include <mspgemm/report.hpp>
#include <string>

struct hwloc_topology;

namespace mspgemm::impl {

using MemoryKind = MemoryNode::Kind;

/// An hwloc topology: what the machine has, and the binding of memory to it.
class Topology {
 public:
  /// This machine's, unless a `Substitute` is alive.
  static const Topology& current();

  /// A machine that hwloc's XML describes. Binding is real only if it `is_this_system`.
  static Topology from_xml(const std::string& xml, bool is_this_system, JobLimits limits = {});

  /// Makes another topology the current one while it lives, to test the choices made for other machines.
  class Substitute {
   public:
    explicit Substitute(const Topology& topology);
    ~Substitute();
    Substitute(const Substitute&) = delete;
    Substitute& operator=(const Substitute&) = delete;

   private:
    const Topology* previous_;
  };

  const Machine& machine() const { return machine_; }

  /// The share of a cache level that is one hardware thread's; 0 without that level.
  std::size_t cache_per_thread(int level) const;
  std::size_t memory_bytes(MemoryKind kind) const;
  /// The most that this process may use: the machine's DDR and HBM, or less under a limit. More is refused.
  std::size_t memory_bytes() const;
  /// Its even share of that among the ranks on this machine, and of the HBM. Budgets follow these.
  std::size_t share_bytes() const;
  std::size_t hbm_share_bytes() const { return memory_bytes(MemoryKind::Hbm) / limits_.ranks; }

  /// Moves the whole pages of a range to nodes of one kind, and has later page faults prefer them. With `nearby`, only
  /// the nodes next to the calling thread count. Returns false if the system refused.
  bool bind(const void* data, std::size_t bytes, MemoryKind kind, bool nearby) const;
  /// Ends that preference, which would otherwise outlast the array and pass to the next one there. No page moves.
  void unbind(const void* data, std::size_t bytes) const noexcept;
  /// Gives the whole pages of a range their memory now, where the system can. Their contents stay.
  static void populate(const void* data, std::size_t bytes);

  /// Where the pages of a range are, from up to 256 evenly spread ones. Untouched pages are nowhere.
  Report::Residence locate(const void* data, std::size_t bytes) const;

 private:
  Topology(std::shared_ptr<hwloc_topology> handle, JobLimits limits);

  std::shared_ptr<hwloc_topology> handle_;
  Machine machine_;
  /// Its bytes are no more than the machine has.
  JobLimits limits_;
};

}  // namespace mspgemm::impl
