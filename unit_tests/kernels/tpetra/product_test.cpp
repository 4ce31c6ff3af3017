#include <mspgemm/tpetra/triangles.hpp>

#include "kernels/tpetra/distributed.hpp"
#include "support/schemes.hpp"

namespace mspgemm::test {
namespace {

TEST(Tpetra, EqualsTheSingleProcessProductUnderAnyLayouts) {
  const Operands in = mixed_operands(1);
  const std::array layouts = {Layout::Blocks, Layout::BackwardsInTurn, Layout::FirstRankEmpty};
  for (std::size_t turn = 0; turn < 9; ++turn) {
    // The domain maps differ too, and with them the column maps.
    const auto M = distribute(in.m, layouts.at(turn / 3), Layout::BackwardsInTurn);
    const auto A = distribute(in.a, layouts.at(turn % 3), Layout::FirstRankEmpty);
    const auto B = distribute(in.b, layouts.at((turn / 3 + turn) % 3));
    for_each_scheme_and_mode([&](Options options) {
      options.path = turn % 3 == 2 ? Path::Portable : Path::Auto;
      if (options.phases == Phases::Two || (turn != 4 && options.algorithm != Algorithm::Auto)) return;
      const auto C = tpetra::masked_spgemm(*M, *A, *B, options);
      expect_own_rows(*C, reference(in.m, in.a, in.b, complements(options)));
      EXPECT_TRUE(C->getDomainMap()->isSameAs(*B->getDomainMap()) && C->getRowMap()->isSameAs(*A->getRowMap()));
    });
  }
}

TEST(Tpetra, OneMatrixMayBeAnyTwoOperandsOrAllThree) {
  const Reals g = random_rows(90, 90, {0, 1, 12, 40, 0}, 7);
  const Reals h = random_rows(90, 90, {3, 0, 20}, 8);
  const Reals p = random_rows(90, 25, {4, 0, 1}, 9);
  const Reals s = random_rows(25, 25, {5, 0}, 10);
  for (const Layout layout : {Layout::Blocks, Layout::BackwardsInTurn, Layout::FirstRankEmpty}) {
    const auto G = distribute(g, layout);
    const auto H = distribute(h, Layout::Blocks);
    const auto P = distribute(p, layout);
    const auto S = distribute(s, Layout::BackwardsInTurn);
    for (const bool complement : {false, true}) {
      tpetra::Options options;
      options.mask = complement ? MaskMode::Complement : MaskMode::Keep;
      expect_own_rows(*tpetra::masked_spgemm(*G, *G, *G, options), reference(g, g, g, complement));
      expect_own_rows(*tpetra::masked_spgemm(*H, *G, *G, options), reference(h, g, g, complement));
      expect_own_rows(*tpetra::masked_spgemm(*P, *H, *P, options), reference(p, h, p, complement));
      expect_own_rows(*tpetra::masked_spgemm(*P, *P, *S, options), reference(p, p, s, complement));
    }
  }
}

TEST(Tpetra, TakesAGraphASemiringAndAHandle) {
  const Operands in = mixed_operands(2);
  const auto M = distribute(in.m, Layout::BackwardsInTurn);
  const auto least = [](double x, double y) { return std::min(x, y); };
  for (const bool complement : {false, true}) {
    tpetra::Options options;
    options.mask = complement ? MaskMode::Complement : MaskMode::Keep;
    tpetra::Handle handle(options);
    for (const double shift : {0, 1}) {
      const Reals b = with_values(in.b, [shift](double x) { return x + shift; });
      const auto A = distribute(in.a, Layout::FirstRankEmpty);
      const auto B = distribute(b, Layout::Blocks);
      const Reals paths = reference<double>(in.m, in.a, b, complement, least, std::plus<>());
      expect_own_rows(*tpetra::masked_spgemm(*M->getCrsGraph(), *A, *B, MinPlus<double>{}, options), paths);
      expect_own_rows(*tpetra::masked_spgemm(handle, *M->getCrsGraph(), *A, *B), reference(in.m, in.a, b, complement));
      if (complement) continue;
      const auto C = distribute(in.m, Layout::Blocks);
      tpetra::masked_spgemm_into(*A, *B, *C, MinPlus<double>{}, Update::Accumulate);
      expect_own_rows(
          *C, updated(in.m, paths, [&](double c, const double* sum) { return sum != nullptr ? least(c, *sum) : c; }));
    }
  }
}

TEST(Tpetra, TakesEmptyOperands) {
  const auto none = distribute(empty(4, 4), Layout::Blocks);
  const auto I = distribute(identity(4), Layout::Blocks);
  expect_own_rows(*tpetra::masked_spgemm(*I, *none, *none), empty(4, 4));
  tpetra::Options options;
  options.mask = MaskMode::Complement;
  expect_own_rows(*tpetra::masked_spgemm(*none, *I, *I, options), identity(4));
}

TEST(Tpetra, ImportsOnlyTheRowsThatItNeeds) {
  const Operands in(random_rows(30, 50, {0, 20}, 1), random_rows(30, 200, {3}, 2), random_rows(200, 50, {2, 5}, 3));
  const auto A = distribute(in.a, Layout::Blocks);
  const auto B = distribute(in.b, Layout::BackwardsInTurn);
  std::set<std::int64_t> needed;
  for (const std::int64_t i : own_rows(A->getRowMap())) {
    for (const auto& entry : in.a.rows[i]) {
      if (!in.m.rows[i].empty() && entry.first % ranks() != own_rank()) needed.insert(entry.first);
    }
  }
  std::size_t entries = 0;
  for (const std::int64_t k : needed) entries += in.b.rows[k].size();
  tpetra::Traffic traffic;
  tpetra::Options options;
  options.traffic = &traffic;
  tpetra::masked_spgemm(*distribute(in.m, Layout::Blocks), *A, *B, options);
  EXPECT_EQ(traffic.imported_rows, needed.size());
  EXPECT_EQ(traffic.imported_bytes, entries * (sizeof(Global) + sizeof(double)));
}

TEST(Tpetra, AnErrorOnOneRankIsThrownOnAll) {
  const auto I = distribute(identity(6), Layout::Blocks);
  const std::string last = "rank " + std::to_string(ranks() - 1);
  tpetra::Options options;
  if (own_rank() == ranks() - 1) options.hash_load_factor = 7;
  EXPECT_TRUE(
      throws<std::invalid_argument>([&] { tpetra::masked_spgemm(*I, *I, *I, options); }, {last, "hash_load_factor"}));
  const Distributed open(I->getRowMap(), 1);
  EXPECT_TRUE(
      throws<std::invalid_argument>([&] { tpetra::masked_spgemm(*I, *I, open); }, {"operand B", "fill-complete"}));
  EXPECT_TRUE(throws<std::invalid_argument>(
      [&] { tpetra::masked_spgemm(*I, *I, *distribute(identity(5), Layout::Blocks)); }, {"6x6", "5x5"}));
  Distributed other_ids(Teuchos::rcp(new Distributed::map_type(6, 0, Tpetra::getDefaultComm())), 1);
  other_ids.fillComplete();
  EXPECT_TRUE(
      throws<std::invalid_argument>([&] { tpetra::masked_spgemm(*I, *I, other_ids); }, {"operand B", "global ids"}));
  const std::atomic<bool> stop{own_rank() == 0};
  options = {};
  options.stop = &stop;
  EXPECT_THROW(tpetra::masked_spgemm(*I, *I, *I, options), Stopped);
  expect_own_rows(*tpetra::masked_spgemm(*I, *I, *I), identity(6));
}

TEST(Tpetra, CountsTheTrianglesOfAnyPattern) {
  const Reals a = random_rows(70, 70, {0, 3, 25, 8}, 5, true);
  std::set<std::pair<std::int64_t, std::int64_t>> edges;
  for (std::int64_t i = 0; i < 70; ++i) {
    for (const auto& entry : a.rows[i]) edges.insert(std::minmax(i, entry.first));
  }
  std::int64_t expected = 0;
  for (const auto& [u, v] : edges) {
    for (std::int64_t w = v + 1; w < 70 && u < v; ++w)
      expected += edges.count({u, w}) != 0 && edges.count({v, w}) != 0 ? 1 : 0;
  }
  for (const Layout layout : {Layout::Blocks, Layout::BackwardsInTurn, Layout::FirstRankEmpty}) {
    EXPECT_EQ(tpetra::count_triangles(*distribute(a, layout)), expected);
    tpetra::Options general;
    general.path = Path::Portable;
    EXPECT_EQ(tpetra::count_triangles(*distribute(a, layout), general), expected);
  }
}

TEST(Tpetra, ALocalMatrixGoesStraightIntoTheKernel) {
  const auto matrix = distribute(random_rows(40, 40, {7}, 6), Layout::Blocks);
  const auto local = matrix->getLocalMatrixDevice();
  const Reals a = unpack(local);
  const Reals mask = random_rows(a.rows.size(), static_cast<std::int64_t>(a.rows.size()), {5}, 7);
  EXPECT_EQ(unpack(masked_spgemm(pack_as<Crs<double, int, std::size_t, Distributed::execution_space>>(mask), local,
                                 transposed(local))),
            reference(mask, a, transpose(a)));
}

}  // namespace
}  // namespace mspgemm::test

int main(int argc, char** argv) {
  const Tpetra::ScopeGuard guard(&argc, &argv);
  testing::InitGoogleTest(&argc, argv);
  return RUN_ALL_TESTS();
}
