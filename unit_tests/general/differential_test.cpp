// The general path against the serial reference, on structured operands.

#include <cmath>

#include "general/general.hpp"
#include "kernels/differential/best_case.hpp"
#include "kernels/differential/dense_case.hpp"
#include "kernels/differential/triple_case.hpp"

namespace mspgemm::test {
namespace {

/// The map x -> scale·x + shift.
struct Line {
  int scale;
  int shift;
  bool operator==(const Line& other) const { return scale == other.scale && shift == other.shift; }
};

/// A user's semiring: a struct for a value, a member, and a product that does not commute.
struct Lines {
  struct Semiring {
    using value_type = Line;
    int weight;
    KOKKOS_FUNCTION static Line zero() { return {0, 0}; }
    KOKKOS_FUNCTION static Line add(const Line& x, const Line& y) { return {x.scale + y.scale, x.shift + y.shift}; }
    KOKKOS_FUNCTION Line multiply(const Line& a, const Line& b) const {
      return {a.scale * b.scale, a.scale * b.shift + weight * a.shift};
    }
  } semiring{3};

  static Line make(double x) { return {static_cast<int>(x), static_cast<int>(x * x) + 1}; }
  static Line add(const Line& x, const Line& y) { return {x.scale + y.scale, x.shift + y.shift}; }
  static Line multiply(const Line& a, const Line& b) { return {a.scale * b.scale, a.scale * b.shift + 3 * a.shift}; }
};

/// Each product is exact, fused or not, but the sums round. So only the reference's own order gives its bits.
void check_order_of_sums(Dice& dice, Seen& seen) {
  const auto ragged = [&](double /*x*/) {
    return std::ldexp(static_cast<double>(dice.between(1, 1 << 20)), -static_cast<int>(dice.below(40)));
  };
  const Structured whole = structured_operands(dice, 70000);
  const Reals a = with_values(whole.a, ragged);
  const Reals b = with_values(whole.b, ragged);
  const auto M = pack_as<AnyCrs<>>(whole.m);
  const auto A = pack_as<AnyCrs<>>(a);
  const auto B = pack_as<AnyCrs<>>(b);
  const bool complement = dice.one_in(2);
  const Reals expected = reference(whole.m, a, b, complement);
  std::vector<double> rows(expected.rows.size());
  std::vector<double> columns(expected.columns);
  for (std::size_t i = 0; i < rows.size(); ++i) {
    for (const auto& [j, value] : expected.rows[i]) {
      rows[i] += value;
      columns[j] += value;
    }
  }

  const PlusTimes<double> ring;
  const auto listed = [](const auto& view) {
    const auto host = readable(view);
    return std::vector<double>(host.data(), host.data() + host.extent(0));
  };
  std::set<double> totals;
  Workspace workspace;
  for (int call = 0; call < 3; ++call) {
    GeneralSetting setting(dice, seen, workspace, false);
    SCOPED_TRACE(setting.describe());
    Options& options = setting.options;
    options.mask = complement ? MaskMode::Complement : MaskMode::Keep;
    EXPECT_TRUE(same(unpack(masked_spgemm(M, A, B, options)), expected));
    EXPECT_TRUE(listed(masked_spgemm_reduce_rows(M, A, B, ring, options)) == rows);
    EXPECT_TRUE(listed(masked_spgemm_reduce_columns(M, A, B, ring, options)) == columns);
    totals.insert(masked_spgemm_reduce(M, A, B, ring, options));
  }
  EXPECT_EQ(totals.size(), 1U);
}

void check_general_best(Dice& dice, Seen& seen) {
  check_best_of_reals<double, int, std::size_t, AnySpace, GeneralSetting>(dice, seen,
                                                                          [](Setting& /*setting*/) { return 0; });
  seen.insert("the best of each row");
}

#ifdef KOKKOS_ENABLE_SERIAL
using SecondSpace = Kokkos::Serial;
#else
using SecondSpace = Space;
#endif

TEST(Differential, TheGeneralPathEqualsTheReference) {
  const std::vector<CaseRunner> runners = {
      ProductCase<Ordinary, int, std::size_t, AnySpace, GeneralSetting>::run,
      ProductCase<Ordinary, int, std::size_t, AnySpace, GeneralSetting>::run,
      ProductCase<Lines, std::int64_t, std::int64_t, AnySpace, GeneralSetting>::run,
      ProductCase<Counting<std::uint32_t>, int, int, SecondSpace, GeneralSetting>::run,
      check_c_as_operand<AnySpace, GeneralSetting>,
      TripleCase<Ordinary, int, std::size_t, AnySpace, GeneralSetting>::run,
      TripleCase<Lines, std::int64_t, std::int64_t, AnySpace, GeneralSetting>::run,
      DenseCase<double, int, std::size_t, true, AnySpace, GeneralSetting>::run,
      DenseCase<Kokkos::complex<float>, int, int, false, AnySpace, GeneralSetting>::run,
      check_order_of_sums,
      check_general_best};
  Seen paths = {"transposed",     "two phases",    "C as an operand",
                "pool",           "scratch alone", "the best of each row",
                "triple product", "team_dots",     "a complement of dense operands"};
  for (const Algorithm scheme : named_schemes) paths.insert(name(scheme));
  for (const int team : {1, 2, 4}) {
    if (team <= AnySpace().concurrency())
      paths.insert({"teams of " + std::to_string(team), team > 1 ? "shared rows" : "pool"});
  }
  for_each_seed(180, paths, [&](Dice& dice, Seen& seen) { runners[dice.below(runners.size())](dice, seen); });
}

}  // namespace
}  // namespace mspgemm::test
