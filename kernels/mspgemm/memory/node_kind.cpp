#include <hwloc.h>

#include <cstdlib>
#include <mspgemm/memory/topology.hpp>
#include <string>
#include <string_view>

static_assert(HWLOC_API_VERSION >= 0x00020300, "mspgemm needs hwloc 2.3 or later, for the bandwidths of memory nodes");

namespace mspgemm::impl {
namespace {

using Kind = MemoryNode::Kind;

/// Where an older hwloc gives no subtype, the node's DAX device tells as much.
Kind labelled_kind(hwloc_obj_t node) {
  const auto text = [](const char* value) { return std::string_view(value != nullptr ? value : ""); };
  const auto info = [&](const char* name) { return text(hwloc_obj_get_info_by_name(node, name)); };
  const auto has = [](std::string_view whole, const char* part) { return whole.find(part) != std::string_view::npos; };
  const std::string_view subtype = text(node->subtype);
  if (has(subtype, "GPU")) return Kind::Gpu;
  // ACPI0017 is the root of a machine's CXL devices, and an ndbus holds non-volatile modules.
  if (has(subtype, "CXL") || !info("CXLDevice").empty() || has(info("DAXParent"), "ACPI0017")) return Kind::Cxl;
  if (subtype == "NVM" || info("DAXType") == "NVM" || has(info("DAXParent"), "ndbus")) return Kind::NonVolatile;
  if (subtype == "MCDRAM" || subtype == "HBM") return Kind::Hbm;
  if (subtype == "DRAM") return Kind::Ddr;
  return subtype.empty() && info("DAXDevice").empty() && info("DAXType").empty() ? Kind::Ddr : Kind::Other;
}

hwloc_uint64_t bandwidth(hwloc_topology_t topology, hwloc_obj_t node) {
  hwloc_location initiator{};
  initiator.type = HWLOC_LOCATION_TYPE_CPUSET;
  initiator.location.cpuset = node->cpuset;
  hwloc_uint64_t value = 0;
  return hwloc_memattr_get_value(topology, HWLOC_MEMATTR_ID_BANDWIDTH, node, &initiator, 0, &value) == 0 ? value : 0;
}

/// Unlabelled HBM, as on Xeon Max, is much faster than the DRAM beside it.
bool outruns_dram(hwloc_topology_t topology, hwloc_obj_t node) {
  hwloc_obj_t other = nullptr;
  while ((other = hwloc_get_next_obj_by_type(topology, HWLOC_OBJ_NUMANODE, other)) != nullptr) {
    if (labelled_kind(other) != Kind::Ddr || hwloc_bitmap_intersects(node->cpuset, other->cpuset) == 0) continue;
    const hwloc_uint64_t slower = bandwidth(topology, other);
    if (slower != 0 && bandwidth(topology, node) >= slower + slower / 2) return true;
  }
  return false;
}

}  // namespace

Kind kind_of_node(hwloc_topology* topology, hwloc_obj* node) {
  const Kind labelled = labelled_kind(node);
  if (const char* list = std::getenv("MSPGEMM_HBM_NODES")) {
    return has_item(list, std::to_string(node->os_index)) ? Kind::Hbm : labelled == Kind::Hbm ? Kind::Ddr : labelled;
  }
  return (labelled == Kind::Ddr || labelled == Kind::Other) && outruns_dram(topology, node) ? Kind::Hbm : labelled;
}

}  // namespace mspgemm::impl
