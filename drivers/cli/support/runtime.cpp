#include "support/runtime.hpp"

#include <hwloc.h>

#include <algorithm>
#include <array>
#include <climits>
#include <cstdio>
#include <cstdlib>
#include <mspgemm/graph/graph.hpp>
#include <mspgemm/require_cpu.hpp>
#include <mspgemm/simd/simd.hpp>
#include <vector>

#include "support/start_up.hpp"

namespace mspgemm::cli {
namespace {

bool user_places_threads() {
  const std::array<const char*, 4> variables = {"OMP_PROC_BIND", "OMP_PLACES", "GOMP_CPU_AFFINITY", "KMP_AFFINITY"};
  return std::any_of(variables.begin(), variables.end(), [](const char* name) { return std::getenv(name) != nullptr; });
}

// OpenMP has read its environment before main, so it is too late to set OMP_PROC_BIND. Each thread gets an even share
// of the CPUs that the process may use; neighbours in rank share a core or a tile. A failure leaves them unpinned.
void pin_threads(int threads) {
  hwloc_topology_t topology = nullptr;
  if (hwloc_topology_init(&topology) != 0) return;
  hwloc_bitmap_t allowed = hwloc_bitmap_alloc();
  std::vector<hwloc_cpuset_t> shares(threads);
  if (hwloc_topology_load(topology) == 0 && hwloc_topology_is_thissystem(topology) != 0 &&
      hwloc_get_cpubind(topology, allowed, HWLOC_CPUBIND_PROCESS) == 0 &&
      hwloc_topology_restrict(topology, allowed, 0) == 0) {
    hwloc_obj_t root = hwloc_get_root_obj(topology);
    hwloc_distrib(topology, &root, 1, shares.data(), threads, INT_MAX, 0);
    Kokkos::parallel_for("mspgemm::pin_threads", Kokkos::RangePolicy<graph::Space>(0, threads),
                         [&](int thread) { hwloc_set_cpubind(topology, shares[thread], HWLOC_CPUBIND_THREAD); });
    Kokkos::fence();
  }
  for (hwloc_cpuset_t share : shares) hwloc_bitmap_free(share);
  hwloc_bitmap_free(allowed);
  hwloc_topology_destroy(topology);
}

}  // namespace

int Runtime::settle_threads(int wanted) { return impl::settle_threads(wanted); }

Runtime::Runtime(int wanted) {
  wanted = settle_threads(wanted);
  // Version 3 warns on standard output.
  setenv("KOKKOS_DISABLE_WARNINGS", "1", 1);
  Kokkos::initialize();
  if (wanted != 0 && wanted != threads()) {
    std::fprintf(stderr, "mspgemm: warning: %d threads were asked for, but Kokkos's %s back end runs %d\n", wanted,
                 backend(), threads());
  }
  if (threads() > 1 && !user_places_threads()) pin_threads(threads());
}

Runtime::~Runtime() { Kokkos::finalize(); }

int Runtime::threads() { return static_cast<int>(graph::Space().concurrency()); }
const char* Runtime::backend() { return graph::Space::name(); }
const char* Runtime::simd() { return impl::isa::Simd::name; }

std::string Runtime::kokkos_version() {
  constexpr int patch = KOKKOS_VERSION % 100;
  return std::to_string(KOKKOS_VERSION / 10000) + "." + std::to_string(KOKKOS_VERSION / 100 % 100) +
         (patch < 10 ? ".0" : ".") + std::to_string(patch);
}

}  // namespace mspgemm::cli
