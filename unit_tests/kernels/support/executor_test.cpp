#include <mspgemm/support/kokkos_shims.hpp>
#include <numeric>
#include <random>

#include "support/sparse.hpp"

namespace mspgemm::test {
namespace {

template <class Offset>
void expect_sum_and_scan(const impl::Executor& executor, std::size_t count) {
  std::mt19937 random(count);
  std::vector<Offset> offsets(count + 1);
  std::generate(offsets.begin(), offsets.end(), [&] { return random() % 100; });
  std::vector<Offset> expected(count + 1);
  std::partial_sum(offsets.begin() + 1, offsets.end(), expected.begin() + 1);
  const auto part = [&](std::size_t begin, std::size_t end) {
    return std::accumulate(offsets.begin() + 1 + begin, offsets.begin() + 1 + end, std::uint64_t{0});
  };
  EXPECT_EQ(executor.sum("test", count, 100, part), static_cast<std::uint64_t>(expected.back()));
  EXPECT_EQ(executor.accumulate_sizes(offsets.data(), count), static_cast<std::size_t>(expected.back()));
  EXPECT_TRUE(offsets == expected);
}

TEST(Executor, SumsAndScansEqualTheSerialOnes) {
  for (const int max_threads : {0, 1, 2}) {
    const impl::Executor executor = impl::make_executor(Space(), max_threads);
    for (const std::size_t count : {0, 1, 199, 200, 65535, 65536, 100003, 1000003}) {
      SCOPED_TRACE(std::to_string(count) + " sizes on at most " + std::to_string(max_threads) + " threads");
      expect_sum_and_scan<int>(executor, count);
      expect_sum_and_scan<std::size_t>(executor, count);
    }
  }
}

}  // namespace
}  // namespace mspgemm::test
