#pragma once

#include <mspgemm/execution/executor.hpp>
#include <mspgemm/execution/plan.hpp>
#include <mspgemm/memory/scratch.hpp>
#include <mspgemm/options.hpp>
#include <mspgemm/report.hpp>
#include <vector>

namespace mspgemm::impl {

/// The state of one call that no type affects: its memory, the placement of that memory, and its report.
class Context {
 public:
  struct Range {
    const void* data;
    std::size_t bytes;
  };

  Context(Executor executor, const Options& options);

  const Executor& executor() const { return executor_; }
  const Options& options() const { return options_; }
  bool wants_report() const { return options_.report != nullptr; }
  Report& report() { return report_; }

  /// Names arrays of B, or of C. They are placed once the accumulators have had first pick of the fast memory.
  void add_b(Range range) { b_.push_back(range); }
  void add_c(Range range) { c_.push_back(range); }

  /// Memory for the workers of one kernel, within what `other_bytes` leave of the budget.
  Scratch open_scratch(std::size_t bytes_per_worker, std::size_t tasks, const Tuning& tuning, std::size_t other_bytes);
  /// The largest team, up to the tuning's, that divides the threads evenly and that `scratch` has room for.
  int team_size(const Scratch& scratch, const Tuning& tuning) const;
  void close_scratch(const Scratch& scratch, int team_size, std::size_t other_bytes);

  /// Hands over the report. `c` is the result, which may have moved since `add_c`.
  void finish(const std::vector<Range>& c);

 private:
  void locate(const char* part, const std::vector<Range>& ranges);

  Executor executor_;
  Options options_;
  Workspace own_workspace_;
  std::vector<Range> b_;
  std::vector<Range> c_;
  Report report_;
};

/// Whether to count the entries of C before computing them. Throws if C is sure to pass `most_entries`.
template <class I>
bool needs_two_phases(const Context& context, const Plan<I>& plan, const Patterns<I>& patterns,
                      std::size_t most_entries);

/// Throws std::overflow_error if `entries` pass `most_entries`, and OutOfMemory if this process cannot hold them.
void check_result_size(std::size_t entries, bool is_exact, std::size_t most_entries, std::size_t entry_bytes);

}  // namespace mspgemm::impl
