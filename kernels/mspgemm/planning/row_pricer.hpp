#pragma once

#include <mspgemm/planning/cost_model.hpp>
#include <optional>

namespace mspgemm::impl {

/// The accumulator, cost and sizes of one row, or of several together.
struct RowPrice : Priced {
  RowSizes sizes;
  std::size_t products = 0;
  /// The most entries that these rows of C can have.
  std::size_t bound = 0;
};

/// The most entries that a task should give. They wait in the L2 until their place in C is known. Under a complement,
/// they are seldom near their bound.
inline std::size_t task_entries(const Request& request) {
  return std::max<std::size_t>(request.tuning.l2 / (request.complement ? 2 : 8) / (request.value_bytes + 4), 512);
}

/// Prices the rows of a product whose derived forms of B are settled.
template <class I>
class RowPricer {
 public:
  RowPricer(const Patterns<I>& patterns, const Plan<I>& plan, const CostModel& model)
      : patterns_(patterns),
        model_(model),
        tails_(plan.hubs.tails.data()),
        strategy_(plan.strategy),
        estimates_(plan.is_estimated && tails_ == nullptr) {
    const bool may_pull = patterns.bt.exists() && !strategy_ && !request().complement && tails_ == nullptr;
    pulls_ = may_pull && (is_auto() ? model.allows(pulling_choices) : has_trait(request().algorithm, PullsColumns));
    const ChoiceSet pushing = tails_ != nullptr ? choices_that(Counts) : ~pulling_choices;
    choices_ = (patterns.b.exists() ? pushing : 0) | (pulls_ ? pulling_choices : 0);
  }

  const Patterns<I>& patterns() const { return patterns_; }
  const CostModel& model() const { return model_; }
  /// Whether dot products could have taken rows, had B been there by columns and without packed hubs.
  bool only_pushes() const { return is_auto() && !strategy_ && !request().complement && !pulls_; }
  bool pulls(Choice choice) const { return is_auto() ? has_trait(choice, PullsColumns) : pulls_; }

  /// The rows to price at a time: more where they are short, and B has no row that would set some apart.
  std::size_t rows_per_chunk() const {
    const std::size_t usual_entries = std::min<std::size_t>(task_entries(request()), 2048);
    constexpr std::size_t most_rows = 512;
    const std::size_t mean = std::max(patterns_.a.size, patterns_.mask.size) / (patterns_.a.rows + 1) + 1;
    return estimates_ && !strategy_ ? std::clamp(usual_entries / mean, chunk_rows, most_rows) : chunk_rows;
  }

  /// Under the cheapest choice, or under one that has been `made`.
  [[gnu::always_inline]] RowPrice price(std::size_t i, const Choice* made = nullptr) const {
    return price({i, i + 1}, patterns_.mask.row(i).size(), made);
  }

  /// One price for rows that are short and alike. Pricing those singly would cost nearly as much as computing them.
  std::optional<RowPrice> price_together(Span rows) const {
    constexpr std::size_t most_entries = 4096;
    if (!is_auto() || entries(patterns_.a, rows).size() > most_entries) return std::nullopt;
    const Offset* const row_map = patterns_.mask.row_map;
    Offset longest = 0;
    for (std::size_t i = rows.begin; i < rows.end; ++i)
      longest = std::max<Offset>(longest, row_map[i + 1] - row_map[i]);
    const std::size_t masked = entries(patterns_.mask, rows).size();
    const bool are_alike =
        longest <= request().lanes || longest * rows.size() <= (estimates_ && longest <= 64 ? 4 : 2) * masked;
    if (!are_alike && !strategy_) return std::nullopt;
    // Counting the products of a mesh would take a sixth of the time that computing them in place does.
    const std::size_t estimate = estimates_ ? estimate_products(rows) : 0;
    // Without the count, only the mask bounds C, and no accumulator that lists the products can be taken.
    return price(rows, longest, nullptr, 2 * estimate >= masked ? estimate : 0);
  }

  /// The same under a complemented mask, for rows with few products. It fills in `products` if it gives one.
  std::optional<RowPrice> price_few_products(Span rows, typename I::Offset* products) const {
    constexpr std::size_t most_mean = 16;
    const auto& [mask, a, b, bt] = patterns_;
    RowPrice all;
    all.sizes = {entries(mask, rows).size(), entries(a, rows).size(), 0, 0, 0, rows.size()};
    if (!is_auto() || strategy_ || std::max(all.sizes.mask, all.sizes.a) > most_mean * rows.size()) return std::nullopt;
    // Running totals, so that no branch depends on a row's length.
    std::array<std::size_t, most_mean * chunk_rows + 1> before;
    const std::size_t first = a.row_map[rows.begin];
    before[0] = 0;
    for (std::size_t p = 0; p < all.sizes.a; ++p, stay_scalar())
      before[p + 1] = all.products += b.row(a.entries[first + p]).size();
    std::size_t most = 0;
    for (std::size_t i = rows.begin; i < rows.end; ++i, stay_scalar()) {
      const std::size_t count = before[a.row_map[i + 1] - first] - before[a.row_map[i] - first];
      products[i] = static_cast<Offset>(count);
      most = std::max(most, count);
      all.sizes.longest_mask = std::max(all.sizes.longest_mask, mask.row(i).size());
      all.bound += most_row_entries(true, mask.columns, mask.row(i).size(), count);
    }
    if (all.products > most_mean * rows.size()) return std::nullopt;
    const auto mean = [&](std::size_t total) { return divide_up(total, rows.size()); };
    const Priced each = model_.cheapest({mean(all.sizes.mask), mean(all.sizes.a), mean(all.products)}, choices_);
    if ((model_.fitting({all.sizes.longest_mask, all.sizes.a, most}) & only(each.choice)) == 0) return std::nullopt;
    all.choice = each.choice;
    all.cycles = to_float(rows.size()) * each.cycles;
    return all;
  }

 private:
  using Offset = typename I::Offset;

  const Request& request() const { return model_.conditions; }
  bool is_auto() const { return request().algorithm == Algorithm::Auto; }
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

  /// From the row in the middle.
  std::size_t estimate_products(Span rows) const {
    const Span middle{rows.begin + rows.size() / 2, rows.begin + rows.size() / 2 + 1};
    return sum_rows(patterns_.a, middle, patterns_.b.row_map, patterns_.b.row_map + 1) *
           entries(patterns_.a, rows).size() / std::max<std::size_t>(entries(patterns_.a, middle).size(), 1);
  }

  /// The products are counted if their `estimate` is 0.
  [[gnu::always_inline]] RowPrice price(Span rows, std::size_t longest_mask, const Choice* made,
                                        std::size_t estimate = 0) const {
    constexpr float per_skipped_row = 4;
    constexpr float per_place = 2;
    constexpr float per_packed_product = 0.3F;
    const auto& [mask, a, b, bt] = patterns_;
    RowPrice row;
    row.products = estimate != 0 ? estimate : b.exists() ? sum_rows(a, rows, b.row_map, b.row_map + 1) : 0;
    row.sizes = {entries(mask, rows).size(), entries(a, rows).size(), row.products, 0, longest_mask, rows.size()};
    // Without a count the products are not known, except that an empty row of A has none.
    const std::size_t products = (b.exists() && estimate == 0) || row.sizes.a == 0 ? row.products : SIZE_MAX;
    row.bound = most_row_entries(request().complement, mask.columns, row.sizes.mask, products);
    row.cycles = per_skipped_row * to_float(rows.size());
    const bool is_empty = row.bound == 0;
    if (request().use == RowUse::Update) row.bound = row.sizes.mask;
    if (is_empty) {
      row.cycles += per_place * to_float(row.bound);
      return row;
    }

    if (pulls_) {
      const RowSizes columns = measure_columns(patterns_, rows, bt.row_map);
      row.sizes.pulled = columns.pulled;
      row.sizes.dotted = columns.dotted;
    }
    Priced& priced = row;
    if (!is_auto()) {
      priced = model_.price_named(row.sizes);
      return row;
    }
    if (strategy_) made = &*strategy_;
    if (tails_ != nullptr) row.sizes.pushed = sum_rows(a, rows, tails_, b.row_map + 1);
    priced = made != nullptr
                 ? model_.price(row.sizes, *made)
                 : model_.cheapest(row.sizes, estimate != 0 ? choices_ & ~choices_that(ListsProducts) : choices_);
    row.cycles += per_packed_product * to_float(row.products - row.sizes.pushed);
    return row;
  }

  Patterns<I> patterns_;
  CostModel model_;
  const Offset* tails_;
  std::optional<Choice> strategy_;
  bool estimates_;
  bool pulls_;
  ChoiceSet choices_;
};

}  // namespace mspgemm::impl
