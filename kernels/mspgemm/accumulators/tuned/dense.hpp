#pragma once

#include <mspgemm/accumulators/tuned/cost.hpp>

namespace mspgemm::impl {

struct DenseCost : Cost {
  static constexpr unsigned traits = TakesPlainMask | Speculates | Counts | TakesAnyOrder;
  using Counter = std::uint16_t;

  explicit DenseCost(const Conditions& given) {
    const std::size_t bytes = given.columns * (given.counting ? sizeof(Counter) : given.value_bytes + 1);
    if (bytes > given.most_array_bytes()) return;
    const float miss = given.column_miss_cycles(bytes);
    per_row = 30;
    per_mask_entry = (given.counting ? 3 : 6) + 2 * miss;
    per_a_entry = 20;
    per_b_entry = (given.counting ? 1.5F : 2.5F) + miss;
  }
};

namespace MSPGEMM_IMPL_ISA::tuned {

/// Whether a slot has had a product. A store to it, unlike one to a char, is known to change nothing else.
enum class Present : std::uint8_t { No, Yes };

/// An array over all columns, with no branch per product: it is reset at the mask's columns, takes every product, and
/// is read back at the mask's columns. The other slots are never read, but got products, so the semiring must be
/// `speculative`.
template <class Operands>
class Dense {
 public:
  using Row = typename Operands::Row;
  using Value = typename Operands::Value;

  Dense(const Operands& operands, ScratchLayout& layout)
      : operands_(operands), sums_(layout, columns()), present_(layout, counting ? 0 : columns()) {}

  void multiply(Stretch<Operands>& rows) {
    if (Operands::may_pad(rows.row))
      return rows.give_alike([this](const Row& row, const auto& out) { return multiply_padded(row, out); });
    rows.give_alike([this](const Row& row, const auto& out) { return multiply_marked(row, out); });
  }

  /// Adds each mask entry's number of products to `counts`.
  void count(const Row& row, std::uint32_t* counts) {
    DenseCost::Counter* const sums = sums_.get();
    const auto* const mask = row.mask;
    const std::size_t mask_size = row.mask_size;
    const auto* const columns = operands_.b.entries;
    // So few entries of A at a time that no counter wraps around.
    for (Row part = row; part.a.begin < row.a.end; part.a.begin = part.a.end) {
      part.a.end = std::min<std::size_t>(row.a.end, part.a.begin + std::numeric_limits<DenseCost::Counter>::max());
      for (std::size_t m = 0; m < mask_size; ++m) sums[mask[m]] = 0;
      operands_.for_each_b_row(part,
                               [&](std::size_t /*p*/, Span b) { unrolled(b, [&](auto q) { ++sums[columns[q]]; }); });
      for (std::size_t m = 0; m < mask_size; ++m) counts[m] += sums[mask[m]];
    }
  }

 private:
  static constexpr bool counting = is_counting<typename Operands::Semiring>;

  std::size_t columns() const { return operands_.plan->size_for(Choice::Dense, operands_.mask.columns); }

  [[gnu::always_inline]] std::size_t multiply_marked(const Row& row, const typename Operands::Output& out) {
    const auto semiring = operands_.semiring;
    Value* const sums = sums_.get(semiring.zero());
    Present* const present = present_.get();
    const auto* const mask = row.mask;
    const std::size_t mask_size = row.mask_size;
    for (std::size_t m = 0; m < mask_size; ++m) {
      sums[mask[m]] = semiring.zero();
      present[mask[m]] = Present::No;
    }

    add_products(row, sums, [=](std::size_t j) { present[j] = Present::Yes; });

    std::size_t size = 0;
    for (std::size_t m = 0; m < mask_size; ++m) {
      const auto j = mask[m];
      out.columns[size] = j;
      out.values[size] = sums[j];
      size += static_cast<std::size_t>(present[j]);
    }
    return size;
  }

  [[gnu::always_inline]] std::size_t multiply_padded(const Row& row, const typename Operands::Output& out) {
    const Value zero = operands_.semiring.zero();
    Value* const sums = sums_.get(zero);
    const auto* const mask = row.mask;
    const std::size_t mask_size = row.mask_size;
    for (std::size_t m = 0; m < mask_size; ++m) {
      sums[mask[m]] = zero;
      stay_scalar();
    }
    add_products(row, sums, [](std::size_t /*j*/) {});
    for (std::size_t m = 0; m < mask_size; ++m) {
      out.values[m] = sums[mask[m]];
      stay_scalar();
    }
    return mask_size;
  }

  template <class Mark>
  [[gnu::always_inline]] void add_products(const Row& row, Value* sums, const Mark& mark) const {
    const auto semiring = operands_.semiring;
    const auto* const columns = operands_.b.entries;
    const auto* const b_values = operands_.b_values;
    operands_.template for_each_b_row<true>(row, [&](std::size_t p, Span b) {
      const auto a = Operands::at(operands_.a_values, p);
      unrolled(b, [&](std::size_t q) {
        const auto j = columns[q];
        sums[j] = add_product(semiring, sums[j], a, Operands::at(b_values, q));
        mark(j);
      });
    });
  }

  const Operands& operands_;
  LazyArray<std::conditional_t<counting, DenseCost::Counter, Value>> sums_;
  LazyArray<Present> present_;
};

}  // namespace MSPGEMM_IMPL_ISA::tuned
}  // namespace mspgemm::impl
