// The decisions for a device can be checked without one.

#include "general/general.hpp"

namespace mspgemm::test {
namespace {

TEST(Launches, TakeEachRowOnceAndKeepToEveryLimit) {
  for (std::uint64_t seed = 0; seed < 3000 && !HasFailure(); ++seed) {
    SCOPED_TRACE(seed);
    Dice dice(seed);
    const std::atomic<bool> stop{false};
    Options options;
    options.algorithm = dice.pick({Algorithm::Auto, Algorithm::Hash, Algorithm::Heap});
    options.team_size = dice.pick({0, 0, 1, 3, 64});
    options.max_threads = dice.pick({0, 0, 1, 100});
    options.memory_budget = dice.pick<std::size_t>({0, 0, 1, 100000});
    options.stop = dice.one_in(2) ? &stop : nullptr;
    impl::ProductSize work;
    work.rows = dice.magnitude(1, 100000000);
    work.a_entries = dice.magnitude(1, 100000000);
    work.products = work.a_entries * dice.magnitude(1, 300);
    work.largest_size = dice.magnitude(1, 10000000) - 1;
    work.long_rows = dice.below(3);
    const bool is_host = dice.one_in(3);
    const int concurrency = is_host ? dice.pick({1, 7, 272}) : 221184;
    const impl::Capacity capacity(options, is_host, concurrency, 32, work);
    EXPECT_TRUE(capacity.lanes <= 32 && (capacity.lanes & (capacity.lanes - 1)) == 0);
    EXPECT_TRUE(capacity.lanes == 1 || options.algorithm != Algorithm::Heap);

    const int most_team = is_host ? std::min(concurrency, 64) : 512 / capacity.lanes;
    const std::size_t most_scratch = is_host ? 32768 : 40936;
    const std::size_t fixed = dice.pick({64, 6400, 64000000});
    const auto bytes_for = [&](std::size_t size) { return fixed + 64 * size; };
    const auto fits = [&](int team_size, std::size_t bytes) { return bytes * team_size <= most_scratch; };
    const auto launches = impl::plan_launches(options, work, capacity, {most_team, bytes_for, fits});
    std::size_t long_rows = 0;
    for (const impl::Launch& launch : launches) {
      EXPECT_TRUE(launch.teams >= 1 && launch.team_size >= 1 && launch.team_size <= most_team && launch.chunk >= 1);
      EXPECT_LE(launch.teams * launch.team_size * capacity.lanes, concurrency);
      EXPECT_TRUE(options.max_threads == 0 || launch.teams * launch.team_size <= options.max_threads);
      EXPECT_EQ(launch.bytes, bytes_for(launch.most_size));
      EXPECT_TRUE(!launch.in_scratch || fits(launch.team_size, launch.bytes));
      EXPECT_TRUE(launch.pool_bytes() <= capacity.budget || launch.teams * launch.team_size == 1);
      EXPECT_TRUE(!launch.is_long || launch.most_size >= work.largest_size);
      long_rows += launch.is_long ? launch.items.size() : 0;
    }
    EXPECT_EQ(long_rows, work.long_rows);
    for (const std::size_t size : {std::size_t{0}, dice.magnitude(1, work.largest_size + 1) - 1, work.largest_size}) {
      const auto row = dice.pick<std::size_t>({0, dice.below(work.rows), work.rows - 1});
      const auto takes = [&](const impl::Launch& launch) {
        return !launch.is_long && launch.least_size <= size && size <= launch.most_size && launch.items.begin <= row &&
               row < launch.items.end;
      };
      EXPECT_EQ(std::count_if(launches.begin(), launches.end(), takes), 1) << "size " << size;
    }
  }
}

TEST(Launches, APolicyThatThrowsForItsScratchHasRoomForNoTeam) {
  struct Refusing {
    static int team_size_max(int /*functor*/, Kokkos::ParallelForTag /*tag*/) {
      throw std::runtime_error("no valid team size");
    }
  };
  EXPECT_EQ(impl::largest_team_of(Refusing(), 0, true), 0);
  EXPECT_THROW(impl::largest_team_of(Refusing(), 0, false), std::runtime_error);
}

TEST(Launches, ADevicesManyThreadsHashWhereAHostsFewIndexTheColumns) {
  const impl::ProductSize work{1000000, 1000000, 16000000, 16000000, 400000000};
  const auto chosen = [&](bool is_host, int concurrency) {
    const impl::Capacity capacity({}, is_host, concurrency, 32, work);
    return std::pair(impl::choose_scheme({}, work, capacity, 8, true), capacity.lanes);
  };
  EXPECT_EQ(chosen(true, 2), std::pair(Algorithm::Msa, 1));
  EXPECT_EQ(chosen(false, 221184), std::pair(Algorithm::Hash, 32));
}

}  // namespace
}  // namespace mspgemm::test
