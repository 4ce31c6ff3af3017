// The part of Topology that calls hwloc.

#include <hwloc.h>

#include <algorithm>
#include <mspgemm/memory/buffer.hpp>
#include <mspgemm/memory/pages.hpp>
#include <mspgemm/memory/topology.hpp>
#include <stdexcept>

namespace mspgemm::impl {
namespace {

using Bitmap = std::unique_ptr<hwloc_bitmap_s, decltype(&hwloc_bitmap_free)>;

Bitmap make_bitmap() {
  Bitmap bitmap(hwloc_bitmap_alloc(), hwloc_bitmap_free);
  if (!bitmap) throw std::bad_alloc();
  return bitmap;
}

std::shared_ptr<hwloc_topology> new_topology() {
  hwloc_topology_t handle = nullptr;
  if (hwloc_topology_init(&handle) != 0) throw std::bad_alloc();
  return {handle, hwloc_topology_destroy};
}

Machine load(hwloc_topology_t topology) {
  if (hwloc_topology_load(topology) != 0) throw std::runtime_error("hwloc could not read the machine's topology");
  Machine machine;
  machine.hardware_threads = std::max(1, hwloc_get_nbobjs_by_type(topology, HWLOC_OBJ_PU));
  const int cores = hwloc_get_nbobjs_by_type(topology, HWLOC_OBJ_CORE);
  machine.cores = cores > 0 ? cores : machine.hardware_threads;
  for (const hwloc_obj_type_t type : {HWLOC_OBJ_L1CACHE, HWLOC_OBJ_L2CACHE, HWLOC_OBJ_L3CACHE}) {
    if (const hwloc_obj* cache = hwloc_get_obj_by_type(topology, type, 0)) {
      machine.caches.push_back({static_cast<int>(cache->attr->cache.depth), cache->attr->cache.size,
                                std::max(1, hwloc_bitmap_weight(cache->cpuset))});
    }
  }
  for (hwloc_obj_t node = nullptr;
       (node = hwloc_get_next_obj_by_type(topology, HWLOC_OBJ_NUMANODE, node)) != nullptr;) {
    const MemoryKind kind = kind_of_node(topology, node);
    machine.memory_nodes.push_back(
        {static_cast<int>(node->os_index), kind == MemoryKind::Hbm, node->attr->numanode.local_memory, kind});
  }
  return machine;
}

}  // namespace

Topology Topology::discover(JobLimits limits) {
  const auto handle = new_topology();
  return {handle, load(handle.get()), limits};
}

Topology Topology::from_xml(const std::string& xml, bool is_this_system, JobLimits limits) {
  auto handle = new_topology();
  if (hwloc_topology_set_xmlbuffer(handle.get(), xml.c_str(), static_cast<int>(xml.size() + 1)) != 0) {
    throw std::invalid_argument("not an hwloc XML topology");
  }
  if (is_this_system) hwloc_topology_set_flags(handle.get(), HWLOC_TOPOLOGY_FLAG_IS_THISSYSTEM);
  return {handle, load(handle.get()), limits};
}

bool Topology::bind(const void* data, std::size_t bytes, MemoryKind kind, bool nearby) const {
  const Pages pages(data, bytes);
  if (pages.bytes == 0) return true;

  const Bitmap cpu = make_bitmap();
  nearby = nearby && hwloc_get_last_cpu_location(handle_.get(), cpu.get(), HWLOC_CPUBIND_THREAD) == 0;
  const Bitmap all = make_bitmap();
  const Bitmap near = make_bitmap();
  for (const MemoryNode& node : machine_.memory_nodes) {
    if (node.kind != kind) continue;
    hwloc_bitmap_set(all.get(), node.index);
    const hwloc_obj* object = hwloc_get_numanode_obj_by_os_index(handle_.get(), node.index);
    if (nearby && hwloc_bitmap_intersects(object->cpuset, cpu.get()) != 0) hwloc_bitmap_set(near.get(), node.index);
  }
  const auto* nodes = hwloc_bitmap_iszero(near.get()) != 0 ? all.get() : near.get();
  // What all threads read is spread over the nodes. Neither policy is strict, so a full node spills.
  const auto policy = !nearby && hwloc_bitmap_weight(nodes) > 1 ? HWLOC_MEMBIND_INTERLEAVE : HWLOC_MEMBIND_BIND;
  return hwloc_set_area_membind(handle_.get(), pages.begin, pages.bytes, nodes, policy,
                                HWLOC_MEMBIND_BYNODESET | HWLOC_MEMBIND_MIGRATE) == 0;
}

void Topology::unbind(const void* data, std::size_t bytes) const noexcept {
  const Pages pages(data, bytes);
  hwloc_set_area_membind(handle_.get(), pages.begin, pages.bytes, hwloc_topology_get_topology_nodeset(handle_.get()),
                         HWLOC_MEMBIND_DEFAULT, HWLOC_MEMBIND_BYNODESET);
}

void Topology::locate(const void* data, std::size_t bytes, Report::Residence& residence) const {
  // hwloc answers with every node on a made-up machine.
  if (memory_bytes(MemoryKind::Hbm) == 0 || hwloc_topology_is_thissystem(handle_.get()) == 0) {
    residence.ddr_bytes += bytes;
    return;
  }
  constexpr std::size_t most_samples = 256;
  const std::size_t step = std::max(page_bytes(), divide_up(bytes, most_samples));
  const Bitmap nodes = make_bitmap();
  for (std::size_t at = 0; at < bytes; at += step) {
    const std::byte* const page = static_cast<const std::byte*>(data) + at;
    if (hwloc_get_area_memlocation(handle_.get(), page, 1, nodes.get(), HWLOC_MEMBIND_BYNODESET) != 0) continue;
    for (const MemoryNode& node : machine_.memory_nodes) {
      if (hwloc_bitmap_isset(nodes.get(), node.index) == 0) continue;
      (node.high_bandwidth ? residence.hbm_bytes : residence.ddr_bytes) += std::min(step, bytes - at);
    }
  }
}

}  // namespace mspgemm::impl
