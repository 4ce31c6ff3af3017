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

  /// The most columns that a worker has sums for.
  static std::size_t widest_panel(const Request& request) {
    return std::max<std::size_t>(request.tuning.allowance() / (request.value_bytes + 1), 1);
  }

  template <class I>
  static bool takes(const Patterns<I>& given, const Request& request) {
    constexpr std::size_t most_panels = 256;
    return request.use == RowUse::Best && request.speculative &&
           given.mask.columns / most_panels < widest_panel(request);
  }

  template <class I>
  static bool pays(const Patterns<I>& patterns, const Sample& /*sample*/, const Conditions& given, double /*cycles*/) {
    constexpr std::size_t least_products_per_row = 32;
    const std::size_t cuts = (given.columns - 1) / widest_panel(given) * patterns.a.size;
    return given.products >= static_cast<double>(least_products_per_row * patterns.a.rows + cuts) &&
           std::min(given.columns, widest_panel(given)) * (given.value_bytes + 1) <= given.most_array_bytes();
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
        widest_(std::min(columns_, ScanCost::widest_panel(operands.plan->request))),
        sums_(layout, widest_),
        marks_(layout, widest_),
        cursors_(layout.take<std::size_t>(operands.limits.a)),
        places_(layout.take<Ordinal>(std::min(columns_ / columns_per_product, operands.limits.row) + most_spilled)),
        room_(layout.take<Value>(operands.cutoff != nullptr ? room_for_bar(columns_, operands.cutoff->count) : 0)) {}

  std::size_t multiply(const Row& row, const Output& out) {
    const std::size_t products = operands_.row_products[row.index];
    const bool is_dense = std::max(columns_per_product * products, products + row.mask_size) > columns_;
    if constexpr (has_worst_zero) {
      const Cutoff<Value>* const cutoff = operands_.cutoff;
      if (cutoff != nullptr && cutoff->smallest == is_min_plus) {
        const std::size_t needed = excludes_zero() ? 0 : cutoff->count;
        if (needed <= products / 4) {
          const std::size_t size = is_dense ? by_panels<true, false>(row, out) : by_panels<false, false>(row, out);
          if (size >= needed) return size;
        }
      }
    }
    return is_dense ? by_panels<true, true>(row, out) : by_panels<false, true>(row, out);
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

  /// No character type, whose stores could change any other variable.
  enum class Unseen : std::uint8_t { No, Yes };

  bool excludes_zero() const {
    return operands_.cutoff->has_threshold &&
           !operands_.cutoff->beats(operands_.semiring.zero(), operands_.cutoff->threshold);
  }

  /// Panels that stay in the cache pay if the rows of B are long. Beyond the last cache they are five times as quick.
  std::size_t panel_width(const Row& row) const {
    constexpr std::size_t least_cut_length = 32;
    const std::size_t caches = columns_ * sizeof(Value) / operands_.plan->request.tuning.l2;
    if (caches < 2) return widest_;
    const std::size_t paying = operands_.row_products[row.index] / (least_cut_length * row.a.size());
    return paying > 2 ? std::min(widest_, divide_up(columns_, std::min(2 * caches, paying))) : widest_;
  }

  /// If the row `IsDense`, its sums are found by reading the whole array, and else from the columns of its products.
  /// With `Marks` it gives every entry. Without, it gives only the best of those that beat `zero()`.
  template <bool IsDense, bool Marks>
  [[gnu::noinline]] std::size_t by_panels(const Row& row, const Output& whole) {
    Output out = whole;
    for (std::size_t first = 0, width = panel_width(row); first < columns_; first += width) {
      const std::size_t size = multiply_panel<IsDense, Marks>(row, {first, std::min(first + width, columns_)}, out);
      for (std::size_t e = 0; e < size && first != 0; ++e) out.columns[e] += static_cast<Ordinal>(first);
      out = {out.columns + size, out.values + size};
    }
    return out.columns - whole.columns;
  }

  /// Its columns count from the panel's first.
  template <bool IsDense, bool Marks>
  [[gnu::always_inline]] std::size_t multiply_panel(const Row& row, const Span panel, const Output out) {
    const Value zero = operands_.semiring.zero();
    Value* const sums = sums_.get(zero);
    Unseen* const marks = Marks ? marks_.get(Unseen::Yes) : nullptr;
    const bool is_whole = panel.size() == columns_;
    const Span masked = is_whole ? Span{0, row.mask_size} : cut(row.mask, {0, row.mask_size}, panel);
    const auto set_masked = [&](auto* items, const auto& item) { set_at(items, row.mask, masked, panel.begin, item); };
    Ordinal* end = out.columns;
    const auto touch = [&]([[maybe_unused]] std::size_t j) {
      if constexpr (!IsDense) *end = static_cast<Ordinal>(j);
      if constexpr (!IsDense) end += Marks ? static_cast<int>(marks[j]) : 1;
      if constexpr (Marks) marks[j] = Unseen::No;
    };
    if constexpr (Marks && !IsDense) set_masked(marks, Unseen::No);
    is_whole ? add_row(row, sums, touch) : add_panel(row, panel, sums, touch);
    set_masked(sums, zero);
    if constexpr (Marks) set_masked(marks, Unseen::Yes);
    Span all{0, panel.size()};
    if constexpr (Marks && IsDense)
      end = Order<false>::list(all, end, [=](std::size_t j) { return marks[j] == Unseen::No; });

    // Of the products of one column, the first gets its sum, and any others `zero()`.
    std::size_t size = end - out.columns;
    unrolled({0, size}, [&](std::size_t e) {
      const std::size_t j = out.columns[e];
      out.values[e] = std::exchange(sums[j], zero);
      if constexpr (Marks && !IsDense) marks[j] = Unseen::Yes;
      stay_scalar();
    });
    if constexpr (Marks) {
      std::fill_n(marks, IsDense ? panel.size() : 0, Unseen::Yes);
    } else if constexpr (!IsDense) {
      const Ordinal* const places = places_;
      size = list_good(out.values, out.columns, size, places_);
      for (std::size_t e = 0; e < size; ++e, stay_scalar())
        out.columns[e] = out.columns[places[e]], out.values[e] = out.values[places[e]];
    } else {
      size = list_good(sums, nullptr, panel.size(), out.columns);
      for (std::size_t e = 0; e < size; ++e, stay_scalar()) out.values[e] = sums[out.columns[e]];
      std::fill_n(sums, panel.size(), zero);
    }
    return size;
  }

  template <class T>
  [[gnu::noinline]] static void set_at(T* items, const Ordinal* columns, Span range, std::size_t first, const T item) {
    unrolled(range, [&](std::size_t m) { items[columns[m] - first] = item; });
  }

  std::size_t list_good(const Value* sums, const Ordinal* columns, std::size_t size, Ordinal* places) const {
    const Cutoff<Value>& cutoff = *operands_.cutoff;
    const Value threshold = excludes_zero() ? cutoff.threshold : operands_.semiring.zero();
    return Order<is_min_plus>::list_good(sums, columns, size, cutoff.count, &threshold, places, room_);
  }

  /// What adds the product of entry `p` of A and an entry of B.
  template <class Touch>
  [[gnu::always_inline]] auto adder(std::size_t p, std::size_t first, Value* sums, const Touch& touch) const {
    return [=, &touch, semiring = operands_.semiring, a = Operands::at(operands_.a_values, p),
            columns = operands_.b.entries, b_values = operands_.b_values](std::size_t q) {
      const std::size_t j = columns[q] - first;
      sums[j] = add_product(semiring, sums[j], a, Operands::at(b_values, q));
      touch(j);
      stay_scalar();
    };
  }

  template <class Touch>
  [[gnu::always_inline]] void add_row(const Row& row, Value* sums, const Touch& touch) const {
    operands_.template for_each_b_row<true>(row, [&](std::size_t p, Span b) { unrolled(b, adder(p, 0, sums, touch)); });
  }

  /// Each row of B goes on where the panel before left it, since a search would miss the cache.
  template <class Touch>
  [[gnu::always_inline]] void add_panel(const Row& row, Span panel, Value* sums, const Touch& touch) const {
    constexpr std::size_t ahead = 128;
    const Ordinal* const columns = operands_.b.entries;
    const auto limit = static_cast<Ordinal>(panel.end);
    for (std::size_t p = row.a.begin; p < row.a.end; ++p) {
      const Span b = operands_.b.row(operands_.a.entries[p]);
      const auto add = adder(p, panel.begin, sums, touch);
      std::size_t& cursor = cursors_[p - row.a.begin];
      std::size_t q = panel.begin == 0 ? b.begin : cursor;
      for (; q + 8 <= b.end && columns[q + 7] < limit; q += 8) {
        prefetch(columns + q + ahead);
        if constexpr (reads_b<Semiring>) prefetch(operands_.b_values + q + ahead);
        unrolled({q, q + 8}, add);
      }
      for (; q < b.end && columns[q] < limit; ++q) add(q);
      cursor = q;
    }
  }

  const Operands& operands_;
  std::size_t columns_;
  std::size_t widest_;
  LazyArray<Value> sums_;
  LazyArray<Unseen> marks_;
  std::size_t* cursors_;
  Ordinal* places_;
  Value* room_;
};

}  // namespace MSPGEMM_IMPL_ISA::tuned
}  // namespace mspgemm::impl
