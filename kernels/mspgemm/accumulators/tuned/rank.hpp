#pragma once

#include <mspgemm/accumulators/tuned/cost.hpp>

namespace mspgemm::impl {

struct RankCost : Cost {
  static constexpr unsigned traits = TakesComplement | InLanes | ListsProducts | TakesShortRows;
  static constexpr std::size_t most_products = 64;
  float per_comparison;

  explicit RankCost(const Conditions& given) : per_comparison(1 / to_float(given.lanes)) {
    per_row = 50;
    per_a_entry = 8;
    per_b_entry = 6;
  }

  static bool fits(const RowSizes& sizes, const Request& /*request*/) { return sizes.pushed <= most_products; }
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
  Rank(const Operands& operands, ScratchLayout& layout) : operands_(operands), sums_(layout, RankCost::most_products) {}

  [[gnu::noinline]] std::size_t multiply(const typename Operands::Row& row, const typename Operands::Output& out) {
    const auto* const entries = operands_.b.entries;
    std::size_t count = 0;
    operands_.for_each_b_row(row, [&](std::size_t p, Span b) {
      for (std::size_t q = b.begin; q < b.end; q += Simd::width) {
        Simd::store(&keys_[count], Simd::load(entries + q, Simd::first(b.end - q), 0));
        Simd::store(&in_b_[count], Simd::counting_from(static_cast<std::int32_t>(q)));
        if constexpr (reads_a<Semiring>)
          Simd::store(&in_a_[count], Simd::splat(static_cast<std::int32_t>(p - row.a.begin)));
        count += std::min(b.end - q, Simd::width);
      }
    });

    Simd::store(&keys_[count], Simd::splat(table_padding));

    std::uint64_t kept = 0;
    std::uint64_t masked = 0;
    for (std::size_t first = 0; first < count; first += Simd::width) {
      const auto keys = Simd::load(&keys_[first]);
      auto ranks = Simd::splat(0);
      for (std::size_t n = 0; n < count; n += Simd::width) {
        MSPGEMM_IMPL_UNROLL(16)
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
      sums[rank] =
          semiring.add(sums[rank], operands_.product(row.a.begin + (reads_a<Semiring> ? in_a_[n] : 0), in_b_[n]));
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
  template <class T>
  using List = std::array<T, RankCost::most_products + Simd::width>;

  const Operands& operands_;
  LazyArray<Value> sums_;
  List<std::int32_t> keys_;
  List<std::uint32_t> in_a_;
  List<std::uint32_t> in_b_;
  List<std::uint32_t> ranks_;
  List<std::int32_t> columns_;
};

}  // namespace MSPGEMM_IMPL_ISA::tuned
}  // namespace mspgemm::impl
