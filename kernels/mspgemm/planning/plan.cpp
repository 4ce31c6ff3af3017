#include <mspgemm/accumulators/paper/all.hpp>
#include <mspgemm/planning/pulling.hpp>
#include <mspgemm/planning/row_blocks.hpp>
#include <mspgemm/planning/small_plan.hpp>
#include <mspgemm/sparse/row_order.hpp>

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

/// Whether no row of B is far longer than the mean. One that is would spoil an estimate of the products.
template <class I>
bool has_only_usual_rows(const Executor& executor, const Patterns<I>& given) {
  constexpr std::size_t most_means = 8;
  const Pattern<I>& b = given.b;
  // With so few entries of A, counting the products is quicker than this check.
  if (given.a.size < std::max<std::size_t>(b.rows, 2048) || b.rows == 0) return false;
  return longest_row_of(executor, b) <= most_means * (b.size / b.rows + 1);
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

bool has_trait(Algorithm algorithm, Trait trait) {
#define MSPGEMM_IMPL_TRAITS(SCHEME, NAME) isa::paper::NAME##_traits,
  constexpr std::array traits = {0U, MSPGEMM_IMPL_SCHEMES(MSPGEMM_IMPL_TRAITS)};
  return (traits.at(static_cast<std::size_t>(algorithm)) & trait) != 0;
}

template <class I>
void prepare_accumulators(const Executor& executor, const Patterns<I>& patterns, const CostModel& model,
                          Plan<I>& plan) {
  model.for_each_accumulator([&](Choice choice, const auto& cost) {
    if (plan.uses(choice)) plan.tables[index_of(choice)] = cost.prepare(executor, patterns, model.conditions);
  });
  if (audits_plans()) audit(plan, patterns);
}

template <class I>
Plan<I> make_plan(const Executor& executor, const Patterns<I>& given, const void* b_values, const Request& request) {
  const ProfilingRegion region("mspgemm::plan");
  Plan<I> plan;
  plan.request = request;
  plan.ordered = ~(choices_that(TakesAnyOrder) | only(Choice::Skip));
  if (const auto model = plan_at_once(given, plan)) {
    prepare_accumulators(executor, given, *model, plan);
    return plan;
  }
  const Regularity regularity = given.b.exists() ? regularity_of(given.a, given.b) : Regularity{};
  plan.is_regular = regularity.is_regular;
  plan.is_estimated = !request.complement && request.algorithm == Algorithm::Auto && given.b.exists() &&
                      has_only_usual_rows(executor, given);
  const Pattern<I>& b = given.b.exists() ? given.b : given.bt;
  const std::size_t b_bytes = b.bytes() + b.size * request.b_value_bytes;
  plan.prefetch = !regularity.is_local && b_bytes > request.tuning.l2;
  plan.is_b_in_memory = b_bytes > std::max(request.tuning.l2, request.tuning.l3 / 2);

  const CostModel model = choose_forms_of_b(executor, given, b_values, plan);
  plan.most_array_bytes = model.conditions.most_array_bytes();
  plan.hit_share = std::max(model.conditions.hit_share, model.conditions.dots.hit_share);
  std::optional<RowPricer<I>> pricer(std::in_place, plan.complete(given), plan, model);
  Workload workload = choose_accumulators(executor, *pricer, plan);
  if (pricer->only_pushes() && is_pushing_too_slow(executor, pricer->patterns(), model, plan.cycles)) {
    plan.hubs = {};
    if (!given.bt.exists()) plan.transpose = transpose(executor, given.b);
    pricer.emplace(plan.complete(given), plan, model);
    workload = choose_accumulators(executor, *pricer, plan);
  }
  if (plan.hubs.columns != 0) plan.ordered = all_choices;
  TaskCutter<I>(*pricer, plan).cut(executor, workload);
  prepare_accumulators(executor, pricer->patterns(), model, plan);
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
  report.transposed = plan.transpose.exists();
  report.hub_columns = static_cast<std::int64_t>(plan.hubs.columns);
  report.budget_bytes = plan.request.tuning.budget;
}

MSPGEMM_IMPL_INSTANTIATE(make_plan);
MSPGEMM_IMPL_INSTANTIATE(describe);

}  // namespace mspgemm::impl
