#pragma once

#include <mspgemm/accumulators/tuned/cost.hpp>

namespace mspgemm::impl {

struct CompareCost : Cost {
  static constexpr unsigned traits = TakesPlainMask | Speculates | InLanes | TakesAnyOrder;
  /// The vectors of keys that fit the registers, beside their sums.
  static constexpr std::size_t most_vectors(std::size_t lanes) { return lanes >= 16 ? 4 : 3; }
  /// The entries of B in one step. Long steps leave fewer second ones, whose branch is mispredicted.
  static constexpr std::size_t short_step = 4;
  static constexpr std::size_t long_step(std::size_t lanes) { return lanes >= 16 ? 8 : 6; }
  float keys_per_vector;
  float step;
  /// For comparing one step with one vector of keys.
  float per_vector;
  /// The steps that an entry of A takes beyond its products over `step`, since the last is seldom full.
  float spare_steps = 0;

  explicit CompareCost(const Conditions& given)
      : keys_per_vector(given.by_path(8, 4, 4)),
        step(to_float(step_for(given))),
        per_vector(step * (given.lanes < 8  ? 8
                           : given.counting ? 0.4F
                                            : 1.1F)) {
    if (!given.has_real_vectors && !given.counting) return;
    const float steps = given.lengths.steps(step_for(given));
    spare_steps = steps - given.lengths.steps(1) / step;
    per_row = given.is_regular ? 15 : 35;
    per_mask_entry = given.use == RowUse::Update ? 0 : 1;
    per_a_entry = given.is_regular ? 0 : per_miss * std::min(steps - 1, 1.0F);
  }

  static std::size_t step_for(const Conditions& given) {
    const auto cycles = [&](std::size_t entries) {
      const float steps = given.lengths.steps(entries);
      return steps * (4 + given.by_path(0.75F, 1.5F, 1.5F) * to_float(entries)) +
             (given.is_regular ? 0 : per_miss) * (steps - 1);
    };
    return cycles(short_step) <= cycles(long_step(given.lanes)) ? short_step : long_step(given.lanes);
  }

  float cycles(const RowSizes& sizes) const {
    constexpr float per_step = 4;
    const float keys = to_float(sizes.mask) / to_float(sizes.rows);
    const float vectors = std::max(1.0F, keys / keys_per_vector + 0.375F);
    const float passes = std::max(1.0F, vectors / 3 + 0.3F);
    const float steps = std::max(to_float(sizes.a), to_float(sizes.pushed) / step + spare_steps * to_float(sizes.a));
    return Cost::cycles(sizes) + steps * (per_step * passes + per_vector * vectors);
  }

  template <class I>
  static Buffer prepare(const Executor& /*executor*/, const Patterns<I>& /*patterns*/, const Conditions& given) {
    Array<std::size_t> step("mspgemm::plan::step", 1);
    step[0] = step_for(given);
    return step;
  }

 private:
  static constexpr float per_miss = 20;
};

namespace MSPGEMM_IMPL_ISA::tuned {

/// For short rows of the mask and of B, as on meshes and roads. Each mask entry has its sum in a lane of a register,
/// and is compared with a whole step of B's entries at once. So no sum goes through memory, and no branch depends on a
/// hit, or on the length of a short row of B.
template <class Operands>
class Compare {
 public:
  Compare(const Operands& operands, ScratchLayout& /*layout*/) : operands_(operands) {
    if (!serves || !operands.plan->uses(Choice::Compare)) return;
    step_ = *operands.plan->template table<std::size_t>(Choice::Compare);
    const auto& b = operands.b;
    const std::size_t tail = b.size - std::min(b.size, longest_step);
    arrays_ = {operands.a.entries, operands.a_values, b.row_map, b.entries, operands.b_values, tail};
    std::copy(b.entries + tail, b.entries + b.size, tail_columns_.begin());
    if constexpr (has_reals) std::copy(operands.b_values + tail, operands.b_values + b.size, tail_values_.begin());
  }

  void multiply(Stretch<Operands>& rows) const {
    if constexpr (serves)
      step_ == longest_step ? multiply_by<longest_step>(rows) : multiply_by<CompareCost::short_step>(rows);
  }

 private:
  using Row = typename Operands::Row;
  using Output = typename Operands::Output;
  using Ordinal = typename Operands::Ordinal;
  using Semiring = typename Operands::Semiring;
  static constexpr bool has_reals = multiplies_reals<Semiring, typename Operands::AValue, typename Operands::BValue>;
  static constexpr bool serves = has_reals || is_counting<Semiring>;
  using Sum = std::conditional_t<has_reals, typename Operands::Value, std::uint32_t>;
  using Keyed = Simd::KeyedSums<Sum>;
  static constexpr std::size_t lanes = Keyed::lanes;
  static constexpr std::size_t most_vectors = CompareCost::most_vectors(Simd::width);
  static constexpr std::size_t most_keys = most_vectors * lanes;
  static constexpr std::size_t longest_step = CompareCost::long_step(Simd::width);

  template <std::size_t Step>
  void multiply_by(Stretch<Operands>& rows) const {
    if constexpr (has_reals) {
      if (Operands::may_pad(rows.row)) return multiply_by<Step, true>(rows);
    }
    multiply_by<Step, false>(rows);
  }

  template <std::size_t Step, bool Pads>
  [[gnu::noinline]] void multiply_by(Stretch<Operands>& rows) const {
    const Arrays arrays = arrays_;
    rows.give_alike([&](const Row& row, const Output& out) __attribute__((always_inline)) {
      if (row.mask_size <= lanes) return sum<Step, Pads, 1>(arrays, row.a, row.mask, row.mask_size, out);
      if (row.mask_size <= 2 * lanes) return sum<Step, Pads, 2>(arrays, row.a, row.mask, row.mask_size, out);
      return sum_in_passes<Step, Pads>(row.a, row.mask, row.mask_size, out);
    });
  }

  template <std::size_t Step, bool Pads>
  [[gnu::noinline]] std::size_t sum_in_passes(Span a, const Ordinal* keys, std::size_t count, Output out) const {
    std::size_t size = 0;
    for (std::size_t m = 0; m < count; m += most_keys) {
      size += sum<Step, Pads, most_vectors>(Arrays(arrays_), a, keys + m, std::min(count - m, most_keys),
                                            {out.columns + size, out.values + size});
    }
    return size;
  }

  /// What the inner loop reads. It has a copy in registers: to the compiler, any store could change the original.
  struct Arrays {
    const Ordinal* a_columns;
    const typename Operands::AValue* a_values;
    const typename Operands::I::Offset* b_rows;
    const Ordinal* b_columns;
    const typename Operands::BValue* b_values;
    /// A step reads all of its entries, even past the end of a row. So B's last ones, from here on, are read in a copy.
    std::size_t tail;
  };

  /// Gives the entries under `count` of the row's mask entries, and returns their number.
  template <std::size_t Step, bool Pads, std::size_t Vectors>
  [[gnu::always_inline]] std::size_t sum(const Arrays& arrays, Span a, const Ordinal* keys, std::size_t count,
                                         Output out) const {
    const auto keys_in = [count](std::size_t v) {
      return Vectors > 2       ? std::min(count - std::min(count, v * lanes), lanes)
             : v + 1 < Vectors ? lanes
                               : count - v * lanes;
    };
    std::array<Keyed, Vectors> keyed;
    MSPGEMM_IMPL_UNROLL(4)
    for (std::size_t v = 0; v < Vectors; ++v) keyed[v].start(keys + v * lanes, keys_in(v));
    for (std::size_t p = a.begin; p != a.end; ++p) {
      const auto add = [&](const Ordinal* columns, [[maybe_unused]] const auto* values, std::size_t q, std::size_t size)
          __attribute__((always_inline)) {
        MSPGEMM_IMPL_UNROLL(4)
        for (Keyed& some : keyed) {
          if constexpr (has_reals) some.template add<Step>(columns + q, values + q, arrays.a_values[p], size);
          if constexpr (!has_reals) some.template add<Step>(columns + q, nullptr, 0, size);
        }
      };
      std::size_t q = arrays.b_rows[arrays.a_columns[p]];
      std::size_t size = arrays.b_rows[arrays.a_columns[p] + 1] - q;
      for (; __builtin_expect(size > Step, 0); q += Step, size -= Step) add(arrays.b_columns, arrays.b_values, q, Step);
      if (__builtin_expect(q < arrays.tail, 1)) {
        add(arrays.b_columns, arrays.b_values, q, size);
      } else {
        stay_scalar();
        add(tail_columns_.data(), tail_values_.data(), q - arrays.tail, size);
      }
    }

    std::size_t size = 0;
    MSPGEMM_IMPL_UNROLL(4)
    for (std::size_t v = 0; v < Vectors; ++v) {
      const unsigned reached = keyed[v].reached() & ((1U << keys_in(v)) - 1);
      if constexpr (Pads) {
        keyed[v].store(out.values + size);
      } else if constexpr (has_reals) {
        keyed[v].compress(reached, out.columns + size, out.values + size);
      } else {
        std::array<Sum, lanes> counts;
        keyed[v].compress(reached, out.columns + size, counts.data());
        for (std::size_t l = 0; l < lanes; ++l) out.values[size + l] = from_count(operands_.semiring, counts[l]);
      }
      size += Pads ? keys_in(v) : popcount(reached);
    }
    return size;
  }

  const Operands& operands_;
  std::size_t step_ = 0;
  Arrays arrays_{};
  std::array<Ordinal, 2 * longest_step> tail_columns_{};
  std::array<Sum, 2 * longest_step> tail_values_{};
};

}  // namespace MSPGEMM_IMPL_ISA::tuned
}  // namespace mspgemm::impl
