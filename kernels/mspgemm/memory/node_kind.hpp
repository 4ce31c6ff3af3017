#pragma once

#include <mspgemm/machine.hpp>

struct hwloc_obj;
struct hwloc_topology;

namespace mspgemm::impl {

/// What a NUMA node is made of, from MSPGEMM_HBM_NODES, hwloc's labels and its bandwidths.
MemoryNode::Kind kind_of_node(hwloc_topology* topology, hwloc_obj* node);

}  // namespace mspgemm::impl
