#pragma once

#include <algorithm>
#include <mspgemm/execution/plan.hpp>

namespace mspgemm::impl {

/// One row's accumulator, cost and sizes.
struct RowPrice : Priced {
  RowSizes sizes;
  std::size_t products = 0;
  /// The most entries that the row of C can have.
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

  /// Calls `visit(i, price)` for each row in turn.
  template <class Visit>
  void for_each(Span rows, const Visit& visit) const {
    const Pattern<I>& a = patterns_.a;
    const Span entries{a.row_map[rows.begin], a.row_map[rows.end]};
    if (!patterns_.b.exists() || entries.size() > most_flattened) {
      for (std::size_t i = rows.begin; i < rows.end; ++i) visit(i, price(i));
      return;
    }
    // One running total over all entries saves a mispredicted loop exit for each short row.
    std::array<std::size_t, most_flattened + 1> totals;  // NOLINT(cppcoreguidelines-pro-type-member-init)
    std::size_t total = totals[0] = 0;
    for (std::size_t p = entries.begin; p < entries.end; ++p) {
      totals[p - entries.begin + 1] = total += patterns_.b.row(a.entries[p]).size();
    }
    for (std::size_t i = rows.begin; i < rows.end; ++i) {
      visit(i, price(i, totals[a.row_map[i + 1] - entries.begin] - totals[a.row_map[i] - entries.begin]));
    }
  }

  RowPrice price(std::size_t i) const {
    const Pattern<I>& b = patterns_.b;
    return price(i, b.exists() ? sum_rows(patterns_.a, i, b.row_map, b.row_map + 1) : 0);
  }

 private:
  using Offset = typename I::Offset;
  static constexpr std::size_t most_flattened = 1024;

  static std::size_t sum_rows(const Pattern<I>& selector, std::size_t i, const Offset* begins, const Offset* ends) {
    std::size_t sum = 0;
    const Span row = selector.row(i);
    for (std::size_t p = row.begin; p < row.end; ++p) sum += ends[selector.entries[p]] - begins[selector.entries[p]];
    return sum;
  }

  [[gnu::always_inline]] RowPrice price(std::size_t i, std::size_t products) const {
    const auto& [mask, a, b, bt] = patterns_;
    RowPrice row;
    row.products = products;
    row.sizes = {mask.row(i).size(), a.row(i).size(), products, 0};
    const std::size_t allowed = request_.complement ? mask.columns - row.sizes.mask : row.sizes.mask;
    row.bound = std::min(allowed, b.exists() || row.sizes.a == 0 ? products : allowed);
    row.cycles = skip_cycles;
    if (row.bound == 0) return row;

    if (pulls_) row.sizes.pulled = sum_rows(mask, i, bt.row_map, bt.row_map + 1);
    Priced& best = row;
    if (request_.algorithm != Algorithm::Auto) {
      best = CostModel::named(request_.algorithm, row.sizes);
    } else if (tails_ != nullptr) {
      row.sizes.pushed = sum_rows(a, i, tails_, b.row_map + 1);
      best = model_.push(row.sizes, true);
      best.cycles += packed_product_cycles * static_cast<float>(products - row.sizes.pushed);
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
