#pragma once

// Made-up machines, as hwloc describes them.

#include <hwloc.h>

#include <cstring>
#include <map>
#include <mspgemm/memory/topology.hpp>
#include <stdexcept>
#include <string>

namespace mspgemm::test {

struct MadeUp {
  /// In hwloc's synthetic form.
  std::string layout;
  /// The nodes of this many bytes get the subtype, or where that is null, four times the bandwidth of the others.
  std::uint64_t fast_node_bytes = 0;
  const char* subtype = "MCDRAM";
  /// Whether binding is real.
  bool is_this_system = false;
  /// Names and values that those nodes get as well.
  std::map<std::string, std::string> infos{};
  impl::JobLimits limits{};

  impl::Topology topology() const {
    hwloc_topology_t handle = nullptr;
    hwloc_topology_init(&handle);
    if (hwloc_topology_set_synthetic(handle, layout.c_str()) != 0 || hwloc_topology_load(handle) != 0)
      throw std::invalid_argument(layout);
    for (hwloc_obj_t node = nullptr;
         (node = hwloc_get_next_obj_by_type(handle, HWLOC_OBJ_NUMANODE, node)) != nullptr;) {
      const bool is_fast = node->attr->numanode.local_memory == fast_node_bytes;
      for (const auto& [key, value] : infos) {
        if (is_fast) hwloc_obj_add_info(node, key.c_str(), value.c_str());
      }
      if (subtype == nullptr) {
        hwloc_location cpus{HWLOC_LOCATION_TYPE_CPUSET, {node->cpuset}};
        hwloc_memattr_set_value(handle, HWLOC_MEMATTR_ID_BANDWIDTH, node, &cpus, 0, is_fast ? 400000 : 100000);
      } else if (is_fast) {
        node->subtype = strdup(subtype);
      }
    }
    char* buffer = nullptr;
    int length = 0;
    hwloc_topology_export_xmlbuffer(handle, &buffer, &length, 0);
    const std::string xml = buffer;
    hwloc_free_xmlbuffer(handle, buffer);
    hwloc_topology_destroy(handle);
    return impl::Topology::from_xml(xml, is_this_system, limits);
  }
};

/// Makes the library see a made-up machine while it lives.
struct OnMachine {
  explicit OnMachine(const MadeUp& machine) : topology(machine.topology()) {}
  impl::Topology topology;
  impl::Topology::Substitute substitute{topology};
};

inline constexpr std::uint64_t gib = std::uint64_t{1} << 30U;

inline std::string node(std::uint64_t bytes) { return "[numa(memory=" + std::to_string(bytes) + ")] "; }
inline std::string knl_tiles(int count) {
  return "l2:" + std::to_string(count) + "(size=1048576) l1d:2(size=32768) core:1 pu:4";
}

inline MadeUp haswell() {
  return {"pack:2 " + node(64 * gib) + "l3:1(size=41943040) l2:16(size=262144) l1d:1(size=32768) core:1 pu:2"};
}
inline MadeUp knl_cache() { return {"pack:1 " + node(96 * gib) + knl_tiles(34)}; }
inline MadeUp knl_flat() { return {"pack:1 " + node(96 * gib) + node(16 * gib) + knl_tiles(34), 16 * gib}; }
inline MadeUp knl_hybrid() { return {"pack:1 " + node(96 * gib) + node(8 * gib) + knl_tiles(34), 8 * gib}; }
/// A synthetic layout is regular, so this has 64 of the 68 cores, as the smaller parts do.
inline MadeUp knl_snc4() { return {"pack:1 group:4 " + node(24 * gib) + node(4 * gib) + knl_tiles(8), 4 * gib}; }
/// Its HBM has no label, only a higher bandwidth.
inline MadeUp xeon_max() {
  return {"pack:2 " + node(128 * gib) + node(64 * gib) +
              "l3:1(size=117964800) l2:56(size=2097152) l1d:1(size=49152) core:1 pu:2",
          64 * gib, nullptr};
}

}  // namespace mspgemm::test
