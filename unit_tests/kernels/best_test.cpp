// masked_spgemm_top and no_mask. The differential test has them on every structure, and on hostile values.

#include "kernels/differential/product_case.hpp"
#include "support/tools.hpp"

namespace mspgemm::test {
namespace {

Options reporting_to(Report& report) {
  Options options;
  options.report = &report;
  return options;
}

Reals unmasked(const Reals& a, const Reals& b) { return reference(empty(a.rows.size(), b.columns), a, b, true); }

/// Each column of B is a line with a few of 16 common words, and some of 2000 rare ones. A has the first lines.
Operands lines_of_text(std::size_t queries, std::size_t lines) {
  Reals text = random_rows(lines, 16, {5, 8}, 1);
  const Reals rare = random_rows(lines, 2000, {4, 6}, 2, true);
  Dice dice(3);
  text.columns += rare.columns;
  for (std::size_t j = 0; j < lines; ++j) {
    for (const auto& entry : rare.rows[j]) text.rows[j].emplace_back(entry.first + 16, 0);
    for (auto& [k, value] : text.rows[j]) value = static_cast<double>(dice.between(20, 60) * (k < 16 ? 1 : 2));
  }
  Reals first = text;
  first.rows.resize(queries);
  return {empty(queries, static_cast<std::int64_t>(lines)), first, transpose(text)};
}

TEST(Best, KeepsTheLargestAndOfEqualOnesTheLowerColumn) {
  const double nan = std::numeric_limits<double>::quiet_NaN();
  const auto I = pack(identity(2));
  const auto B = pack(Reals{6, {{{0, 1}, {1, 5}, {2, nan}, {3, 3}, {4, 3}, {5, -2}}, {{2, nan}, {4, 0}}}});
  const auto kept = [&](const Best<double>& best) { return unpack(masked_spgemm_top(no_mask, I, B, best)); };
  EXPECT_EQ(kept({2}), (Reals{6, {{{1, 5}, {3, 3}}, {{4, 0}}}}));
  EXPECT_EQ(kept({{}, 3}), (Reals{6, {{{1, 5}}, {}}}));
  EXPECT_EQ(kept({3, {}, true}), (Reals{6, {{{0, 1}, {3, 3}, {5, -2}}, {{4, 0}}}}));
  EXPECT_EQ(kept({3, 1, true}), (Reals{6, {{{5, -2}}, {{4, 0}}}}));
  EXPECT_EQ(kept({}).size(), 6U);
}

TEST(Best, RefusesACountBelowOneAndANanThreshold) {
  const auto I = pack(identity(2));
  const auto call = [&](const Best<double>& best) { return [=] { masked_spgemm_top(I, I, I, best); }; };
  EXPECT_TRUE(throws<std::invalid_argument>(call({0}), {"Best::count is 0", "at least 1"}));
  EXPECT_TRUE(throws<std::invalid_argument>(call({-3}), {"Best::count is -3"}));
  EXPECT_TRUE(throws<std::invalid_argument>(call({1, std::nan("")}), {"Best::threshold is NaN"}));
  EXPECT_TRUE(throws<std::invalid_argument>([&] { masked_spgemm_top(no_mask, I, pack(identity(3)), Best<double>{1}); },
                                            {"A", "B"}));
}

/// A score that is no number.
struct Medal {
  int gold = 0;
  int silver = 0;
  bool operator<(const Medal& other) const { return std::tie(gold, silver) < std::tie(other.gold, other.silver); }
  bool operator==(const Medal& other) const { return gold == other.gold && silver == other.silver; }
};

TEST(Best, RanksByAScoreOfAnyOrderedType) {
  const Operands in = mixed_operands(1);
  const auto award = [](double value, std::int64_t i, std::int64_t j) {
    return Medal{static_cast<int>(value) / 3, static_cast<int>((i * j) % 4)};
  };
  for (const Best<Medal>& rules : {Best<Medal>{7}, Best<Medal>{{}, Medal{1, 2}}, Best<Medal>{4, Medal{0, 1}, true}}) {
    const auto best = rules.scored_by(award);
    EXPECT_TRUE(same(unpack(masked_spgemm_top(no_mask, in.A, in.B, best)), reference_best(unmasked(in.a, in.b), best)));
  }
}

TEST(Best, TrimsAVeryLongRowInParts) {
  const Reals a = random_rows(3, 4, {4, 2}, 1);
  const Reals b = random_rows(4, 90000, {70000, 30000}, 2);
  const auto A = pack(a);
  const auto B = pack(b);
  const Reals whole = unmasked(a, b);
  for (const impl::Choice choice : {impl::Choice::Scan, impl::Choice::Sweep}) {
    const impl::PreferredChoice preferred(choice);
    for (const Best<double>& best : {Best<double>{3}, Best<double>{3000, {}, true}, Best<double>{{}, -1}}) {
      EXPECT_TRUE(same(unpack(masked_spgemm_top(no_mask, A, B, best)), reference_best(whole, best))) << describe(best);
      const auto scored = best.scored_by(ByPlace());
      EXPECT_TRUE(same(unpack(masked_spgemm_top(no_mask, A, B, scored)), reference_best(whole, scored)))
          << describe(best);
    }
  }
}

/// Rows with few products and with many, in one panel and in those that a small cache or a small budget asks for.
TEST(Best, ScansSparseAndDenseRowsInPanels) {
  const Operands in(random_rows(12, 9000, {0, 700, 8990}, 1), random_rows(12, 20, {1, 2, 20, 3}, 2),
                    random_rows(20, 9000, {500, 700, 40}, 3, true));
  const Reals sums = reference(in.m, in.a, in.b, true);
  const auto least = [](double x, double y) { return std::min(x, y); };
  const Reals paths = reference<double>(in.m, in.a, in.b, true, least, std::plus<>());
  const impl::PreferredChoice preferred(impl::Choice::Scan);
  for (const auto& [cache, budget] : {std::pair(1 << 20, 0), std::pair(4096, 0), std::pair(1 << 20, 20000)}) {
    const OnMachine machine({"pack:1 " + node(8 * gib) + "l2:1(size=" + std::to_string(cache) + ") core:1 pu:1"});
    Report report;
    Options options = reporting_to(report);
    options.mask = MaskMode::Complement;
    options.memory_budget = budget;
    for (const Best<double>& best :
         {Best<double>{5}, Best<double>{5, {}, true}, Best<double>{600}, Best<double>{{}, 2}}) {
      EXPECT_TRUE(same(unpack(masked_spgemm_top(in.M, in.A, in.B, best, options)), reference_best(sums, best)))
          << describe(best);
      EXPECT_TRUE(same(unpack(masked_spgemm_top(in.M, in.A, in.B, best, MinPlus<double>(), options)),
                       reference_best(paths, best)))
          << describe(best);
      EXPECT_EQ(report.accumulators.count("scan"), 1U);
    }
  }
}

TEST(Best, ScansWithTheSemiringThatSymbolicPhasesHaveToo) {
  const impl::PreferredChoice preferred(impl::Choice::Scan);
  const Operands in = lines_of_text(40, 500);
  const auto ones = [](const Reals& matrix) { return with_values(matrix, [](double /*x*/) { return 1.0; }); };
  Report report;
  const auto C =
      masked_spgemm_top(no_mask, in.A, in.B, Best<double>{5}, PlusPair<std::uint32_t>(), reporting_to(report));
  EXPECT_TRUE(same(unpack(C), reference_best(unmasked(ones(in.a), ones(in.b)), Best<double>{5})));
  EXPECT_EQ(report.accumulators.count("scan"), 1U);
}

TEST(Best, PrunesTextButOnlyWhereItsBoundsHold) {
  const OnMachine machine(haswell());
  const Operands in = lines_of_text(100, 2500);
  const auto bounded_rows = [&](const Reals& a, const Reals& b, const Best<double>& best) {
    Report report;
    EXPECT_TRUE(same(unpack(masked_spgemm_top(no_mask, pack(a), pack(b), best, reporting_to(report))),
                     reference_best(unmasked(a, b), best)));
    return report.bounded_rows;
  };
  EXPECT_EQ(bounded_rows(lines_of_text(300, 2500).a, in.b, {3}) > 250, impl::isa::Simd::width >= 8);

  const impl::PreferredChoice preferred(impl::Choice::Bounds);
  EXPECT_EQ(bounded_rows(in.a, in.b, {3}), 100U);
  EXPECT_EQ(bounded_rows(in.a, in.b, {3, {}, true}), 0U);
  for (const double odd : {-1.0, std::nan(""), HUGE_VAL}) {
    Reals a = in.a;
    Reals b = in.b;
    a.rows[7][0].second = b.rows[0][0].second = odd;
    EXPECT_EQ(bounded_rows(a, in.b, {3}), 99U);
    EXPECT_EQ(bounded_rows(in.a, b, {3}), 0U);
  }
}

/// Each small term rounds the sum of a float up by nearly its own size, so column 1 wins with less than column 0 has.
TEST(Best, RanksSumsAsTheyRound) {
  constexpr std::int64_t terms = 20000;
  const float small = 0x1.1p-24F;
  Sparse<float> a{terms + 1, {{{0, 1}}}};
  Sparse<float> b{300, {{{0, 1 + 1.5F * terms * small}, {1, 1}}}};
  for (std::int64_t k = 1; k <= terms; ++k) a.rows[0].emplace_back(k, 1), b.rows.push_back({{1, small}});
  const impl::PreferredChoice preferred(impl::Choice::Bounds);
  EXPECT_EQ(unpack(masked_spgemm_top(no_mask, pack(a), pack(b), Best<float>{1})),
            (Sparse<float>{300, {{{1, 1 + terms * 0x1p-23F}}}}));
}

TEST(Best, NeverHoldsTheWholeProduct) {
  const Operands in = lines_of_text(1500, 4000);
  constexpr std::int64_t budget = 1500000;
  Options options;
  options.memory_budget = budget;
  const OnMachine machine({"pack:1 " + node(8 * gib) + "core:2 pu:1"});
  ASSERT_GT(12 * static_cast<std::int64_t>(masked_spgemm(no_mask, in.A, in.B).nnz()), 30 * budget);
  for (const Best<double>& best : {Best<double>{5}, Best<double>{{}, 30000}}) {
    const Listener listener;
    const auto C = masked_spgemm_top(no_mask, in.A, in.B, best, options);
    EXPECT_GE(C.nnz(), 1000U);
    // Room for a result of unknown size may take the budget once more.
    EXPECT_LT(listener->peak_bytes,
              (best.count ? 1 : 2) * budget + 12 * static_cast<std::int64_t>(C.nnz()) + 64 * 1500);
  }
}

TEST(Best, TellsItsProgressAndStops) {
  const Operands in = lines_of_text(400, 3000);
  std::vector<double> shares;
  Best<double> best{2};
  best.progress = [&](double share) { shares.push_back(share); };
  masked_spgemm_top(no_mask, in.A, in.B, best);
  ASSERT_GT(shares.size(), 10U);
  EXPECT_TRUE(std::is_sorted(shares.begin(), shares.end()));
  EXPECT_EQ(shares.back(), 1);

  std::atomic<bool> stop{false};
  Options options;
  options.stop = &stop;
  best.progress = [&](double /*share*/) { stop = true; };
  EXPECT_THROW(masked_spgemm_top(no_mask, in.A, in.B, best, options), Stopped);
}

TEST(NoMask, AllowsEveryPlaceInEachCallAndMode) {
  const Operands in = mixed_operands(2);
  const Reals whole = unmasked(in.a, in.b);
  for_each_scheme_and_mode([&](const Options& options) {
    EXPECT_TRUE(same(unpack(masked_spgemm(no_mask, in.A, in.B, options)), whole));
    EXPECT_EQ(masked_spgemm_reduce(no_mask, in.A, in.B, options), sum_of(whole));
    Handle handle(options);
    for (int call = 0; call < 2; ++call) EXPECT_TRUE(same(unpack(masked_spgemm(handle, no_mask, in.A, in.B)), whole));
    Crs<double> C;
    masked_spgemm_symbolic(handle, no_mask, in.A, in.B, C);
    masked_spgemm_numeric(handle, no_mask, in.A, in.B, C);
    EXPECT_TRUE(same(unpack(C), whole));
  });
  EXPECT_EQ(masked_spgemm(no_mask, Crs<double>(), Crs<double>()).numRows(), 0);
}

}  // namespace
}  // namespace mspgemm::test
