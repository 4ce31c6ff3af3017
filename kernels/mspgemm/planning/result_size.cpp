#include <algorithm>
#include <mspgemm/planning/plan.hpp>
#include <mspgemm/support/random.hpp>
#include <numeric>
#include <stdexcept>

namespace mspgemm::impl {
namespace {

/// A lower bound on the entries of C under a complemented mask, from the longest row of B that each row takes in.
template <class I>
std::size_t fewest_complement_entries(const Executor& executor, const Patterns<I>& patterns) {
  const Pattern<I>& a = patterns.a;
  return executor.sum("mspgemm::plan::fewest_entries", a.rows, row_grain, [&](std::size_t first, std::size_t last) {
    std::size_t entries = 0;
    for (std::size_t i = first; i < last; ++i) {
      const std::size_t masked = patterns.mask.row(i).size();
      std::size_t longest = masked;
      for (std::size_t p = a.row_map[i]; p < a.row_map[i + 1]; ++p)
        longest = std::max(longest, patterns.b.row(a.entries[p]).size());
      entries += longest - masked;
    }
    return entries;
  });
}

/// The rows that hold `count` evenly spread places of the plan's bound, under a complemented mask.
template <class I>
std::vector<std::size_t> rows_by_bound(const Plan<I>& plan, const Patterns<I>& patterns, std::size_t count) {
  std::vector<std::size_t> rows;
  std::size_t passed = 0;
  const auto next_place = [&] {
    return plan.bound / count * rows.size() + random_bits(count, rows.size()) % (plan.bound / count);
  };
  std::size_t place = next_place();
  for (auto task = plan.tasks.begin(); task != plan.tasks.end() && rows.size() < count; ++task) {
    if (!task->ends_rows) continue;
    const std::size_t end = passed + task->bound;
    for (std::size_t i = task->rows.begin; i < task->rows.end && place < end && rows.size() < count; ++i) {
      passed += most_row_entries(true, patterns.mask.columns, patterns.mask.row(i).size(), plan.row_products[i]);
      for (; place < passed && rows.size() < count; place = next_place()) rows.push_back(i);
    }
    passed = end;
  }
  return rows;
}

/// An estimate of the share of a row's bound that C fills, from one of its products: it stands for as many, and shares
/// its entry with all that have its column.
template <class I>
double probe_row(const Plan<I>& plan, const Patterns<I>& patterns, std::size_t i, std::uint64_t drawn) {
  const auto& [mask, a, b, bt] = patterns;
  const std::size_t products = plan.row_products[i];
  std::size_t p = a.row_map[i];
  for (drawn %= products; drawn >= b.row(a.entries[p]).size(); ++p) drawn -= b.row(a.entries[p]).size();
  const auto column = b.entries[b.row_map[a.entries[p]] + drawn];
  const auto has = [column](const Pattern<I>& pattern, std::size_t row) {
    return std::binary_search(pattern.entries + pattern.row_map[row], pattern.entries + pattern.row_map[row + 1],
                              column);
  };
  if (has(mask, i)) return 0;
  const auto sharing = std::count_if(a.entries + a.row_map[i], a.entries + a.row_map[i + 1],
                                     [&](std::size_t k) { return has(patterns.b, k); });
  const std::size_t bound = most_row_entries(true, mask.columns, mask.row(i).size(), products);
  return static_cast<double>(products) / static_cast<double>(sharing) / static_cast<double>(bound);
}

/// An estimate of the entries of C under a complemented mask; none if making it would not pay.
template <class I>
std::optional<double> estimate_complement_entries(const Executor& executor, const Plan<I>& plan,
                                                  const Patterns<I>& patterns) {
  constexpr std::size_t probes = 128;
  constexpr std::size_t least_products_per_search = 400;
  if (plan.bound < probes || plan.products < probes * least_products_per_search) return std::nullopt;
  const std::vector<std::size_t> rows = rows_by_bound(plan, patterns, probes);
  std::size_t searches = 0;
  for (const std::size_t i : rows) searches += patterns.a.row(i).size();
  if (plan.products < searches * least_products_per_search) return std::nullopt;
  std::array<double, probes> shares{};
  executor.for_each("mspgemm::plan::probe_rows", rows.size(),
                    [&](std::size_t s) { shares[s] = probe_row(plan, patterns, rows[s], random_bits(rows[s], s)); });
  return std::accumulate(shares.begin(), shares.end(), 0.0) / probes * static_cast<double>(plan.bound);
}

bool can_reserve(std::size_t entries, std::size_t entry_bytes) {
  return entries <= always_affordable_bytes / entry_bytes ||
         entries <= std::min(Topology::current().share_bytes(), free_address_space_bytes()) / 2 / entry_bytes;
}

}  // namespace

void check_result_size(std::size_t entries, bool is_exact, std::size_t most_entries, std::size_t entry_bytes) {
  const std::string result = (is_exact ? "C has " : "C has at least ") + std::to_string(entries) + " entries";
  if (entries > most_entries) {
    throw std::overflow_error(result + ", but the offset type of A, which C shares, holds at most " +
                              std::to_string(most_entries) + "; use 64-bit offsets");
  }
  checked_bytes((result + ", and").c_str(), entries, entry_bytes);
}

template <class I>
std::optional<std::size_t> room_for_one_phase(const Executor& executor, const Plan<I>& plan,
                                              const Patterns<I>& patterns, Phases wanted, std::size_t most_entries) {
  // On meshes and social graphs, the estimate is off by about a tenth.
  constexpr double margin = 1.5;
  const Request& request = plan.request;
  std::size_t entries = plan.bound;
  std::size_t spare = request.complement ? entries : 0;
  if (request.complement && request.algorithm == Algorithm::Auto && wanted == Phases::Auto) {
    if (const auto estimate = estimate_complement_entries(executor, plan, patterns)) {
      entries = static_cast<std::size_t>(std::min(margin * *estimate, static_cast<double>(entries)));
      spare = entries - std::min(entries, static_cast<std::size_t>(*estimate));
    }
  }
  const std::size_t entry_bytes = request.value_bytes + sizeof(typename I::Ordinal);
  const bool may_not_fit = plan.bound > most_entries || !can_reserve(entries, entry_bytes);
  if (may_not_fit && request.complement) {
    check_result_size(fewest_complement_entries(executor, patterns), false, most_entries, entry_bytes);
  }
  if (may_not_fit || wanted == Phases::Two || spare > request.tuning.budget / entry_bytes) return std::nullopt;
  return entries;
}

template <class I>
std::optional<std::size_t> room_for_best(const Plan<I>& plan, const Patterns<I>& patterns, std::size_t count,
                                         bool has_threshold, Phases wanted, std::size_t most_entries,
                                         std::size_t entry_bytes) {
  const bool complement = plan.request.complement;
  const Pattern<I>& mask = patterns.mask;
  std::size_t entries = 0;
  for (std::size_t i = 0; i < mask.rows; ++i) {
    const std::size_t products = complement ? plan.row_products[i] : SIZE_MAX;
    entries += std::min(count, most_row_entries(complement, mask.columns, mask.row(i).size(), products));
  }
  // Room that may well stay empty counts against the budget.
  if (has_threshold || !complement || entries > most_entries || !can_reserve(entries, entry_bytes))
    entries = std::min({entries, most_entries, std::max(plan.request.tuning.budget / entry_bytes, mask.size)});
  if (wanted == Phases::Two || !can_reserve(entries, entry_bytes)) return std::nullopt;
  return entries;
}

MSPGEMM_IMPL_INSTANTIATE(room_for_one_phase);
MSPGEMM_IMPL_INSTANTIATE(room_for_best);

}  // namespace mspgemm::impl
