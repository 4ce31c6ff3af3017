#pragma once

#include <algorithm>
#include <mspgemm/execution/plan.hpp>
#include <optional>

namespace mspgemm::impl {

/// The accumulator, cost and sizes of one row, or of several together.
struct RowPrice : Priced {
  RowSizes sizes;
  std::size_t products = 0;
  /// The most entries that these rows of C can have.
  std::size_t bound = 0;
};

/// Prices the rows of a product whose derived forms of B are settled.
template <class I>
class RowPricer {
 public:
  RowPricer(const Patterns<I>& patterns, const Plan<I>& plan, const CostModel& model)
      : patterns_(patterns), request_(plan.request), model_(model), tails_(plan.hubs.tails.data()) {
    const bool inner = request_.algorithm == Algorithm::Inner;
    const bool automatic = request_.algorithm == Algorithm::Auto;
    pulls_ =
        patterns.bt.exists() && !request_.complement && tails_ == nullptr && (inner || (automatic && model.can_pull()));
  }

  const Patterns<I>& patterns() const { return patterns_; }

  RowPrice price(std::size_t i) const { return price({i, i + 1}, patterns_.mask.row(i).size()); }

  /// One price for rows that are short and alike. Pricing those singly would cost nearly as much as computing them.
  std::optional<RowPrice> price_together(Span rows) const {
    constexpr std::size_t most_entries = 4096;
    if (request_.algorithm != Algorithm::Auto || request_.complement ||
        entries(patterns_.a, rows).size() > most_entries)
      return std::nullopt;
    const Offset* const row_map = patterns_.mask.row_map;
    Offset longest = 0;
    for (std::size_t i = rows.begin; i < rows.end; ++i)
      longest = std::max<Offset>(longest, row_map[i + 1] - row_map[i]);
    if (longest > request_.lanes && longest * rows.size() > 2 * entries(patterns_.mask, rows).size())
      return std::nullopt;
    return price(rows, longest);
  }

 private:
  using Offset = typename I::Offset;

  static Span entries(const Pattern<I>& pattern, Span rows) {
    return {pattern.row_map[rows.begin], pattern.row_map[rows.end]};
  }

  static std::size_t sum_rows(const Pattern<I>& selector, Span rows, const Offset* begins, const Offset* ends) {
    std::size_t sum = 0;
    const Span range = entries(selector, rows);
    for (std::size_t p = range.begin; p < range.end; ++p) {
      sum += ends[selector.entries[p]] - begins[selector.entries[p]];
      stay_scalar();
    }
    return sum;
  }

  [[gnu::always_inline]] RowPrice price(Span rows, std::size_t longest_mask) const {
    const auto& [mask, a, b, bt] = patterns_;
    RowPrice row;
    row.products = b.exists() ? sum_rows(a, rows, b.row_map, b.row_map + 1) : 0;
    row.sizes = {entries(mask, rows).size(), entries(a, rows).size(), row.products, 0, longest_mask, rows.size()};
    // Without B's rows the products are not known, except that an empty row of A has none.
    const std::size_t products = b.exists() || row.sizes.a == 0 ? row.products : SIZE_MAX;
    row.bound = most_row_entries(request_.complement, mask.columns, row.sizes.mask, products);
    row.cycles = skip_cycles * static_cast<float>(rows.size());
    if (row.bound == 0) return row;

    if (pulls_) row.sizes.pulled = sum_rows(mask, rows, bt.row_map, bt.row_map + 1);
    Priced& best = row;
    if (request_.algorithm != Algorithm::Auto) {
      best = CostModel::named(request_.algorithm, row.sizes);
    } else if (tails_ != nullptr) {
      row.sizes.pushed = sum_rows(a, rows, tails_, b.row_map + 1);
      best = model_.push(row.sizes, true);
      best.cycles += packed_product_cycles * static_cast<float>(row.products - row.sizes.pushed);
    } else if (!b.exists()) {
      best = model_.pull(row.sizes);
    } else {
      best = model_.push(row.sizes, false);
      if (pulls_ && model_.pull(row.sizes).cycles < best.cycles) best = model_.pull(row.sizes);
    }
    return row;
  }

  static constexpr float skip_cycles = 4;
  static constexpr float packed_product_cycles = 0.3F;

  Patterns<I> patterns_;
  Request request_;
  CostModel model_;
  const Offset* tails_;
  bool pulls_;
};

}  // namespace mspgemm::impl
