// Every public product against the serial reference, on structured operands.

#include <mspgemm/masked_block_product.hpp>

#include "kernels/differential/best_case.hpp"
#include "support/dense_blocks.hpp"
#include "support/tools.hpp"

namespace mspgemm::test {
namespace {

/// Inexact values, for which only the order of the sums gives the same bits.
void check_bits(Dice& dice, Seen& seen) {
  const auto inexact = [&](double x) { return x + 1 / static_cast<double>(dice.between(3, 1000)); };
  const Structured whole = structured_operands(dice, INT32_MAX);
  const Operands in(whole.m, with_values(whole.a, inexact), with_values(whole.b, inexact));
  Workspace workspace;
  Setting setting(dice, seen, workspace, false);
  SCOPED_TRACE(setting.describe());
  const MaskMode mode = dice.pick({MaskMode::Keep, MaskMode::Complement});
  const auto run = [&](int threads) {
    setting.options.max_threads = threads;
    Options& options = setting.options;
    options.mask = mode;
    const PlusTimes<double> ring;
    std::vector<double> numbers{masked_spgemm_reduce(in.M, in.A, in.B, ring, options)};
    const auto note = [&](const auto& view) {
      numbers.insert(numbers.end(), view.data(), view.data() + view.extent(0));
    };
    note(masked_spgemm_reduce_rows(in.M, in.A, in.B, ring, options));
    if (in.b.columns < 100000) note(masked_spgemm_reduce_columns(in.M, in.A, in.B, ring, options));
    const Reals product = unpack(masked_spgemm(in.M, in.A, in.B, options));
    options.mask = MaskMode::Keep;
    const Crs<double> C = pack(in.m);
    Handle handle(options);
    masked_spgemm_into(0.3, in.A, in.B, 0.7, C, options);
    masked_spgemm_into(handle, 0.3, in.A, in.B, 0.7, C);
    note(C.values);
    return std::pair(product, numbers);
  };
  const auto alone = run(1);
  for (const int threads : {2, 0}) {
    const auto together = run(threads);
    EXPECT_TRUE(same(together.first, alone.first));
    EXPECT_TRUE(together.second == alone.second) << "by a reduction, or into C";
  }
}

/// Few cases would be small enough to go without a sample, and prefer no accumulator.
void check_small_products(Dice& dice, Seen& seen) {
  for (int turn = 0; turn < 20; ++turn) {
    const std::size_t rows = dice.magnitude(1, 80);
    const std::size_t inner = dice.magnitude(24, 300);
    const auto columns = static_cast<std::int64_t>(dice.magnitude(24, 5000));
    const auto short_rows = [&](std::size_t height, std::int64_t width) {
      return random_rows(height, width, {dice.between(1, 24), dice.below(9), dice.below(3)}, dice.below(1000));
    };
    const Reals m = short_rows(rows, columns);
    const Operands in(m, short_rows(rows, static_cast<std::int64_t>(inner)), short_rows(inner, columns));
    const Listener listener;
    EXPECT_TRUE(same(unpack(masked_spgemm(in.M, in.A, in.B)), reference(m, in.a, in.b)));
    EXPECT_EQ(masked_spgemm_reduce(in.M, in.A, in.B, PlusPair<std::int64_t>{}),
              sum_of(reference_counts(m, in.a, in.b)));
    masked_spgemm_into(1, in.A, in.B, 0, in.M);
    EXPECT_TRUE(same(unpack(in.M), reference_into(1, in.a, in.b, 0, m)));
    if (listener->kernels.count("mspgemm::plan::sample") == 0) seen.insert("no sample");
  }
}

/// Few cases would draw or-and, a complement and `Reach` together.
void check_frontiers(Dice& dice, Seen& seen) {
  const Structured whole = structured_operands(dice, 70000);
  const auto make = [shift = dice.pick({0.0, 4.0})](double x) { return x + shift > 0; };
  const auto a = with_values(whole.a, make);
  const auto b = with_values(whole.b, make);
  Workspace workspace;
  Setting setting(dice, seen, workspace, false);
  const impl::PreferredChoice preferred(impl::Choice::Reach);
  setting.options.algorithm = Algorithm::Auto;
  setting.options.mask = MaskMode::Complement;
  EXPECT_TRUE(same(unpack(masked_spgemm(pack(whole.m), pack(a), pack(b), OrAnd<>{}, setting.options)),
                   reference<bool>(whole.m, a, b, true, std::logical_or<>(), std::logical_and<>())))
      << setting.describe();
}

template <std::size_t Columns, class Matrix>
void check_block_product(Dice& dice, Seen& seen) {
  const std::size_t rows = dice.magnitude(1, 3000);
  const std::size_t inner = dice.magnitude(1, 3000);
  const Reals m = rows_in_runs(dice, rows, Columns, 40000);
  const Reals a = rows_in_runs(dice, rows, static_cast<std::int64_t>(inner), 20000);
  const Reals x = rows_in_runs(dice, inner, Columns, 40000);
  Options options;
  options.mask = dice.pick({MaskMode::Keep, MaskMode::Complement});
  options.max_threads = dice.pick({0, 1, 2});
  const auto Y =
      masked_block_product(Space(), to_block<Columns>(m).pattern, pack_as<Matrix>(a), to_block<Columns>(x), options);
  const auto second = [](double /*a*/, double b) { return b; };
  EXPECT_TRUE(
      same(from_block(Y), reference<double>(m, a, x, options.mask == MaskMode::Complement, std::plus<>(), second)));

  const DenseBlock<Columns> X = to_block<Columns>(x);
  const BlockPattern mask = to_block<Columns>(m).pattern;
  for (const bool pushes : {false, true}) {
    const DenseBlock<Columns> sums(rows);
    const auto mark = [&](std::size_t i, std::uint32_t bits) { sums.pattern(i) |= bits; };
    if (pushes) {
      masked_block_product(mask, transposed(pack_as<Matrix>(transpose(a))), every_row(X.pattern), X.values, sums.values,
                           mark);
    } else {
      masked_block_product(every_row(mask), pack_as<Matrix>(a), X.pattern, X.values, sums.values, mark);
    }
    EXPECT_TRUE(same(from_block(sums), reference<double>(m, a, x, false, std::plus<>(), second)))
        << "pushes: " << pushes;
  }
  seen.insert("block product");
}

void check_any_block_product(Dice& dice, Seen& seen) {
  dice.pick<CaseRunner>({check_block_product<8, Crs<double, int, int>>, check_block_product<16, Crs<double>>,
                         check_block_product<24, Crs<double, std::int64_t>>, check_block_product<32, Crs<double>>})(
      dice, seen);
}

template <class T, class Ordinal, class Offset>
void check_best(Dice& dice, Seen& seen) {
  using impl::Choice;
  check_best_of_reals<T, Ordinal, Offset, Space, Setting>(dice, seen, [&](Setting& setting) {
    if (!dice.one_in(8)) setting.options.algorithm = Algorithm::Auto;
    if (dice.one_in(2)) setting.options.memory_budget = 0;
    return impl::PreferredChoice(
        dice.pick({Choice::Bounds, Choice::Bounds, Choice::Scan, Choice::Skip, Choice::Sweep}));
  });
}

TEST(Differential, EveryProductEqualsTheReference) {
  std::vector<CaseRunner> runners = cases_of_other_semirings();
  runners.insert(
      runners.end(),
      {ProductCase<Ordinary>::run, ProductCase<Ordinary>::run, ProductCase<Ordinary, int, int>::run,
       ProductCase<Ordinary, std::int64_t, std::int64_t>::run, ProductCase<Counting<std::int64_t>>::run,
       ProductCase<Counting<std::int64_t>>::run, ProductCase<Counting<std::uint32_t>, int, int>::run,
       ProductCase<Counting<std::uint32_t>, std::int64_t, std::int64_t>::run, check_bits, check_frontiers,
       check_small_products, check_c_as_operand<>, check_any_block_product, check_best<double, int, std::size_t>});
  Seen paths = {"empty",
                "tape",
                "transposed",
                "two phases",
                "block product",
                "packed hubs",
                "shared rows",
                "mspgemm::product::parts::auto",
                "C as an operand",
                "no sample",
                "mspgemm::product::reduce_columns::auto",
                "mspgemm::sort::rank_rows",
                "mspgemm::sort::rows"};
  for (const Algorithm scheme : named_schemes) paths.insert(name(scheme));
  for (const impl::Choice choice : tuned_choices) paths.insert(name(choice));
  for_each_seed(400, paths, [&](Dice& dice, Seen& seen) {
    const Listener listener;
    runners[dice.below(runners.size())](dice, seen);
    seen.insert(listener->kernels.begin(), listener->kernels.end());
  });
}

TEST(Differential, TheBestOfEachRowEqualsASortOfTheWholeProduct) {
  for_each_seed(300, {"bounds", "bounded rows", "scan", "sweep", "hash", "two phases"}, [](Dice& dice, Seen& seen) {
    dice.pick<CaseRunner>({check_best<float, int, std::size_t>, check_best<float, int, int>,
                           check_best<double, int, std::size_t>, check_best<double, std::int64_t, std::int64_t>})(dice,
                                                                                                                  seen);
  });
}

}  // namespace
}  // namespace mspgemm::test
