#include <gtest/gtest.h>

#include <mspgemm/version.hpp>
#include <string>

namespace mspgemm::test {
namespace {

#if MSPGEMM_VERSION < 10100
#error "the preprocessor must be able to compare the version"
#endif

TEST(Version, OfTheLibraryIsThatOfTheHeaders) {
  EXPECT_EQ(version(), std::to_string(MSPGEMM_VERSION / 10000) + '.' + std::to_string(MSPGEMM_VERSION / 100 % 100) +
                           '.' + std::to_string(MSPGEMM_VERSION % 100));
}

}  // namespace
}  // namespace mspgemm::test
