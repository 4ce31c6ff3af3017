// The first of its group of files, so nothing before it has set Options::path.

#include <gtest/gtest.h>

#include <mspgemm/portable.hpp>

namespace mspgemm::test {
namespace {

struct AfterTheHeader;
constexpr bool is_asked_for = impl::is_path_set<AfterTheHeader>;

TEST(ThePortableHeader, AsksForTheGeneralPath) { EXPECT_TRUE(is_asked_for); }

}  // namespace
}  // namespace mspgemm::test
