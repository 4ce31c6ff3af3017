#include <mspgemm/graph/impl/select.hpp>

#include "support/sparse.hpp"

namespace mspgemm::test {
namespace {

TEST(BoundsDeathTest, ASelectionMustKeepToItsRoom) {
  const auto select = [](std::size_t length) {
    return impl::select_rows<Crs<double>>(
        impl::make_executor(Space()), 1, [](std::size_t /*i*/) { return 3; },
        [=](std::size_t /*i*/, int* out) { return std::fill_n(out, length, 0) - out; });
  };
  EXPECT_EQ(select(3).entries.extent(0), 3U);
  EXPECT_DEATH(select(4), "selected from some rows came to 4, and may be 3");
}

}  // namespace
}  // namespace mspgemm::test
