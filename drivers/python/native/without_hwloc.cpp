// Stands in for the kernels' memory/hwloc.cpp, so that a wheel needs no library but the compiler's own. It reads the
// cores and caches from Linux, and takes all memory as one node.

#include <unistd.h>

#include <algorithm>
#include <fstream>
#include <mspgemm/memory/pages.hpp>
#include <mspgemm/memory/topology.hpp>
#include <mspgemm/support/bits.hpp>

namespace mspgemm::impl {
namespace {

/// Empty if Linux does not say.
std::string first_cpu_fact(const std::string& name) {
  std::string word;
  std::ifstream("/sys/devices/system/cpu/cpu0/" + name) >> word;
  return word;
}

int count_cpus(const std::string& hexadecimal_mask) {
  int count = 0;
  for (const char digit : hexadecimal_mask) {
    const std::size_t value = std::string_view("0123456789abcdef").find(digit);
    if (value != std::string_view::npos) count += static_cast<int>(popcount(value));
  }
  return std::max(count, 1);
}

}  // namespace

Topology Topology::discover(JobLimits limits) {
  Machine machine;
  machine.hardware_threads = static_cast<int>(std::max(sysconf(_SC_NPROCESSORS_ONLN), 1L));
  machine.cores = std::max(machine.hardware_threads / count_cpus(first_cpu_fact("topology/thread_siblings")), 1);
  for (int index = 0;; ++index) {
    const auto fact = [&](const char* name) { return first_cpu_fact("cache/index" + std::to_string(index) + name); };
    if (fact("/type").empty()) break;
    const int level = std::atoi(fact("/level").c_str());
    const std::size_t kib = std::strtoull(fact("/size").c_str(), nullptr, 10);
    if (fact("/type") != "Instruction" && kib != 0 && level <= 3)
      machine.caches.push_back({level, kib << 10U, count_cpus(fact("/shared_cpu_map"))});
  }
  machine.memory_nodes = {{0, false, std::max(sysconf(_SC_PHYS_PAGES), 0L) * page_bytes()}};
  return {nullptr, machine, limits};
}

bool Topology::bind(const void* /*data*/, std::size_t /*bytes*/, MemoryKind /*kind*/, bool /*nearby*/) const {
  return false;
}

void Topology::unbind(const void* /*data*/, std::size_t /*bytes*/) const noexcept {}

void Topology::locate(const void* /*data*/, std::size_t bytes, Report::Residence& residence) const {
  residence.ddr_bytes += bytes;
}

}  // namespace mspgemm::impl
