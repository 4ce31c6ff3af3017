#pragma once

#include <memory>
#include <mspgemm/machine.hpp>
#include <mspgemm/memory/limits.hpp>
#include <mspgemm/report.hpp>
#include <mspgemm/support/tools.hpp>
#include <string>

struct hwloc_obj;
struct hwloc_topology;

namespace mspgemm::impl {

using MemoryKind = MemoryNode::Kind;

/// What a NUMA node is made of, from MSPGEMM_HBM_NODES, hwloc's labels and its bandwidths.
MemoryKind kind_of_node(hwloc_topology* topology, hwloc_obj* node);

/// An hwloc topology: what the machine has, and the binding of memory to it.
class Topology {
 public:
  /// This machine's, unless a `Substitute` is alive.
  static const Topology& current();

  /// A machine that hwloc's XML describes. Binding is real only if it `is_this_system`.
  static Topology from_xml(const std::string& xml, bool is_this_system, JobLimits limits = {});

  /// Makes another topology the current one while it lives, to test the choices made for other machines.
  class Substitute : Scoped {
   public:
    explicit Substitute(const Topology& topology);
    ~Substitute();

   private:
    const Topology* previous_;
  };

  const Machine& machine() const { return machine_; }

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

  /// Adds to `residence` where the pages of a range are, from up to 256 evenly spread ones. Untouched ones are nowhere.
  void locate(const void* data, std::size_t bytes, Report::Residence& residence) const;

 private:
  Topology(std::shared_ptr<hwloc_topology> handle, Machine machine, JobLimits limits);
  static Topology discover(JobLimits limits);

  std::shared_ptr<hwloc_topology> handle_;
  Machine machine_;
  /// Its bytes are no more than the machine has.
  JobLimits limits_;
};

}  // namespace mspgemm::impl
