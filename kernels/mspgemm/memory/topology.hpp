#pragma once

#include <cstddef>
#include <memory>
#include <mspgemm/machine.hpp>
#include <mspgemm/report.hpp>
#include <string>

struct hwloc_topology;

namespace mspgemm::impl {

enum class MemoryKind { Ddr, Hbm };

/// An hwloc topology: what the machine has, and the binding of memory to it.
class Topology {
 public:
  /// This machine's, unless a `Substitute` is alive.
  static const Topology& current();

  /// A machine that hwloc's XML describes. Binding is real only if it `is_this_system`.
  static Topology from_xml(const std::string& xml, bool is_this_system);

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
  /// All the memory, or the largest size if hwloc does not know it.
  std::size_t memory_bytes() const;

  /// Moves the whole pages of a range to nodes of one kind, and has later page faults prefer them. With `nearby`, only
  /// the nodes next to the calling thread count. Returns false if the system refused.
  bool bind(const void* data, std::size_t bytes, MemoryKind kind, bool nearby) const;

  /// Where the pages of a range are, from up to 256 evenly spread ones. Untouched pages are nowhere.
  Report::Residence locate(const void* data, std::size_t bytes) const;

 private:
  explicit Topology(std::shared_ptr<hwloc_topology> handle);

  std::shared_ptr<hwloc_topology> handle_;
  Machine machine_;
};

}  // namespace mspgemm::impl
