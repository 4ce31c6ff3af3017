// The products of a solver's set-up against the serial reference, on points and on blocks.

#include "kernels/differential/triple_case.hpp"
#include "support/block_matrices.hpp"
#include "support/tools.hpp"

namespace mspgemm::test {
namespace {

Reals with_sorted_rows(Reals sparse) {
  for (auto& row : sparse.rows) std::sort(row.begin(), row.end());
  return sparse;
}

/// Every call that takes block matrices, with blocks of random sizes. With `Turns`, all operands are transposed.
template <class Value, bool Turns>
void check_blocks(Dice& dice, Seen& seen) {
  const Triple triple(dice, INT32_MAX / 16, 8000);
  if (Turns && triple.p.columns > 70000) return;
  std::array<int, 4> sizes{};
  for (int& size : sizes) size = dice.pick({1, 2, 3, 3, 3, 4, 5, 6, 9});
  const bool is_scrambled = dice.one_in(2);
  const bool has_repeats = is_scrambled && dice.one_in(2);
  Workspace workspace;
  Setting setting(dice, seen, workspace, false);
  Options& options = setting.options;
  options.inputs = is_scrambled || dice.one_in(2) ? Inputs::Check : Inputs::Trusted;
  const std::size_t kind = dice.below(5);
  const bool complement = kind == 0 && dice.one_in(2);
  options.mask = complement ? MaskMode::Complement : MaskMode::Keep;
  options.count_dropped = kind >= 3 && dice.one_in(2);
  SCOPED_TRACE(setting.describe() + ", blocks in a call of kind " + std::to_string(kind));

  const bool has_three = kind == 2 || kind == 4;
  const Reals middle = Triple::whole_product(triple.a, triple.p);
  Reals pattern = pattern_near(dice, has_three ? Triple::whole_product(triple.r, middle) : middle);
  if (kind == 0) pattern = with_sorted_rows(pattern);
  const auto store = [](const Blocked& blocked) {
    if constexpr (Turns) {
      return transposed(pack_blocks<Value>(blocked.transposed()));
    } else {
      return pack_blocks<Value>(blocked);
    }
  };
  Handle handle(options);
  for (int turn = 0, turns = dice.pick({1, 3}); turn < turns; ++turn) {
    const auto draw = [&](const Reals& outline, std::size_t n) {
      return random_blocks(dice, is_scrambled ? scrambled(outline, has_repeats) : outline, sizes.at(n),
                           sizes.at(n + 1));
    };
    const Blocked r = draw(triple.r, 0), a = draw(triple.a, 1), p = draw(triple.p, 2);
    const Blocked c = random_blocks(dice, pattern, sizes.at(has_three ? 0 : 1), sizes[3]);
    const auto R = store(r), A = store(a), P = store(p);
    const auto C = pack_blocks<Value>(c);
    const Reals ap = Triple::whole_product(a.points(), p.points());
    const Reals whole = has_three ? Triple::whole_product(r.points(), ap) : ap;
    const Value alpha = dice.pick({1, -2}), beta = dice.pick({0, 3});
    const auto call = [&](auto&... keeper) {
      if (kind == 0) return masked_spgemm(keeper..., C, A, P, options);
      if (kind == 1) return spgemm(keeper..., A, P, options);
      if (kind == 2) return triple_product(keeper..., R, A, P, options);
      kind == 3 ? masked_spgemm_into(keeper..., alpha, A, P, beta, C, options)
                : triple_product_into(keeper..., alpha, R, A, P, beta, C, options);
      return std::decay_t<decltype(C)>(C);
    };
    const auto scaled = [&](double old, const double* sum) { return beta * old + (sum != nullptr ? alpha * *sum : 0); };
    const Reals expected = kind == 0  ? reference(c.points(), a.points(), p.points(), complement)
                           : kind < 3 ? whole
                                      : updated(c.points(), whole, scaled);
    EXPECT_TRUE(same(points_of(turns == 1 ? call() : call(handle)), expected)) << "in call " << turn;
    if (!options.count_dropped) continue;
    const std::uint64_t blocks =
        has_three ? reference_dropped(pattern, triple.r, middle) : reference_dropped(pattern, triple.a, triple.p);
    EXPECT_EQ(setting.report.dropped, blocks * c.height * sizes.at(has_three ? 1 : 2) * c.width);
  }
  seen.insert("blocks");
}

/// Inexact values, for which only the order of the sums gives the same bits.
void check_bits_of_triple(Dice& dice, Seen& seen) {
  const auto inexact = [&](double x) { return x + 1 / static_cast<double>(dice.between(3, 1000)); };
  const Triple triple(dice, INT32_MAX, 2000000);
  const auto R = pack(with_values(triple.r, inexact)), A = pack(with_values(triple.a, inexact)),
             P = pack(with_values(triple.p, inexact));
  Workspace workspace;
  Setting setting(dice, seen, workspace, false);
  SCOPED_TRACE(setting.describe());
  std::set<std::vector<Reals::Row>> made, updates;
  for (const int threads : {1, 2, 0}) {
    setting.options.max_threads = threads;
    const auto C = triple_product(R, A, P, setting.options);
    made.insert(unpack(C).rows);
    Handle handle(setting.options);
    for (int turn = 0; turn < 3; ++turn) {
      triple_product_into(handle, 1, R, A, P, 0, C);
      // Two separate products find the middle one in the first call, and only fill it in the others.
      if (turn != 0 ||
          setting.report.accumulators.count("chain") + setting.report.accumulators.count("chain-abreast") != 0)
        updates.insert(unpack(C).rows);
    }
  }
  EXPECT_EQ(made.size(), 1U);
  EXPECT_EQ(updates.size(), 1U);
}

struct OrdinaryFloats {
  PlusTimes<float> semiring;
  static float make(double x) { return x > 1 ? 1 : x < -1 ? -1 : static_cast<float>(x); }
  static float add(float x, float y) { return x + y; }
  static float multiply(float a, float b) { return a * b; }
};

TEST(Differential, TheProductsOfASetUpEqualTheReference) {
  const std::vector<CaseRunner> runners = {TripleCase<Ordinary>::run,
                                           TripleCase<Ordinary>::run,
                                           TripleCase<Ordinary, std::int64_t, std::int64_t>::run,
                                           TripleCase<OrdinaryFloats, int, int>::run,
                                           check_blocks<double, false>,
                                           check_blocks<double, false>,
                                           check_blocks<double, true>,
                                           check_bits_of_triple};
  const Seen paths = {
      "chain", "chain-abreast", "mspgemm::chain::replay", "mspgemm::chain::build_again", "mspgemm::sort::renumber",
      "sweep", "blocks"};
  for_each_seed(200, paths, [&](Dice& dice, Seen& seen) {
    const Listener listener;
    runners[dice.below(runners.size())](dice, seen);
    seen.insert(listener->kernels.begin(), listener->kernels.end());
  });
}

}  // namespace
}  // namespace mspgemm::test
