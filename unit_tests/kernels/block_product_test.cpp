#include <mspgemm/masked_block_product.hpp>

#include "support/dense_blocks.hpp"
#include "support/schemes.hpp"

namespace mspgemm::test {
namespace {

TEST(BlockProduct, EqualsTheSparseProduct) {
  constexpr std::int64_t columns = 24;
  const Reals m = random_rows(50, columns, {0, 1, 12, 24}, 1);
  const Reals a = random_rows(50, 400, {0, 1, 15, 16, 17, 300}, 2);
  const Reals x = random_rows(400, columns, {0, 1, 5, 24, 0}, 3);
  for (const MaskMode mode : {MaskMode::Keep, MaskMode::Complement}) {
    Options options;
    options.mask = mode;
    const auto Y = masked_block_product(Space(), to_block<columns>(m).pattern, pack(a), to_block<columns>(x), options);
    EXPECT_EQ(from_block(Y), reference<double>(m, a, x, complements(options), std::plus<>(),
                                               [](double /*a*/, double b) { return b; }));
  }
  EXPECT_TRUE(throws<std::invalid_argument>(
      [&] { masked_block_product(Space(), to_block<columns>(m).pattern, pack(a), to_block<columns>(m)); },
      {"50x400", "50x24"}));
}

TEST(BlockProduct, AddsInPlaceWhereTheMaskAllowsNoEntryOfX) {
  // On the path 0 - 1 - 2, one search stands at vertex 0 with 2 paths, and another at vertex 2 with 3.
  const Crs<double> A = pack(Reals{3, {{{1, 1}}, {{0, 1}, {2, 1}}, {{1, 1}}}});
  const BlockPattern unseen = to_block<8>({8, {{{1, 1}}, {{0, 1}, {1, 1}}, {{0, 1}}}}).pattern;
  for (const bool pushes : {false, true}) {
    const auto X = to_block<8>({8, {{{0, 2}}, {{0, 10}, {1, 0}}, {{1, 3}}}});
    X.pattern(1) = 0;
    const auto ignore = [](std::size_t /*row*/, std::uint32_t /*bits*/) {};
    if (pushes) {
      masked_block_product(unseen, transposed(A), every_row(X.pattern), X.values, X.values, ignore);
    } else {
      masked_block_product(every_row(unseen), A, X.pattern, X.values, X.values, ignore);
    }
    X.pattern(1) = 3;
    EXPECT_EQ(from_block(X), (Reals{8, {{{0, 2}}, {{0, 12}, {1, 3}}, {{1, 3}}}})) << pushes;
  }
}

}  // namespace
}  // namespace mspgemm::test
