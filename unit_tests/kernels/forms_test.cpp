// Every call takes `([space,] [handle,] operands... [, semiring] [, options])`.

#include <mspgemm/masked_spgemm.hpp>

#include "support/schemes.hpp"
#include "support/sparse.hpp"
#include "support/tools.hpp"

namespace mspgemm::test {
namespace {

/// Checks `call` with each beginning and each end. The options complement the mask, so each one is seen to arrive.
template <class Call, class Check>
void expect_every_form(const Call& call, const Check& check) {
  Options complement;
  complement.mask = MaskMode::Complement;
  const Operands in = mixed_operands(3);
  const auto with_ends = [&](const auto& begin) {
    for (const auto& [expected, got] :
         {std::pair(reference(in.m, in.a, in.b), begin(Options(), in.M, in.A, in.B)),
          std::pair(reference(in.m, in.a, in.b), begin(Options(), in.M.graph, in.A, in.B, PlusTimes<double>{})),
          std::pair(reference(in.m, in.a, in.b, true), begin(complement, in.M, in.A, in.B, complement)),
          std::pair(reference(in.m, in.a, in.b, true),
                    begin(complement, in.M, in.A, in.B, PlusTimes<double>{}, complement))})
      check(expected, got);
  };
  with_ends([&](const Options& /*kept*/, const auto&... rest) { return call(rest...); });
  with_ends([&](const Options& /*kept*/, const auto&... rest) { return call(Space(), rest...); });
  with_ends([&](const Options& kept, const auto&... rest) {
    Handle handle(kept);
    call(handle, rest...);
    return call(Space(), handle, rest...);
  });
}

template <class View>
void expect_line_sums(const Reals& c, bool of_rows, const View& sums) {
  std::vector<double> expected(of_rows ? c.rows.size() : c.columns);
  for (std::size_t i = 0; i < c.rows.size(); ++i) {
    for (const auto& [j, value] : c.rows[i]) expected[of_rows ? i : j] += value;
  }
  EXPECT_EQ(std::vector(sums.data(), sums.data() + sums.extent(0)), expected);
}

TEST(Forms, OfTheCallsThatTakeAMask) {
  expect_every_form([](auto&&... all) { return masked_spgemm(all...); },
                    [](const Reals& c, const auto& C) { EXPECT_EQ(unpack(C), c); });
  expect_every_form([](auto&&... all) { return masked_spgemm_reduce(all...); },
                    [](const Reals& c, double sum) { EXPECT_EQ(sum, sum_of(c)); });
  expect_every_form([](auto&&... all) { return masked_spgemm_reduce_rows(all...); },
                    [](const Reals& c, const auto& sums) { expect_line_sums(c, true, sums); });
  expect_every_form([](auto&&... all) { return masked_spgemm_reduce_columns(all...); },
                    [](const Reals& c, const auto& sums) { expect_line_sums(c, false, sums); });
}

TEST(Forms, OptionsMayBeInBraces) {
  const Operands in = mixed_operands(4);
  const Reals c = reference(in.m, in.a, in.b);
  EXPECT_EQ(unpack(masked_spgemm(in.M, in.A, in.B, {})), c);
  EXPECT_EQ(unpack(masked_spgemm(Space(), in.M, in.A, in.B, PlusTimes<double>{}, {Algorithm::Msa})), c);
  EXPECT_EQ(masked_spgemm_reduce(in.M, in.A, in.B, {Algorithm::Hash}), sum_of(c));
}

TEST(Forms, TheSymbolicAndNumericCallsNeedNoSpaceAndTakeAGraph) {
  const Operands in = mixed_operands(5);
  Handle handle;
  Crs<double> C;
  Report report;
  Options options;
  options.report = &report;
  masked_spgemm_symbolic(handle, in.M.graph, in.A, in.B, C, options);
  EXPECT_NE(std::exchange(report, {}).products, 0U);
  masked_spgemm_numeric(handle, in.M.graph, in.A, in.B, C, options);
  EXPECT_NE(report.products, 0U);
  EXPECT_EQ(unpack(C), reference(in.m, in.a, in.b));
  masked_spgemm_numeric(handle, in.M, in.A, in.B, C, PlusPair<double>{});
  EXPECT_EQ(sum_of(unpack(C)), sum_of(reference_counts(in.m, in.a, in.b)));
}

TEST(GraphAsMask, TakesTheColumnsOfBAndIsChecked) {
  const Operands in = mixed_operands(6);
  const auto M = pack_as<Crs<double, std::int64_t, int>>(in.m);
  EXPECT_EQ(unpack(masked_spgemm(M.graph, in.A, transposed(pack(transpose(in.b))))), reference(in.m, in.a, in.b));
  const auto I = pack(identity(3));
  EXPECT_TRUE(throws<std::invalid_argument>(
      [&] {
        masked_spgemm(pack(Reals{9, {{}, {{7, 1}}, {}}}).graph, I, I);
      },
      {"operand M", "7"}));
  EXPECT_TRUE(throws<std::invalid_argument>([&] { masked_spgemm(pack(identity(4)).graph, I, I); }, {"4x3"}));
}

TEST(CallOnAHandle, HasItsOwnStopAndReport) {
  const Operands in = mixed_operands(7);
  Report handles;
  Options kept;
  kept.report = &handles;
  Handle handle(kept);
  const Crs<double> C = pack(in.m);
  Report own;
  std::atomic<bool> stop{true};
  Options options;
  options.report = &own;
  options.stop = &stop;
  EXPECT_THROW(masked_spgemm_into(handle, 1, in.A, in.B, 0, C, options), Stopped);
  EXPECT_EQ(unpack(C), in.m);
  stop = false;
  masked_spgemm_into(handle, in.A, in.B, C, PlusTimes<double>{}, Update::Overwrite, options);
  EXPECT_TRUE(own.products != 0 && handles.products == 0);
  masked_spgemm_into(handle, 1, in.A, in.B, 0, C);
  EXPECT_EQ(handles.products, own.products);
  EXPECT_EQ(unpack(C), reference_into(1, in.a, in.b, 0, in.m));
}

TEST(CallOnAHandle, RefusesOtherOptionsAndOtherPatterns) {
  const Operands in = mixed_operands(8);
  Handle handle;
  Options options;
  options.mask = MaskMode::Complement;
  EXPECT_TRUE(throws<std::invalid_argument>([&] { masked_spgemm(handle, in.M, in.A, in.B, options); },
                                            {"Options::mask", "handle"}));
  masked_spgemm(handle, in.M, in.A, in.B);
  const auto other = pack(random_rows(in.m.rows.size(), in.m.columns, {2}, 1));
  EXPECT_TRUE(throws<std::invalid_argument>([&] { masked_spgemm_reduce(handle, other, in.A, in.B); },
                                            {"operand M", "pattern"}));
  const Listener listener;
  EXPECT_EQ(unpack(masked_spgemm(handle, in.M, in.A, in.B)), reference(in.m, in.a, in.b));
  EXPECT_EQ(listener->regions.count("mspgemm::plan"), 0U);
}

}  // namespace
}  // namespace mspgemm::test
