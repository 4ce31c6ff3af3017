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
  plan.is_regular = given.b.exists() && is_regular(given.a, given.b);
  const Pattern<I>& b = given.b.exists() ? given.b : given.bt;
  plan.prefetch = !plan.is_regular && b.bytes() + b.size * request.b_value_bytes > request.tuning.l2;

  const CostModel model = choose_forms_of_b(executor, given, b_values, plan);
  plan.most_array_bytes = model.conditions.most_array_bytes();
  plan.hit_share = model.conditions.hit_share;
  const RowPricer<I> pricer(plan.complete(given), plan, model);
  TaskCutter<I>(pricer, plan).cut(choose_accumulators(executor, pricer, plan));
  if (plan.uses(Choice::Runs)) plan.follows = mark_following_rows(executor, pricer.patterns().b);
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
  for (std::size_t c = 0; c < choice_count; ++c) {
    const char* const label = c == index_of(Choice::Named) ? mspgemm::name(plan.request.algorithm) : choice_names[c];
    if (plan.shares[c].rows != 0) report.accumulators[label] = plan.shares[c];
  }
  // A saturating dot product can take less time than counting its products would.
  const bool uncounted = !patterns.b.exists() && !plan.request.saturating;
  report.products = uncounted ? count_transposed_products(patterns.a, patterns.bt) : plan.products;
  report.shared_rows = plan.shared_rows;
  report.transposed = plan.transpose.pattern.view().exists();
  report.hub_columns = static_cast<std::int64_t>(plan.hubs.columns);
  report.budget_bytes = plan.request.tuning.budget;
}

MSPGEMM_IMPL_INSTANTIATE(make_plan);
MSPGEMM_IMPL_INSTANTIATE(describe);

}  // namespace mspgemm::impl
