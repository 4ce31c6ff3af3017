#include <mspgemm/masked_spgemm.hpp>
#include <mspgemm/planning/cost_model.hpp>

#include "kernels/differential/structures.hpp"
#include "support/machines.hpp"
#include "support/schemes.hpp"
#include "support/sparse.hpp"

namespace mspgemm::test {
namespace {

using impl::Choice;

/// Makes `Auto` take one accumulator wherever it can, and checks that it did.
void expect_accumulator(Choice choice, MaskMode mode, const Operands& in) {
  SCOPED_TRACE(name(choice));
  const impl::PreferredChoice preferred(choice);
  Report report;
  Options options;
  options.mask = mode;
  options.report = &report;
  const Reals sums = reference(in.m, in.a, in.b, complements(options));
  const auto counts = reference_counts(in.m, in.a, in.b, complements(options));
  for (const Phases phases : {Phases::One, Phases::Two}) {
    options.phases = phases;
    EXPECT_EQ(unpack(masked_spgemm(in.M, in.A, in.B, options)), sums);
    EXPECT_GT(report.accumulators[name(choice)].rows, 0U);
    EXPECT_EQ(unpack(masked_spgemm(in.M, in.A, in.B, PlusPair<std::int64_t>{}, options)), counts);
    EXPECT_GT(report.accumulators[name(choice)].rows, 0U);
  }
  EXPECT_EQ(unpack(masked_spgemm(in.M, in.A, transposed(pack(transpose(in.b))), options)), sums);
  EXPECT_TRUE(choice != Choice::Dot || report.accumulators[name(choice)].rows != 0);
  EXPECT_EQ(masked_spgemm_reduce(in.M, in.A, in.B, PlusTimes<double>{}, options), sum_of(sums));
  EXPECT_EQ(masked_spgemm_reduce(in.M, in.A, in.B, PlusPair<std::int64_t>{}, options), sum_of(counts));
}

/// `Rank` takes only the shortest rows, and the strategies only some products. They have tests of their own.
void expect_accumulators(const Operands& in) {
  for (const Choice choice : tuned_choices) {
    if (choice == Choice::Rank || choice >= Choice::Mirror) continue;
    if (has_trait(choice, impl::TakesPlainMask)) expect_accumulator(choice, MaskMode::Keep, in);
    if (has_trait(choice, impl::TakesComplement)) expect_accumulator(choice, MaskMode::Complement, in);
  }
}

TEST(TunedAccumulators, EachIsRightAroundEveryVectorWidth) {
  for (const unsigned seed : {31, 32, 33}) expect_accumulators(mixed_operands(seed));
}

TEST(TunedAccumulators, EachIsRightOnRowsThatFillItsQueues) {
  expect_accumulators({random_rows(15, 700, {3, 511, 9, 512, 1, 700, 20}, 1), random_rows(15, 90, {1, 2, 31, 90}, 2),
                       random_rows(90, 700, {2, 63, 64, 65, 512, 513, 10}, 3, true)});
}

TEST(TunedAccumulators, EachIsRightOnRowsOfBThatOutlastABatch) {
  expect_accumulators(
      {random_rows(6, 12000, {2, 900, 5}, 7),
       {5,
        {{{2, 1}}, {{0, 2}, {1, 3}, {3, -1}}, {{1, 1}}, {{2, 2}, {4, 1}}, {{0, 1}, {2, 1}, {3, 2}, {4, 3}}, {{3, 1}}}},
       random_rows(5, 12000, {11000, 3, 5120, 0, 5057}, 9)});
}

TEST(TunedAccumulators, EachIsRightOnABand) {
  const auto band = [](std::int64_t width, unsigned seed) {
    Reals matrix = random_rows(120, width, {static_cast<std::size_t>(width)}, seed);
    for (std::int64_t i = 0; i < 120; ++i) {
      for (auto& entry : matrix.rows[i]) entry.first += std::min(i, 120 - width);
    }
    return Reals{120, matrix.rows};
  };
  expect_accumulators({band(7, 1), band(5, 2), band(19, 3)});
}

TEST(TunedAccumulators, StencilEndsALineAtAFlawInAnyOperand) {
  for (std::size_t seed = 0; seed < 24; ++seed) {
    Dice dice(seed);
    const auto grid = [&](std::size_t operand) { return stencil_rows(dice, 900, 150, seed % 4 == operand ? 25 : 0); };
    const Operands in{grid(0), grid(1), grid(2)};
    expect_accumulator(Choice::Stencil, MaskMode::Keep, in);
    const impl::PreferredChoice preferred(Choice::Stencil);
    Reals c = in.m;
    for (Reals::Row& row : c.rows) std::rotate(row.begin(), row.begin() + (row.empty() ? 0 : seed % 3 / 2), row.end());
    const Crs<double> C = pack(c);
    masked_spgemm_into(2, in.A, in.B, -1, C);
    EXPECT_EQ(unpack(C), reference_into(2, in.a, in.b, -1, c)) << seed;
  }
}

TEST(TunedAccumulators, MirrorIsRightOnSymmetricPatterns) {
  for (std::size_t seed = 0; seed < 8; ++seed) {
    Dice dice(seed);
    const Reals graph = symmetric_rows(dice, 700, 6000, false);
    expect_accumulator(Choice::Mirror, MaskMode::Keep,
                       {graph, graph, with_values(graph, [](double x) { return 2 - x; })});
  }
}

TEST(TunedAccumulators, MirrorDeclinesAnyOneEntryOutOfPlace) {
  Dice dice(1);
  const Reals graph = symmetric_rows(dice, 40, 200, false);
  const impl::PreferredChoice preferred(Choice::Mirror);
  for (std::size_t i = 0; i < graph.rows.size(); ++i) {
    Reals flawed = graph;
    if (flawed.rows[i].empty() || flawed.rows[i].back().first + 1 == graph.columns) continue;
    ++flawed.rows[i].back().first;
    for (const Operands& in : {Operands(flawed, flawed, flawed), Operands(flawed, graph, graph),
                               Operands(graph, flawed, graph), Operands(graph, graph, flawed)}) {
      Report report;
      Options options;
      options.report = &report;
      EXPECT_EQ(unpack(masked_spgemm(in.M, in.A, in.B, options)), reference(in.m, in.a, in.b));
      EXPECT_EQ(report.accumulators.count("mirror"), 0U);
    }
  }
}

TEST(TunedAccumulators, DotSearchesLongColumnsForShortRows) {
  expect_accumulator(Choice::Dot, MaskMode::Keep,
                     {random_rows(200, 30, {20, 3}, 1), random_rows(200, 2000, {1, 2, 3, 4, 5, 8, 9, 60}, 2),
                      transpose(random_rows(30, 2000, {2000, 700, 1, 0, 256, 257, 1024, 30}, 3))});
}

TEST(TunedAccumulators, DotTakesRowsTooLongForItsPlacesAndDoesWithoutATable) {
  const Reals bt = random_rows(30, 70000, {1, 0, 2, 300}, 3);
  const Operands in(random_rows(5, 30, {20, 30}, 1), random_rows(5, 70000, {65534, 65535, 65536, 70000, 9}, 2),
                    transpose(bt));
  const impl::PreferredChoice preferred(Choice::Dot);
  Report report;
  Options options;
  options.report = &report;
  for (const std::size_t budget : {0, 1}) {
    options.memory_budget = budget;
    EXPECT_EQ(unpack(masked_spgemm(in.M, in.A, transposed(pack(bt)), options)), reference(in.m, in.a, in.b));
    EXPECT_EQ(report.accumulators["dot"].rows, 5U);
    EXPECT_EQ(unpack(masked_spgemm(in.M, in.A, transposed(pack(bt)), PlusPair<std::int64_t>{}, options)),
              reference_counts(in.m, in.a, in.b));
    EXPECT_EQ(report.accumulators["dot"].rows, 5U);
  }
}

TEST(TunedAccumulators, EachIsRightWhenHitsAreRare) {
  expect_accumulators({random_rows(300, 9000, {1, 8, 16, 30, 200}, 4), random_rows(300, 500, {1, 2, 8}, 5),
                       random_rows(500, 9000, {0, 1, 2, 8, 16, 40}, 6)});
}

TEST(TunedAccumulators, CountsPast16BitsDoNotWrap) {
  // Among many heavy rows, none is divided.
  const OnMachine machine({"pack:1 " + node(8 * gib) + "core:1 pu:1"});
  constexpr std::size_t length = 65536;
  const Reals a{length,
                std::vector<Reals::Row>(10, transpose(Reals{1, std::vector<Reals::Row>(length, {{0, 1}})}).rows[0])};
  const Operands in(random_rows(10, 40, {40}, 1), a, {40, std::vector<Reals::Row>(length, {{3, 1}})});
  const impl::PreferredChoice preferred(Choice::Dense);
  Options options;
  options.phases = Phases::Two;
  EXPECT_EQ(unpack(masked_spgemm(in.M, in.A, in.B, options)), (Reals{40, std::vector<Reals::Row>(10, {{3, length}})}));
  EXPECT_EQ(masked_spgemm_reduce(in.M, in.A, in.B, PlusPair<std::int64_t>{}), 10 * length);
}

TEST(TunedAccumulators, PackedHubColumnsCountRight) {
  const Operands in(random_rows(150, 3000, {1, 9, 16, 17, 40, 100, 3}, 1, true),
                    random_rows(150, 40, {40, 33, 32, 31}, 2), random_rows(40, 3000, {3, 900, 1500, 0, 1200}, 3, true));
  const auto counts = reference_counts(in.m, in.a, in.b);
  for (const Choice choice : {Choice::Registers, Choice::Dense, Choice::Filter}) {
    const impl::PreferredChoice preferred(choice);
    Report report;
    Options options;
    options.report = &report;
    EXPECT_EQ(unpack(masked_spgemm(in.M, in.A, in.B, PlusPair<std::int64_t>{}, options)), counts);
    EXPECT_GT(report.hub_columns, 0);
    EXPECT_EQ(masked_spgemm_reduce(in.M, in.A, in.B, PlusPair<std::int64_t>{}, options), sum_of(counts));
    EXPECT_GT(report.hub_columns, 0);
  }
}

std::string commonest_accumulator(const Operands& in) {
  Report report;
  Options options;
  options.report = &report;
  masked_spgemm(in.M, in.A, in.B, options);
  const auto fewer = [](const auto& x, const auto& y) { return x.second.products < y.second.products; };
  return std::max_element(report.accumulators.begin(), report.accumulators.end(), fewer)->first;
}

TEST(Auto, PullsUnderAMaskFarSparserThanTheProducts) {
  const std::string chosen = commonest_accumulator(
      {random_rows(600, 600, {1}, 1), random_rows(600, 600, {150}, 2), random_rows(600, 600, {150}, 3)});
  EXPECT_TRUE(chosen == "pull" || chosen == "dot") << chosen;
}

TEST(Auto, FindsSeveralUnknownsANode) {
  const auto nodes = [](std::int64_t height, std::int64_t width, unsigned seed) {
    const Reals graph = random_rows(200, 20, {6}, seed);
    Reals matrix = empty(200 * height, 200 * width);
    for (std::int64_t i = 0; i < 200 * height; ++i) {
      for (const auto& [node, value] : graph.rows[i / height]) {
        for (std::int64_t j = node * width; j < (node + 1) * width; ++j) matrix.rows[i].emplace_back(j, value);
      }
    }
    return matrix;
  };
  EXPECT_EQ(commonest_accumulator({nodes(3, 6, 1), nodes(3, 3, 2), nodes(3, 6, 1)}), "runs");
  EXPECT_NE(commonest_accumulator({nodes(1, 1, 1), nodes(1, 1, 2), nodes(1, 1, 1)}), "runs");
}

TEST(Auto, ScansTheShorterSideOfAGraphWithHubs) {
  Reals graph = empty(3000, 3000);
  for (std::int64_t hub = 0; hub < 3; ++hub) {
    for (std::int64_t v = 3; v < graph.columns; ++v) {
      graph.rows[hub].emplace_back(v, 1);
      graph.rows[v].emplace_back(hub, 1);
    }
  }
  EXPECT_EQ(commonest_accumulator({graph, graph, graph}), "mirror");
}

TEST(Auto, FindsTheLinesOfAGrid) {
  const auto grid = [](std::int64_t step) {
    Reals matrix = empty(6000, 6000);
    for (std::int64_t i = 0; i < 6000; ++i) {
      for (std::int64_t j = i / step * step; j < std::min<std::int64_t>(i + 75, 6000); j += 3)
        matrix.rows[i].emplace_back(j, 1);
    }
    return matrix;
  };
  EXPECT_EQ(commonest_accumulator({grid(1), grid(1), grid(1)}), "stencil");
  EXPECT_NE(commonest_accumulator({grid(1), grid(1), grid(2)}), "stencil");
}

TEST(Auto, ComparesTheShortRowsOfAMesh) {
  const Operands in(random_rows(3000, 12, {3, 4, 2}, 1), random_rows(3000, 900, {7, 5}, 2),
                    random_rows(900, 12, {2, 3, 4}, 3));
  EXPECT_EQ(commonest_accumulator(in) == "compare", impl::isa::Simd::width >= 8);
}

TEST(Auto, SearchesAMaskFarLongerThanTheProducts) {
  EXPECT_EQ(commonest_accumulator(
                {random_rows(50, 5000, {2000}, 1), random_rows(50, 50, {1}, 2), random_rows(50, 5000, {2}, 3)}),
            "search");
}

}  // namespace
}  // namespace mspgemm::test
