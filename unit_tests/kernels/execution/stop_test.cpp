#include <future>
#include <mspgemm/masked_spgemm.hpp>
#include <thread>

#include "support/schemes.hpp"
#include "support/sparse.hpp"

namespace mspgemm::test {
namespace {

TEST(Stop, EndsEveryKindOfCallAndLeavesCAsItWas) {
  const Operands in = mixed_operands(61);
  for_each_scheme_and_mode([&](Options options) {
    std::atomic<bool> stop{true};
    options.stop = &stop;
    EXPECT_THROW(masked_spgemm(in.M, in.A, in.B, options), Stopped);
    EXPECT_THROW(masked_spgemm_reduce(in.M, in.A, in.B, PlusTimes<double>{}, options), Stopped);
    EXPECT_THROW(masked_spgemm_reduce_columns(in.M, in.A, in.B, PlusTimes<double>{}, options), Stopped);
    if (!complements(options)) {
      const Crs<double> C = pack(in.m);
      Reals expected = reference_into(2, in.a, in.b, 1, in.m);
      try {
        masked_spgemm_into(2.0, in.A, in.B, 1.0, C, options);
      } catch (const Stopped&) {
        expected = in.m;
      }
      EXPECT_EQ(unpack(C), expected);
    }
    stop = false;
    EXPECT_EQ(unpack(masked_spgemm(in.M, in.A, in.B, options)), reference(in.m, in.a, in.b, complements(options)));
  });
}

TEST(Stop, AtAnyMomentGivesTheWholeResultOrNone) {
  const Operands in(random_rows(3000, 300, {40}, 1), random_rows(3000, 300, {12}, 2), random_rows(300, 300, {30}, 3));
  const Reals expected = reference(in.m, in.a, in.b);
  for (int turn = 0; turn < 24; ++turn) {
    std::atomic<bool> stop{false};
    Options options;
    options.stop = &stop;
    options.team_size = 1 + turn % 2;
    // Every other one takes its request back.
    const auto stopper = std::async(std::launch::async, [&] {
      std::this_thread::sleep_for(std::chrono::microseconds(turn * turn * 10));
      stop = true;
      std::this_thread::yield();
      stop = turn % 4 < 2;
    });
    try {
      EXPECT_EQ(unpack(masked_spgemm(in.M, in.A, in.B, options)), expected);
    } catch (const Stopped& stopped) {
      EXPECT_STREQ(stopped.what(), "the call was stopped");
    }
  }
}

}  // namespace
}  // namespace mspgemm::test
