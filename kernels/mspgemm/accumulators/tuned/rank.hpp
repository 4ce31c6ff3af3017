#pragma once

#include <mspgemm/accumulators/tuned/cost.hpp>

namespace mspgemm::impl {

struct RankCost : Cost {
  static constexpr unsigned traits = TakesComplement | InLanes | ListsProducts;
  static constexpr std::size_t most_products = 64;
  /// The most entries of A, and the most products, that are listed at once.
  static constexpr std::size_t most_listed = 512;
  float per_comparison;

  explicit RankCost(const Conditions& given) : per_comparison(1 / to_float(given.lanes)) {
    per_row = 50;
    per_a_entry = 5;
    per_b_entry = 4;
  }

  static bool fits(const RowSizes& sizes, const Request& /*request*/) {
    return sizes.pushed <= most_products && sizes.a <= most_listed;
  }
  float cycles(const RowSizes& sizes) const {
    return Cost::cycles(sizes) + per_comparison * to_float(sizes.pushed + sizes.mask) * to_float(sizes.pushed + 4);
  }
};

namespace MSPGEMM_IMPL_ISA::tuned {

/// For a few products under a complemented mask, as on a road map. It lists those of many rows in one loop. It then
/// compares each row's with the mask and with each other, in vectors. A product's place in the row follows from how
/// many have a lesser column.
template <class Operands>
class Rank {
 public:
  Rank(const Operands& operands, ScratchLayout& layout)
      : operands_(operands), lists_(layout.take<Lists>(operands.plan->size_for(Choice::Rank, 1))) {}

  void multiply(Stretch<Operands>& rows) {
    Row all = rows.row;
    std::size_t count = 1;
    for (std::size_t products = operands_.row_products[all.index], alike = rows.count_alike(128); count < alike;
         ++count) {
      products += operands_.row_products[all.index + count];
      const std::size_t end = operands_.a.row_map[all.index + count + 1];
      if (std::max(products, end - all.a.begin) > most_listed) break;
      all.a.end = end;
    }
    list(all);
    rows.give_each(
        count, [ this, first = all.a.begin ](const Row& row, const Output& out) __attribute__((always_inline)) {
          const Span own{lists_->starts[row.a.begin - first], lists_->starts[row.a.end - first]};
          if (own.size() - 1 < 8) return add_up<8>(row, first, own, out);
          return own.size() != 0 ? add_up_many(row, first, own, out) : 0;
        });
  }

 private:
  using Row = typename Operands::Row;
  using Output = typename Operands::Output;
  using Semiring = typename Operands::Semiring;
  static constexpr std::size_t most_listed = RankCost::most_listed;

  /// Each product's column and factors, and the first product of each entry of A.
  struct Lists {
    template <class T>
    using List = std::array<T, most_listed + 32>;
    List<std::int32_t> columns;
    List<std::uint32_t> in_a;
    List<std::uint32_t> in_b;
    List<std::uint32_t> starts;
  };

  void list(const Row& rows) const {
    Lists& lists = *lists_;
    const auto* const entries = operands_.b.entries;
    const std::size_t first = rows.a.begin;
    std::size_t count = 0;
    operands_.for_each_b_row(rows, [&](std::size_t p, Span b) {
      lists.starts[p - first] = static_cast<std::uint32_t>(count);
      for (std::size_t q = b.begin, at = count; q < b.end; q += Simd::width, at += Simd::width) {
        Simd::store(&lists.columns[at], Simd::load(entries + q, Simd::first(b.end - q), 0));
        if (reads_b<Semiring>) Simd::store(&lists.in_b[at], Simd::counting_from(static_cast<std::int32_t>(q)));
        if (reads_a<Semiring>) Simd::store(&lists.in_a[at], Simd::splat(static_cast<std::int32_t>(p - first)));
      }
      count += b.size();
    });
    lists.starts[rows.a.size()] = static_cast<std::uint32_t>(count);
    Simd::store(&lists.columns[count], Simd::splat(0));
  }

  [[gnu::noinline]] std::size_t add_up_many(const Row row, std::size_t first, Span own, const Output out) const {
    return own.size() <= 16 ? add_up<16>(row, first, own, out) : add_up<64>(row, first, own, out);
  }

  /// For up to `Most` products. Spare lanes count as masked, and masked ones come last.
  template <std::size_t Most>
  [[gnu::always_inline]] std::size_t add_up(const Row& row, std::size_t first, Span own, const Output out) const {
    const std::size_t count = Most <= most_spilled ? Most : own.size();
    const Simd::Vector last = Simd::splat(table_padding);
    std::array<std::int32_t, round_up(Most, Simd::width)> columns;
    std::uint64_t allowed = 0;
    for (std::size_t n = 0; n < count; n += Simd::width) {
      const auto lanes = Simd::first(own.size() - std::min(n, own.size()));
      Simd::Vector keys = Simd::replace(last, lanes, Simd::load(&lists_->columns[own.begin + std::min(n, own.size())]));
      Simd::Lanes masked = Simd::first(0);
      for (std::size_t m = 0; m < row.mask_size; m += 4) {
        MSPGEMM_IMPL_UNROLL(4)
        for (std::size_t l = m; l < m + 4; ++l)
          masked |= Simd::equal(keys, Simd::splat(static_cast<std::int32_t>(row.mask[std::min(l, row.mask_size - 1)])));
      }
      Simd::store(&columns[n], keys = Simd::replace(keys, masked, last));
      allowed |= std::uint64_t{Simd::bits(Simd::less(keys, last))} << n;
    }

    std::array<std::uint32_t, round_up(Most, Simd::width)> ranks;
    for (std::size_t n = 0; n < count; n += Simd::width) {
      const Simd::Vector keys = Simd::load(&columns[n]);
      Simd::Vector lesser = Simd::splat(0);
      stay_in_memory(columns);
      MSPGEMM_IMPL_UNROLL(16)
      for (std::size_t l = 0; l < count; ++l)
        lesser = Simd::increment(lesser, Simd::less(Simd::splat(columns[l]), keys));
      Simd::store(&ranks[n], lesser);
    }
    stay_in_memory(ranks);
    std::uint64_t taken = 0;
    MSPGEMM_IMPL_UNROLL(16)
    for (std::size_t n = 0; n < count; ++n, stay_scalar()) taken |= std::uint64_t{1} << ranks[n];
    const auto place_of = [taken](std::size_t rank) { return popcount(taken & ((std::uint64_t{1} << rank) - 1)); };

    const std::size_t size = allowed == UINT64_MAX ? popcount(taken) : place_of(popcount(allowed));
    std::fill_n(out.values, Most <= most_spilled ? Most : size, operands_.semiring.zero());
    for (; allowed != 0; allowed &= allowed - 1) {
      const std::size_t n = lowest_bit(allowed);
      const std::size_t place = place_of(ranks[n]);
      out.columns[place] = columns[n];
      operands_.add(out.values[place], reads_a<Semiring> ? first + lists_->in_a[own.begin + n] : 0,
                    reads_b<Semiring> ? lists_->in_b[own.begin + n] : 0);
    }
    return size;
  }

  const Operands& operands_;
  Lists* lists_;
};

}  // namespace MSPGEMM_IMPL_ISA::tuned
}  // namespace mspgemm::impl
