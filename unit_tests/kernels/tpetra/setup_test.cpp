#include <TpetraExt_MatrixMatrix.hpp>
#include <TpetraExt_TripleMatrixMultiply.hpp>
#include <mspgemm/tpetra/masked_spgemm.hpp>
#ifdef MSPGEMM_TEST_XPETRA
#include <mspgemm/tpetra/xpetra.hpp>
#endif

#include "../docs/examples/smoothed_aggregation.hpp"
#include "kernels/differential/triple_case.hpp"
#include "kernels/tpetra/distributed.hpp"

namespace mspgemm::test {
namespace {

/// Also that Tpetra can use C: its product with a vector needs the right column map and importer.
void expect_usable(const Distributed& C, const Reals& expected) {
  expect_own_rows(C, expected);
  Tpetra::Vector<double> x(C.getDomainMap()), y(C.getRangeMap());
  const auto weight = [](std::int64_t j) { return static_cast<double>(j % 5); };
  for (const std::int64_t j : own_rows(x.getMap())) x.replaceGlobalValue(id_of(j), weight(j));
  C.apply(x, y);
  const auto got = y.getData();
  const std::vector<std::int64_t> rows = own_rows(y.getMap());
  for (std::size_t n = 0; n < rows.size(); ++n) {
    double sum = 0;
    for (const auto& [j, value] : expected.rows[rows[n]]) sum += value * weight(j);
    EXPECT_EQ(got[n], sum);
  }
  const Reals local = unpack(C.getLocalMatrixDevice());
  for (const auto& row : local.rows) EXPECT_TRUE(std::is_sorted(row.begin(), row.end()));
}

void check_distributed_set_up(Dice& dice, Seen& seen) {
  std::optional<Triple> drawn;
  while (!drawn || drawn->r.size() == 0 || drawn->a.size() == 0 || drawn->p.size() == 0 || drawn->p.columns > 3000 ||
         drawn->a.columns > 3000 || drawn->r.columns > 3000)
    drawn.emplace(dice, 3000, 100000);
  std::array<Layout, 8> layouts{};
  const bool is_alike = dice.one_in(3);
  for (Layout& layout : layouts) layout = is_alike ? Layout::Blocks : any_layout(dice);
  tpetra::Options options;
  options.algorithm = dice.pick({Algorithm::Auto, Algorithm::Auto, Algorithm::Hash});
  options.path = dice.one_in(4) ? Path::Portable : Path::Auto;
  Report report;
  options.report = &report;
  const std::size_t kind = dice.below(5);
  const bool turns = dice.one_in(2);
  const bool complement = kind == 0 && dice.one_in(2);
  options.mask = complement ? MaskMode::Complement : MaskMode::Keep;
  options.count_dropped = kind >= 3 && dice.one_in(2);
  SCOPED_TRACE("a call of kind " + std::to_string(kind) + (turns ? ", transposed" : ""));
  const bool has_three = kind == 2 || kind == 4;
  const Reals middle = has_three ? Triple::whole_product(drawn->a, drawn->p) : drawn->p;
  Reals c = pattern_near(dice, Triple::whole_product(has_three ? drawn->r : drawn->a, middle));
  for (auto& row : c.rows) std::sort(row.begin(), row.end());

  tpetra::Handle handle(options);
  for (int turn = 0, count = dice.pick({1, 3}); turn < count; ++turn) {
    const auto shift = [turn](double x) { return x + turn; };
    const Reals a = with_values(drawn->a, shift), p = with_values(drawn->p, shift);
    const Reals first = has_three ? with_values(drawn->r, shift) : a;
    const Reals right = has_three ? Triple::whole_product(a, p) : p;
    const auto X = distribute(turns ? transpose(first) : first, layouts[0], layouts[1]);
    const Teuchos::RCP<const Distributed> A = distribute(a, layouts[2], layouts[3]);
    const auto P = distribute(p, layouts[4], layouts[5]);
    const auto C = distribute(c, layouts[6], layouts[7]);
    const auto call = [&](const auto& F, auto&... keeper) {
      if (kind == 0) return tpetra::masked_spgemm(keeper..., C, F, P, options);
      if (kind == 1) return tpetra::spgemm(keeper..., F, *P, options);
      if (kind == 2) return tpetra::triple_product(keeper..., F, A, P, options);
      kind == 3 ? tpetra::masked_spgemm_into(keeper..., 2, F, P, -1, C, options)
                : tpetra::triple_product_into(keeper..., 2, F, *A, P, -1, *C, options);
      return Teuchos::RCP(C);
    };
    const auto on = [&](auto&... keeper) { return turns ? call(transposed(X), keeper...) : call(*X, keeper...); };
    expect_usable(*(count == 1 ? on() : on(handle)), kind == 0  ? reference(c, first, right, complement)
                                                     : kind < 3 ? Triple::whole_product(first, right)
                                                                : reference_into(2, first, right, -1, c));
    if (!options.count_dropped) continue;
    long long dropped = 0;
    Teuchos::reduceAll(*C->getComm(), Teuchos::REDUCE_SUM, static_cast<long long>(report.dropped),
                       Teuchos::outArg(dropped));
    EXPECT_EQ(dropped, reference_dropped(c, first, right));
    seen.insert("dropped");
  }
  seen.insert(std::to_string(kind) + (turns ? " transposed" : ""));
}

TEST(Differential, TheDistributedSetUpEqualsTheReference) {
  const Seen paths = {
      "0",      "1", "2", "3", "4", "0 transposed", "1 transposed", "2 transposed", "3 transposed", "4 transposed",
      "dropped"};
  for_each_seed(80, paths, check_distributed_set_up, on_any_rank);
}

/// Most rows have entries near the diagonal, a few have one far from it, and some have none.
Reals nearly_banded(Dice& dice, std::int64_t size) {
  Reals matrix{size, std::vector<Reals::Row>(size)};
  for (std::int64_t i = 0; i < size; ++i) {
    for (std::int64_t j = std::max<std::int64_t>(i - 2, 0); j < std::min(i + 3, size); ++j) {
      if (dice.one_in(2)) matrix.rows[i].push_back({j, static_cast<double>(1 + dice.below(5))});
    }
    if (dice.one_in(3000)) matrix.rows[i].push_back({(i + size / 2) % size, 1});
    std::sort(matrix.rows[i].begin(), matrix.rows[i].end());
  }
  return matrix;
}

TEST(TpetraSetUp, LongStretchesOfOwnRowsAreGatheredWithTheOthers) {
  Dice dice(1);
  // Each of four ranks has several chunks of rows.
  constexpr std::int64_t size = 36000;
  const Reals a = nearly_banded(dice, size), p = nearly_banded(dice, size), c = nearly_banded(dice, size);
  const auto A = distribute(a, Layout::Blocks), P = distribute(p, Layout::Blocks), C = distribute(c, Layout::Blocks);
  const Reals middle = Triple::whole_product(a, p);
  expect_usable(*tpetra::triple_product(transposed(P), A, P), Triple::whole_product(transpose(p), middle));
  tpetra::triple_product_into(2, transposed(P), A, P, -1, C);
  expect_usable(*C, reference_into(2, transpose(p), middle, -1, c));
}

void expect_close(const Distributed& ours, const Distributed& theirs) {
  ASSERT_TRUE(ours.getRowMap()->isSameAs(*theirs.getRowMap()));
  const auto entries_of = [](const Distributed& matrix) {
    std::map<std::pair<std::size_t, Global>, double> entries;
    const Reals local = unpack(matrix.getLocalMatrixDevice());
    for (std::size_t i = 0; i < local.rows.size(); ++i) {
      for (const auto& [j, value] : local.rows[i])
        entries[{i, matrix.getColMap()->getGlobalElement(static_cast<int>(j))}] = value;
    }
    return entries;
  };
  // Tpetra may leave out a term whose factor is zero.
  auto expected = entries_of(theirs);
  const auto got = entries_of(ours);
  for (const auto& [place, value] : got) EXPECT_NEAR(value, expected[place], 1e-12 * (1 + std::abs(value)));
  EXPECT_EQ(got.size(), expected.size());
}

TEST(TpetraSetUp, EveryLevelOfTheExampleEqualsTpetrasOwn) {
  const Global side = 40;
  for (int idle = 0; idle < ranks(); ++idle) {
    const int busy = ranks() - idle, place = own_rank() - idle;
    const std::size_t own = place < 0 ? 0 : side * side * (place + 1) / busy - side * side * place / busy;
    const auto A = Teuchos::rcp(
        new Distributed(Teuchos::rcp(new Distributed::map_type(side * side, own, 0, Tpetra::getDefaultComm())), 5));
    multigrid::set_diffusion(*A, side, 1);
    auto levels = multigrid::set_up(A);
    EXPECT_GE(levels.size(), 3U);
    for (const double along : {1, 3, 5, 7}) {
      multigrid::set_diffusion(*A, side, along);
      if (along != 1) multigrid::set_up_again(levels);
      for (const multigrid::Level& level : levels) {
        Distributed P(level.A->getRowMap(), 0), coarse(level.P->getDomainMap(), 0);
        Tpetra::MatrixMatrix::Multiply(*multigrid::smoother(*level.A), false, *level.T, false, P);
        expect_close(*level.P, P);
        Tpetra::TripleMatrixMultiply::MultiplyRAP(*level.P, true, *level.A, false, *level.P, false, coarse);
        expect_close(*level.coarse, coarse);
      }
    }
  }
}

TEST(TpetraSetUp, AShapeOrMapThatDoesNotFitIsThrownOnAllAndLeavesCAsItWas) {
  const Reals p = random_rows(24, 8, {3}, 1), a = random_rows(24, 24, {5}, 2), c = random_rows(8, 8, {4}, 3);
  const auto P = distribute(p, Layout::Blocks), A = distribute(a, Layout::FirstRankEmpty),
             C = distribute(c, Layout::Blocks);
  const auto expect_refused = [&](const std::function<void()>& call, const std::vector<std::string>& parts) {
    EXPECT_TRUE(throws<std::invalid_argument>(call, parts));
    expect_own_rows(*C, c);
  };
  expect_refused([&] { tpetra::triple_product_into(1, P, A, P, 0, C); }, {"R is 24x8", "A is 24x24"});
  expect_refused([&] { tpetra::triple_product(transposed(P), A, C); }, {"A is 24x24", "P is 8x8"});
  expect_refused([&] { tpetra::triple_product_into(1, transposed(P), A, A, 0, C); }, {"C is 8x8", "8x24"});
  expect_refused([&] { tpetra::spgemm(A, Teuchos::RCP<Distributed>()); }, {"null"});

  // The ids of these start at 0, and have no gaps.
  const auto plain = [](Global size) {
    return Teuchos::rcp(new Distributed::map_type(size, 0, Tpetra::getDefaultComm()));
  };
  const auto first_column = [](const Map& rows, const Map& domain) {
    auto matrix = Teuchos::rcp(new Distributed(rows, 1));
    const auto ids = rows->getMyGlobalIndices();
    for (std::size_t n = 0; n < ids.extent(0); ++n)
      matrix->insertGlobalValues(ids(n), Teuchos::tuple(domain->getMinAllGlobalIndex()), Teuchos::tuple(1.0));
    matrix->fillComplete(domain, rows);
    return matrix;
  };
  const auto other_rows = first_column(plain(24), P->getDomainMap()),
             other_columns = first_column(P->getRowMap(), plain(8));
  expect_refused([&] { tpetra::triple_product_into(1, transposed(P), A, other_rows, 0, C); }, {"operand P", "maps"});
  expect_refused([&] { tpetra::triple_product_into(1, transposed(other_rows), A, P, 0, C); }, {"operand A", "maps"});
  expect_refused([&] { tpetra::triple_product_into(1, transposed(other_columns), A, P, 0, C); }, {"operand R", "maps"});
  expect_refused([&] { tpetra::triple_product_into(1, transposed(P), A, other_columns, 0, C); }, {"operand C", "maps"});

  tpetra::Handle handle;
  tpetra::triple_product_into(handle, 1, transposed(P), A, P, 0, *distribute(c, Layout::Blocks));
  const auto moved = distribute(random_rows(24, 24, {5}, 9), Layout::FirstRankEmpty);
  expect_refused([&] { tpetra::triple_product_into(handle, 1, transposed(P), moved, P, 0, C); },
                 {"operand A", "handle"});
  tpetra::Options counting;
  counting.count_dropped = true;
  expect_refused([&] { tpetra::triple_product_into(handle, 1, transposed(P), A, P, 0, C, counting); },
                 {"count_dropped"});
}

#ifdef MSPGEMM_TEST_XPETRA
TEST(TpetraSetUp, TakesTheMatricesThatMueLuHas) {
  const Reals p = random_rows(24, 8, {3}, 1), a = random_rows(24, 24, {5}, 2);
  const auto P = tpetra::as_xpetra(distribute(p, Layout::Blocks)), A = tpetra::as_xpetra(distribute(a, Layout::Blocks));
  const Reals expected = Triple::whole_product(transpose(p), Triple::whole_product(a, p));
  const auto C = tpetra::triple_product(transposed(P), *A, P);
  expect_own_rows(*C, expected);
  const auto wrapped = tpetra::as_xpetra(C);
  tpetra::triple_product_into(1, transposed(P), A, P, 1, wrapped);
  expect_own_rows(*C, with_values(expected, [](double x) { return 2 * x; }));
}
#endif

}  // namespace
}  // namespace mspgemm::test
