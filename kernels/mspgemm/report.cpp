#include <algorithm>
#include <mspgemm/report.hpp>

namespace mspgemm {

void Report::merge(const Report& other) {
  products += other.products;
  shared_rows += other.shared_rows;
  bounded_rows += other.bounded_rows;
  dropped += other.dropped;
  for (const auto& [accumulator, share] : other.accumulators) {
    accumulators[accumulator].rows += share.rows;
    accumulators[accumulator].products += share.products;
  }
  if (*other.simd != 0) simd = other.simd;
  if (other.path != Path::Auto) path = other.path;
  phases = std::max(phases, other.phases);
  workers = std::max(workers, other.workers);
  team_size = std::max(team_size, other.team_size);
  transposed = transposed || other.transposed;
  hub_columns = std::max(hub_columns, other.hub_columns);
  budget_bytes = std::max(budget_bytes, other.budget_bytes);
  workspace_bytes = std::max(workspace_bytes, other.workspace_bytes);
  for (const auto& [part, theirs] : other.memory) {
    Residence& ours = memory[part];
    if (theirs.ddr_bytes + theirs.hbm_bytes > ours.ddr_bytes + ours.hbm_bytes) ours = theirs;
  }
}

}  // namespace mspgemm
