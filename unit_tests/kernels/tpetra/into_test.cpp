#include <TpetraExt_MatrixMatrix.hpp>
#include <mspgemm/tpetra/masked_spgemm.hpp>

#include "kernels/differential/structures.hpp"
#include "kernels/tpetra/distributed.hpp"
#include "support/schemes.hpp"
#include "support/tools.hpp"

namespace mspgemm::test {
namespace {

/// This rank's rows of A·B by Tpetra's own product, with the others empty.
Reals by_tpetra(const Reals& a, const Reals& b, Layout rows) {
  const auto A = distribute(a, rows);
  Distributed product(A->getRowMap(), 0);
  Tpetra::MatrixMatrix::Multiply(*A, false, *distribute(b, Layout::Blocks), false, product);
  const Reals local = unpack(product.getLocalMatrixDevice());
  Reals whole = empty(a.rows.size(), b.columns);
  const std::vector<std::int64_t> own = own_rows(A->getRowMap());
  for (std::size_t i = 0; i < own.size(); ++i) {
    for (const auto& [j, value] : local.rows[i])
      whole.rows[own[i]].emplace_back(index_of(product.getColMap()->getGlobalElement(static_cast<int>(j))), value);
  }
  return whole;
}

void check_distributed_into(Dice& dice, Seen& seen) {
  Structured in;
  while (in.a.size() == 0 || in.b.size() == 0 || in.b.columns > 5000 || in.a.columns > 5000)
    in = structured_operands(dice, 5000);
  const std::array<Layout, 6> layouts = {any_layout(dice), any_layout(dice), any_layout(dice),
                                         any_layout(dice), any_layout(dice), any_layout(dice)};
  tpetra::Options options;
  options.algorithm = dice.pick({Algorithm::Auto, Algorithm::Auto, Algorithm::Auto, Algorithm::Msa, Algorithm::Hash});
  options.inputs = dice.pick({Inputs::Check, Inputs::Trusted});
  options.path = dice.one_in(3) ? Path::Portable : Path::Auto;
  options.expected_calls = dice.pick<std::size_t>({0, 1000000});
  Report report;
  options.report = &report;
  tpetra::Handle handle(options);
  const bool repeats = dice.one_in(2);
  for (int turn = 0; turn < (repeats ? 3 : 1); ++turn) {
    const auto shift = [turn](double x) { return x + turn; };
    const Reals a = with_values(in.a, shift);
    const Reals b = with_values(in.b, shift);
    const double alpha = dice.pick({1, -2});
    const double beta = dice.pick({0, 1, 3});
    const auto A = distribute(a, layouts[0], layouts[1]);
    const auto B = distribute(b, layouts[2], layouts[3]);
    const auto C = distribute(beta == 0 ? with_values(in.m, [](double /*c*/) { return std::nan(""); }) : in.m,
                              layouts[4], layouts[5]);
    repeats ? tpetra::masked_spgemm_into(handle, alpha, *A, *B, beta, *C)
            : tpetra::masked_spgemm_into(alpha, *A, *B, beta, *C, options);
    expect_own_rows(*C, reference_into(alpha, a, b, beta, in.m));
    expect_own_rows(*C, updated(in.m, by_tpetra(a, b, layouts[4]), [=](double c, const double* sum) {
      return beta * c + (sum != nullptr ? alpha * *sum : 0);
    }));
  }
  if (report.path == Path::Portable) seen.insert("general path");
  seen.insert(layouts[0] == layouts[4] ? "A in place" : "A gathered");
}

TEST(Differential, TheDistributedProductIntoCEqualsTpetrasOwn) {
  for_each_seed(40, {"A in place", "A gathered", "general path"}, check_distributed_into, on_any_rank);
}

TEST(TpetraInto, CMayBeAnOperand) {
  const Reals x = random_rows(60, 60, {0, 1, 12, 30}, 1);
  for (const Layout layout : {Layout::Blocks, Layout::BackwardsInTurn, Layout::FirstRankEmpty}) {
    for (const int form : {1, 2, 3}) {
      Reals now = random_rows(60, 60, {9, 0, 20}, 2);
      const auto X = distribute(x, Layout::Blocks);
      const auto C = distribute(now, layout);
      tpetra::Handle handle;
      for (int turn = 0; turn < 2; ++turn) {
        tpetra::masked_spgemm_into(handle, 2, form != 2 ? *C : *X, form != 1 ? *C : *X, -1, *C);
        now = reference_into(2, form != 2 ? now : x, form != 1 ? now : x, -1, now);
        expect_own_rows(*C, now);
      }
    }
  }
}

TEST(TpetraInto, TakesEmptyOperands) {
  const auto none = distribute(empty(4, 4), Layout::Blocks);
  const auto C = distribute(identity(4), Layout::FirstRankEmpty);
  tpetra::masked_spgemm_into(1, *none, *none, 3, *C);
  expect_own_rows(*C, with_values(identity(4), [](double c) { return 3 * c; }));
  tpetra::masked_spgemm_into(1, *C, *C, 3, *none);
  expect_own_rows(*none, empty(4, 4));
}

TEST(TpetraInto, TheNormOfCIsThatOfItsNewValues) {
  const auto I = distribute(identity(9), Layout::Blocks);
  const auto C = distribute(identity(9), Layout::Blocks);
  EXPECT_EQ(C->getFrobeniusNorm(), 3);
  tpetra::masked_spgemm_into(4, *I, *I, 1, *C);
  EXPECT_EQ(C->getFrobeniusNorm(), 15);
}

TEST(TpetraInto, ARepeatedCallMovesOnlyValues) {
  const Operands in(random_rows(30, 50, {0, 20}, 1), random_rows(30, 200, {3}, 2), random_rows(200, 50, {2, 5}, 3));
  const auto A = distribute(in.a, Layout::Blocks);
  const auto B = distribute(in.b, Layout::BackwardsInTurn);
  const auto C = distribute(in.m, Layout::Blocks);
  tpetra::Traffic fresh;
  tpetra::Traffic traffic;
  tpetra::Options options;
  options.traffic = &fresh;
  tpetra::masked_spgemm(*C, *A, *B, options);
  EXPECT_EQ(fresh.imported_bytes != 0, ranks() > 1);
  options.traffic = &traffic;
  options.expected_calls = 1000000;
  tpetra::Handle handle(options);
  tpetra::masked_spgemm_into(handle, 1, *A, *B, 0, *C);
  EXPECT_EQ(traffic.imported_bytes, fresh.imported_bytes);

  const Listener listener;
  Report report;
  tpetra::Options own;
  own.report = &report;
  tpetra::masked_spgemm_into(handle, *A, *B, *C, PlusTimes<double>{}, Update::Overwrite, own);
  EXPECT_NE(report.products, 0U);
  EXPECT_EQ(traffic.imported_rows, fresh.imported_rows);
  EXPECT_EQ(traffic.imported_bytes, fresh.imported_bytes / (sizeof(Global) + sizeof(double)) * sizeof(double));
  EXPECT_EQ(listener->kernels.count("mspgemm::tpetra::renumber") + listener->regions.count("mspgemm::plan"), 0U);
  EXPECT_EQ(listener->kernels.count("mspgemm::product::replay") == 1,
            impl::is_host_space<Distributed::execution_space>);
}

TEST(TpetraInto, AnErrorOnOneRankIsThrownOnAllAndLeavesCAsItWas) {
  const Reals whole = random_rows(24, 24, {24, 6}, 1);
  const auto X = distribute(whole, Layout::Blocks);
  const auto C = distribute(whole, Layout::Blocks);
  const std::string last = "rank " + std::to_string(ranks() - 1);
  const auto expect_refused = [&](const std::function<void()>& call, const std::vector<std::string>& parts) {
    EXPECT_TRUE(throws<std::invalid_argument>(call, parts));
    expect_own_rows(*C, whole);
  };
  tpetra::Options options;
  if (own_rank() == ranks() - 1) options.hash_load_factor = 7;
  tpetra::Handle bad(options);
  expect_refused([&] { tpetra::masked_spgemm_into(1, *X, *X, 0, *C, options); }, {last, "hash_load_factor"});
  expect_refused([&] { tpetra::masked_spgemm_into(bad, 1, *X, *X, 0, *C); }, {last, "hash_load_factor"});
  Distributed open(X->getRowMap(), 1);
  expect_refused([&] { tpetra::masked_spgemm_into(1, *X, *X, 0, open); }, {"operand C", "fill-complete"});
  const auto small = distribute(identity(5), Layout::Blocks);
  expect_refused([&] { tpetra::masked_spgemm_into(1, *small, *small, 0, *C); }, {"C is 24x24", "5x5"});
  Distributed other_ids(Teuchos::rcp(new Distributed::map_type(24, 0, Tpetra::getDefaultComm())), 1);
  other_ids.fillComplete();
  expect_refused([&] { tpetra::masked_spgemm_into(1, *X, other_ids, 0, *C); }, {"operand B", "global ids"});
  expect_refused([&] { tpetra::masked_spgemm_into(1, other_ids, *X, 0, *C); }, {"operand A", "global ids"});

  // A row of the last rank's gets other columns, which leaves every size and map as it is.
  Reals moved = whole;
  moved.rows[22] = random_rows(1, 24, {6}, 5).rows[0];
  ASSERT_EQ(moved.size(), whole.size());
  tpetra::Handle handle;
  tpetra::masked_spgemm_into(handle, 1, *X, *X, 0, *distribute(whole, Layout::Blocks));
  const auto Y = distribute(moved, Layout::Blocks);
  expect_refused([&] { tpetra::masked_spgemm_into(handle, 1, *Y, *X, 0, *C); }, {last, "operand A", "pattern"});
  expect_refused([&] { tpetra::masked_spgemm_into(handle, 1, *X, *Y, 0, *C); }, {last, "operand B", "pattern"});
  expect_refused([&] { tpetra::masked_spgemm_into(handle, 1, *X, *distribute(whole, Layout::BackwardsInTurn), 0, *C); },
                 {"operand B", "maps"});
  tpetra::masked_spgemm_into(handle, 1, *X, *X, 0, *C);
  expect_own_rows(*C, reference_into(1, whole, whole, 0, whole));
}

}  // namespace
}  // namespace mspgemm::test
