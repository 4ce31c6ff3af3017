#pragma once

#include <cstddef>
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

/// Throws std::invalid_argument for an option that is out of range.
Tuning tune(const Topology& topology, const Options& options, std::size_t operand_bytes);

}  // namespace mspgemm::impl
