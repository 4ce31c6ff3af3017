#include "drivers/io/fuzz.hpp"

#include <gtest/gtest.h>

#include <random>

namespace mspgemm::test {
namespace {

TEST(Fuzz, MutatedFilesAreReadOrRefused) {
  const std::vector<std::string> seeds = fuzz_seeds();
  for (const std::string& seed : seeds) ASSERT_TRUE(parse_any_bytes(seed)) << seed;
  const std::vector<std::string> pieces = {
      "\n",         "\r",   " ",   "\t", ",", ";", "\"", "%", "#", "-", "+", ".", "e", "0", "99999999999999999999",
      "2147483648", "\xff", {'\0'}};
  std::mt19937 random(1);
  int accepted = 0;
  constexpr int turns = 3000;
  for (int turn = 0; turn < turns; ++turn) {
    std::string text = seeds[random() % seeds.size()];
    for (auto edits = 1 + random() % 3; edits > 0; --edits) {
      const std::size_t at = random() % (text.size() + 1);
      const std::size_t length = random() % 16 == 0 ? text.size() : random() % 3;
      text.replace(at, length, pieces[random() % pieces.size()]);
    }
    // An exact allocation, so that a sanitizer sees a read past the end.
    const std::vector<char> bytes(text.begin(), text.end());
    ASSERT_NO_THROW(accepted += parse_any_bytes({bytes.data(), bytes.size()}, flags_for(turn)) ? 1 : 0)
        << testing::PrintToString(text);
  }
  EXPECT_GT(accepted, turns / 20);
  EXPECT_LT(accepted, turns);
}

}  // namespace
}  // namespace mspgemm::test
