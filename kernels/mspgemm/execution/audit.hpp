#pragma once

#include <mspgemm/execution/plan.hpp>

namespace mspgemm::impl {

/// Whether the environment has MSPGEMM_AUDIT=1, as it has in all tests. It is no compiler flag, so that the tests run
/// the very code that users get.
bool audits_plans();

/// Measures every row again on its own, and ends the program unless the plan has room for it and computes it once.
/// `patterns` include the orientation of B that the plan added.
template <class I>
void audit(const Plan<I>& plan, const Patterns<I>& patterns);

}  // namespace mspgemm::impl
