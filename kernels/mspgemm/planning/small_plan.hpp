#pragma once

#include <mspgemm/planning/forms_of_b.hpp>

namespace mspgemm::impl {

template <class I>
std::size_t longest_row(const Pattern<I>& pattern) {
  typename I::Offset longest = 0;
  for (std::size_t i = 0; i < pattern.rows; ++i)
    longest = std::max<typename I::Offset>(longest, pattern.row_map[i + 1] - pattern.row_map[i]);
  return longest;
}

/// A small product with short rows would be done before it had been sampled and priced. All of its rows go to one task
/// and one accumulator, which their mean sizes choose. Returns its cost model, or none for any other product.
template <class I>
std::optional<CostModel> plan_at_once(const Patterns<I>& given, Plan<I>& plan) {
  constexpr std::size_t most_entries = 2048;
  constexpr std::size_t most_in_row = 24;
  const auto& [mask, a, b, bt] = given;
  const Request& request = plan.request;
  if (request.algorithm != Algorithm::Auto || request.complement || !b.exists() || a.size == 0 || b.size == 0 ||
      PreferredChoice::current != all_choices || std::max({mask.size, a.size, a.rows, b.rows}) > most_entries)
    return std::nullopt;
  const std::size_t longest_mask = longest_row(mask);
  const std::size_t longest_b = longest_row(b);
  if (std::max(longest_mask, longest_b) > most_in_row) return std::nullopt;

  const std::size_t products = divide_up(a.size * b.size, b.rows);
  ProductSizes sizes = sizes_of(request, given, static_cast<double>(products));
  sizes.hit_share = to_float(mask.size) / to_float(a.rows) / to_float(sizes.columns);
  sizes.lengths = RowLengths::around(to_float(b.size) / to_float(b.rows), to_float(longest_b));
  const CostModel model(request, sizes);
  const ChoiceSet choices = ~(pulling_choices | choices_that(ListsProducts) | choices_that(Hashes));
  const RowSizes rows{mask.size, a.size, products, 0, longest_mask, a.rows};
  const Priced all = model.cheapest(rows, choices);
  if (all.choice == Choice::Skip) return std::nullopt;
  plan.choices = {"mspgemm::plan::choices", a.rows};
  std::fill_n(plan.choices.data(), a.rows, all.choice);
  plan.shares[index_of(all.choice)] = {a.rows, products};
  plan.limits = {longest_mask, a.size, longest_mask};
  plan.tasks = {{{0, a.rows}, mask.size}};
  plan.bound = plan.task_bound = mask.size, plan.task_rows = a.rows;
  plan.cycles = all.cycles, plan.products = products, plan.is_estimated = true;
  plan.hit_share = sizes.hit_share, plan.most_array_bytes = model.conditions.most_array_bytes();
  return model;
}

}  // namespace mspgemm::impl
