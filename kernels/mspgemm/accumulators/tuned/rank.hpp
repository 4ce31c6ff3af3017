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
  Rank(const Operands& operands, RowsOfB<Operands>& /*stream*/, ScratchLayout& /*layout*/) : operands_(operands) {}

  std::size_t multiply(const typename Operands::Row& row, const typename Operands::Output& out) {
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

    for (std::size_t first = 0; first < count; first += Simd::width) {
      const auto keys = Simd::load(&keys_[first]);
      auto ranks = Simd::splat(0);
      for (std::size_t n = 0; n < count; ++n) ranks = Simd::increment(ranks, Simd::less(Simd::splat(keys_[n]), keys));
      auto found = Simd::splat(0);
      for (std::size_t m = 0; m < row.mask_size; ++m)
        found = Simd::increment(found, Simd::equal(Simd::splat(static_cast<std::int32_t>(row.mask[m])), keys));
      Simd::store(&ranks_[first], ranks);
      Simd::store(&is_masked_[first], found);
    }
    const Semiring semiring = operands_.semiring;
    std::uint64_t kept = 0;
    for (std::size_t n = 0; n < count; ++n) {
      kept |= std::uint64_t{is_masked_[n] ^ 1U} << ranks_[n];
      stay_scalar();
    }
    const std::size_t size = popcount(kept);
    // Masked products go to the place after the last.
    for (std::size_t first = 0; first <= size; first += 8) std::fill_n(out.values + first, 8, semiring.zero());
    for (std::size_t n = 0; n < count; ++n) {
      if (!is_speculative<Semiring> && is_masked_[n] != 0) continue;
      const std::size_t place = is_masked_[n] != 0 ? size : popcount(kept & ((std::uint64_t{1} << ranks_[n]) - 1));
      out.columns[place] = keys_[n];
      out.values[place] = semiring.add(out.values[place], operands_.product(row.a.begin + in_a_[n], in_b_[n]));
    }
    return size;
  }

 private:
  using Semiring = typename Operands::Semiring;
  template <class T>
  using List = std::array<T, RankCost::most_products + Simd::width>;

  const Operands& operands_;
  List<std::int32_t> keys_{};
  List<std::uint32_t> in_a_{};
  List<std::uint32_t> in_b_{};
  List<std::uint32_t> ranks_{};
  List<std::uint32_t> is_masked_{};
};

}  // namespace MSPGEMM_IMPL_ISA::tuned
}  // namespace mspgemm::impl
