#include <array>
#include <cmath>
#include <mspgemm/masked_spgemm.hpp>

#include "support/blocks.hpp"
#include "support/schemes.hpp"
#include "support/sparse.hpp"

namespace mspgemm::test {
namespace {

/// Every scheme, in both modes, built and reduced, against the test's own `add` and `multiply`.
template <class Semiring, class Make, class Add, class Multiply>
void expect_semiring(const Semiring& semiring, unsigned seed, const Make& make, const Add& add,
                     const Multiply& multiply) {
  using Value = typename Semiring::value_type;
  const Operands in = mixed_operands(seed);
  const auto a = with_values(in.a, make);
  const auto b = with_values(in.b, make);
  const auto A = pack(a);
  const auto B = pack(b);
  const auto Bt = pack(transpose(b));
  for (const MaskMode mode : {MaskMode::Keep, MaskMode::Complement}) {
    const auto expected = reference<Value>(in.m, a, b, mode == MaskMode::Complement, add, multiply);
    Value total = semiring.zero();
    for (const auto& row : expected.rows) {
      for (const auto& entry : row) total = add(total, entry.second);
    }
    const auto check = [&](const Options& options) {
      EXPECT_TRUE(unpack(masked_spgemm(Space(), in.M, A, B, semiring, options)) == expected);
      if (options.phases == Phases::Two) return;
      EXPECT_TRUE(masked_spgemm_reduce(Space(), in.M, A, B, semiring, options) == total);
    };
    for_each_scheme(check, mode);
    Options options;
    options.mask = mode;
    for (const impl::Choice choice : tuned_choices) {
      const impl::PreferredChoice preferred(choice);
      EXPECT_TRUE(unpack(masked_spgemm(in.M, A, B, semiring, options)) == expected) << name(choice);
      EXPECT_TRUE(unpack(masked_spgemm(in.M, A, transposed(Bt), semiring, options)) == expected) << name(choice);
    }
  }
}

template <class T>
T as(double value) {
  return static_cast<T>(value);
}

TEST(Semirings, PlusTimesOnDoubles) {
  for (const unsigned seed : {1, 20, 300})
    expect_semiring(PlusTimes<double>{}, seed, as<double>, std::plus<>(), std::multiplies<>());
}

TEST(Semirings, PlusTimesOnComplexNumbers) {
  using Complex = Kokkos::complex<double>;
  expect_semiring(
      PlusTimes<Complex>{}, 2, [](double x) { return Complex(x, 1 - x); }, std::plus<>(), std::multiplies<>());
}

TEST(Semirings, PlusPairReadsNoValues) {
  for (const unsigned seed : {3, 40}) {
    expect_semiring(PlusPair<std::int64_t>{}, seed, as<double>, std::plus<>(),
                    [](double /*a*/, double /*b*/) { return 1; });
  }
  Operands in = mixed_operands(3);
  in.A.values = in.B.values = in.M.values = {};
  EXPECT_EQ(unpack(masked_spgemm(in.M, in.A, in.B, PlusPair<std::int64_t>{})), reference_counts(in.m, in.a, in.b));
}

TEST(Semirings, PlusFirstOnDoubles) {
  expect_semiring(PlusFirst<double>{}, 4, as<double>, std::plus<>(), [](double a, double /*b*/) { return a; });
}

TEST(Semirings, PlusSecondOnFloats) {
  expect_semiring(PlusSecond<float>{}, 5, as<float>, std::plus<>(), [](float /*a*/, float b) { return b; });
}

TEST(Semirings, MinPlusOnDoubles) {
  expect_semiring(
      MinPlus<double>{}, 6, as<double>, [](double x, double y) { return std::min(x, y); }, std::plus<>());
}

TEST(Semirings, MaxTimesOnIntegers) {
  expect_semiring(
      MaxTimes<int>{}, 7, as<int>, [](int x, int y) { return std::max(x, y); }, std::multiplies<>());
}

/// Each pair of values near 0 and near the type's ends, against arithmetic in a wider type.
template <class T>
void expect_absorbing_and_saturating() {
  constexpr T low = std::numeric_limits<T>::lowest();
  constexpr T high = std::numeric_limits<T>::max();
  const auto clamped = [](long double x) { return x <= low ? low : x >= high ? high : static_cast<T>(x); };
  const auto root = static_cast<T>(std::sqrt(static_cast<long double>(high)));
  std::vector<T> values = {0, 1, 2, 3, root, T(root + 1), high / 2, high / 2 + 1, high - 1, high};
  for (std::size_t v = 1, count = values.size(); v < count && low != 0; ++v) values.push_back(T(0 - values[v]));
  values.push_back(low);
  for (const T a : values) {
    for (const T b : values) {
      SCOPED_TRACE(std::to_string(a) + " and " + std::to_string(b));
      const auto wide = static_cast<long double>(a);
      EXPECT_EQ(MinPlus<T>::multiply(a, b), a == high || b == high ? high : clamped(wide + b));
      EXPECT_EQ(MaxTimes<T>::multiply(a, b), a == low || b == low ? low : clamped(wide * b));
      EXPECT_EQ(SaturatingPair<T>{3}.add(a, b), std::min<T>(clamped(wide + b), 3));
    }
  }
}

TEST(Semirings, ZeroAbsorbsAndIntegersStopAtTheirEnds) {
  expect_absorbing_and_saturating<std::int8_t>();
  expect_absorbing_and_saturating<std::uint16_t>();
  expect_absorbing_and_saturating<int>();
  expect_absorbing_and_saturating<unsigned>();
  // A long double has 64 digits or more on the machines that we run on.
  expect_absorbing_and_saturating<std::int64_t>();
  expect_absorbing_and_saturating<std::uint64_t>();
  for (const double x : {-HUGE_VAL, -2.0, 0.0, 2.0, HUGE_VAL}) {
    for (const bool is_first : {false, true}) {
      EXPECT_EQ(MinPlus<double>::multiply(is_first ? x : HUGE_VAL, is_first ? HUGE_VAL : x), HUGE_VAL);
      EXPECT_EQ(MaxTimes<double>::multiply(is_first ? x : -HUGE_VAL, is_first ? -HUGE_VAL : x), -HUGE_VAL);
    }
  }
}

TEST(Semirings, AnOverwrittenMatrixServesAsAnOperand) {
  // The first product reaches nothing, and leaves zero() in C.
  const auto A = pack(Sparse<int>{2, {{{0, -5}}, {{0, 4}, {1, 2}}}});
  const auto C = pack(Sparse<int>{2, {{{1, 0}}, {{1, 0}}}});
  const auto D = pack(Sparse<int>{2, {{{1, 0}}, {{1, 0}}}});
  for_each_scheme([&](const Options& options) {
    masked_spgemm_into(A, A, C, MaxTimes<int>{}, Update::Overwrite, options);
    masked_spgemm_into(A, C, D, MaxTimes<int>{}, Update::Overwrite, options);
    EXPECT_EQ(unpack(D), (Sparse<int>{2, {{{1, INT_MIN}}, {{1, 8}}}}));
  });
}

TEST(Semirings, OrAndOnBooleans) {
  expect_semiring(
      OrAnd<>{}, 8, [](double x) { return x > 0; }, std::logical_or<>(), std::logical_and<>());
}

TEST(Semirings, SaturatingPairStopsAtItsLimit) {
  const auto one = [](double /*a*/, double /*b*/) { return 1; };
  expect_semiring(
      SaturatingPair<int>{3}, 9, as<double>, [](int x, int y) { return std::min(x + y, 3); }, one);
  const Operands in = mixed_operands(9);
  const auto expected = reference<int>(
      in.m, in.a, in.b, false, [](int x, int y) { return std::min(x + y, 2); }, one);
  // Spreading the inner dimension out takes the rows of A past what a bitmap in registers spans.
  for (const std::int64_t stride : {1, 512}) {
    const auto spread = [stride](Reals sparse) {
      for (Reals::Row& row : sparse.rows) {
        for (auto& entry : row) entry.first *= stride;
      }
      return pack(Reals{sparse.columns * stride, sparse.rows});
    };
    EXPECT_EQ(unpack(masked_spgemm(in.M, spread(in.a), transposed(spread(transpose(in.b))), SaturatingPair<int>{2})),
              expected);
  }
}

TEST(Semirings, AUsersStructNeedNotCommute) {
  ASSERT_FALSE(times(make_block(1), make_block(2)) == times(make_block(2), make_block(1)));
  std::atomic<std::int64_t> multiplications{0};
  expect_semiring(BlockRing{&multiplications}, 10, make_block, plus, times);
}

TEST(Semirings, RejectedProductsAreNeverEvaluated) {
  const Operands in = mixed_operands(11);
  const auto A = pack(with_values(in.a, make_block));
  const auto B = pack(with_values(in.b, make_block));
  const std::array<std::int64_t, 2> allowed = {sum_of(reference_counts(in.m, in.a, in.b, false)),
                                               sum_of(reference_counts(in.m, in.a, in.b, true))};
  const auto check = [&](const Options& options) {
    std::atomic<std::int64_t> multiplications{0};
    masked_spgemm(in.M, A, B, BlockRing{&multiplications}, options);
    EXPECT_EQ(multiplications, allowed.at(complements(options) ? 1 : 0));
  };
  for_each_scheme_and_mode(check);
  for (const impl::Choice choice : tuned_choices) {
    SCOPED_TRACE(name(choice));
    const impl::PreferredChoice preferred(choice);
    for (const MaskMode mode : {MaskMode::Keep, MaskMode::Complement}) {
      Options options;
      options.mask = mode;
      check(options);
    }
  }
}

TEST(Semirings, RepeatedEntriesAreCombinedWithTheSemiringsAddition) {
  const Operands in(identity(1), {1, {{{0, 4}, {0, 2}}}}, {1, {{{0, 5}, {0, 7}}}});
  for_each_scheme([&](const Options& options) {
    EXPECT_EQ(unpack(masked_spgemm(in.M, in.A, in.B, MinPlus<double>{}, options)), (Reals{1, {{{0, 7}}}}));
    EXPECT_EQ(masked_spgemm_reduce(in.M, in.A, in.B, PlusPair<std::int64_t>{}, options), 1);
  });
}

TEST(Semirings, OrAndKeepsASmallValueTrueWhenEntriesRepeat) {
  const Operands in(identity(1), {1, {{{0, 0.25}, {0, 0}}}}, {1, {{{0, 0.5}}}});
  EXPECT_EQ(masked_spgemm_reduce(in.M, in.A, in.B, OrAnd<int>{}), 1);
}

TEST(Semirings, MinPlusKeepsANanInAnyPlace) {
  for (const Reals& a : {Reals{2, {{{0, NAN}, {1, 1}}}}, Reals{2, {{{0, 1}, {1, NAN}}}}}) {
    const Operands in(identity(1), a, {1, {{{0, 1}}, {{0, 1}}}});
    for_each_scheme([&](const Options& options) {
      EXPECT_TRUE(std::isnan(masked_spgemm(in.M, in.A, in.B, MinPlus<double>{}, options).values(0)));
    });
  }
}

}  // namespace
}  // namespace mspgemm::test
