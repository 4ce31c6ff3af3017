// The shortcuts that the accumulators take under a complemented mask.

#include <cmath>
#include <mspgemm/masked_spgemm.hpp>

#include "kernels/differential/product_case.hpp"

namespace mspgemm::test {
namespace {

using impl::Choice;

/// Options for a complemented mask, under which `Auto` prefers one accumulator, and must have taken it by the end.
class Forced : impl::Scoped {
 public:
  explicit Forced(Choice choice) : choice_(choice), preferred_(choice) {
    options.mask = MaskMode::Complement;
    options.report = &report;
  }
  ~Forced() { EXPECT_GT(report.accumulators[name(choice_)].rows, 0U); }

  Options options;
  Report report;

 private:
  Choice choice_;
  impl::PreferredChoice preferred_;
};

void expect_sums_and_counts(Choice choice, const Operands& in) {
  const Forced forced(choice);
  EXPECT_TRUE(same(unpack(masked_spgemm(in.M, in.A, in.B, forced.options)), reference(in.m, in.a, in.b, true)));
  const auto counts = reference_counts(in.m, in.a, in.b, true);
  EXPECT_TRUE(same(unpack(masked_spgemm(in.M, in.A, in.B, PlusPair<std::int64_t>{}, forced.options)), counts));
  EXPECT_EQ(masked_spgemm_reduce(in.M, in.A, in.B, PlusPair<std::int64_t>{}, forced.options), sum_of(counts));
}

TEST(Sweep, TakesTheColumnsOfTheRowBeforeOnlyAlongAFlawlessLine) {
  for (std::size_t seed = 0; seed < 24; ++seed) {
    Dice dice(seed);
    const auto grid = [&](std::size_t operand) { return stencil_rows(dice, 900, 150, seed % 4 == operand ? 25 : 0); };
    expect_sums_and_counts(Choice::Sweep, {grid(0), grid(1), grid(2)});
  }
}

TEST(Sweep, TakesThemWithinANodeOnlyWhereAAndTheMaskBothRepeat) {
  const auto repeated = [](std::size_t times, unsigned seed) {
    const Reals nodes = random_rows(300, 500, {9, 9, 9, 2, 40}, seed);
    Reals matrix = empty(300, 500);
    for (std::size_t i = 0; i < matrix.rows.size(); ++i) {
      for (const auto& [j, value] : nodes.rows[i / times])
        matrix.rows[i].emplace_back(j, value + static_cast<double>(i % 5));
    }
    return matrix;
  };
  expect_sums_and_counts(Choice::Sweep, {repeated(4, 1), repeated(3, 2), random_rows(500, 500, {1, 7, 30}, 3)});
}

TEST(Sweep, KeepsAnEntryWhosePathsAddUpToZero) {
  const Reals m = random_rows(40, 300, {0, 5, 200}, 1);
  const Reals b = random_rows(50, 300, {30, 2, 100}, 2);
  Reals a = with_values(random_rows(40, 50, {20, 3, 50}, 3), [](double x) { return x + 4; });
  for (std::size_t i = 0; i < a.rows.size(); i += 2) a.rows[i][1].second = i % 4 == 0 ? 0 : -a.rows[i][0].second;
  const Forced forced(Choice::Sweep);
  EXPECT_TRUE(same(unpack(masked_spgemm(pack(m), pack(a), pack(b), PlusFirst<double>{}, forced.options)),
                   reference<double>(m, a, b, true, std::plus<>(), [](double x, double /*y*/) { return x; })));
}

TEST(Rank, IsRightForEveryNumberOfProducts) {
  for (std::size_t length = 1; length <= impl::RankCost::most_products; ++length) {
    const auto seed = static_cast<unsigned>(length);
    expect_sums_and_counts(
        Choice::Rank, {random_rows(100, 90, {0, 1, 8, 9, 17, 3, 2, 1}, seed),
                       random_rows(100, 70, {length, 1, 2, 0, 2, 3}, seed + 1), random_rows(70, 90, {1}, seed + 2)});
    expect_sums_and_counts(Choice::Rank, {random_rows(40, 90, {2, 33}, seed), random_rows(40, 9, {1, 2}, seed + 1),
                                          random_rows(9, 90, {length, 64 - length, 1}, seed + 2)});
  }
}

TEST(Rank, IsRightWhereItsListsFillUp) {
  // Most rows of B are empty, so that the entries of A fill a list before their products do.
  const Reals sparse = random_rows(600, 90, {0, 0, 0, 0, 0, 0, 0, 0, 0, 1}, 3);
  for (const std::size_t length : {100, 511, 512, 513})
    expect_sums_and_counts(Choice::Rank,
                           {random_rows(300, 90, {2, 0}, 1), random_rows(300, 600, {length, 1, 2}, 2), sparse});
  expect_sums_and_counts(Choice::Rank, {empty(300, 90), random_rows(300, 9, {1}, 2), random_rows(9, 90, {64}, 3)});
}

TEST(Search, IsRightInAMaskTooLongToGuessIn) {
  const Operands in(random_rows(30, 9000, {2049, 8999, 4096, 5000, 9000}, 1), random_rows(30, 40, {1, 2, 9, 30}, 2),
                    random_rows(40, 9000, {1, 7, 8, 9, 0}, 3));
  expect_sums_and_counts(Choice::Search, in);
  const impl::PreferredChoice preferred(Choice::Search);
  EXPECT_TRUE(same(unpack(masked_spgemm(in.M, in.A, in.B)), reference(in.m, in.a, in.b)));
}

TEST(Reach, IsRightWithFalseValuesInEitherOperand) {
  for (unsigned seed = 0; seed < 16; ++seed) {
    const auto truths = [seed](const Reals& matrix, unsigned bit) {
      return with_values(matrix, [=](double x) { return (seed & bit) == 0 ? x + 4 : x; });
    };
    const std::size_t rows = std::vector<std::size_t>{1, 32, 33, 100}[seed / 4];
    const std::int64_t columns = 190 + seed;
    const Operands in(random_rows(rows, columns, {7, 100, 1, 180}, seed),
                      truths(random_rows(rows, 90, {40, 1, 90, 5}, seed + 1), 1),
                      truths(random_rows(90, columns, {0, 1, 3, 30}, seed + 2), 2));
    const auto expected = reference<bool>(in.m, in.a, in.b, true, std::logical_or<>(), std::logical_and<>());
    Forced forced(Choice::Reach);
    for (const Phases phases : {Phases::One, Phases::Two}) {
      forced.options.phases = phases;
      EXPECT_TRUE(same(unpack(masked_spgemm(in.M, in.A, in.B, OrAnd<>{}, forced.options)), expected)) << seed;
    }
  }
}

TEST(ResultSize, IsEstimatedSoThatOnePhaseServes) {
  // Every row of B has the same columns, so the bound is 60 times the result.
  const Reals b{100000, std::vector<Reals::Row>(60, random_rows(1, 100000, {50}, 1).rows[0])};
  const Operands in(random_rows(1500, 100000, {5}, 2), random_rows(1500, 60, {60}, 3), b);
  Forced forced(Choice::Sweep);
  forced.options.memory_budget = 40 << 20;
  const OnMachine machine({"pack:1 " + node(8 * gib) + "core:2 pu:1"});
  EXPECT_TRUE(same(unpack(masked_spgemm(in.M, in.A, in.B, forced.options)), reference(in.m, in.a, in.b, true)));
  EXPECT_EQ(forced.report.phases, 1);
}

TEST(ResultSize, AnEstimateThatFallsShortCostsASecondPhase) {
  // All but one in 2000 products fall under the mask, so probes find nothing of C, or else far too much.
  int second_phases = 0;
  for (unsigned seed = 0; seed < 4; ++seed) {
    const Reals::Row common = random_rows(1, 9000, {500}, seed).rows[0];
    Reals b{10000, std::vector<Reals::Row>(4, common)};
    b.rows[seed].emplace_back(9000 + seed, 2);
    const Operands in({10000, std::vector<Reals::Row>(300, common)}, random_rows(300, 4, {4}, seed), b);
    const Forced forced(Choice::Sweep);
    const Reals expected = reference(in.m, in.a, in.b, true);
    ASSERT_EQ(expected.size(), 300U);
    EXPECT_TRUE(same(unpack(masked_spgemm(in.M, in.A, in.B, forced.options)), expected));
    second_phases += forced.report.phases - 1;
  }
  EXPECT_GT(second_phases, 0);
}

}  // namespace
}  // namespace mspgemm::test
