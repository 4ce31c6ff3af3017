#pragma once

#include <mspgemm/accumulators/tuned/cost.hpp>

namespace mspgemm::impl {

struct SearchCost : Cost {
  static constexpr unsigned traits = TakesPlainMask | TakesComplement | ListsProducts;
  /// It sorts its products, so it is for short rows.
  static constexpr std::size_t most_products = 1024;
  /// So many mask entries are compared a vector at a time: a short mask whole, and a longer one around a guess.
  static constexpr std::size_t most_compared = 64;
  static constexpr std::size_t least_lanes = 8;
  std::size_t lanes;

  explicit SearchCost(const Conditions& given) : lanes(given.lanes) {
    constexpr float per_hit = 80;
    per_row = given.complement ? 30 : 25;
    per_a_entry = given.complement ? 20 : 10;
    per_b_entry = given.complement ? 55 : 3 + per_hit * given.hit_share;
  }

  static bool suits(const RowSizes& sizes) { return sizes.pushed <= most_products * sizes.rows; }
  float cycles(const RowSizes& sizes) const {
    return Cost::cycles(sizes) + per_lookup(sizes.longest_mask) * to_float(sizes.pushed);
  }
  float per_lookup(std::size_t mask) const {
    constexpr float per_vector = 2.5F;
    constexpr float per_halving = 5;
    constexpr float per_call = 7.5F;
    constexpr float per_guess = 7.5F;
    if (lanes < least_lanes) return per_halving * to_float(highest_bit(mask | 1U));
    if (mask <= lanes) return 0;
    const float guessing =
        mask <= most_compared ? 0 : per_guess + per_halving * to_float(highest_bit(mask / most_compared));
    return per_call + guessing + per_vector * to_float(divide_up(std::min(mask, most_compared), lanes));
  }
};

namespace MSPGEMM_IMPL_ISA::tuned {

/// For few products, as where the mask is far longer: looks each product up in the mask, and sorts the few that pass.
/// It never reads the whole mask row.
template <class Operands>
class Search {
 public:
  using Ordinal = typename Operands::Ordinal;
  using Row = typename Operands::Row;
  using Output = typename Operands::Output;

  Search(const Operands& operands, ScratchLayout& layout)
      : operands_(operands),
        per_column_(1 / static_cast<float>(operands.mask.columns + 1)),
        passed_(layout.take<Product>(operands.limits.products[index_of(Choice::Search)])) {}

  void multiply(Stretch<Operands>& rows) const {
    rows.give_alike([this](const Row& row, const Output& out) { return multiply_row(row, out); });
  }

 private:
  [[gnu::always_inline]] std::size_t multiply_row(const Row& row, const Output& out) const {
    if (!in_vectors || row.mask_size > Simd::width) return multiply_under_long_mask(row, out);
    const auto lanes = Simd::first(row.mask_size);
    const auto keys = Simd::load(row.mask, lanes, 0);
    const std::size_t count = list_passed(
        row, [&](Ordinal j) { return Simd::bits(Simd::among(keys, lanes, static_cast<std::int32_t>(j), 1)) != 0; });
    return count == 0 ? 0 : add_up(count, out);
  }

  [[gnu::noinline]] std::size_t multiply_under_long_mask(const Row row, const Output out) const {
    const Ordinal* const mask = row.mask;
    const std::size_t mask_size = row.mask_size;
    if (mask_size > longest_guessed)
      return add_up(drop_in_step(row, list_passed(row, [this](Ordinal /*j*/) { return !operands_.complement; })), out);
    const float density = static_cast<float>(static_cast<Ordinal>(mask_size)) * per_column_;
    return add_up(list_passed(row, [&](Ordinal j) { return mask_size != 0 && contains(mask, mask_size, j, density); }),
                  out);
  }

  struct Product {
    Ordinal column;
    std::size_t p;
    std::size_t q;
  };

  /// In a longer mask, even random columns lie too far from a guess.
  static constexpr std::size_t longest_guessed = 2048;
  static constexpr bool in_vectors = sizeof(Ordinal) == 4 && Simd::width >= SearchCost::least_lanes;

  template <class IsInMask>
  [[gnu::always_inline]] std::size_t list_passed(const Row& row, const IsInMask& is_in_mask) const {
    const Ordinal* const columns = operands_.b.entries;
    const bool complement = operands_.complement;
    Product* end = passed_;
    operands_.for_each_b_row(row, [&](std::size_t p, Span b) {
      for (std::size_t q = b.begin; q < b.end; ++q) {
        if (is_in_mask(columns[q]) != complement) *end++ = {columns[q], p, q};
      }
    });
    return end - passed_;
  }

  /// Keeps those of `count` products that the mask allows, by several binary searches at once.
  std::size_t drop_in_step(const Row& row, std::size_t count) const {
    constexpr std::size_t at_once = 8;
    const bool complement = operands_.complement;
    std::size_t kept = 0;
    for (std::size_t first = 0; first < count; first += at_once) {
      std::array<Ordinal, at_once> keys;
      for (std::size_t l = 0; l < at_once; ++l) keys[l] = passed_[std::min(first + l, count - 1)].column;
      const auto found = last_at_most(row.mask, row.mask_size, keys);
      for (std::size_t l = 0; l < std::min(at_once, count - first); ++l) {
        passed_[kept] = passed_[first + l];
        kept += (*found[l] == keys[l]) != complement ? 1 : 0;
      }
    }
    return kept;
  }

  [[gnu::noinline]] std::size_t add_up(std::size_t count, const Output out) const {
    std::sort(passed_, passed_ + count, [](const Product& x, const Product& y) {
      return x.column != y.column ? x.column < y.column : x.p < y.p;
    });
    std::size_t size = 0;
    for (const Product* next = passed_; next != passed_ + count; ++next) {
      operands_.add(operands_.last_sum(out, size, next->column), next->p, next->q);
    }
    return size;
  }

  /// A binary search waits for one cache line after another. If the mask is about even, as its `density` assumes, the
  /// place of j can be guessed, and the lines around it are fetched at once.
  static bool contains(const Ordinal* mask, std::size_t size, Ordinal j, float density) {
    constexpr std::ptrdiff_t reach = SearchCost::most_compared / 2;
    Span range{0, size};
    if (size > 2 * reach) {
      const auto guess = static_cast<std::ptrdiff_t>(static_cast<float>(j) * density);
      const std::size_t first = std::clamp<std::ptrdiff_t>(guess - reach, 0, size - 2 * reach);
      const Span near{first, first + 2 * reach};
      for (std::size_t m = near.begin + reach / 2; m < near.end; m += reach / 2) prefetch(mask + m);
      if ((near.begin == 0 || mask[near.begin] <= j) && (near.end == size || j <= mask[near.end - 1])) range = near;
    }
    if (!in_vectors || range.size() > 2 * reach)
      return mask[first_at_least(mask, {range.begin, range.end - 1}, j)] == j;
    unsigned found = 0;
    for (std::size_t m = range.begin; m < range.end; m += Simd::width) {
      const auto lanes = Simd::first(range.end - m);
      found |= Simd::bits(Simd::among(Simd::load(mask + m, lanes, 0), lanes, static_cast<std::int32_t>(j), 1));
    }
    return found != 0;
  }

  const Operands& operands_;
  float per_column_;
  Product* passed_;
};

}  // namespace MSPGEMM_IMPL_ISA::tuned
}  // namespace mspgemm::impl
