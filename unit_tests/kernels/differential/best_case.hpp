#pragma once

// The best of each row of sums that round, on operands whose values may break any bound.

#include <cmath>

#include "kernels/differential/product_case.hpp"

namespace mspgemm::test {

/// As words in lines of text: a few rows of B are nearly full, and most rows of A take some of those. Many columns are
/// copies of others, and so tie with them.
inline Structured text_like_operands(Dice& dice) {
  const std::size_t rows = dice.magnitude(1, 40);
  const std::size_t inner = dice.magnitude(2, 300);
  const std::size_t columns = dice.magnitude(30, 5000);
  Reals lines = random_rows(columns, static_cast<std::int64_t>(inner),
                            {dice.between(1, 25), dice.below(8), dice.below(3)}, dice.below(1000), true);
  for (auto& line : lines.rows) {
    if (dice.one_in(3)) line = lines.rows[dice.below(std::min<std::size_t>(columns, 40))];
  }
  return {random_rows(rows, static_cast<std::int64_t>(columns), {0, 1, dice.magnitude(1, columns)}, dice.below(1000)),
          random_rows(rows, static_cast<std::int64_t>(inner), {dice.between(1, 60), 5, 1}, dice.below(1000), true),
          transpose(lines)};
}

/// Values of at most 11 bits, times a power of two. So a product is exact, fused or not, unless it leaves the type's
/// range. Only the order of the terms then decides a sum's bits.
template <class T>
class HostileValues {
 public:
  HostileValues(Dice& dice, int exponent, bool may_be_negative)
      : dice_(dice),
        exponent_(exponent),
        spread_(dice.pick({1, 1, 4, 12})),
        is_tied_(dice.one_in(3)),
        negative_one_in_(may_be_negative ? dice.pick<std::size_t>({2, 20, 1000}) : SIZE_MAX),
        odd_one_in_(dice.one_in(4) ? dice.pick<std::size_t>({30, 3000}) : SIZE_MAX) {}

  T operator()(double whole) const {
    constexpr T infinity = std::numeric_limits<T>::infinity();
    if (dice_.one_in(odd_one_in_))
      return dice_.pick<T>({infinity, -infinity, std::numeric_limits<T>::quiet_NaN(), 0, -T(0)});
    const T size = is_tied_
                       ? static_cast<T>(256 * (whole + 3))
                       : std::ldexp(static_cast<T>(dice_.between(1024, 2047)), -static_cast<int>(dice_.below(spread_)));
    return std::ldexp(dice_.one_in(negative_one_in_) ? -size : size, exponent_ - 10);
  }

 private:
  Dice& dice_;
  int exponent_;
  std::size_t spread_;
  bool is_tied_;
  std::size_t negative_one_in_;
  std::size_t odd_one_in_;
};

/// `prefer(setting)` may force a method, for as long as its result lives.
template <class T, class Ordinal, class Offset, class Exec, class Draw, class Prefer>
void check_best_of_reals(Dice& dice, Seen& seen, const Prefer& prefer) {
  // Products of the usual size; large or small ones; those that overflow or vanish; and those of unlike factors.
  constexpr int most = std::numeric_limits<T>::max_exponent;
  const auto [a_exponent, b_exponent] = dice.pick<std::pair<int, int>>({{0, 0},
                                                                        {0, 0},
                                                                        {0, 0},
                                                                        {0, 0},
                                                                        {20, 35},
                                                                        {-30, -30},
                                                                        {most / 2, most / 2 - 2},
                                                                        {10 - most, 10 - most},
                                                                        {40, -40},
                                                                        {-most + 30, most - 4},
                                                                        {most - 4, -most + 30}});
  const bool may_be_negative = a_exponent == 0 && dice.one_in(4);
  const Structured whole = dice.one_in(4) ? structured_operands(dice, 70000) : text_like_operands(dice);
  const auto a = with_values(whole.a, HostileValues<T>(dice, a_exponent, may_be_negative));
  const auto b = with_values(whole.b, HostileValues<T>(dice, b_exponent, may_be_negative && dice.one_in(2)));
  const bool has_mask = dice.one_in(2);
  const auto product = reference<T>(has_mask ? whole.m : empty(a.rows.size(), b.columns), a, b, true, std::plus<>(),
                                    std::multiplies<>());

  using Matrix = Crs<T, Ordinal, Offset, Exec>;
  const auto M = pack_as<Matrix>(with_values(whole.m, [](double x) { return static_cast<T>(x); }));
  const auto A = pack_as<Matrix>(a);
  const auto B = pack_as<Matrix>(b);
  const auto Bt = pack_as<Matrix>(transpose(b));
  Workspace workspace;
  for (int call = 0; call < 6 && !testing::Test::HasFailure(); ++call) {
    Draw setting(dice, seen, workspace, false);
    [[maybe_unused]] const auto preferred = prefer(setting);
    if (has_mask) setting.options.mask = MaskMode::Complement;
    const Best<T> best = draw_best(dice, product, 8);
    const auto C = has_mask ? masked_spgemm_top(M, A, B, best, setting.options)
                            : masked_spgemm_top(no_mask, A, transposed(Bt), best, setting.options);
    EXPECT_TRUE(same(unpack(C), reference_best(product, best))) << describe(best) << "; " << setting.describe();
    if (setting.report.bounded_rows != 0) seen.insert("bounded rows");
  }
}

}  // namespace mspgemm::test
