// The products at given places against the serial reference.

#include "kernels/differential/dense_case.hpp"

namespace mspgemm::test {
namespace {

/// Pairs at the entries of a pattern and anywhere else, with repeats.
template <class Index>
struct DrawnPairs {
  DrawnPairs(Dice& dice, const Reals& likely)
      : rows("rows", dice.one_in(20) ? 0 : dice.magnitude(1, dice.pick({20, 20000}))), columns("columns", rows.size()) {
    for (std::size_t n = 0; n < rows.size(); ++n) {
      const std::size_t i = dice.below(likely.rows.size());
      const auto& row = likely.rows[i];
      rows(n) = static_cast<Index>(i);
      columns(n) = static_cast<Index>(row.empty() || dice.one_in(4) ? dice.below(likely.columns)
                                                                    : row[dice.below(row.size())].first);
    }
  }

  Kokkos::View<Index*, Kokkos::HostSpace> rows, columns;
};

template <class Sums, class Index>
void expect_at(const Sums& sums, const DrawnPairs<Index>& pairs, const Reals& a, const Reals& b) {
  ASSERT_EQ(sums.extent(0), pairs.rows.size());
  Reals mask = empty(a.rows.size(), b.columns);
  for (std::size_t n = 0; n < sums.extent(0); ++n) mask.rows[pairs.rows(n)].emplace_back(pairs.columns(n), 1);
  const Reals product = reference(mask, a, b);
  for (std::size_t n = 0; n < sums.extent(0); ++n) {
    const auto& row = product.rows[pairs.rows(n)];
    const auto entry = std::lower_bound(row.begin(), row.end(), Reals::Row::value_type(pairs.columns(n), -HUGE_VAL));
    ASSERT_EQ(sums(n), entry != row.end() && entry->first == pairs.columns(n) ? entry->second : 0) << "in pair " << n;
  }
}

template <class Ordinal, class Offset, class Index>
void check_sparse_pairs(Dice& dice, Seen& seen) {
  constexpr std::int64_t most_transposed = 70000;
  const Structured in = structured_operands(dice, sizeof(Ordinal) == 4 ? INT32_MAX : std::int64_t{1} << 62U);
  if (in.m.rows.empty() || in.m.columns == 0) return;
  const bool is_scrambled = dice.one_in(2);
  const bool repeats = dice.one_in(3);
  const auto store = [&](const Reals& sparse) {
    return pack_as<Crs<double, Ordinal, Offset>>(is_scrambled ? in_disorder(dice, sparse, repeats) : sparse);
  };
  for (int call = 0; call < 3; ++call) {
    Workspace workspace;
    Setting setting(dice, seen, workspace, false);
    const Options& options = setting.options;
    const DrawnPairs<Index> pairs(dice, in.m);
    const std::size_t form = in.b.columns <= most_transposed ? dice.below(5) : 0;
    SCOPED_TRACE(setting.describe() + ", " + std::to_string(pairs.rows.size()) + " pairs in form " +
                 std::to_string(form));
    const auto at = [&](const auto& A, const auto& B) {
      expect_at(product_at(pairs.rows, pairs.columns, A, B, options), pairs, in.a, in.b);
    };
    if (form < 2) at(store(in.a), store(in.b));
    if (form == 2 || form == 3) at(store(in.a), transposed(store(transpose(in.b))));
    if (form == 4) at(transposed(store(transpose(in.a))), transposed(store(transpose(in.b))));
    const bool is_few = setting.report.accumulators.count("terms") != 0;
    seen.insert((is_few ? "few pairs" : "many pairs") + std::string(form < 2 ? " by rows" : " by columns") +
                (is_scrambled ? ", scrambled" : ""));
  }
}

void check_dense_pairs(Dice& dice, Seen& seen) {
  const std::size_t rows = dice.magnitude(1, 300);
  const std::size_t inner = dice.magnitude(1, 70);
  const auto columns = dice.magnitude(1, 300);
  const bool is_mixed = dice.one_in(3);
  const Reals x =
      with_any_values<double>(dice, is_mixed ? rows_in_runs(dice, rows, inner, 3000) : full_pattern(rows, inner));
  const Reals y = with_any_values<double>(dice, full_pattern(inner, columns));
  Workspace workspace;
  const Setting setting(dice, seen, workspace, false);
  const DrawnPairs<std::int64_t> pairs(dice, empty(rows, columns));
  const DenseMatrix<double> Y(dice, y);
  expect_at(is_mixed
                ? product_at(pairs.rows, pairs.columns, pack(x), Y.view, setting.options)
                : product_at(pairs.rows, pairs.columns, DenseMatrix<double>(dice, x).view, Y.view, setting.options),
            pairs, x, y);
  seen.insert("dense pairs");
}

/// Inexact values, for which only the order of the sums gives the same bits.
void check_bits_of_dots(Dice& dice, Seen& /*seen*/) {
  const auto inexact = [&](double /*x*/) { return 1 / static_cast<float>(dice.between(3, 1000)); };
  const std::size_t inner = dice.magnitude(1, 100);
  const DenseMatrix<float> X(dice, with_values(full_pattern(500, inner), inexact));
  const DenseMatrix<float> Y(dice, with_values(full_pattern(inner, 500), inexact));
  const auto M = pack(rows_in_runs(dice, 500, 500, 60000));
  std::set<std::vector<Sparse<float>::Row>> results;
  for (const int threads : {1, 2, 0}) {
    Options options;
    options.max_threads = threads;
    results.insert(unpack(masked_gemm(M, X.view, Y.view, options)).rows);
  }
  EXPECT_EQ(results.size(), 1U);
}

TEST(Differential, TheProductsAtGivenPlacesEqualTheReference) {
  const std::vector<CaseRunner> runners = {DenseCase<double, int, std::size_t, true>::run,
                                           DenseCase<double, int, std::size_t, true>::run,
                                           DenseCase<float, int, int, false>::run,
                                           DenseCase<Kokkos::complex<double>, std::int64_t, std::int64_t, false>::run,
                                           DenseCase<Kokkos::complex<float>, int, int, false>::run,
                                           check_sparse_pairs<int, std::size_t, int>,
                                           check_sparse_pairs<std::int64_t, std::int64_t, std::int64_t>,
                                           check_dense_pairs,
                                           check_bits_of_dots};
  Seen paths = {"vector_dots", "scalar_dots", "transposed", "a complement of dense operands", "dense pairs"};
  for (const std::string count : {"few pairs", "many pairs"}) {
    for (const char* form : {" by rows", " by columns", " by rows, scrambled", " by columns, scrambled"})
      paths.insert(count + form);
  }
  for_each_seed(250, paths, [&](Dice& dice, Seen& seen) { runners[dice.below(runners.size())](dice, seen); });
}

}  // namespace
}  // namespace mspgemm::test
