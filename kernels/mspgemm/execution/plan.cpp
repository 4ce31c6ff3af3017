#include <algorithm>
#include <atomic>
#include <mspgemm/execution/audit.hpp>
#include <mspgemm/execution/kokkos_calls.hpp>
#include <mspgemm/execution/plan.hpp>
#include <mspgemm/execution/row_blocks.hpp>
#include <mutex>

namespace mspgemm::impl {
namespace {

template <class I>
Survey survey(const Patterns<I>& patterns, double products, double hit_share) {
  return {patterns.a.columns, patterns.mask.columns, patterns.mask.size, patterns.b_size(), products, hit_share};
}

/// The cycles of pushing and of pulling every row, were all rows like the average one.
template <class I>
class WholeCosts {
 public:
  WholeCosts(const Patterns<I>& patterns, const CostModel& model)
      : patterns_(patterns), model_(model), rows_(static_cast<double>(std::max<std::size_t>(patterns.a.rows, 1))) {}

  double push(double products) const { return rows_ * model_.push(average(products), false).cycles; }
  double pull(double visited) const { return rows_ * model_.pull(average(visited)).cycles; }

 private:
  RowSizes average(double entries) const {
    const auto mean = [&](auto total) { return static_cast<std::size_t>(static_cast<double>(total) / rows_) + 1; };
    return {mean(patterns_.mask.size), mean(patterns_.a.size), mean(entries), mean(entries)};
  }

  const Patterns<I>& patterns_;
  const CostModel& model_;
  double rows_;
};

template <class I>
bool transpose_fits(const Pattern<I>& pattern, std::size_t value_bytes, const Tuning& tuning) {
  const std::size_t bytes =
      2 * pattern.columns * sizeof(typename I::Offset) + pattern.size * (sizeof(typename I::Ordinal) + value_bytes);
  return bytes <= tuning.budget / 2;
}

/// Given B by columns: whether `Auto` should transpose it, to push.
template <class I>
bool should_push(const Patterns<I>& given, const Request& request) {
  const double pulled = estimate_products(given.mask, given.bt);
  const CostModel model(request, survey(given, pulled, 0));
  if (!model.can_pull()) return true;
  if (request.saturating || !transpose_fits(given.bt, request.b_value_bytes, request.tuning)) return false;
  const WholeCosts<I> costs(given, model);
  return costs.pull(pulled) > model.transposition() &&
         costs.pull(pulled) > model.transposition() + costs.push(estimate_transposed_products(given.a, given.bt));
}

/// Given B by rows: whether `Auto` should transpose it, to pull. `remaining` is what packed hubs leave of pushing.
template <class I>
bool should_pull(const Patterns<I>& given, const Request& request, const CostModel& model, double products,
                 double remaining) {
  if (!model.can_pull() || !transpose_fits(given.b, 0, request.tuning)) return false;
  const WholeCosts<I> costs(given, model);
  const double room = remaining * costs.push(products) - model.transposition();
  return room > costs.pull(0) && room > costs.pull(estimate_transposed_products(given.mask, given.b));
}

template <class I>
bool is_large(const Patterns<I>& patterns, const Request& request) {
  const Pattern<I>& b = patterns.b.exists() ? patterns.b : patterns.bt;

  return b.bytes() + b.size * request.b_value_bytes > request.tuning.l2;
}

/// Settles the derived forms of B, and returns the cost model for the rows.
template <class I>
CostModel derive(const Executor& executor, const Patterns<I>& given, const void* b_values, Plan<I>& plan) {
  const Request& request = plan.request;
  const RawValues values{b_values, request.b_value_bytes};
  const bool automatic = request.algorithm == Algorithm::Auto;
  const bool inner = request.algorithm == Algorithm::Inner;
  if (given.b.exists() && inner) plan.transpose = transpose(executor, given.b, values);
  if (given.bt.exists() && (request.complement || (automatic ? should_push(given, request) : !inner))) {
    plan.transpose = transpose(executor, given.bt, values);
  }
  const Patterns<I> patterns = plan.complete(given);
  if (!automatic) return {request, survey(given, 0, 0)};
  if (!patterns.b.exists()) return {request, survey(given, estimate_products(given.mask, given.bt), 0)};

  const Sample sample = take_sample(patterns);
  const CostModel model(request, survey(given, sample.products, sample.hit_share));
  const bool may_pack = request.counting && model.can_filter() && !(request.saturating && given.bt.exists());
  const HubWidth width = may_pack ? choose_hub_width(patterns, sample, request) : HubWidth{};
  if (given.b.exists() && should_pull(given, request, model, sample.products, width.remaining)) {
    // Only the pattern: the few values that the mask lets through are looked up in B itself.
    plan.transpose = transpose(executor, given.b);
  } else if (width.columns != 0) {
    const std::size_t room = request.tuning.budget / 2 - std::min(request.tuning.budget / 2, plan.transpose.bytes());
    plan.hubs = pack_hub_rows(executor, patterns.b, width.columns, room);
  }
  return model;
}

/// What one range of rows adds to a plan.
struct Tally {
  Limits limits;
  std::array<Report::Share, choice_count> shares{};
  std::size_t bound = 0;

  void add(const RowPrice& row, bool complement, std::size_t columns) {
    Report::Share& share = shares[static_cast<std::size_t>(row.choice)];
    share.rows += row.sizes.rows;
    share.products += row.products;
    bound += row.bound;
    limits.mask = std::max(limits.mask, row.sizes.longest_mask);
    limits.a = std::max(limits.a, row.sizes.a);
    limits.row = std::max(limits.row, row.bound);
    if (row.choice == Choice::Hash || row.choice == Choice::Named) {
      limits.hashed =
          std::max(limits.hashed, most_hash_keys(complement, columns, row.sizes.longest_mask, row.products));
    }
    if (row.choice == Choice::Search) limits.searched = std::max(limits.searched, row.products);
  }

  template <class I>
  void add_to(Plan<I>& plan) const {
    for (const auto limit : {&Limits::mask, &Limits::a, &Limits::row, &Limits::hashed, &Limits::searched}) {
      plan.limits.*limit = std::max(plan.limits.*limit, limits.*limit);
    }
    for (std::size_t c = 0; c < choice_count; ++c) {
      plan.shares[c].rows += shares[c].rows;
      plan.shares[c].products += shares[c].products;
      plan.products += shares[c].products;
    }
    plan.bound += bound;
  }
};

template <class I>
std::vector<Chunk> price_rows(const Executor& executor, const RowPricer<I>& pricer, Plan<I>& plan) {
  const std::size_t rows = pricer.patterns().a.rows;
  const std::size_t columns = pricer.patterns().mask.columns;
  plan.choices = {"mspgemm::plan::choices", rows};
  if (plan.request.complement) plan.row_products = {"mspgemm::plan::row_products", rows};
  Choice* const choices = plan.choices.data();
  auto* const row_products = plan.row_products.data();
  std::vector<Chunk> chunks(divide_up(rows, chunk_rows));
  const std::size_t ranges =
      std::clamp<std::size_t>((rows + pricer.patterns().a.size) / 8192, 1, 16 * executor.threads());
  std::mutex mutex;
  executor.for_ranges("mspgemm::plan::price_rows", chunks.size(), chunks.size() / ranges + 1,
                      [&](std::size_t first, std::size_t last) {
                        Tally tally;
                        for (std::size_t c = first; c < last; ++c) {
                          const std::size_t bound_before = tally.bound;
                          float cycles = 0;
                          const Span chunk{c * chunk_rows, std::min((c + 1) * chunk_rows, rows)};
                          if (const auto together = pricer.price_together(chunk)) {
                            std::fill(choices + chunk.begin, choices + chunk.end, together->choice);
                            tally.add(*together, plan.request.complement, columns);
                            chunks[c] = {together->cycles, together->bound};
                            continue;
                          }
                          for (std::size_t i = chunk.begin; i < chunk.end; ++i) {
                            const RowPrice row = pricer.price(i);
                            choices[i] = row.choice;
                            if (row_products != nullptr)
                              row_products[i] = static_cast<typename I::Offset>(row.products);
                            cycles += row.cycles;
                            tally.add(row, plan.request.complement, columns);
                          }
                          chunks[c] = {cycles, tally.bound - bound_before};
                        }
                        const std::lock_guard<std::mutex> lock(mutex);
                        tally.add_to(plan);
                      });
  return chunks;
}

/// The products of A·Btᵀ.
template <class I>
std::uint64_t count_transposed_products(const Pattern<I>& a, const Pattern<I>& bt) {
  std::vector<typename I::Ordinal> lengths(bt.columns);
  for (std::size_t q = 0; q < bt.size; ++q) ++lengths[bt.entries[q]];
  std::uint64_t products = 0;
  for (std::size_t p = 0; p < a.size; ++p) products += lengths[a.entries[p]];
  return products;
}

}  // namespace

template <class I>
Plan<I> make_plan(const Executor& executor, const Patterns<I>& given, const void* b_values, const Request& request) {
  const ProfilingRegion region("mspgemm::plan");
  Plan<I> plan;
  plan.request = request;
  plan.is_regular = given.b.exists() && is_regular(given.a, given.b);

  plan.prefetch = !plan.is_regular && is_large(given, request);
  const CostModel model = derive(executor, given, b_values, plan);
  plan.has_column_table = model.can_afford(given.mask.columns * sizeof(std::uint16_t));
  plan.has_inner_table = model.can_afford(given.a.columns * sizeof(std::uint16_t));
  const RowPricer<I> pricer(plan.complete(given), plan, model);
  cut_row_blocks(pricer, price_rows(executor, pricer, plan), plan);
  if (audits_plans()) audit(plan, pricer.patterns());
  return plan;
}

template <class I>
std::size_t fewest_complement_entries(const Executor& executor, const Patterns<I>& patterns) {
  std::atomic<std::size_t> total{0};
  const Pattern<I>& a = patterns.a;
  executor.for_ranges("mspgemm::plan::fewest_entries", a.rows, row_grain, [&](std::size_t first, std::size_t last) {
    std::size_t entries = 0;
    for (std::size_t i = first; i < last; ++i) {
      const std::size_t masked = patterns.mask.row(i).size();
      std::size_t longest = masked;
      for (std::size_t p = a.row_map[i]; p < a.row_map[i + 1]; ++p) {
        longest = std::max(longest, patterns.b.row(a.entries[p]).size());
      }
      entries += longest - masked;
    }
    total += entries;
  });
  return total;
}

template <class I>
void describe(const Plan<I>& plan, const Patterns<I>& patterns, Report& report) {
  for (std::size_t c = 0; c < choice_count; ++c) {
    const auto choice = static_cast<Choice>(c);
    if (plan.uses(choice))
      report.accumulators[choice == Choice::Named ? mspgemm::name(plan.request.algorithm) : name(choice)] =
          plan.shares[c];
  }
  // A saturating dot product can take less time than counting its products would.
  const bool uncounted = !patterns.b.exists() && !plan.request.saturating;
  report.products = uncounted ? count_transposed_products(patterns.a, patterns.bt) : plan.products;
  report.shared_rows = plan.shared_rows;
  report.transposed = plan.transpose.pattern.view().exists();
  report.hub_columns = static_cast<std::int64_t>(plan.hubs.columns);
  report.budget_bytes = plan.request.tuning.budget;
}

#define MSPGEMM_IMPL_PLAN(I)                                                                    \
  template Plan<I> make_plan(const Executor&, const Patterns<I>&, const void*, const Request&); \
  template std::size_t fewest_complement_entries(const Executor&, const Patterns<I>&);          \
  template void describe(const Plan<I>&, const Patterns<I>&, Report&);
MSPGEMM_IMPL_FOR_EACH_INDICES(MSPGEMM_IMPL_PLAN)

}  // namespace mspgemm::impl
