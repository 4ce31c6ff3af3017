#include <hwloc.h>
#include <unistd.h>

#include <algorithm>
#include <atomic>
#include <cstdint>
#include <cstdlib>
#include <limits>
#include <mspgemm/memory/buffer.hpp>
#include <mspgemm/memory/topology.hpp>
#include <sstream>
#include <stdexcept>
#include <string_view>

namespace mspgemm {
namespace impl {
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

std::vector<hwloc_obj_t> objects(hwloc_topology_t topology, hwloc_obj_type_t type) {
  std::vector<hwloc_obj_t> found;
  hwloc_obj_t object = nullptr;
  while ((object = hwloc_get_next_obj_by_type(topology, type, object)) != nullptr) found.push_back(object);
  return found;
}

hwloc_uint64_t bandwidth(hwloc_topology_t topology, hwloc_obj_t node) {
  hwloc_location initiator{};
  initiator.type = HWLOC_LOCATION_TYPE_CPUSET;
  initiator.location.cpuset = node->cpuset;
  hwloc_uint64_t value = 0;
  return hwloc_memattr_get_value(topology, HWLOC_MEMATTR_ID_BANDWIDTH, node, &initiator, 0, &value) == 0 ? value : 0;
}

bool is_named(const char* list, unsigned index) {
  std::istringstream items(list);
  for (std::string item; std::getline(items, item, ',');) {
    if (item == std::to_string(index)) return true;
  }
  return false;
}

bool is_high_bandwidth(hwloc_topology_t topology, hwloc_obj_t node) {
  if (const char* list = std::getenv("MSPGEMM_HBM_NODES")) return is_named(list, node->os_index);
  const std::string_view subtype = node->subtype != nullptr ? node->subtype : "";
  if (subtype == "MCDRAM" || subtype == "HBM") return true;
  // Unlabelled HBM, as on Xeon Max, is much faster than a larger node beside it. DRAM is also much faster than
  // non-volatile or expander memory, but those nodes carry a subtype or a DAX device.
  const auto others = objects(topology, HWLOC_OBJ_NUMANODE);
  return std::any_of(others.begin(), others.end(), [&](hwloc_obj_t other) {
    const bool is_dram = (other->subtype == nullptr || std::string_view(other->subtype) == "DRAM") &&
                         hwloc_obj_get_info_by_name(other, "DAXDevice") == nullptr;
    const hwloc_uint64_t slower = bandwidth(topology, other);
    return is_dram && slower != 0 && hwloc_bitmap_intersects(node->cpuset, other->cpuset) != 0 &&
           bandwidth(topology, node) >= slower + slower / 2;
  });
}

Machine describe(hwloc_topology_t topology) {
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
  for (hwloc_obj_t node : objects(topology, HWLOC_OBJ_NUMANODE)) {
    machine.memory_nodes.push_back(
        {static_cast<int>(node->os_index), is_high_bandwidth(topology, node), node->attr->numanode.local_memory});
  }
  return machine;
}

std::size_t page_bytes() { return static_cast<std::size_t>(sysconf(_SC_PAGESIZE)); }

std::atomic<const Topology*> substitute{nullptr};

}  // namespace

Topology::Topology(std::shared_ptr<hwloc_topology> handle) : handle_(std::move(handle)) {
  if (hwloc_topology_load(handle_.get()) != 0) throw std::runtime_error("hwloc could not read the machine's topology");
  machine_ = describe(handle_.get());
}

const Topology& Topology::current() {
  if (const Topology* other = substitute) return *other;
  static const Topology own(new_topology());
  return own;
}

Topology Topology::from_xml(const std::string& xml, bool is_this_system) {
  auto handle = new_topology();
  if (hwloc_topology_set_xmlbuffer(handle.get(), xml.c_str(), static_cast<int>(xml.size() + 1)) != 0) {
    throw std::invalid_argument("not an hwloc XML topology");
  }
  if (is_this_system) hwloc_topology_set_flags(handle.get(), HWLOC_TOPOLOGY_FLAG_IS_THISSYSTEM);
  return Topology(std::move(handle));
}

Topology::Substitute::Substitute(const Topology& topology) : previous_(substitute.exchange(&topology)) {}
Topology::Substitute::~Substitute() { substitute = previous_; }

std::size_t Topology::cache_per_thread(int level) const {
  for (const Cache& cache : machine_.caches) {
    if (cache.level == level) return cache.bytes / cache.threads;
  }
  return 0;
}

std::size_t Topology::memory_bytes(MemoryKind kind) const {
  std::size_t bytes = 0;
  for (const MemoryNode& node : machine_.memory_nodes) {
    if (node.high_bandwidth == (kind == MemoryKind::Hbm)) bytes += node.bytes;
  }
  return bytes;
}

std::size_t Topology::memory_bytes() const {
  const std::size_t bytes = memory_bytes(MemoryKind::Ddr) + memory_bytes(MemoryKind::Hbm);
  return bytes != 0 ? bytes : std::numeric_limits<std::ptrdiff_t>::max();
}

bool Topology::bind(const void* data, std::size_t bytes, MemoryKind kind, bool nearby) const {
  const std::size_t page = page_bytes();
  const auto address = reinterpret_cast<std::uintptr_t>(data);
  const std::size_t skip = round_up(address, page) - address;
  if (bytes < skip + page) return true;

  const Bitmap cpu = make_bitmap();
  nearby = nearby && hwloc_get_last_cpu_location(handle_.get(), cpu.get(), HWLOC_CPUBIND_THREAD) == 0;
  const Bitmap all = make_bitmap();
  const Bitmap near = make_bitmap();
  for (const MemoryNode& node : machine_.memory_nodes) {
    if (node.high_bandwidth != (kind == MemoryKind::Hbm)) continue;
    hwloc_bitmap_set(all.get(), node.index);
    const hwloc_obj* object = hwloc_get_numanode_obj_by_os_index(handle_.get(), node.index);
    if (nearby && hwloc_bitmap_intersects(object->cpuset, cpu.get()) != 0) hwloc_bitmap_set(near.get(), node.index);
  }
  const auto* nodes = hwloc_bitmap_iszero(near.get()) != 0 ? all.get() : near.get();
  // What all threads read is spread over the nodes. Neither policy is strict, so a full node spills.
  const auto policy = !nearby && hwloc_bitmap_weight(nodes) > 1 ? HWLOC_MEMBIND_INTERLEAVE : HWLOC_MEMBIND_BIND;
  return hwloc_set_area_membind(handle_.get(), static_cast<const std::byte*>(data) + skip, (bytes - skip) / page * page,
                                nodes, policy, HWLOC_MEMBIND_BYNODESET | HWLOC_MEMBIND_MIGRATE) == 0;
}

Report::Residence Topology::locate(const void* data, std::size_t bytes) const {
  // hwloc answers with every node on a made-up machine.
  if (memory_bytes(MemoryKind::Hbm) == 0 || hwloc_topology_is_thissystem(handle_.get()) == 0) return {bytes, 0};
  constexpr std::size_t most_samples = 256;
  const std::size_t step = std::max(page_bytes(), divide_up(bytes, most_samples));
  const Bitmap nodes = make_bitmap();
  Report::Residence residence;
  for (std::size_t at = 0; at < bytes; at += step) {
    if (hwloc_get_area_memlocation(handle_.get(), static_cast<const std::byte*>(data) + at, 1, nodes.get(),
                                   HWLOC_MEMBIND_BYNODESET) != 0) {
      continue;
    }
    for (const MemoryNode& node : machine_.memory_nodes) {
      if (hwloc_bitmap_isset(nodes.get(), node.index) == 0) continue;
      (node.high_bandwidth ? residence.hbm_bytes : residence.ddr_bytes) += std::min(step, bytes - at);
    }
  }
  return residence;
}

}  // namespace impl

const Machine& machine() { return impl::Topology::current().machine(); }

}  // namespace mspgemm
