#pragma once

#include <algorithm>
#include <mspgemm/memory/topology.hpp>
#include <mspgemm/options.hpp>

namespace mspgemm::impl {

/// What the machine means for a product. Nothing here depends on the threads in use: every choice follows from it, and
/// so the bits of a result do not depend on them either.
struct Tuning {
  /// Bytes of cache for one hardware thread. `l3` is 0 where there is none.
  std::size_t l1 = 0;
  std::size_t l2 = 0;
  std::size_t l3 = 0;
  std::size_t hardware_threads = 1;
  std::size_t team_size = 1;
  /// Bytes for all accumulators and derived forms of B.
  std::size_t budget = 0;

  /// What one accumulator may take if every hardware thread is to have one. The other half is for derived forms of B.
  std::size_t allowance() const { return budget / 2 / hardware_threads; }
};

[[gnu::noinline]] inline Tuning tune(const Topology& topology, const Options& options, std::size_t operand_bytes) {
  constexpr std::size_t kib = 1024;
  constexpr std::size_t mib = kib * kib;
  const Machine& machine = topology.machine();
  Tuning tuning{32 * kib, 256 * kib, 0};  // Where hwloc does not know the caches.
  for (const Cache& cache : machine.caches) {
    std::size_t& own = cache.level == 1 ? tuning.l1 : cache.level == 2 ? tuning.l2 : tuning.l3;
    if (cache.bytes / cache.threads != 0) own = cache.bytes / cache.threads;
  }
  tuning.hardware_threads = machine.hardware_threads;
  // Without an L3, a core's threads would each fetch their own rows of B from memory. A team shares them.
  const int natural_team = tuning.l3 == 0 ? std::min(machine.hardware_threads / machine.cores, largest_team) : 1;
  tuning.team_size = options.team_size != 0 ? options.team_size : natural_team;
  tuning.budget = options.memory_budget;
  if (tuning.budget != 0) return tuning;

  const std::size_t wanted = std::max({256 * mib, 32 * mib * tuning.hardware_threads, 2 * operand_bytes});
  // Accumulators go to high-bandwidth memory first, and should leave half of it for B.
  const std::size_t hbm = topology.hbm_share_bytes();
  tuning.budget = std::min({wanted, topology.share_bytes() / 4, hbm != 0 ? hbm / 2 : no_limit});
  return tuning;
}

}  // namespace mspgemm::impl
