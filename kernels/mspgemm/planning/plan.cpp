#include <mspgemm/accumulators/paper/all.hpp>
#include <mspgemm/planning/forms_of_b.hpp>
#include <mspgemm/planning/row_blocks.hpp>

namespace mspgemm::impl {

/// The products of A·Btᵀ.
template <class I>
std::uint64_t count_transposed_products(const Pattern<I>& a, const Pattern<I>& bt) {
  std::vector<typename I::Ordinal> lengths(bt.columns);
  for (std::size_t q = 0; q < bt.size; ++q) ++lengths[bt.entries[q]];
  std::uint64_t products = 0;
  for (std::size_t p = 0; p < a.size; ++p) products += lengths[a.entries[p]];
  return products;
}

template <class I>
Array<bool> mark_following_rows(const Executor& executor, const Pattern<I>& b) {
  Array<bool> follows("mspgemm::plan::follows", b.rows + 1);
  executor.for_ranges("mspgemm::plan::find_runs", b.rows + 1, 4 * row_grain, [&](std::size_t first, std::size_t last) {
    for (std::size_t k = first; k < last; ++k) follows[k] = k < b.rows && follows_previous(b, k);
  });
  return follows;
}

template <class I>
Array<bool> mark_shifts(const Executor& executor, const Pattern<I>& b) {
  // Lengths are compared before columns, so a bound keeps rows that have only their length in common from costing more.
  constexpr std::size_t most_rows = 32;
  Array<bool> is_shift("mspgemm::plan::is_shift", b.rows + 1);
  is_shift[0] = false;
  executor.for_ranges("mspgemm::plan::find_shifts", b.rows, 4 * row_grain, [&](std::size_t first, std::size_t last) {
    std::fill(is_shift.data() + first + 1, is_shift.data() + last + 1, false);
    for (std::size_t k = first, end = std::min(last + 1, b.rows); k + 1 < end;) {
      const std::size_t shifts = count_shifts(b, k, std::min(most_rows + 1, end - k)) - 1;
      std::fill_n(is_shift.data() + k + 1, shifts, true);
      k += shifts == most_rows ? shifts : shifts + 1;
    }
  });
  return is_shift;
}

/// The rows and products of each choice, exactly.
template <class I>
std::array<Report::Share, choice_count> count_shares(const Plan<I>& plan, const Patterns<I>& patterns) {
  std::array<Report::Share, choice_count> shares{};
  for (std::size_t i = 0; i < patterns.a.rows; ++i) {
    Report::Share& share = shares[index_of(plan.choices[i])];
    ++share.rows;
    for (std::size_t p = patterns.a.row_map[i]; p < patterns.a.row_map[i + 1]; ++p)
      share.products += patterns.b.row(patterns.a.entries[p]).size();
  }
  return shares;
}

bool has_trait(Algorithm algorithm, SchemeTrait trait) {
#define MSPGEMM_IMPL_TRAITS(SCHEME, NAME) isa::paper::NAME##_traits,
  constexpr std::array traits = {0U, MSPGEMM_IMPL_SCHEMES(MSPGEMM_IMPL_TRAITS)};
  return (traits.at(static_cast<std::size_t>(algorithm)) & trait) != 0;
}

template <class I>
Plan<I> make_plan(const Executor& executor, const Patterns<I>& given, const void* b_values, const Request& request) {
  const ProfilingRegion region("mspgemm::plan");
  Plan<I> plan;
  plan.request = request;
  const Regularity regularity = given.b.exists() ? regularity_of(given.a, given.b) : Regularity{};
  plan.is_regular = regularity.is_regular;
  plan.is_estimated = request.may_estimate && regularity.is_local && request.algorithm == Algorithm::Auto;
  const Pattern<I>& b = given.b.exists() ? given.b : given.bt;
  const std::size_t b_bytes = b.bytes() + b.size * request.b_value_bytes;
  plan.prefetch = !regularity.is_local && b_bytes > request.tuning.l2;
  plan.has_short_cached_rows = b_bytes <= request.tuning.l2 && regularity.longest <= request.lanes;
  plan.is_b_in_memory = b_bytes > std::max(request.tuning.l2, request.tuning.l3 / 2);

  const CostModel model = choose_forms_of_b(executor, given, b_values, plan);
  plan.most_array_bytes = model.conditions.most_array_bytes();
  plan.hit_share = model.conditions.hit_share;
  const RowPricer<I> pricer(plan.complete(given), plan, model);
  TaskCutter<I>(pricer, plan).cut(choose_accumulators(executor, pricer, plan));
  if (plan.uses(Choice::Runs)) plan.follows = mark_following_rows(executor, pricer.patterns().b);
  if (plan.uses(Choice::Compare)) plan.has_periodic_lengths = has_periodic_lengths(pricer.patterns().b);
  if (plan.uses(Choice::Stencil) || (plan.uses(Choice::Sweep) && model.conditions.shifted_share > 0.25F))
    plan.is_shift = mark_shifts(executor, pricer.patterns().b);
  if (audits_plans()) audit(plan, pricer.patterns());
  return plan;
}

template <class I>
void describe(const Plan<I>& plan, const Patterns<I>& given, const void* b_values, CallResources& call) {
  const Patterns<I> patterns = plan.complete(given);
  call.b_arrays = {{plan.hubs.bits.data(), plan.hubs.bits.bytes()}};
  for (const Pattern<I>* b : {&patterns.b, &patterns.bt}) {
    if (b->exists()) call.b_arrays.push_back({b->row_map, (b->rows + 1) * sizeof(*b->row_map)});
    if (b->exists()) call.b_arrays.push_back({b->entries, b->size * sizeof(*b->entries)});
  }
  call.b_arrays.push_back({plan.transpose.values.data(), plan.transpose.values.bytes()});
  call.b_arrays.push_back({b_values, given.b_size() * plan.request.b_value_bytes});
  if (call.options.report == nullptr) return;
  Report& report = call.report;
  const auto shares = plan.is_estimated ? count_shares(plan, patterns) : plan.shares;
  std::uint64_t products = 0;
  for (std::size_t c = 0; c < choice_count; ++c) {
    products += shares[c].products;
    const char* const label = c == index_of(Choice::Named) ? mspgemm::name(plan.request.algorithm) : choice_names[c];
    if (shares[c].rows != 0) report.accumulators[label] = shares[c];
  }
  // A saturating dot product can take less time than counting its products would.
  const bool uncounted = !patterns.b.exists() && !plan.request.saturating;
  report.products = uncounted ? count_transposed_products(patterns.a, patterns.bt) : products;
  report.shared_rows = plan.shared_rows;
  report.transposed = plan.transpose.pattern.view().exists();
  report.hub_columns = static_cast<std::int64_t>(plan.hubs.columns);
  report.budget_bytes = plan.request.tuning.budget;
}

MSPGEMM_IMPL_INSTANTIATE(make_plan);
MSPGEMM_IMPL_INSTANTIATE(describe);

}  // namespace mspgemm::impl
