#include <algorithm>
#include <mspgemm/planning/plan.hpp>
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
bool needs_two_phases(const Executor& executor, const Plan<I>& plan, const Patterns<I>& patterns, Phases wanted,
                      std::size_t most_entries) {
  const std::size_t entry_bytes = plan.request.value_bytes + sizeof(typename I::Ordinal);
  const auto passes = [&](std::size_t bytes) { return plan.bound > bytes / entry_bytes; };
  const auto room = [] { return std::min(Topology::current().share_bytes(), free_address_space_bytes()) / 2; };
  const bool may_not_fit = plan.bound > most_entries || (passes(always_affordable_bytes) && passes(room()));
  if (may_not_fit && plan.request.complement) {
    check_result_size(fewest_complement_entries(executor, patterns), false, most_entries, entry_bytes);
  }
  return may_not_fit || wanted == Phases::Two || (plan.request.complement && passes(plan.request.tuning.budget));
}

MSPGEMM_IMPL_INSTANTIATE(needs_two_phases);

}  // namespace mspgemm::impl
