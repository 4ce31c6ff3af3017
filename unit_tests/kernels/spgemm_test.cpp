#include <mspgemm/spgemm.hpp>
#if __has_include(<KokkosSparse_BsrMatrix.hpp>)
#include <KokkosSparse_BsrMatrix.hpp>
#endif

#include "kernels/differential/triple_case.hpp"
#include "support/block_matrices.hpp"
#include "support/tools.hpp"

namespace mspgemm::test {
namespace {

TEST(TripleProduct, ABadOperandIsNamedAndLeavesCAsItWas) {
  const Reals p = random_rows(12, 5, {2}, 1);
  const Reals c = random_rows(5, 5, {3}, 2);
  const auto P = pack(p), A = pack(random_rows(12, 12, {4}, 3)), C = pack(c);
  Reals outside = p;
  outside.rows[7].emplace_back(9, 1);
  Reals twice = c;
  twice.rows[2].push_back(twice.rows[2][0]);
  for (const Algorithm algorithm : {Algorithm::Auto, Algorithm::Hash}) {
    Options options;
    options.algorithm = algorithm;
    const auto expect_refused = [&](const auto& R, const auto& middle, const auto& right, const auto& result,
                                    const std::vector<std::string>& parts) {
      const Reals before = unpack(result);
      EXPECT_TRUE(
          throws<std::invalid_argument>([&] { triple_product_into(1, R, middle, right, 0, result, options); }, parts));
      EXPECT_EQ(unpack(result), before);
    };
    expect_refused(P, A, P, C, {"R is 12x5", "A is 12x12"});
    expect_refused(transposed(P), A, C, C, {"A is 12x12", "P is 5x5"});
    expect_refused(transposed(P), A, P, A, {"C is 12x12", "5x5"});
    expect_refused(transposed(P), A, pack(outside), C, {"operand P", "row 7"});
    expect_refused(transposed(pack(outside)), A, P, C, {"operand R", "row 7"});
    expect_refused(transposed(P), A, P, pack(twice), {"operand C", "twice"});
    EXPECT_TRUE(throws<std::invalid_argument>([&] { triple_product(transposed(P), A, pack(outside), options); },
                                              {"operand P"}));
    options.count_dropped = true;
    expect_refused(transposed(P), A, P, C, {"count_dropped", "report"});
    options.mask = MaskMode::Complement;
    expect_refused(transposed(P), A, P, C, {"Complement"});
  }
}

TEST(TripleProduct, AHandleRefusesOtherPatternsAndStaysUsable) {
  const Reals p = random_rows(40, 9, {3}, 1), a = random_rows(40, 40, {5}, 2);
  const auto P = pack(p), A = pack(a), other = pack(random_rows(40, 40, {5}, 3));
  const Reals expected = Triple::whole_product(transpose(p), Triple::whole_product(a, p));
  Handle handle;
  const std::atomic<bool> stop{true};
  Options stopped;
  stopped.stop = &stop;
  EXPECT_THROW(triple_product(handle, transposed(P), other, P, stopped), Stopped);
  const auto C = triple_product(handle, transposed(P), A, P);
  triple_product_into(handle, 1, transposed(P), A, P, 0, C);
  EXPECT_TRUE(throws<std::invalid_argument>([&] { triple_product(handle, transposed(P), other, P); },
                                            {"operand A", "pattern"}));
  EXPECT_TRUE(throws<std::invalid_argument>([&] { triple_product_into(handle, 1, transposed(P), other, P, 0, C); },
                                            {"operand A"}));
  EXPECT_THROW(triple_product_into(handle, 2, transposed(P), A, P, 0, C, stopped), Stopped);
  EXPECT_EQ(unpack(C), expected);
  EXPECT_EQ(unpack(triple_product(handle, transposed(P), A, P)), expected);
}

TEST(TripleProduct, LaterCallsOnAHandleNeitherCheckNorTranspose) {
  const auto P = pack(random_rows(400, 50, {3}, 1)), A = pack(random_rows(400, 400, {5}, 2));
  const auto C = triple_product(transposed(P), A, P);
  Handle handle;
  for (int turn = 0; turn < 2; ++turn) triple_product_into(handle, 1, transposed(P), A, P, 0, C);
  const Listener listener;
  triple_product_into(handle, 1, transposed(P), A, P, 0, C);
  EXPECT_EQ(listener->kernels.count("mspgemm::chain::replay"), 1U);
  EXPECT_EQ(listener->kernels.count("mspgemm::check::rows") + listener->kernels.count("mspgemm::transpose::count"), 0U);
  EXPECT_EQ(listener->allocations, std::set<std::string>());
}

/// Each row of the Galerkin product is like the one before.
TEST(TripleProduct, OfAGridIsRightAtFirstAndWhenManyCallsAreExpected) {
  constexpr std::int64_t nodes = 30000;
  Dice dice(1);
  Reals a = empty(nodes, nodes), p = empty(nodes, nodes / 3);
  for (std::int64_t i = 0; i < nodes; ++i) {
    for (const std::int64_t step : {-300, -1, 0, 1, 300}) {
      if (i + step < 0 || i + step >= nodes) continue;
      a.rows[i].emplace_back(i + step, static_cast<double>(dice.below(7)) - 3);
      if (p.rows[i].empty() || p.rows[i].back().first != (i + step) / 3)
        p.rows[i].emplace_back((i + step) / 3, static_cast<double>(dice.below(7)) - 3);
    }
  }
  const Reals expected = Triple::whole_product(transpose(p), Triple::whole_product(a, p));
  const auto P = pack(p), A = pack(a), C = triple_product(transposed(P), A, P);
  EXPECT_EQ(unpack(C), expected);
  Report report;
  Options options;
  options.report = &report;
  options.expected_calls = 1000000;
  Handle handle(options);
  for (int turn = 0; turn < 2; ++turn) {
    std::fill_n(C.values.data(), C.nnz(), -1);
    triple_product_into(handle, 1, transposed(P), A, P, 0, C);
    EXPECT_EQ(unpack(C), expected);
  }
  EXPECT_EQ(report.accumulators.count("tape"), 1U);
  EXPECT_EQ(report.accumulators.count("chain"), 0U);
}

TEST(TripleProduct, CMayBeAnyOperand) {
  const Reals x = random_rows(60, 60, {0, 1, 12}, 1);
  const auto X = pack(x);
  for (int place = 0; place < 3; ++place) {
    const Reals c = random_rows(60, 60, {9, 0, 20}, 2);
    const auto C = pack(c);
    triple_product_into(1, place == 0 ? C : X, place == 1 ? C : X, place == 2 ? C : X, 0, C);
    EXPECT_EQ(unpack(C), reference_into(1, place == 0 ? c : x,
                                        Triple::whole_product(place == 1 ? c : x, place == 2 ? c : x), 0, c));
  }
}

TEST(TripleProduct, AColumnTimesARowIsNeverFormed) {
  const auto R = pack(random_rows(3000, 1, {1}, 1)), A = pack(random_rows(1, 3000, {3000}, 2));
  Report report;
  Options options;
  options.report = &report;
  EXPECT_EQ(triple_product(R, A, R, options).nnz(), 3000U);
  EXPECT_EQ(report.products, 6000U);
  EXPECT_EQ(triple_product(A, R, A, options).nnz(), 3000U);
  EXPECT_EQ(report.products, 6000U);
}

TEST(TripleProduct, LongRowsAreSearchedForTheFewEntriesOfC) {
  Dice dice(1);
  const Reals a = random_rows(30, 20, {6}, 1), p = scrambled(random_rows(20, 900, {800, 3, 200}, 2), true);
  const Reals c = random_rows(30, 900, {1, 0, 4}, 3);
  // Like rows of R, whose rows of C share some columns.
  Reals r = random_rows(30, 30, {4}, 4), shared = c;
  for (std::size_t i = 1; i < 30; i += 3)
    r.rows[i] = r.rows[i + 1] = r.rows[i - 1], shared.rows[i] = shared.rows[i + 1];
  const auto C = pack(shared);
  triple_product_into(1, pack(r), pack(a), pack(p), 0, C);
  EXPECT_EQ(unpack(C), reference_into(1, r, Triple::whole_product(a, p), 0, shared));

  const Blocked left = random_blocks(dice, a, 2, 5), right = random_blocks(dice, p, 5, 3),
                old = random_blocks(dice, c, 2, 3);
  const auto blocks = pack_blocks(old);
  masked_spgemm_into(1, pack_blocks(left), pack_blocks(right), 1, blocks);
  EXPECT_EQ(points_of(blocks), reference_into(1, left.points(), right.points(), 1, old.points()));
}

TEST(Dropped, IsZeroUntilAPatternGoesStale) {
  const Reals a = random_rows(50, 40, {4, 0}, 1), b = random_rows(40, 60, {3}, 2),
              grown = random_rows(40, 60, {3, 9}, 3);
  const auto C = spgemm(pack(a), pack(b));
  Report report;
  Options options;
  options.report = &report;
  options.count_dropped = true;
  masked_spgemm_into(1, pack(a), pack(b), 0, C, options);
  EXPECT_EQ(report.dropped, 0U);
  masked_spgemm_into(1, transposed(pack(transpose(a))), pack(grown), 0, C, options);
  EXPECT_EQ(report.dropped, reference_dropped(unpack(C), a, grown));
  EXPECT_NE(report.dropped, 0U);
  EXPECT_EQ(unpack(C), reference_into(1, a, grown, 0, unpack(C)));
}

TEST(Blocks, ASizeThatDoesNotFitIsNamedAndLeavesCAsItWas) {
  Dice dice(1);
  const Reals pattern = random_rows(6, 6, {3}, 1);
  const auto blocks = [&](int height, int width) { return pack_blocks(random_blocks(dice, pattern, height, width)); };
  const auto A = blocks(3, 3), P = blocks(3, 2), C = blocks(3, 2);
  const Reals before = points_of(C);
  auto short_of_values = A;
  short_of_values.values = P.values;
  auto without_size = A;
  without_size.block_height = 0;
  Options general;
  general.path = Path::Portable;
  const auto expect_refused = [&](const std::function<void()>& call, const std::vector<std::string>& parts) {
    EXPECT_TRUE(throws<std::invalid_argument>(call, parts));
    EXPECT_EQ(points_of(C), before);
  };
  expect_refused([&] { masked_spgemm_into(1, P, P, 0, C); }, {"block size", "A is 6x6 blocks of 3x2"});
  expect_refused([&] { masked_spgemm_into(1, A, A, 0, C); }, {"block size", "C is 6x6 blocks of 3x2", "3x3"});
  expect_refused([&] { masked_spgemm(C, A, A); }, {"block size", "the mask M"});
  expect_refused([&] { triple_product(P, A, P); }, {"block size", "R is", "A is"});
  expect_refused([&] { masked_spgemm_into(1, short_of_values, P, 0, C); },
                 {"operand A", "18 blocks of 3x3", "108 values"});
  expect_refused([&] { spgemm(without_size, P); }, {"A is", "0x3"});
  expect_refused([&] { masked_spgemm_into(1, A, P, 0, C, general); }, {"Portable", "block"});
  Handle handle;
  masked_spgemm_into(handle, 1, A, A, 0, blocks(3, 3));
  expect_refused([&] { masked_spgemm_into(handle, 1, A, P, 0, C); }, {"operand B", "handle"});
}

TEST(Blocks, MayHoldIntegersAndBeTheirOwnResult) {
  Dice dice(2);
  const Blocked a = random_blocks(dice, random_rows(30, 30, {5, 0, 9}, 1), 4, 4);
  const auto A = pack_blocks<std::int64_t>(a);
  masked_spgemm_into(transposed(A), A, A, PlusTimes<std::int64_t>(), Update::Accumulate);
  EXPECT_EQ(points_of(A), reference_into(1, transpose(a.points()), a.points(), 1, a.points()));
}

#if __has_include(<KokkosSparse_BsrMatrix.hpp>)
using Bsr = KokkosSparse::Experimental::BsrMatrix<double, int, Space::device_type, void, std::size_t>;
#else
/// What the library uses of the class that this Kokkos Kernels lacks.
template <class Value, class Ordinal, class Device, class Traits, class Offset>
struct BsrStandIn {
  using Outline = KokkosSparse::CrsMatrix<Value, Ordinal, Device, Traits, Offset>;
  BsrStandIn(const std::string& /*label*/, Ordinal /*rows*/, Ordinal width, Offset /*size*/,
             typename Outline::values_type all, const typename Outline::row_map_type& row_map,
             const typename Outline::index_type& entries, Ordinal size)
      : graph(entries, row_map), values(std::move(all)), columns(width), block(size) {}
  Ordinal numCols() const { return columns; }  // NOLINT(readability-identifier-naming)
  Ordinal blockDim() const { return block; }   // NOLINT(readability-identifier-naming)

  typename Outline::staticcrsgraph_type graph;
  typename Outline::values_type values;
  Ordinal columns;
  Ordinal block;
};
using Bsr = BsrStandIn<double, int, Space::device_type, void, std::size_t>;
#endif

TEST(Blocks, MayBeABsrMatrix) {
  Dice dice(3);
  const Blocked a = random_blocks(dice, random_rows(30, 30, {5, 0, 9}, 1), 3, 3),
                p = random_blocks(dice, random_rows(30, 8, {2}, 2), 3, 3);
  const auto bsr = [](const Blocked& blocked) {
    const auto own = pack_blocks(blocked);
    return Bsr("bsr", 30, own.columns, own.graph.entries.extent(0), own.values, own.graph.row_map, own.graph.entries,
               3);
  };
  const auto points = [](const Bsr& matrix) {
    return points_of(decltype(pack_blocks({})){{matrix.graph.entries, matrix.graph.row_map},
                                               matrix.values,
                                               matrix.numCols(),
                                               matrix.blockDim(),
                                               matrix.blockDim()});
  };
  const Bsr A = bsr(a), P = bsr(p);
  EXPECT_EQ(points(triple_product(transposed(P), A, P)),
            Triple::whole_product(transpose(p.points()), Triple::whole_product(a.points(), p.points())));
  EXPECT_EQ(points(masked_spgemm(P.graph, A, P)), reference(p.points(), a.points(), p.points()));
  masked_spgemm_into(1, A, P, 0, P);
  EXPECT_EQ(points(P), reference_into(1, a.points(), p.points(), 0, p.points()));
}

}  // namespace
}  // namespace mspgemm::test
