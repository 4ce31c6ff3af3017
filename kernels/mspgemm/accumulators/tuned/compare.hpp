#pragma once

#include <mspgemm/accumulators/tuned/vector_stream.hpp>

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

  /// One flag: whether most rows of B have the length of one that lies a fixed few rows on, as under the aggregates of
  /// a grid. The branches on their lengths can then be predicted.
  template <class I>
  static Buffer prepare(const Executor& /*executor*/, const Patterns<I>& patterns, const Conditions& /*given*/) {
    constexpr std::size_t count = 48;
    constexpr std::size_t longest_period = 6;
    const Pattern<I>& b = patterns.b;
    std::array<std::size_t, longest_period> alike{};
    for (std::size_t s = 0; s < count && b.rows > longest_period; ++s) {
      const std::size_t k = pick({0, b.rows - longest_period}, s, count);
      for (std::size_t step = 0; step < longest_period; ++step)
        alike[step] += b.row(k).size() == b.row(k + step + 1).size() ? 1 : 0;
    }
    Array<bool> is_periodic("mspgemm::plan::is_periodic", 1);
    is_periodic[0] = 4 * *std::max_element(alike.begin(), alike.end()) >= 3 * count;
    return {std::move(is_periodic)};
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

  Compare(const Operands& operands, RowsOfB<Operands>& /*stream*/, ScratchLayout& layout)
      : operands_(operands),
        is_periodic_(operands.plan->uses(Choice::Compare) && *operands.plan->template table<bool>(Choice::Compare)),
        sums_(
            layout.take<double>(operands.plan->size_for(Choice::Compare, has_vectors ? operands.limits.mask + 1 : 0))) {
  }

  std::size_t multiply(const Row& row, const Output& out) const {
    bool has_sums = false;
    if constexpr (has_vectors) {
      // Whole vectors are read, which the last rows of B do not have.
      has_sums = operands_.b.row_map[operands_.a.entries[row.a.end - 1] + 1] + 4 <= operands_.b.size;
      double* const sums = Operands::may_pad(row) ? out.values : sums_;
      if (has_sums) is_periodic_ ? sum_all<true>(row, sums) : sum_all<false>(row, sums);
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

  /// No member has a default, since a list of these is made for every row.
  struct Rest {
    std::size_t begin;
    std::size_t end;
    double factor;
  };

  template <bool IsPeriodic>
  void sum_all(const Row& row, double* sums) const {
    for (std::size_t m = 0; m < row.mask_size; m += CompareCost::most_keys) {
      switch ((row.mask_size - m - 1) / 2) {
        case 0: sum<IsPeriodic, 2>(row, m, sums); break;
        case 1: sum<IsPeriodic, 4>(row, m, sums); break;
        case 2: sum<IsPeriodic, 6>(row, m, sums); break;
        default: sum<IsPeriodic, CompareCost::most_keys>(row, m, sums);
      }
    }
  }

  template <bool IsPeriodic, std::size_t Keys>
  [[gnu::noinline]] void sum(const Row& row, std::size_t first, double* sums) const {
    std::array<std::int64_t, Keys> keys;
    for (std::size_t key = 0; key + 1 < Keys; ++key) keys[key] = row.mask[first + key];
    keys.back() = row.mask[std::min(first + Keys, row.mask_size) - 1];
    Simd::KeyedSums<Keys> keyed(keys);
    const Ordinal* const columns = operands_.b.entries;
    const double* const values = operands_.b_values;
    const double* const factors = operands_.a_values;
    const auto add = [&](const Rest& b, std::size_t count) __attribute__((always_inline)) {
      keyed.add(columns + b.begin, values + b.begin, b.factor, count);
    };
    if constexpr (IsPeriodic) {
      operands_.template for_each_b_row<true>(
          row, [&](std::size_t p, Span b) __attribute__((always_inline)) {
            for (; b.size() > 4; b.begin += 4) add({b.begin, b.end, factors[p]}, 4);
            add({b.begin, b.end, factors[p]}, b.size());
          });
    } else {
      add_in_rounds(row, add);
    }
    const std::array<double, Keys> totals = keyed.sums();
    std::copy(totals.begin(), totals.end(), sums + first);
  }

  /// Where a branch on the length of a row of B could not be foreseen, what one vector leaves of it waits in a list.
  template <class Add>
  [[gnu::always_inline]] void add_in_rounds(const Row& row, const Add& add) const {
    const double* const factors = operands_.a_values;
    std::array<Rest, 32> rests;
    std::size_t waiting = 0;
    const auto take = [&](Rest b) __attribute__((always_inline)) {
      add(b, std::min<std::size_t>(b.end - b.begin, 4));
      rests[waiting] = {b.begin + 4, b.end, b.factor};
      waiting += b.end - b.begin > 4 ? 1 : 0;
    };
    for (Row part = row; part.a.begin < row.a.end; part.a.begin = part.a.end) {
      part.a.end = std::min(row.a.end, part.a.begin + rests.size());
      operands_.template for_each_b_row<true>(
          part, [&](std::size_t p, Span b) __attribute__((always_inline)) {
            take({b.begin, b.end, factors[p]});
          });
      while (waiting != 0) {
        for (std::size_t w = 0, count = std::exchange(waiting, 0); w < count; ++w) take(rests[w]);
      }
    }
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
  bool is_periodic_;
  /// One for each mask entry, and one more to make their number even.
  double* sums_;
};

}  // namespace MSPGEMM_IMPL_ISA::tuned
}  // namespace mspgemm::impl
