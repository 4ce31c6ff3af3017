#pragma once

#include <mspgemm/accumulators/tuned/vector_stream.hpp>

namespace mspgemm::impl {

struct RankCost : Cost {
  static constexpr bool takes_plain_mask = false;
  static constexpr bool takes_complement = true;
  static constexpr std::size_t most_products = 64;
  float per_comparison;

  explicit RankCost(const Conditions& given) : per_comparison(1 / to_float(given.lanes)) {
    if (!given.fits_lanes()) return;
    per_row = 50;
    per_a_entry = 8;
    per_b_entry = 6;
  }

  static bool suits(const RowSizes& sizes) { return sizes.pushed <= most_products; }
  float cycles(const RowSizes& sizes) const {
    return Cost::cycles(sizes) + per_comparison * to_float(sizes.pushed + sizes.mask) * to_float(sizes.pushed + 4);
  }
};

namespace MSPGEMM_IMPL_ISA::tuned {

/// For a few products under a complemented mask, as on a road map. It compares them all with the mask and with each
/// other, in vectors. A product's place in the row follows from how many have a lesser column.
template <class Operands>
class Rank {
 public:
  using Row = typename Operands::Row;

  Rank(const Operands& operands, RowsOfB<Operands>& /*stream*/, ScratchLayout& layout)
      : operands_(operands), sums_(layout, RankCost::most_products) {}

  std::size_t multiply(const Row& row, const typename Operands::Output& out) {
    // Two pieces of one row have different products.
    if (row.index >= listed_rows_.end || row.index == listed_rows_.begin) list(row);
    const std::size_t begin = firsts_[row.index - listed_rows_.begin];
    const std::size_t count = firsts_[row.index - listed_rows_.begin + 1] - begin;
    for (std::size_t first = 0; first < count; first += Simd::width)
      Simd::store(&keys_[first], Simd::load(&listed_[begin + first], Simd::first(count - first), table_padding));

    std::uint64_t kept = 0;
    std::uint64_t masked = 0;
    for (std::size_t first = 0; first < count; first += Simd::width) {
      const auto keys = Simd::load(&keys_[first]);
      auto ranks = Simd::splat(0);
      for (std::size_t n = 0; n < count; n += Simd::width) {
#pragma GCC unroll 16
        for (std::size_t l = 0; l < Simd::width; ++l)
          ranks = Simd::increment(ranks, Simd::less(Simd::splat(keys_[n + l]), keys));
      }
      Simd::store(&ranks_[first], ranks);
      for (std::size_t m = 0; m < row.mask_size; m += Simd::width) {
        Simd::Vector positions;
        const auto table = Simd::load(row.mask + m, Simd::first(row.mask_size - m), table_padding);
        masked |= std::uint64_t{Simd::bits(Simd::find(table, keys, positions))} << first;
      }
    }

    const Semiring semiring = operands_.semiring;
    Value* const sums = sums_.get(semiring.zero());
    for (std::uint64_t rest = count != 0 ? ~masked & UINT64_MAX >> (64 - count) : 0; rest != 0; rest &= rest - 1) {
      const std::size_t n = lowest_bit(rest);
      const std::size_t rank = ranks_[n];
      kept |= std::uint64_t{1} << rank;
      columns_[rank] = keys_[n];
      sums[rank] = semiring.add(
          sums[rank], operands_.product(reads_a<Semiring> ? first_of_a_ + in_a_[begin + n] : 0, in_b_[begin + n]));
    }
    std::size_t size = 0;
    for (; kept != 0; kept &= kept - 1) {
      out.columns[size] = columns_[lowest_bit(kept)];
      out.values[size++] = std::exchange(sums[lowest_bit(kept)], semiring.zero());
    }
    return size;
  }

 private:
  using Semiring = typename Operands::Semiring;
  using Value = typename Operands::Value;
  static constexpr std::size_t most_rows = 64;
  static constexpr std::size_t most_listed = 8 * RankCost::most_products;
  template <class T, std::size_t Size = RankCost::most_products>
  using List = std::array<T, Size + Simd::width>;

  /// Lists the products of this row and of some that follow. A row's own list would not yet be stored when it is
  /// loaded.
  [[gnu::noinline]] void list(Row row) {
    const auto* const entries = operands_.b.entries;
    const Choice* const choices = operands_.plan->choices.data();
    const std::size_t end = std::min(row.rows_end, row.index + most_rows);
    first_of_a_ = row.a.begin;
    std::size_t count = 0;
    std::size_t i = row.index + 1;
    for (; i < end && choices[i] == Choice::Rank && count <= most_listed - 2 * RankCost::most_products; ++i) {
      firsts_[i - row.index] = count += operands_.row_products[i - 1];
      row.a.end = operands_.a.row_map[i + 1];
    }
    count = firsts_[0] = 0;
    operands_.for_each_b_row(row, [&](std::size_t p, Span b) {
      if constexpr (reads_b<Semiring>) prefetch(operands_.b_values + b.begin);
      do {
        Simd::store(&listed_[count], Simd::load(entries + b.begin, Simd::first(b.size()), 0));
        Simd::store(&in_b_[count], Simd::counting_from(static_cast<std::int32_t>(b.begin)));
        if constexpr (reads_a<Semiring>)
          Simd::store(&in_a_[count], Simd::splat(static_cast<std::int32_t>(p - row.a.begin)));
        const std::size_t taken = std::min(b.size(), Simd::width);
        count += taken;
        b.begin += taken;
      } while (b.size() != 0);
    });
    firsts_[i - row.index] = count;
    listed_rows_ = {row.index, i};
  }

  const Operands& operands_;
  LazyArray<Value> sums_;
  Span listed_rows_;
  std::size_t first_of_a_ = 0;
  std::array<std::size_t, most_rows + 1> firsts_;
  List<std::int32_t, most_listed> listed_;
  List<std::uint32_t, most_listed> in_a_;
  List<std::uint32_t, most_listed> in_b_;
  List<std::int32_t> keys_;
  List<std::uint32_t> ranks_;
  List<std::int32_t> columns_;
};

}  // namespace MSPGEMM_IMPL_ISA::tuned
}  // namespace mspgemm::impl
