#include <mspgemm/masked_spgemm.hpp>
#include <mspgemm/sparse/row_order.hpp>

#include "kernels/differential/product_case.hpp"
#include "support/tools.hpp"

namespace mspgemm::test {
namespace {

Reals in_random_order(Reals matrix, Dice& dice) {
  for (Reals::Row& row : matrix.rows) dice.shuffle(row);
  return matrix;
}

TEST(RowOrder, SortsRowsOfEveryLength) {
  std::vector<std::size_t> lengths(200);
  std::iota(lengths.begin(), lengths.end(), 0);
  for (unsigned seed = 0; seed < 6; ++seed) {
    Dice dice(seed);
    if (seed != 0) dice.shuffle(lengths);
    const Reals sorted = random_rows(1000, 210, seed % 3 == 2 ? std::vector<std::size_t>{2, 0, 3, 1} : lengths, seed);
    const Crs<double> given = pack(in_random_order(sorted, dice));
    const Crs<double> expected = pack(sorted);
    const auto ordered = impl::sort_distinct(impl::make_executor(Space()), impl::pattern_of(given), true);
    ASSERT_TRUE(ordered);
    for (std::size_t p = 0; p < ordered->size; ++p) {
      ASSERT_EQ(ordered->entries[p], expected.graph.entries(p)) << p;
      ASSERT_EQ(given.graph.entries(ordered->sources[p]), expected.graph.entries(p)) << p;
      ASSERT_EQ(given.values(ordered->sources[p]), expected.values(p)) << p;
    }
  }
}

TEST(RowOrder, FindsOneRepeatAtAnyDistanceButNoneAcrossRows) {
  const impl::Executor executor = impl::make_executor(Space());
  Dice dice(1);
  for (const std::size_t length : {2, 3, 8, 9, 17, 33, 160, 161, 256, 257}) {
    const Reals full =
        in_random_order(random_rows(300, static_cast<std::int64_t>(length), {length, length, 1}, 1), dice);
    EXPECT_FALSE(impl::has_repeats(impl::pattern_of(pack(full)), {0, 300}));
    for (std::size_t distance = 1; distance < length; ++distance) {
      Reals flawed = full;
      Reals::Row& row = flawed.rows[3 * dice.below(100)];
      const std::size_t first = dice.below(length - distance);
      row[first + distance] = row[first];
      const Crs<double> matrix = pack(flawed);
      EXPECT_TRUE(impl::has_repeats(impl::pattern_of(matrix), {0, 300})) << length << " " << distance;
      EXPECT_FALSE(impl::sort_distinct(executor, impl::pattern_of(matrix), false)) << length << " " << distance;
    }
  }
}

TEST(RowOrder, FindsARepeatAmongColumnsThatShareHashSlots) {
  // Multiples of a large Fibonacci number crowd into a few slots, at either end of the table. Random ones meet by
  // chance.
  constexpr std::int64_t columns = INT32_MAX;
  for (const std::int64_t stride : {0, 832040, 1346269}) {
    Dice dice(stride);
    Reals distinct{columns, std::vector<Reals::Row>(40)};
    for (Reals::Row& row : distinct.rows) {
      for (std::int64_t n = 0; n < 256; ++n) {
        const std::int64_t j = stride != 0 ? n * stride : n << 22 | static_cast<std::int64_t>(dice.below(1U << 22U));
        row.push_back({j, 1});
      }
      dice.shuffle(row);
    }
    EXPECT_FALSE(impl::has_repeats(impl::pattern_of(pack(distinct)), {0, 40})) << stride;
    for (std::size_t first = 0; first < 255; ++first) {
      Reals flawed = distinct;
      Reals::Row& row = flawed.rows[dice.below(3)];
      row.back() = row[first];
      EXPECT_TRUE(impl::has_repeats(impl::pattern_of(pack(flawed)), {0, 3})) << stride << " " << first;
    }
  }
}

TEST(RowOrder, ShortRowsAreMultipliedAsTheyStand) {
  for (const impl::Choice choice : tuned_choices) {
    SCOPED_TRACE(name(choice));
    const impl::PreferredChoice preferred(choice);
    for (const std::size_t longest : {64, 65}) {
      Dice dice(longest);
      const Operands in(random_rows(400, 90, {5, 0, 90, 17}, 1), random_rows(400, 80, {3, 64, 0}, 2),
                        random_rows(80, 90, {2, longest, 7}, 3));
      const Reals c = in_random_order(in.m, dice);
      const Operands given(c, in_random_order(in.a, dice), in_random_order(in.b, dice));
      EXPECT_TRUE(same(unpack(masked_spgemm(given.M, given.A, given.B)), reference(in.m, in.a, in.b)));
      EXPECT_TRUE(same(unpack(masked_spgemm(given.M, given.A, given.B, PlusPair<std::int64_t>{})),
                       reference_counts(in.m, in.a, in.b)));
      const Listener listener;
      masked_spgemm_into(1, given.A, given.B, 0, given.M);
      EXPECT_TRUE(same(unpack(given.M), reference_into(1, in.a, in.b, 0, c)));
      EXPECT_EQ(listener->kernels.count("mspgemm::sort::rank_rows") == 0, longest == 64);
    }
  }
}

}  // namespace
}  // namespace mspgemm::test
