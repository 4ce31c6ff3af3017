// How rows are shared among threads and teams, which must change no bit of a result.

#include <mspgemm/masked_spgemm.hpp>

#include "support/machines.hpp"
#include "support/schemes.hpp"
#include "support/sparse.hpp"

namespace mspgemm::test {
namespace {

/// Row 2 has nearly all of the work. With short rows of B it is divided by A's entries, and with long ones by columns.
Operands one_heavy_row(std::size_t inner, std::size_t b_length) {
  return {random_rows(5, 6000, {3, 0, 2500, 16, 700}, 0),
          random_rows(5, static_cast<std::int64_t>(inner), {1, 2, inner, 0, 1}, 0),
          random_rows(inner, 6000, {b_length}, 2)};
}

TEST(Sharing, AHeavyRowIsDividedAndStaysRight) {
  const OnMachine machine(
      {"pack:1 " + node(8 * gib) + "l3:1(size=8388608) l2:4(size=262144) l1d:1(size=32768) core:1 pu:1"});
  for (const Operands& in : {one_heavy_row(12000, 20), one_heavy_row(100, 4000)}) {
    for (const MaskMode mode : {MaskMode::Keep, MaskMode::Complement}) {
      Report report;
      Options options;
      options.mask = mode;
      options.report = &report;
      const Reals expected = reference(in.m, in.a, in.b, complements(options));
      for (const Phases phases : {Phases::One, Phases::Two}) {
        options.phases = phases;
        EXPECT_EQ(unpack(masked_spgemm(in.M, in.A, in.B, options)), expected);
        EXPECT_GE(report.shared_rows, 1U);
      }
      EXPECT_EQ(masked_spgemm_reduce(in.M, in.A, in.B, PlusTimes<double>{}, options), sum_of(expected));
      EXPECT_EQ(unpack(masked_spgemm(in.M, in.A, in.B, PlusPair<std::int64_t>{}, options)),
                reference_counts(in.m, in.a, in.b, complements(options)));
    }
  }
}

TEST(Sharing, RowsThatShareOutWellAreDividedOnlyIfThatIsCheap) {
  const OnMachine machine(
      {"pack:1 " + node(8 * gib) + "l3:1(size=8388608) l2:2(size=262144) l1d:1(size=32768) core:1 pu:1"});
  const impl::PreferredChoice pushing(impl::Choice::Dense);
  for (const std::size_t mask_length : {500, 20000}) {
    const Operands in(random_rows(8, 30000, {mask_length}, 0), random_rows(8, 4000, {4000}, 1),
                      random_rows(4000, 30000, {40}, 2));
    Report report;
    Options options;
    options.report = &report;
    EXPECT_EQ(unpack(masked_spgemm(in.M, in.A, in.B, options)), reference(in.m, in.a, in.b, false));
    EXPECT_EQ(report.shared_rows, mask_length == 500 ? 8U : 0U);
  }
}

TEST(Sharing, TheBitsDoNotDependOnTheThreads) {
  std::mt19937_64 random(1);
  const auto inexact = [&](double /*value*/) { return std::uniform_real_distribution<>(-1, 1)(random); };
  const Operands many_rows(random_rows(900, 300, {40, 9}, 1), random_rows(900, 300, {12}, 2),
                           random_rows(300, 300, {30}, 3));
  for (const Operands& whole : {one_heavy_row(3000, 30), many_rows}) {
    const Operands in(whole.m, with_values(whole.a, inexact), with_values(whole.b, inexact));
    for_each_scheme_and_mode([&](Options options) {
      const bool is_slow = options.algorithm == Algorithm::Mca || options.algorithm == Algorithm::Inner;
      if (options.phases == Phases::Two || (is_slow && in.a.rows.size() == 5)) return;
      const Reals all = unpack(masked_spgemm(in.M, in.A, in.B, options));
      const double sum = masked_spgemm_reduce(in.M, in.A, in.B, PlusTimes<double>{}, options);
      for (const int threads : {1, 2, 3}) {
        if (threads >= Space().concurrency()) break;
        options.max_threads = threads;
        EXPECT_EQ(unpack(masked_spgemm(in.M, in.A, in.B, options)), all);
        EXPECT_EQ(masked_spgemm_reduce(in.M, in.A, in.B, PlusTimes<double>{}, options), sum);
      }
    });
  }
}

TEST(Sharing, TeamsWorkOnOneRowTogether) {
  const Operands in(random_rows(7, 2000, {1500, 5, 0, 900}, 1), random_rows(7, 150, {150, 1, 120}, 2),
                    random_rows(150, 2000, {400}, 3));
  const std::array<Reals, 2> expected = {reference(in.m, in.a, in.b, false), reference(in.m, in.a, in.b, true)};
  const int threads = Space().concurrency();
  for (const int size : {2, std::max(threads, 3)}) {
    for_each_scheme_and_mode([&](Options options) {
      Report report;
      options.report = &report;
      options.team_size = size;
      EXPECT_EQ(unpack(masked_spgemm(in.M, in.A, in.B, options)), expected.at(complements(options) ? 1 : 0));
      EXPECT_GE(report.shared_rows, 1U);
      EXPECT_GE(report.team_size, threads % size == 0 ? size : 1);
    });
  }
}

}  // namespace
}  // namespace mspgemm::test
