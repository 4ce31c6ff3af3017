// When a record is made, and the forms of one that the differential test's operands are too small or too irregular to
// need.

#include <mspgemm/masked_spgemm.hpp>

#include "support/machines.hpp"
#include "support/schemes.hpp"
#include "support/sparse.hpp"

namespace mspgemm::test {
namespace {

/// Checks two calls on one handle, and returns the bytes that the second one reports.
std::size_t expect_replayed(const Reals& c, const Reals& a, const Reals& b) {
  const OnMachine machine({"pack:1 " + node(8 * gib) + "core:1 pu:1"});
  const impl::PreferredChoice no_runs(impl::Choice::Filter);
  Report report;
  Options options;
  options.report = &report;
  options.expected_calls = 1000000;
  Handle handle(options);
  const Crs<double> B = pack(b);
  for (const double shift : {0.0, 1.0}) {
    const Reals shifted = with_values(a, [=](double x) { return x + shift; });
    const Crs<double> C = pack(c);
    masked_spgemm_into(handle, 2, pack(shifted), B, 1, C);
    EXPECT_TRUE(unpack(C) == reference_into(2, shifted, b, 1, c));
    EXPECT_EQ(report.accumulators.count("tape"), 1U);
  }
  return report.workspace_bytes;
}

/// The first of 100 calls that is replayed, or 0. They must all give the same bits.
template <class BOperand>
int first_replayed_call(const Operands& in, const BOperand& B, std::size_t expected_calls) {
  const OnMachine machine({"pack:1 " + node(8 * gib) + "core:1 pu:1"});
  Report report;
  Options options;
  options.report = &report;
  options.expected_calls = expected_calls;
  const Crs<double> C = pack(in.m);
  masked_spgemm_into(1, in.A, B, 0, C, options);
  const Reals alone = unpack(C);
  Handle handle(options);
  for (int call = 1; call <= 100; ++call) {
    masked_spgemm_into(handle, 1, in.A, B, 0, C);
    EXPECT_TRUE(unpack(C) == alone) << "in call " << call;
    if (report.accumulators.count("tape") != 0) return call;
  }
  return 0;
}

Operands inexact_operands() {
  const auto inexact = [](double x) { return x / 7 + 0.1; };
  return {random_rows(300, 60, {7, 12}, 1), with_values(random_rows(300, 50, {9, 14}, 2), inexact),
          with_values(random_rows(50, 60, {5, 8, 11}, 3), inexact)};
}

TEST(Record, WaitsForEnoughCallsUnlessTheyArePromised) {
  const Operands in = inexact_operands();
  const int patient = first_replayed_call(in, in.B, 0);
  EXPECT_GT(patient, 2);
  EXPECT_EQ(first_replayed_call(in, in.B, 1), patient);
  EXPECT_EQ(first_replayed_call(in, in.B, 1000), 1);
}

TEST(Record, BeginsWithTheRowOfABorderThatComesLast) {
  constexpr std::int64_t size = 60000;
  Reals a = random_rows(size, size, {3}, 1), c = random_rows(size, size, {4}, 2);
  const Reals b = random_rows(size, size, {3}, 3);
  a.rows.back().clear();
  for (std::int64_t j = 0; j < size; ++j) a.rows.back().push_back({j, 1});
  c.rows.back() = a.rows.back();
  expect_replayed(c, a, b);

  const Options options;
  impl::CallResources call(impl::make_executor(Space()), options);
  const Crs<double> A = pack(a), B = pack(b), C = pack(c);
  using Semiring = PlusTimes<double>;
  impl::isa::tuned::KeptProduct<impl::Index32Offset64> kept(typeid(Semiring),
                                                            {call.executor, C, A, B, impl::RowUse::Update});
  kept.plan_for<Semiring>(call, A.values.data(), B.values.data(), true);
  const impl::ProductRecord record = impl::record_products(call, kept.inputs.patterns(), kept.plan);
  ASSERT_GT(record.tasks.size(), 2U);
  EXPECT_EQ(record.tasks.front().back().c.end, c.size());
}

TEST(Record, GivesTheBitsOfEveryAccumulator) {
  const Operands in = inexact_operands();
  const Crs<double> Bt = pack(transpose(in.b));
  for (const impl::Choice choice : tuned_choices) {
    SCOPED_TRACE(name(choice));
    const impl::PreferredChoice preferred(choice);
    const bool records = choice != impl::Choice::Hash;
    EXPECT_EQ(first_replayed_call(in, in.B, 1000000) != 0, records);
    EXPECT_EQ(first_replayed_call(in, transposed(Bt), 0) != 0, records);
  }
}

TEST(Record, IsNotMadeWhereDenseBlocksAreAsQuick) {
  const Reals full = random_rows(96, 96, {96}, 1);
  EXPECT_EQ(first_replayed_call({full, full, full}, pack(full), 1000000), 0);
}

TEST(Record, HasRowsOfAOnBothSidesOfWhatOneWordHolds) {
  const Reals b = random_rows(2100, 12, {3}, 2);
  for (const std::size_t length : {2047, 2048, 2049})
    expect_replayed(random_rows(30, 12, {9}, 1), random_rows(30, 2100, {length}, 3), b);
}

TEST(Record, HasEntriesOfBOnBothSidesOfWhatOneWordHolds) {
  // The first and the last entry of B meet in one row.
  for (const std::size_t distance : {(1U << 21U) - 1, 1U << 21U}) {
    Reals b{1 << 21, {{{0, 2}}, {}, {{0, 5}}}};
    for (std::size_t j = 1; j < distance; ++j) b.rows[1].emplace_back(j, 1);
    expect_replayed({b.columns, {{{0, 1}}}}, {3, {{{0, 3}, {2, 7}}}}, b);
  }
}

TEST(Record, OfAMeshIsFarSmallerThanItsProducts) {
  constexpr std::int64_t order = 20000;
  Reals band = random_rows(order, 9, {9}, 1);
  for (std::int64_t i = 0; i < order; ++i) {
    for (auto& entry : band.rows[i]) entry.first += std::clamp<std::int64_t>(i - 4, 0, order - 9);
  }
  band.columns = order;
  // 61 products a row, which would take 4 bytes each.
  EXPECT_LT(expect_replayed(band, band, band), order * 61U);
}

}  // namespace
}  // namespace mspgemm::test
