// Calls from where Kokkos does not expect them, and calls that may use only some of its threads.

#include <mspgemm/masked_spgemm.hpp>
#include <thread>

#include "support/dense_blocks.hpp"
#include "support/schemes.hpp"
#include "support/tools.hpp"

#ifdef KOKKOS_ENABLE_OPENMP
#include <omp.h>
#endif

namespace mspgemm::test {
namespace {

/// Large enough that every pass is parallel, with rows that teams share.
class Threads : public testing::Test {
 protected:
  template <class Exec>
  void expect_every_call(const Exec& space, Options options = {}) const {
    for (const int team_size : {1, 2}) {
      options.team_size = team_size;
      EXPECT_TRUE(unpack(masked_spgemm(space, in_.M, in_.A, in_.B, options)) == expected_);
      EXPECT_EQ(masked_spgemm_reduce(space, in_.M, in_.A, in_.B, PlusTimes<double>{}, options), sum_of(expected_));
      Handle handle(options);
      Crs<double> C;
      masked_spgemm_symbolic(space, handle, in_.M, in_.A, in_.B, C);
      masked_spgemm_numeric(space, handle, in_.M, in_.A, in_.B, C);
      EXPECT_TRUE(unpack(C) == expected_);
    }
    EXPECT_TRUE(from_block(masked_block_product(space, block_mask_.pattern, in_.A, block_, options)) == block_product_);
  }

  template <class Work>
  static void side_by_side(int count, const Work& work) {
    std::vector<std::thread> threads(count);
    for (int t = 1; t < count; ++t) threads[t] = std::thread(work, t);
    work(0);
    for (int t = 1; t < count; ++t) threads[t].join();
  }

 private:
  static Reals with_a_long_row() {
    Reals a = random_rows(2500, 400, {2, 0, 5}, 2);
    a.rows[7] = random_rows(1, 400, {400}, 2).rows[0];
    return a;
  }

  Operands in_{random_rows(2500, 900, {30, 4}, 1), with_a_long_row(), random_rows(400, 900, {90}, 3)};
  Reals expected_ = reference(in_.m, in_.a, in_.b);
  DenseBlock<8> block_mask_ = to_block<8>(random_rows(2500, 8, {8, 3}, 4));
  DenseBlock<8> block_ = to_block<8>(random_rows(400, 8, {5}, 5));
  Reals block_product_ = reference<double>(from_block(block_mask_), in_.a, from_block(block_), false, std::plus<>(),
                                           [](double /*a*/, double b) { return b; });
};

TEST_F(Threads, SeveralHostThreadsMayCallAtOnce) {
  side_by_side(4, [&](int /*thread*/) { expect_every_call(Space()); });
}

#ifdef KOKKOS_ENABLE_SERIAL
TEST_F(Threads, SeveralHostThreadsMayShareTheSerialSpace) {
  side_by_side(3, [&](int /*thread*/) { expect_every_call(Kokkos::Serial()); });
}
#endif

TEST_F(Threads, OneAtMostLaunchesNoKernel) {
  const Listener listener;
  Options options;
  options.max_threads = 1;
  expect_every_call(Space(), options);
  EXPECT_EQ(listener->threaded_kernels, std::set<std::string>());
  expect_every_call(Space());
  EXPECT_EQ(listener->threaded_kernels.empty(), Space().concurrency() == 1);
}

#ifdef KOKKOS_ENABLE_OPENMP
TEST_F(Threads, ACallMayComeFromTheCallersParallelRegion) {
  for (const int threads : {1, 3}) {
#pragma omp parallel num_threads(threads)
    expect_every_call(Space());
  }
}

TEST_F(Threads, ACallInsideAKokkosKernelIsRightOrSaysWhyNot) {
  Kokkos::parallel_for("test", Kokkos::RangePolicy<Space>(0, 2), [&](int /*item*/) {
    try {
      expect_every_call(Space());
    } catch (const std::logic_error& error) {
      EXPECT_GE(KOKKOS_VERSION, 40000);
      EXPECT_NE(std::string(error.what()).find("inside a Kokkos kernel"), std::string::npos) << error.what();
    }
  });
}

TEST_F(Threads, TeamsGetTheirMembersWhenOpenMPMayStartFewer) {
  omp_set_dynamic(1);
  expect_every_call(Space());
  EXPECT_NE(omp_get_dynamic(), 0);
  omp_set_dynamic(0);
}

#if KOKKOS_VERSION >= 40000
TEST_F(Threads, PartitionsOfASpaceWorkSideBySide) {
  const int threads = Space().concurrency();
  const std::vector<Space> parts =
      threads > 1 ? Kokkos::Experimental::partition_space(Space(), 1, 1) : std::vector{Space(1), Space(1)};
  side_by_side(2, [&](int thread) { expect_every_call(parts[thread]); });
}
#endif
#endif

}  // namespace
}  // namespace mspgemm::test
