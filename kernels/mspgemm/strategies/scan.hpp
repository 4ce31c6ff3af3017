#pragma once

#include <mspgemm/selection/order.hpp>
#include <mspgemm/strategies/strategy.hpp>

namespace mspgemm::impl {

struct ScanCost : StrategyCost {
  static constexpr unsigned traits = TakesComplement;

  explicit ScanCost(const Conditions& /*given*/) {
    per_row = 300;
    per_mask_entry = 2;
    per_a_entry = 30;
    per_b_entry = 4;
  }

  template <class I>
  static bool takes(const Patterns<I>& given, const Request& request) {
    return request.use == RowUse::Best && request.speculative &&
           given.mask.columns <= request.tuning.allowance() / (request.value_bytes + 1);
  }

  template <class I>
  static bool pays(const Patterns<I>& patterns, const Sample& /*sample*/, const Conditions& given, double /*cycles*/) {
    constexpr double least_products_per_row = 32;
    return given.products >= least_products_per_row * static_cast<double>(patterns.a.rows) &&
           given.columns * (given.value_bytes + 1) <= given.most_array_bytes();
  }
};

namespace MSPGEMM_IMPL_ISA::tuned {

/// For the best of each row under a complemented mask: a dense array, from which no sorted row is ever made. Where a
/// sum of `zero()` cannot be among the best, it need not even know which columns have an entry.
template <class Operands>
class Scan {
 public:
  using Row = typename Operands::Row;
  using Output = typename Operands::Output;

  static constexpr bool serves = is_speculative<typename Operands::Semiring>;

  static Operands begin(CallResources& /*call*/, const Operands& operands, std::size_t /*held_bytes*/) {
    return operands;
  }

  Scan(const Operands& operands, ScratchLayout& layout)
      : operands_(operands),
        columns_(operands.mask.columns),
        sums_(layout, columns_),
        marks_(layout, columns_),
        places_(layout.take<Ordinal>(columns_ / columns_per_product + most_spilled)),
        room_(layout.take<Value>(operands.cutoff != nullptr ? room_for_bar(columns_, operands.cutoff->count) : 0)) {}

  std::size_t multiply(const Row& row, const Output& out) {
    if constexpr (has_worst_zero) {
      const Cutoff<Value>* const cutoff = operands_.cutoff;
      const std::size_t products = operands_.row_products[row.index];
      if (cutoff != nullptr && cutoff->smallest == is_min_plus) {
        const std::size_t needed = excludes_zero() ? 0 : cutoff->count;
        if (needed <= products / 4) {
          const bool is_dense = std::max(columns_per_product * products, products + row.mask_size) > columns_;
          const std::size_t size = is_dense ? scan(row, out) : revisit(row, out);
          if (size >= needed) return size;
        }
      }
    }
    return list_all(row, out);
  }

 private:
  using Ordinal = typename Operands::Ordinal;
  using Value = typename Operands::Value;
  using Semiring = typename Operands::Semiring;
  static constexpr bool is_min_plus = std::is_same_v<Semiring, MinPlus<Value>>;
  /// Whether `zero()` is a number that the best sums will usually beat.
  static constexpr bool has_worst_zero = has_exact_zero<Semiring> && std::is_arithmetic_v<Value>;
  /// Reading a column of the array costs a fifth of what visiting a product again does.
  static constexpr std::size_t columns_per_product = 5;
  using Order = isa::Order<is_min_plus>;

  bool excludes_zero() const {
    return operands_.cutoff->has_threshold && !Order::beats(operands_.semiring.zero(), operands_.cutoff->threshold);
  }

  /// Lists the places of the sums that beat `zero()`, and may be among the best.
  std::size_t list_good(const Value* sums, std::size_t size, Ordinal* places) const {
    const Value zero = operands_.semiring.zero();
    const Value least = Order::bar(sums, size, operands_.cutoff->count, room_);
    return Order::list_good(sums, size, places, least, excludes_zero() ? &operands_.cutoff->threshold : &zero);
  }

  [[gnu::noinline]] std::size_t scan(const Row& row, const Output& out) {
    Value* const sums = add_products(row, [](std::size_t /*j*/) {});
    const std::size_t size = list_good(sums, columns_, out.columns);
    for (std::size_t e = 0; e < size; ++e, stay_scalar()) out.values[e] = sums[out.columns[e]];
    std::fill_n(sums, columns_, operands_.semiring.zero());
    return size;
  }

  /// Takes the sum of each product's column. The first product of a column gets it, and the others `zero()`.
  [[gnu::noinline]] std::size_t revisit(const Row& row, const Output out) {
    Ordinal* end = out.columns;
    Value* const sums = add_products(row, [&](std::size_t j) { *end++ = static_cast<Ordinal>(j); });
    take_sums(sums, out, end - out.columns);
    const Ordinal* const places = places_;
    const std::size_t size = list_good(out.values, end - out.columns, places_);
    for (std::size_t e = 0; e < size; ++e, stay_scalar())
      out.columns[e] = out.columns[places[e]], out.values[e] = out.values[places[e]];
    return size;
  }

  [[gnu::noinline]] std::size_t list_all(const Row& row, const Output& out) {
    Unseen* const marks = marks_.get(Unseen::Yes);
    const Ordinal* const mask = row.mask;
    unrolled({0, row.mask_size}, [=](std::size_t m) { marks[mask[m]] = Unseen::No; });
    Ordinal* end = out.columns;
    Value* const sums = add_products(row, [&](std::size_t j) {
      *end = static_cast<Ordinal>(j);
      end += static_cast<std::size_t>(std::exchange(marks[j], Unseen::No));
    });
    const std::size_t size = end - out.columns;
    take_sums(sums, out, size);
    unrolled({0, size}, [=, columns = out.columns](std::size_t e) { marks[columns[e]] = Unseen::Yes; });
    unrolled({0, row.mask_size}, [=](std::size_t m) { marks[mask[m]] = Unseen::Yes; });
    return size;
  }

  /// Leaves `zero()` in the mask's columns.
  template <class Touch>
  [[gnu::always_inline]] Value* add_products(const Row& row, const Touch& touch) {
    const auto semiring = operands_.semiring;
    const Value zero = semiring.zero();
    Value* const sums = sums_.get(zero);
    const auto* const columns = operands_.b.entries;
    const auto* const b_values = operands_.b_values;
    operands_.template for_each_b_row<true>(row, [&](std::size_t p, Span b) {
      const auto a = Operands::at(operands_.a_values, p);
      unrolled(b, [&](std::size_t q) {
        const std::size_t j = columns[q];
        sums[j] = add_product(semiring, sums[j], a, Operands::at(b_values, q));
        touch(j);
        stay_scalar();
      });
    });
    unrolled({0, row.mask_size}, [&, mask = row.mask](std::size_t m) { sums[mask[m]] = zero; });
    return sums;
  }

  void take_sums(Value* sums, Output out, std::size_t size) const {
    const Value zero = operands_.semiring.zero();
    unrolled({0, size},
             [&](std::size_t e) { out.values[e] = std::exchange(sums[out.columns[e]], zero), stay_scalar(); });
  }

  /// No character type, whose stores could change any other variable.
  enum class Unseen : std::uint8_t { No, Yes };

  const Operands& operands_;
  std::size_t columns_;
  LazyArray<Value> sums_;
  LazyArray<Unseen> marks_;
  Ordinal* places_;
  Value* room_;
};

}  // namespace MSPGEMM_IMPL_ISA::tuned
}  // namespace mspgemm::impl
