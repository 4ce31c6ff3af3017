#include <gtest/gtest.h>

#include <mspgemm/planning/forms_of_b.hpp>

#include "support/machines.hpp"

namespace mspgemm::test {
namespace {

impl::Request request_on(const MadeUp& made_up) {
  impl::Request request;
  request.speculative = true;
  request.value_bytes = request.b_value_bytes = sizeof(double);
  request.lanes = 8;
  request.window_bits = 256;
  request.tuning = impl::tune(made_up.topology(), {}, 0);
  return request;
}

TEST(Tuning, SmallCachesTurnAutoFromTheDenseArray) {
  const auto choice_on = [](const MadeUp& made_up) {
    const impl::CostModel model(request_on(made_up), {100000, 100000, 10000000, 10000000, 1e9, 0.001});
    return model.cheapest({1000, 100, 10000}, ~impl::pulling_choices).choice;
  };
  EXPECT_EQ(choice_on(xeon_max()), impl::Choice::Dense);
  EXPECT_NE(choice_on(knl_flat()), impl::Choice::Dense);
}

TEST(Tuning, NoArraySeemsToFitBecauseItsSizeWrapsAround) {
  const impl::Request request = request_on(haswell());
  // Times 16, and times the 9 bytes of a dense array's slot, these pass a multiple of 2^64 by little.
  for (const std::size_t columns : {std::size_t{1} << 62U, SIZE_MAX / 9 + 1}) {
    const std::array<std::uint64_t, 2> row_map{};
    const impl::Pattern<impl::Index64Offset64> wide{1, columns, 0, row_map.data()};
    EXPECT_FALSE(impl::transpose_fits(wide, 0, request.tuning));
    const auto sizes = impl::sizes_of<impl::Index64Offset64>(request, {wide, wide, wide, {}}, 1e9);
    EXPECT_FALSE(impl::CostModel(request, sizes).allows(impl::only(impl::Choice::Dense)));
  }
}

}  // namespace
}  // namespace mspgemm::test
