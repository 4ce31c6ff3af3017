#include <algorithm>
#include <mspgemm/execution/context.hpp>
#include <stdexcept>
#include <string>

namespace mspgemm::impl {

Context::Context(Executor executor, const Options& options) : executor_(std::move(executor)), options_(options) {
  // Refuses Memory::Hbm before any work, if there is none.
  [[maybe_unused]] const Placer placer(Topology::current(), options.memory);
}

Scratch Context::open_scratch(std::size_t bytes_per_worker, std::size_t tasks, const Tuning& tuning,
                              std::size_t other_bytes) {
  // A transpose that a named scheme cannot do without may pass the budget, and must not cost it its threads too.
  const std::size_t budget = tuning.budget - std::min(other_bytes, tuning.budget / 4 * 3);
  Scratch scratch(options_.workspace != nullptr ? *options_.workspace : own_workspace_,
                  Placer(Topology::current(), options_.memory), bytes_per_worker,
                  static_cast<int>(std::min<std::size_t>(executor_.threads(), tasks)), budget);
  for (const Range& range : b_) scratch.placer().place(range.data, range.bytes);
  for (const Range& range : c_) scratch.placer().place(range.data, range.bytes);
  return scratch;
}

int Context::team_size(const Scratch& scratch, const Tuning& tuning) const {
  int size = std::min(static_cast<int>(tuning.team_size), scratch.workers());
  // Teams are for threads that share a core. While there is a core for each thread, only a user can ask for them.
  if (options_.team_size == 0) size = std::clamp(executor_.threads() / Topology::current().machine().cores, 1, size);
  while (executor_.threads() % size != 0) --size;
  return size;
}

void Context::close_scratch(const Scratch& scratch, int team_size, std::size_t other_bytes) {
  report_.team_size = team_size;
  report_.workers = scratch.workers() / team_size * team_size;
  report_.workspace_bytes = std::max(report_.workspace_bytes, scratch.bytes() + other_bytes);
  locate("accumulators", {{scratch.data(), scratch.bytes()}});
}

void Context::finish(const std::vector<Range>& c) {
  if (!wants_report()) return;
  locate("B", b_);
  if (!c.empty()) locate("C", c);
  *options_.report = std::move(report_);
}

void Context::locate(const char* part, const std::vector<Range>& ranges) {
  if (!wants_report()) return;
  Report::Residence& total = report_.memory[part] = {};
  for (const Range& range : ranges) {
    const Report::Residence residence = Topology::current().locate(range.data, range.bytes);
    total.ddr_bytes += residence.ddr_bytes;
    total.hbm_bytes += residence.hbm_bytes;
  }
}

void check_result_size(std::size_t entries, bool is_exact, std::size_t most_entries, std::size_t entry_bytes) {
  const std::string result =
      std::string("C has ") + (is_exact ? "" : "at least ") + std::to_string(entries) + " entries";
  if (entries > most_entries) {
    throw std::overflow_error(result + ", but the offset type of A, which C shares, holds at most " +
                              std::to_string(most_entries) + "; use 64-bit offsets");
  }
  checked_bytes((result + ", and").c_str(), entries, entry_bytes);
}

template <class I>
bool needs_two_phases(const Context& context, const Plan<I>& plan, const Patterns<I>& patterns,
                      std::size_t most_entries) {
  const std::size_t entry_bytes = plan.request.value_bytes + sizeof(typename I::Ordinal);
  const auto room = [] { return std::min(Topology::current().share_bytes(), free_address_space_bytes()) / 2; };
  const bool may_not_fit = plan.bound > most_entries ||
                           (plan.bound > always_affordable_bytes / entry_bytes && plan.bound > room() / entry_bytes);
  if (may_not_fit && plan.request.complement) {
    check_result_size(fewest_complement_entries(context.executor(), patterns), false, most_entries, entry_bytes);
  }
  return may_not_fit || context.options().phases == Phases::Two ||
         (plan.request.complement && plan.bound > plan.request.tuning.budget / entry_bytes);
}

#define MSPGEMM_IMPL_CONTEXT(I) \
  template bool needs_two_phases(const Context&, const Plan<I>&, const Patterns<I>&, std::size_t);
MSPGEMM_IMPL_FOR_EACH_INDICES(MSPGEMM_IMPL_CONTEXT)

}  // namespace mspgemm::impl
