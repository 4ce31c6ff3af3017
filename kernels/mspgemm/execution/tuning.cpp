#include <algorithm>
#include <mspgemm/execution/tuning.hpp>
#include <stdexcept>
#include <string>

namespace mspgemm {
namespace impl {
namespace {

constexpr std::size_t kib = 1024;
constexpr std::size_t mib = kib * kib;
// Kokkos's host back ends allow no larger team.
constexpr int largest_team = 64;

void check(const Options& options) {
  mspgemm::name(options.algorithm);
  if (options.heap_inspect < 0) {
    throw std::invalid_argument("Options::heap_inspect is " + std::to_string(options.heap_inspect) +
                                ", but must not be negative");
  }
  if (!(options.hash_load_factor > 0 && options.hash_load_factor <= 1)) {
    throw std::invalid_argument("Options::hash_load_factor is " + std::to_string(options.hash_load_factor) +
                                ", but must be above 0 and at most 1");
  }
  if (options.team_size < 0 || options.team_size > largest_team) {
    throw std::invalid_argument("Options::team_size is " + std::to_string(options.team_size) +
                                ", but must be from 0 to " + std::to_string(largest_team));
  }
}

std::size_t default_budget(const Topology& topology, std::size_t operand_bytes) {
  const std::size_t wanted = std::max({256 * mib, 32 * mib * topology.machine().hardware_threads, 2 * operand_bytes});
  // Accumulators go to high-bandwidth memory first, and should leave half of it for B.
  const std::size_t hbm = topology.hbm_share_bytes();
  const std::size_t most = topology.share_bytes() / 4;
  return std::min(wanted, hbm != 0 ? std::min(hbm / 2, most) : most);
}

}  // namespace

Tuning tune(const Topology& topology, const Options& options, std::size_t operand_bytes) {
  check(options);
  const Machine& machine = topology.machine();
  const auto cache = [&](int level, std::size_t unknown) {
    const std::size_t bytes = topology.cache_per_thread(level);
    return bytes != 0 ? bytes : unknown;
  };
  Tuning tuning;
  tuning.l1 = cache(1, 32 * kib);
  tuning.l2 = cache(2, 256 * kib);
  tuning.l3 = cache(3, 0);
  tuning.hardware_threads = machine.hardware_threads;
  // Without an L3, a core's threads would each fetch their own rows of B from memory. A team shares them.
  const int natural_team = tuning.l3 == 0 ? std::min(machine.hardware_threads / machine.cores, largest_team) : 1;
  tuning.team_size = options.team_size != 0 ? options.team_size : natural_team;
  tuning.budget = options.memory_budget != 0 ? options.memory_budget : default_budget(topology, operand_bytes);
  return tuning;
}

}  // namespace impl

const char* name(Algorithm algorithm) {
  switch (algorithm) {
    case Algorithm::Auto: return "auto";
    case Algorithm::Msa: return "msa";
    case Algorithm::Hash: return "hash";
    case Algorithm::Mca: return "mca";
    case Algorithm::Heap: return "heap";
    case Algorithm::HeapDot: return "heapdot";
    case Algorithm::Inner: return "inner";
  }
  throw std::invalid_argument("not an Algorithm: " + std::to_string(static_cast<int>(algorithm)));
}

}  // namespace mspgemm
