#pragma once

#include <cstddef>
#include <vector>

namespace mspgemm {

/// One level of data cache.
struct Cache {
  int level = 0;
  std::size_t bytes = 0;
  /// The hardware threads that share one such cache.
  int threads = 1;
};

struct MemoryNode {
  /// Arrays are placed only in the first two. `Other` is memory that the firmware set aside without saying what it is.
  enum class Kind { Ddr, Hbm, NonVolatile, Cxl, Gpu, Other };

  /// The operating system's number for the node.
  int index = 0;
  bool high_bandwidth = false;
  std::size_t bytes = 0;
  Kind kind = Kind::Ddr;
};

/// "ddr", "hbm", "nvm", "cxl", "gpu" or "other".
const char* kind_name(MemoryNode::Kind kind);

/// What hwloc reports, and the tuning follows.
struct Machine {
  int cores = 1;
  int hardware_threads = 1;
  std::vector<Cache> caches;
  std::vector<MemoryNode> memory_nodes;
};

/// This machine, read once. hwloc's own variables, such as HWLOC_XMLFILE, apply.
const Machine& machine();

}  // namespace mspgemm
