// `Compare` reads past the end of a row of B and writes past the end of one of C, and neither may show.

#include <sys/mman.h>
#include <unistd.h>

#include <cmath>
#include <mspgemm/masked_spgemm.hpp>

#include "kernels/differential/product_case.hpp"

namespace mspgemm::test {
namespace {

/// A copy of a View that ends where a page begins that cannot be touched.
template <class View>
View before_a_wall(const View& view, std::vector<std::shared_ptr<void>>& mappings) {
  const auto page = static_cast<std::size_t>(sysconf(_SC_PAGESIZE));
  const std::size_t open = impl::round_up(view.extent(0) * sizeof(*view.data()), page);
  auto* const pages =
      static_cast<char*>(mmap(nullptr, open + page, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0));
  mappings.emplace_back(pages, [bytes = open + page](void* start) { munmap(start, bytes); });
  EXPECT_EQ(mprotect(pages + open, page, PROT_NONE), 0);
  auto* const items = reinterpret_cast<typename View::value_type*>(pages + open) - view.extent(0);
  std::copy_n(view.data(), view.extent(0), items);
  return View(items, view.extent(0));
}

template <class Matrix>
void expect_compared(const Reals& m, const Reals& a, const Reals& b) {
  using Value = typename Matrix::value_type;
  std::vector<std::shared_ptr<void>> mappings;
  const auto own = [](const Reals& matrix) {
    return with_values(matrix, [](double x) { return static_cast<Value>(x); });
  };
  const auto walled = [&](const Reals& matrix) {
    auto packed = pack_as<Matrix>(own(matrix));
    packed.graph.entries = before_a_wall(packed.graph.entries, mappings);
    packed.values = before_a_wall(packed.values, mappings);
    return packed;
  };
  const Matrix C = walled(m);
  const Matrix A = walled(a);
  const Matrix B = walled(b);
  const impl::PreferredChoice preferred(impl::Choice::Compare);
  Report report;
  Options options;
  options.report = &report;
  const auto counts = masked_spgemm(C, A, B, PlusPair<std::uint32_t>{}, options);
  EXPECT_TRUE(same(unpack(counts), reference<std::uint32_t>(m, a, b, false, std::plus<>(),
                                                            [](double /*x*/, double /*y*/) { return 1U; })));
  EXPECT_GT(report.accumulators["compare"].rows, 0U);
  EXPECT_TRUE(same(unpack(masked_spgemm(C, A, B, options)), own(reference(m, a, b))));
  EXPECT_GT(report.accumulators["compare"].rows, 0U);
  masked_spgemm_into(1, A, B, 0, C, options);
  EXPECT_TRUE(same(unpack(C), own(reference_into(1, a, b, 0, m))));
  EXPECT_GT(report.accumulators["compare"].rows, 0U);
}

TEST(Compare, IsRightForEveryLengthOfTheMaskAndOfB) {
  std::vector<std::size_t> lengths(70);
  std::iota(lengths.begin(), lengths.end(), 0);
  for (unsigned longest = 1; longest <= 19; ++longest) {
    SCOPED_TRACE(longest);
    const Reals m = random_rows(138 + longest, 70, lengths, longest);
    const Reals a = random_rows(138 + longest, 9, {3, 9, 0, 1}, longest + 1);
    const Reals b = random_rows(9, 70, {longest, longest / 2, 0, longest - 1, longest}, longest + 2);
    expect_compared<Crs<double>>(m, a, b);
    expect_compared<Crs<float, int, int>>(m, a, b);
    expect_compared<Crs<double, std::int64_t, std::int64_t>>(m, a, b);
  }
}

TEST(Compare, KeepsAnInfinityOrANanOutOfTheOtherSums) {
  // B's second row follows its first in memory, and has the same columns. Only C's last row takes it.
  const Reals b{4, {{{0, 1}, {2, 2}}, {{0, NAN}, {1, INFINITY}}, {{3, 5}}}};
  const Reals a{3, {{{0, 3}}, {{0, 1}, {2, INFINITY}}, {{1, 1}}}};
  const Reals m{4, {{{0, 1}, {1, 1}, {2, 1}}, {{0, 1}, {1, 1}, {2, 1}}, {{1, 1}, {3, 1}}}};
  expect_compared<Crs<double>>(m, a, b);
  expect_compared<Crs<float, int, int>>(m, a, b);
}

TEST(Compare, WritesNoValueOfAnotherTask) {
  const Reals m = random_rows(60000, 30, {1, 0, 2, 1, 9}, 1);
  expect_compared<Crs<double>>(m, random_rows(60000, 20, {2, 3, 0}, 2), random_rows(20, 30, {4, 3}, 3));
}

}  // namespace
}  // namespace mspgemm::test
