#pragma once

#include <mspgemm/accumulators/paper/hash.hpp>
#include <mspgemm/accumulators/tuned/cost.hpp>

namespace mspgemm::impl {

struct HashCost : Cost {
  static constexpr unsigned traits = TakesPlainMask | TakesComplement | Hashes;

  explicit HashCost(const Conditions& given) {
    per_row = given.complement ? 60 : 40;
    per_mask_entry = given.complement ? 25 : 30;
    per_a_entry = 25;
    per_b_entry = given.complement ? 60 : 10;
  }
};

namespace MSPGEMM_IMPL_ISA::tuned {

/// The paper's. It suits every row, and so takes what no other can.
template <class Operands>
using Hash = paper::Hash<Operands>;

}  // namespace MSPGEMM_IMPL_ISA::tuned
}  // namespace mspgemm::impl
