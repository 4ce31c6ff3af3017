#include <gtest/gtest.h>

#include <mspgemm/planning/cost_model.hpp>

#include "support/machines.hpp"

namespace mspgemm::test {
namespace {

TEST(Tuning, SmallCachesTurnAutoFromTheDenseArray) {
  const auto dense_cycles = [](const MadeUp& made_up) {
    impl::Request request;
    request.speculative = true;
    request.value_bytes = request.b_value_bytes = sizeof(double);
    request.lanes = 16;
    request.tuning = impl::tune(made_up.topology(), {}, 0);
    const impl::PreferredChoice preferred(impl::Choice::Dense);
    return impl::CostModel(request, {100000, 100000, 10000000, 10000000, 1e9, 0.001})
        .cheapest({100, 100, 10000}, ~impl::pulling_choices)
        .cycles;
  };
  EXPECT_GT(dense_cycles(knl_flat()), 1.2 * dense_cycles(xeon_max()));
}

}  // namespace
}  // namespace mspgemm::test
