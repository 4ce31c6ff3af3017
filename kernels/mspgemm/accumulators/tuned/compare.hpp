#pragma once

#include <mspgemm/accumulators/tuned/cost.hpp>

namespace mspgemm::impl {

struct CompareCost : Cost {
  static constexpr unsigned traits = TakesPlainMask | Speculates;
  static constexpr std::size_t most_keys = 8;
  bool has_vectors;
  /// The share of the mask entries whose sum is looked up after all.
  float looked_up_share = 1;

  explicit CompareCost(const Conditions& given)
      : has_vectors(given.has_real_vectors && given.value_bytes == sizeof(double) && given.lanes >= 8) {
    per_row = 40;
    per_mask_entry = 3;
    const auto hits_per_entry = given.hit_share * static_cast<float>(given.products) / to_float(given.mask_size + 1);
    if (has_vectors) looked_up_share = given.use == RowUse::Update ? 0 : 1 / (1 + hits_per_entry * hits_per_entry);
  }

  float cycles(const RowSizes& sizes) const {
    constexpr float per_a_entry_and_pass = 3;
    constexpr float per_vector_and_pass = 4;
    constexpr float per_vector_and_key = 1.3F;
    // A search of one of the rows of B that these rows take.
    const float per_lookup = 8 + 6 * to_float(highest_bit(sizes.pushed + sizes.a + 1) - highest_bit(sizes.a | 1U));
    const float keys = to_float(sizes.longest_mask);
    const float passes = to_float(divide_up(sizes.longest_mask, most_keys));
    const float vectors = has_vectors ? to_float(sizes.pushed) / 4 + to_float(sizes.a) / 2 : 0;
    return Cost::cycles(sizes) + vectors * (per_vector_and_pass * passes + per_vector_and_key * keys) +
           to_float(sizes.a) * (per_a_entry_and_pass * passes + per_lookup * looked_up_share * keys);
  }
};

namespace MSPGEMM_IMPL_ISA::tuned {

/// For a short mask that most products hit, as in a prolongator. Each mask entry has its sum in a register, and is
/// compared with every product. No sum goes through memory, where each would wait for the one before. A sum is made of
/// four parts, one for each lane, so it is not in the order of A's entries.
template <class Operands>
class Compare {
 public:
  using Row = typename Operands::Row;
  using Output = typename Operands::Output;

  Compare(const Operands& operands, ScratchLayout& layout)
      : operands_(operands),
        sums_(
            layout.take<double>(operands.plan->size_for(Choice::Compare, has_vectors ? operands.limits.mask + 1 : 0))) {
  }

  std::size_t multiply(const Row& row, const Output& out) const {
    bool has_sums = false;
    if constexpr (has_vectors) {
      // Whole vectors are read, which the last rows of B do not have.
      has_sums = operands_.b.row_map[operands_.a.entries[row.a.end - 1] + 1] + 4 <= operands_.b.size;
      double* const sums = Operands::may_pad(row) ? out.values : sums_;
      if (has_sums) sum_all(row, sums);
      if (has_sums && Operands::may_pad(row)) return row.mask_size;
    }
    std::size_t size = 0;
    for (std::size_t m = 0; m < row.mask_size; ++m) {
      out.columns[size] = row.mask[m];
      if constexpr (has_vectors) {
        // Only a sum of 0 may have had no term.
        if (has_sums && (sums_[m] != 0 || is_reached(row, row.mask[m]))) out.values[size++] = sums_[m];
      }
      if (!has_sums && look_up(row, row.mask[m], out.values[size])) ++size;
    }
    return size;
  }

 private:
  using Ordinal = typename Operands::Ordinal;
  using Value = typename Operands::Value;
  static constexpr bool has_vectors =
      std::is_same_v<Operands, isa::Operands<typename Operands::I, PlusTimes<double>, double, double>>;

  void sum_all(const Row& row, double* sums) const {
    for (std::size_t m = 0; m < row.mask_size; m += CompareCost::most_keys) {
      switch ((row.mask_size - m - 1) / 2) {
        case 0: sum<2>(row, m, sums); break;
        case 1: sum<4>(row, m, sums); break;
        case 2: sum<6>(row, m, sums); break;
        default: sum<CompareCost::most_keys>(row, m, sums);
      }
    }
  }

  template <std::size_t Keys>
  [[gnu::noinline]] void sum(const Row& row, std::size_t first, double* sums) const {
    std::array<std::int64_t, Keys> keys;
    for (std::size_t key = 0; key + 1 < Keys; ++key) keys[key] = row.mask[first + key];
    keys.back() = row.mask[std::min(first + Keys, row.mask_size) - 1];
    Simd::KeyedSums<Keys> keyed(keys);
    const Ordinal* const columns = operands_.b.entries;
    const double* const values = operands_.b_values;
    const double* const factors = operands_.a_values;
    operands_.template for_each_b_row<true>(
        row, [&](std::size_t p, Span b) __attribute__((always_inline)) {
          const double factor = factors[p];
          for (; b.size() > 4; b.begin += 4) keyed.add(columns + b.begin, values + b.begin, factor, 4);
          keyed.add(columns + b.begin, values + b.begin, factor, b.size());
        });
    const std::array<double, Keys> totals = keyed.sums();
    std::copy(totals.begin(), totals.end(), sums + first);
  }

  /// Where B has column j in the row that entry p of A selects; or the size of B.
  std::size_t find(std::size_t p, Ordinal j) const {
    const Span b = operands_.b.row(operands_.a.entries[p]);
    const std::size_t q = first_at_least(operands_.b.entries, b, j);
    return q != b.end && operands_.b.entries[q] == j ? q : operands_.b.size;
  }

  bool is_reached(const Row& row, Ordinal j) const {
    std::size_t p = row.a.begin;
    while (p < row.a.end && find(p, j) == operands_.b.size) ++p;
    return p < row.a.end;
  }

  bool look_up(const Row& row, Ordinal j, Value& sum) const {
    bool has_term = false;
    sum = operands_.semiring.zero();
    for (std::size_t p = row.a.begin; p < row.a.end; ++p) {
      const std::size_t q = find(p, j);
      if (q == operands_.b.size) continue;
      sum = operands_.semiring.add(sum, operands_.product(p, q));
      has_term = true;
    }
    return has_term;
  }

  const Operands& operands_;
  /// One for each mask entry, and one more to make their number even.
  double* sums_;
};

}  // namespace MSPGEMM_IMPL_ISA::tuned
}  // namespace mspgemm::impl
