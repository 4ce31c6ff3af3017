// The forms of a record that the differential test's operands are too small or too irregular to need.

#include <mspgemm/masked_spgemm.hpp>

#include "support/machines.hpp"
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
