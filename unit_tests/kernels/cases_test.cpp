// Small inputs on which other sparse libraries have failed.

#include <cmath>
#include <mspgemm/masked_spgemm.hpp>

#include "support/schemes.hpp"
#include "support/sparse.hpp"
#include "support/tools.hpp"

namespace mspgemm::test {
namespace {

void expect_product(const Reals& m, const Reals& a, const Reals& b, const Reals& expected,
                    MaskMode mode = MaskMode::Keep) {
  const Operands in(m, a, b);
  for_each_scheme(
      [&](const Options& options) { EXPECT_EQ(unpack(masked_spgemm(in.M, in.A, in.B, options)).rows, expected.rows); },
      mode);
  EXPECT_EQ(masked_spgemm(in.M, in.A, in.B).numCols(), expected.columns);
}

Reals ones(std::size_t rows, std::int64_t columns) {
  Reals result = empty(rows, columns);
  for (Reals::Row& row : result.rows) {
    for (std::int64_t j = 0; j < columns; ++j) row.emplace_back(j, 1);
  }
  return result;
}

Reals one_to_four() { return {2, {{{0, 1}, {1, 2}}, {{0, 3}, {1, 4}}}}; }

TEST(Cases, UnsortedRowsGiveTheSortedResult) {
  expect_product({3, {{{2, 1}, {0, 1}}}}, {2, {{{0, 1}, {1, 2}}}}, {3, {{{2, 3}, {0, 4}}, {{1, 5}, {0, 6}}}},
                 {3, {{{0, 16}, {2, 3}}}});
}

TEST(Cases, RepeatedEntriesAreAdded) {
  expect_product({1, {{{0, 1}, {0, 1}}}}, {1, {{{0, 1}, {0, 2}}}}, {1, {{{0, 5}}}}, {1, {{{0, 15}}}});
}

TEST(Cases, EmptyShapesGiveEmptyResults) {
  for (const MaskMode mode : {MaskMode::Keep, MaskMode::Complement}) {
    expect_product(empty(0, 2), empty(0, 3), ones(3, 2), empty(0, 2), mode);
    expect_product(ones(2, 2), empty(2, 0), empty(0, 2), empty(2, 2), mode);
    expect_product(empty(2, 0), ones(2, 3), empty(3, 0), empty(2, 0), mode);
  }
  expect_product(ones(3, 1), {1, {{{0, 2}}, {}, {}}}, ones(1, 1), {1, {{{0, 2}}, {}, {}}});
  const Crs<double> none;
  for_each_scheme_and_mode([&](const Options& options) {
    EXPECT_EQ(unpack(masked_spgemm(none, none, none, options)), empty(0, 0));
    EXPECT_EQ(masked_spgemm_reduce(none, none, none, PlusTimes<double>{}, options), 0);
  });
}

TEST(Cases, AMaskLargerThanTheProductGivesNothing) {
  expect_product(ones(1, 33), empty(1, 4), empty(4, 33), empty(1, 33));
}

TEST(Cases, AnEmptyRowOfAComplementedMaskAllowsAll) {
  expect_product({2, {{{0, 1}}, {}}}, identity(2), one_to_four(), {2, {{{1, 2}}, {{0, 3}, {1, 4}}}},
                 MaskMode::Complement);
}

TEST(Cases, AResultPast32BitsIsRefusedBeforeItIsAllocated) {
  using Small = Crs<double, int, int>;
  const auto M = pack_as<Small>(empty(50000, 50000));
  const auto A = pack_as<Small>(ones(50000, 1));
  const auto B = pack_as<Small>(ones(1, 50000));
  const Listener listener;
  const auto refuse = [&](const Options& options) {
    EXPECT_TRUE(throws<std::overflow_error>([&] { masked_spgemm(M, A, B, options); },
                                            {"2500000000 entries", "64-bit offsets"}));
  };
  for_each_scheme(refuse, MaskMode::Complement);
  EXPECT_LT(listener->peak_bytes, 16 << 20);
  EXPECT_EQ(listener->live_bytes, 0);
}

// The push schemes really visit all 2.5e9 products, which is why the Large suite runs only in optimised builds.
TEST(LargeCases, ProductsPast32BitsAreCounted) {
  const Operands in(identity(50000), ones(50000, 1), ones(1, 50000));
  for_each_scheme([&](Options options) {
    if (options.phases == Phases::Two) return;
    Report report;
    options.report = &report;
    EXPECT_EQ(unpack(masked_spgemm(in.M, in.A, in.B, options)), in.m);
    EXPECT_EQ(report.products, 2500000000U);
  });
}

TEST(LargeCases, MemoryFollowsTheRowsOfAnIdentity) {
  constexpr std::int64_t order = 1000000;
  const Crs<double> I = pack(identity(order));
  const Listener listener;
  for_each_scheme([&](const Options& options) { EXPECT_EQ(masked_spgemm(I, I, I, options).nnz(), order); });
  EXPECT_LT(listener->peak_bytes, 160 * order);
}

TEST(Cases, MemoryDoesNotFollowTheColumns) {
  constexpr std::int64_t last = INT32_MAX - 1;
  const Operands in({last + 1, {{{0, 1}, {last, 1}}}}, ones(1, 2),
                    {last + 1, {{{5, 1}, {last, 2}}, {{0, 7}, {last, 3}}}});
  const Listener listener;
  for_each_scheme_and_mode([&](const Options& options) {
    EXPECT_EQ(unpack(masked_spgemm(in.M, in.A, in.B, options)), reference(in.m, in.a, in.b, complements(options)));
    EXPECT_EQ(unpack(masked_spgemm(pack(ones(1, 2)), in.M, transposed(in.B), options)).size(),
              complements(options) ? 0U : 2U);
  });
  EXPECT_LT(listener->peak_bytes, 1 << 20);
}

TEST(Cases, AStaleSymbolicPhaseIsAnError) {
  const Operands in(ones(2, 2), identity(2), one_to_four());
  const Crs<double> swapped = pack(Reals{2, {{{1, 1}}, {{0, 1}}}});
  for_each_scheme([&](const Options& options) {
    Handle handle(options);
    Crs<double> C;
    masked_spgemm_symbolic(Space(), handle, in.M, in.A, in.B, C);
    EXPECT_TRUE(throws<std::invalid_argument>([&] { masked_spgemm_numeric(Space(), handle, in.M, swapped, in.B, C); },
                                              {"operand A", "pattern"}));
    masked_spgemm_numeric(Space(), handle, in.M, in.A, in.B, C);
    EXPECT_EQ(unpack(C), in.b);
  });
}

TEST(Cases, ZerosAreEntries) {
  const Reals zero{1, {{{0, 0}}}};
  expect_product(ones(1, 1), ones(1, 2), {1, {{{0, 1}}, {{0, -1}}}}, zero);
  expect_product(ones(1, 1), zero, ones(1, 1), zero);
  expect_product(ones(1, 1), ones(1, 1), zero, zero);
  expect_product(zero, ones(1, 1), ones(1, 1), ones(1, 1));
  expect_product(zero, ones(1, 1), ones(1, 1), empty(1, 1), MaskMode::Complement);
}

TEST(Cases, TheOutputMayBeAnInput) {
  for_each_scheme([](const Options& options) {
    Crs<double> A = pack(one_to_four());
    A = masked_spgemm(pack(identity(2)), A, A, options);
    EXPECT_EQ(unpack(A), (Reals{2, {{{0, 7}}, {{1, 22}}}}));
  });
}

TEST(Cases, WrongShapesAreNamed) {
  const Crs<double> wide = pack(ones(2, 3));
  const Crs<double> square = pack(ones(2, 2));
  for_each_scheme([&](const Options& options) {
    EXPECT_TRUE(
        throws<std::invalid_argument>([&] { masked_spgemm(wide, wide, wide, options); }, {"A is 2x3", "B is 2x3"}));
    EXPECT_TRUE(throws<std::invalid_argument>([&] { masked_spgemm(pack(ones(3, 3)), square, square, options); },
                                              {"3x3", "2x2"}));
  });
}

TEST(Cases, AMaskedOutNanReachesNoRow) {
  // Row 0 computes nan and inf in the very columns that row 1 keeps.
  Reals b = ones(2, 80);
  Reals m = empty(2, 80);
  for (std::int64_t j = 0; j < 80; ++j) {
    if (j % 2 == 1) b.rows[0][j].second = j % 4 == 1 ? NAN : INFINITY;
    m.rows[j % 2].emplace_back(j, 1);
  }
  expect_product(m, identity(2), b, m);
  expect_product({80, {m.rows[1], m.rows[0]}}, identity(2), b, m, MaskMode::Complement);
}

}  // namespace
}  // namespace mspgemm::test
