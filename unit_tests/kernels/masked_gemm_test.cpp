#include <complex>
#include <mspgemm/masked_spgemm.hpp>

#include "support/schemes.hpp"
#include "support/sparse.hpp"

namespace mspgemm::test {
namespace {

template <class Layout = Kokkos::LayoutRight, class Value = double>
Kokkos::View<Value**, Layout, Kokkos::HostSpace> dense_of(const std::vector<std::vector<Value>>& rows) {
  Kokkos::View<Value**, Layout, Kokkos::HostSpace> view("dense", rows.size(), rows[0].size());
  for (std::size_t i = 0; i < rows.size(); ++i) {
    for (std::size_t j = 0; j < rows[i].size(); ++j) view(i, j) = rows[i][j];
  }
  return view;
}

Kokkos::View<int*, Kokkos::HostSpace> list_of(const std::vector<int>& items) {
  Kokkos::View<int*, Kokkos::HostSpace> view("list", items.size());
  std::copy(items.begin(), items.end(), view.data());
  return view;
}

struct MaskedGemm : testing::Test {
  Reals m{2, {{{1, 10}}, {{0, 20}, {1, 30}}}};
  Crs<double> M = pack(m);
  Kokkos::View<double**, Kokkos::LayoutRight, Kokkos::HostSpace> X = dense_of({{1, 2}, {3, 4}});
  Kokkos::View<double**, Kokkos::LayoutLeft, Kokkos::HostSpace> Y = dense_of<Kokkos::LayoutLeft>({{5, 6}, {7, 8}});
  Reals product{2, {{{1, 22}}, {{0, 43}, {1, 50}}}};
};

TEST_F(MaskedGemm, TakesEveryFormOfMaskAndCall) {
  static_assert(std::is_same_v<decltype(masked_gemm(M, X, Y)), Crs<double>>);
  Handle handle;
  EXPECT_EQ(unpack(masked_gemm(M.graph, X, Y)), product);
  EXPECT_EQ(unpack(masked_gemm(Space(), handle, M, X, Y, {})), product);
  EXPECT_EQ(unpack(masked_gemm(no_mask, X, Y)), (Reals{2, {{{0, 19}, {1, 22}}, {{0, 43}, {1, 50}}}}));
  EXPECT_EQ(unpack(masked_gemm(M, X, Y, MinPlus<double>())), (Reals{2, {{{1, 7}}, {{0, 8}, {1, 9}}}}));
  EXPECT_EQ(sum_of(unpack(masked_gemm(M, X, M, PlusPair<int>()))), 5);
  masked_gemm_into(handle, 1, X, Y, 0, M);
  EXPECT_EQ(unpack(M), product);
}

TEST_F(MaskedGemm, MixesTypesOfValues) {
  const auto halves = dense_of<Kokkos::LayoutRight, float>({{0.5, 1}, {1.5, 2}});
  EXPECT_EQ(sum_of(unpack(masked_gemm(M, halves, Y))), sum_of(product) / 2);
  const auto whole = dense_of<Kokkos::LayoutRight, int>({{1, 0}, {0, 1}});
  const auto C = masked_gemm(weighted(pack(with_values(m, [](double /*x*/) { return 0.25; }))), whole, whole);
  EXPECT_EQ(unpack(C), (Reals{2, {{{1, 0}}, {{0, 0}, {1, 0.25}}}}));
  using Complex = std::complex<double>;
  const auto Z = dense_of<Kokkos::LayoutRight, Complex>({{{1, 2}, {0, 1}}, {{3, 0}, {1, 1}}});
  EXPECT_EQ(masked_gemm(M, Z, transposed(Z)).values(0), Complex(2, 7));
}

TEST_F(MaskedGemm, CopiesOnlyWhatItMustAndMayAfford) {
  Report report;
  Options options;
  options.report = &report;
  masked_gemm(M, X, Y, options);
  EXPECT_EQ(std::tuple(report.transposed, report.products, report.accumulators.count("vector_dots")),
            std::tuple(false, 6U, 1U));
  masked_gemm(M, X, X, options);
  EXPECT_EQ(report.workspace_bytes, 4 * sizeof(double));
  options.memory_budget = 1;
  masked_gemm(M, X, X, options);
  EXPECT_EQ(std::pair(report.workspace_bytes, report.accumulators.count("scalar_dots")), std::pair(0UL, 1UL));
}

TEST_F(MaskedGemm, AnInfinityStaysInItsOwnSums) {
  X(1, 0) = HUGE_VAL;
  EXPECT_EQ(unpack(masked_gemm(M, X, Y)), (Reals{2, {{{1, 22}}, {{0, HUGE_VAL}, {1, HUGE_VAL}}}}));
}

TEST_F(MaskedGemm, CMayShareItsValuesWithAnOperand) {
  // More entries than one batch has, so that the later ones would see new values.
  const std::size_t order = 40;
  const Reals old = random_rows(order, order, {order}, 1);
  const Reals expected = reference_into(1, old, old, 1, old);
  for (const bool is_sparse : {false, true}) {
    const auto C = pack(old);
    const Kokkos::View<double**, Kokkos::LayoutRight, Kokkos::HostSpace> same_values(C.values.data(), order, order);
    is_sparse ? masked_gemm_into(1, same_values, C, 1, C) : masked_gemm_into(1, same_values, same_values, 1, C);
    EXPECT_EQ(unpack(C), expected);
  }
}

TEST_F(MaskedGemm, BadInputIsNamedAndLeavesCAsItWas) {
  const auto refuses = [](const auto& call, const std::vector<std::string>& parts) {
    EXPECT_TRUE(throws<std::invalid_argument>(call, parts));
  };
  const auto wide = dense_of({{1, 2, 3}, {4, 5, 6}});
  refuses([&] { masked_gemm(M, wide, Y); }, {"X is 2x3", "Y is 2x2"});
  refuses([&] { masked_gemm_into(1, X, wide, 0, M); }, {"C is 2x2", "2x3"});
  refuses([&] { masked_gemm(pack(Reals{2, {{{2, 1}}, {}}}), X, Y); }, {"operand M", "column index 2"});
  refuses([&] { masked_gemm_into(1, pack(Reals{2, {{{2, 1}}, {}}}), Y, 0, M); }, {"operand X", "column index 2"});
  refuses([&] { masked_gemm_into(1, X, Y, 0, pack(Reals{2, {{{1, 1}, {1, 1}}, {}}})); }, {"operand C", "twice"});
  Options options;
  options.mask = MaskMode::Complement;
  refuses([&] { masked_gemm_into(1, X, Y, 0, M, options); }, {"Complement"});
  refuses([&] { masked_gemm(weighted(M), X, Y, options); }, {"Complement", "weighted"});
  refuses([&] { masked_spgemm(weighted(M), M, M, options); }, {"Complement", "weighted"});
  const std::atomic<bool> stop{true};
  options = {};
  options.stop = &stop;
  EXPECT_THROW(masked_gemm_into(1, X, Y, 0, M, options), Stopped);
  EXPECT_EQ(unpack(M), m);
}

TEST_F(MaskedGemm, ABadPairIsNamed) {
  for (const int bad : {-1, 2}) {
    const std::vector<std::string> parts = {"pair 1", "(0, " + std::to_string(bad) + ")", "2x2"};
    EXPECT_TRUE(throws<std::invalid_argument>([&] { product_at(list_of({1, 0}), list_of({1, bad}), M, M); }, parts));
    EXPECT_TRUE(throws<std::invalid_argument>([&] { product_at(list_of({1, 0}), list_of({1, bad}), X, Y); }, parts));
  }
  EXPECT_TRUE(throws<std::invalid_argument>([&] { product_at(list_of({1}), list_of({1, 1}), M, M); }, {"1 and 2"}));
  EXPECT_TRUE(throws<std::invalid_argument>(
      [&] {
        product_at(list_of({0}), list_of({0}), pack(Reals{2, {{{7, 1}}, {}}}), M);
      },
      {"operand A", "index 7"}));
}

TEST_F(MaskedGemm, PairsTakeASemiring) {
  const auto counts = product_at(list_of({1, 0, 0}), list_of({1, 0, 0}), M, transposed(M), PlusPair<std::int64_t>());
  EXPECT_EQ(std::vector(counts.data(), counts.data() + 3), (std::vector<std::int64_t>{2, 1, 1}));
}

}  // namespace
}  // namespace mspgemm::test
