// What masked_spgemm_into promises beyond its numbers, which the differential test has.

#include <cmath>
#include <mspgemm/masked_spgemm.hpp>

#include "support/schemes.hpp"
#include "support/sparse.hpp"
#include "support/tools.hpp"

namespace mspgemm::test {
namespace {

constexpr double endless = std::numeric_limits<double>::infinity();

/// Calls `check(into)` for every scheme, where `into(alpha, A, B, beta, C)` has no handle, or one of its own.
template <class Check>
void for_each_way_into(const Check& check) {
  for_each_scheme([&](Options options) {
    Handle handle(options);
    check([&](double alpha, const Crs<double>& A, const Crs<double>& B, double beta, const Crs<double>& C) {
      options.phases == Phases::One ? masked_spgemm_into(alpha, A, B, beta, C, options)
                                    : masked_spgemm_into(handle, alpha, A, B, beta, C);
    });
  });
}

Reals backwards(Reals sparse) {
  for (Reals::Row& row : sparse.rows) std::reverse(row.begin(), row.end());
  return sparse;
}

TEST(Into, GivesAWorkedExample) {
  // [1 2]·[3 . .; 4 5 .] is [11 10 .]. C has the columns 2 and 0, in that order.
  const Crs<double> A = pack(Reals{2, {{{0, 1}, {1, 2}}}});
  const Crs<double> B = pack(Reals{3, {{{0, 3}}, {{0, 4}, {1, 5}}}});
  const auto row = [](double last, double first) { return Reals{3, {{{2, last}, {0, first}}}}; };
  for_each_way_into([&](const auto& into) {
    const auto after = [&](double alpha, double beta, const Reals& before) {
      const Crs<double> C = pack(before);
      into(alpha, A, B, beta, C);
      return unpack(C);
    };
    EXPECT_EQ(after(2, 10, row(7, 1)), row(70, 32));
    EXPECT_EQ(after(1, 0, row(NAN, NAN)), row(0, 11));
    EXPECT_EQ(after(endless, 1, row(7, 1)), row(7, endless));
  });
}

TEST(Into, AZeroAlphaIgnoresTheProduct) {
  const Crs<double> A = pack(Reals{1, {{{0, NAN}}}});
  for_each_way_into([&](const auto& into) {
    const Crs<double> C = pack(Reals{1, {{{0, 4}}}});
    into(0, A, A, 2, C);
    EXPECT_EQ(C.values(0), 8);
  });
}

TEST(Into, AnEntryThatNothingReachesStaysOrBecomesZero) {
  const Crs<double> A = pack(Reals{2, {{{0, 1}}}});
  const Crs<double> B = pack(Reals{2, {{{0, 3}}, {{1, 4}}}});
  const auto after = [&](const auto& semiring, Update update) {
    const Crs<double> C = pack(Reals{2, {{{0, 9}, {1, 5}}}});
    masked_spgemm_into(A, B, C, semiring, update);
    return std::pair(C.values(0), C.values(1));
  };
  EXPECT_EQ(after(MinPlus<double>{}, Update::Accumulate), std::pair(4.0, 5.0));
  EXPECT_EQ(after(MinPlus<double>{}, Update::Overwrite), std::pair(4.0, endless));
}

TEST(Into, TakesUnsortedRowsOfCEvenOnTrust) {
  const Operands in = mixed_operands(71);
  const Reals before = backwards(in.m);
  for_each_scheme([&](Options options) {
    options.inputs = Inputs::Trusted;
    const Crs<double> C = pack(before);
    masked_spgemm_into(Space(), 3, in.A, in.B, 2, C, options);
    EXPECT_EQ(unpack(C), reference_into(3, in.a, in.b, 2, before));
  });
}

TEST(Into, IsRightAndReportsTheProductsWhereItOnlyEstimatedThem) {
  // A is a band, so one row stands for 32. But the rows of B differ wildly, and most are empty.
  Reals a = empty(640, 642);
  for (std::int64_t i = 0; i < 640; ++i) a.rows[i] = {{i, 2}, {i + 1, -1}, {i + 2, 3}};
  std::vector<std::size_t> lengths(37);
  lengths[0] = 1;
  lengths[9] = 900;
  const Operands in(random_rows(640, 1000, {6}, 1), a, random_rows(642, 1000, lengths, 2));
  std::size_t products = 0;
  for (std::size_t i = 0; i < 640; ++i)
    products += in.b.rows[i].size() + in.b.rows[i + 1].size() + in.b.rows[i + 2].size();
  for (const impl::Choice choice : tuned_choices) {
    const impl::PreferredChoice preferred(choice);
    Report report;
    Options options;
    options.report = &report;
    const Crs<double> C = pack(in.m);
    masked_spgemm_into(1, in.A, in.B, 1, C, options);
    EXPECT_EQ(unpack(C), reference_into(1, in.a, in.b, 1, in.m)) << name(choice);
    EXPECT_EQ(report.products, products);
  }
}

TEST(Into, AProductOutsideCNeverSpoilsIt) {
  // Every row meets an infinity in A and a NaN in B, at a column that C lacks.
  const Reals a{3, std::vector<Reals::Row>(50, {{0, 2}, {1, endless}})};
  const Reals b{20, {{{0, 3}, {1, 4}, {2, NAN}}, {{2, 1}}, random_rows(1, 20, {20}, 1).rows[0]}};
  for (const impl::Choice choice : tuned_choices) {
    const impl::PreferredChoice preferred(choice);
    const Crs<double> C = pack(Reals{20, std::vector<Reals::Row>(50, {{0, 1}, {1, 1}, {3, 1}})});
    masked_spgemm_into(1, pack(a), pack(b), 1, C);
    EXPECT_EQ(unpack(C), (Reals{20, std::vector<Reals::Row>(50, {{0, 7}, {1, 9}, {3, 1}})})) << name(choice);
  }
}

TEST(Into, TakesEmptyShapes) {
  for (const auto& [rows, inner, columns] : {std::tuple(0, 3, 2), std::tuple(2, 0, 2), std::tuple(2, 3, 0)}) {
    for_each_way_into([&, m = rows, k = inner, n = columns](const auto& into) {
      const Reals before = random_rows(m, n, {2}, 1);
      const Crs<double> C = pack(before);
      into(1, pack(random_rows(m, k, {2}, 2)), pack(random_rows(k, n, {2}, 3)), 5, C);
      EXPECT_EQ(unpack(C), with_values(before, [](double c) { return 5 * c; }));
    });
  }
  EXPECT_NO_THROW(masked_spgemm_into(1, Crs<double>(), Crs<double>(), 0, Crs<double>()));
}

TEST(Into, CMayShareAPartOfAnOperandsValues) {
  const Reals a = random_rows(40, 40, {9}, 1);
  const Reals b = random_rows(40, 40, {9}, 2);
  for_each_way_into([&](const auto& into) {
    const Crs<double>::values_type both("both", 500);
    const auto over = [&](const Reals& sparse, std::size_t first) {
      const Crs<double> own = pack(sparse);
      std::copy_n(own.values.data(), 360, both.data() + first);
      return Crs<double>("shared", 40, Kokkos::subview(both, std::pair(first, first + 360)), own.graph);
    };
    const Crs<double> C = over(a, 140);
    const Crs<double> B = over(b, 0);
    const Reals before = unpack(C);
    into(1, pack(a), B, 1, C);
    EXPECT_EQ(unpack(C), reference_into(1, a, b, 1, before));
  });
}

TEST(Into, BadInputNamesItsPlaceAndLeavesCAsItWas) {
  const Operands in = mixed_operands(72);
  const auto expect_refused = [&](const Reals& a, const Reals& b, const Reals& c,
                                  const std::vector<std::string>& parts) {
    for_each_way_into([&](const auto& into) {
      const Crs<double> C = pack(c);
      EXPECT_TRUE(throws<std::invalid_argument>([&] { into(1, pack(a), pack(b), 0, C); }, parts));
      EXPECT_EQ(unpack(C), c);
      // A handle is not prepared by a call that fails.
      const Crs<double> good = pack(in.m);
      into(1, in.A, in.B, 0, good);
      EXPECT_EQ(unpack(good), reference_into(1, in.a, in.b, 0, in.m));
    });
  };
  const auto with_last_row = [](Reals sparse, const Reals::Row& row) {
    sparse.rows.back() = row;
    return sparse;
  };
  expect_refused(in.a, in.b, with_last_row(in.m, {{5, 1}, {9, 1}, {5, 2}}), {"operand C", "row 68", "column 5 twice"});
  expect_refused(in.a, in.b, with_last_row(in.m, {{151, 1}}), {"operand C", "row 68", "151"});
  expect_refused(with_last_row(in.a, {{-1, 1}}), in.b, in.m, {"operand A", "row 68", "-1"});
  expect_refused(in.a, with_last_row(in.b, {{200, 1}}), in.m, {"operand B", "row 82", "200"});
  expect_refused(in.a, in.b, in.a, {"C is 69x83", "69x151"});
}

TEST(Into, RefusesAComplementAndTooFewValues) {
  const Operands in = mixed_operands(73);
  Options options;
  options.mask = MaskMode::Complement;
  EXPECT_TRUE(
      throws<std::invalid_argument>([&] { masked_spgemm_into(1, in.A, in.B, 0, in.M, options); }, {"Complement"}));
  Crs<double> C = in.M;
  C.values = Crs<double>::values_type("values", 3);
  EXPECT_TRUE(
      throws<std::invalid_argument>([&] { masked_spgemm_into(1, in.A, in.B, 0, C); }, {"operand C", "3 values"}));
}

TEST(Into, AHandleRefusesAChangedPatternAndGoesOn) {
  // Long enough for both parts of the hash: whole blocks, and the rest.
  const std::array<Reals, 3> same = {random_rows(300, 300, {8}, 1), random_rows(300, 300, {8}, 2),
                                     random_rows(300, 300, {8}, 3)};
  Handle handle;
  masked_spgemm_into(handle, 1, pack(same[0]), pack(same[1]), 0, pack(same[2]));
  for (std::size_t operand = 0; operand < same.size(); ++operand) {
    for (const std::size_t row : {0, 100, 299}) {
      auto changed = same;
      std::swap(changed.at(operand).rows[row][2], changed.at(operand).rows[row][3]);
      const Crs<double> C = pack(changed[2]);
      EXPECT_TRUE(throws<std::invalid_argument>(
          [&] { masked_spgemm_into(handle, 1, pack(changed[0]), pack(changed[1]), 0, C); },
          {std::string("operand ") + "ABC"[operand], "pattern"}));
      EXPECT_EQ(unpack(C), changed[2]);
    }
  }
  const Crs<double> C = pack(same[2]);
  masked_spgemm_into(handle, 2, pack(same[0]), pack(same[1]), 1, C);
  EXPECT_EQ(unpack(C), reference_into(2, same[0], same[1], 1, same[2]));
}

TEST(Into, OneHandleServesOtherSemiringsAndNumericCalls) {
  const Operands in = mixed_operands(74);
  const auto least = [](double x, double y) { return std::min(x, y); };
  const Reals paths = reference<double>(in.m, in.a, in.b, false, least, std::plus<>());
  Handle handle;
  Crs<double> fresh;
  masked_spgemm_symbolic(Space(), handle, in.M, in.A, in.B, fresh);
  for (int turn = 0; turn < 2; ++turn) {
    const Crs<double> C = pack(in.m);
    masked_spgemm_into(handle, in.A, in.B, C, MinPlus<double>{}, Update::Overwrite);
    EXPECT_EQ(unpack(C),
              updated(in.m, paths, [](double /*c*/, const double* sum) { return sum != nullptr ? *sum : endless; }));
    masked_spgemm_into(handle, 1, in.A, in.B, 0, C);
    EXPECT_EQ(unpack(C), reference_into(1, in.a, in.b, 0, in.m));
    masked_spgemm_numeric(Space(), handle, in.M, in.A, in.B, fresh);
    EXPECT_EQ(unpack(fresh), reference(in.m, in.a, in.b));
  }
}

TEST(Into, NeitherItNorTheSumsAllocateAnythingOfTheSizeOfC) {
  const Operands in(random_rows(4000, 400, {300}, 1), random_rows(4000, 50, {4}, 2), random_rows(50, 400, {200}, 3));
  const Crs<double> unsorted = pack(backwards(in.m));
  Options options;
  options.max_threads = 1;
  options.memory_budget = std::size_t{1} << 22U;
  const auto peak_of = [](const std::function<void()>& call) {
    const Listener listener;
    call();
    return static_cast<std::size_t>(listener->peak_bytes);
  };
  // Not even an index for each entry.
  const std::size_t most = in.m.size() * sizeof(int);
  const PlusTimes<double> ring;
  EXPECT_GT(peak_of([&] { masked_spgemm(in.M, in.A, in.B, options); }), 2 * most);
  EXPECT_LT(peak_of([&] { masked_spgemm_into(1, in.A, in.B, 1, in.M, options); }), most);
  EXPECT_LT(peak_of([&] { masked_spgemm_into(1, in.A, in.B, 1, unsorted, options); }), most);
  EXPECT_LT(peak_of([&] { masked_spgemm_reduce_rows(in.M, in.A, in.B, ring, options); }), most);
  EXPECT_LT(peak_of([&] { masked_spgemm_reduce_columns(in.M, in.A, in.B, ring, options); }), most);
}

}  // namespace
}  // namespace mspgemm::test
