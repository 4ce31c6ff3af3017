#include <algorithm>
#include <mspgemm/memory/call_resources.hpp>
#include <mspgemm/memory/placer.hpp>

std::size_t mspgemm::Workspace::bytes() const { return buffer_ ? buffer_->bytes() : 0; }
void mspgemm::Workspace::Delete::operator()(impl::Buffer* buffer) const { delete buffer; }

namespace mspgemm::impl {

ScratchLayout Scratch::claim(int worker) const noexcept {
  std::byte* const slice = data + stride * worker;
  try {
    if (kind) Topology::current().bind(slice, stride, *kind, true);
  } catch (const std::bad_alloc&) {
    // Like any failed bind, this leaves the slice where it is.
  }
  return ScratchLayout(slice);
}

CallResources::CallResources(Executor threads, const Options& wanted) : executor(std::move(threads)), options(wanted) {
  check_options(options);
  require_memory(Topology::current(), options.memory);
}

CallResources::~CallResources() = default;

void CallResources::with_scratch(std::size_t bytes_per_worker, std::size_t tasks, const Tuning& tuning,
                                 std::size_t other_bytes, const std::function<void(const Scratch&)>& kernel) {
  // Slices share no page, so that each can lie on its own thread's node.
  constexpr std::size_t slice_alignment = 4096;
  const std::size_t stride = round_up(std::max<std::size_t>(bytes_per_worker, 1), slice_alignment);
  // A transpose that a named scheme cannot do without may pass the budget, and must not cost it its threads too.
  const std::size_t budget = tuning.budget - std::min(other_bytes, tuning.budget / 4 * 3);
  const int threads = executor.threads();
  const auto workers = static_cast<int>(std::clamp<std::size_t>(std::min(budget / stride, tasks), 1, threads));
  const std::size_t bytes = stride * workers;
  Workspace& workspace = options.workspace != nullptr ? *options.workspace : own_workspace_;
  if (workspace.bytes() < bytes) {
    workspace.release();
    workspace.buffer_.reset(new Buffer("mspgemm::workspace::accumulators", workers, stride));
  }

  int team = std::min(static_cast<int>(tuning.team_size), workers);
  // Teams are for threads that share a core. While there is a core for each thread, only a user can ask for them.
  if (options.team_size == 0) team = std::clamp(threads / Topology::current().machine().cores, 1, team);
  while (threads % team != 0) --team;

  Placer placer(Topology::current(), options.memory);
  const Scratch scratch{workspace.buffer_->data(), stride, placer.reserve(bytes), workers, team};
  if (scratch.kind) placer.unbind_later(scratch.data, bytes);
  for (const Range& range : b_arrays) placer.place(range.data, range.bytes);
  for (const Range& range : c_arrays) placer.place(range.data, range.bytes);
  kernel(scratch);

  report.team_size = team;
  report.workers = workers / team * team;
  report.workspace_bytes = std::max(report.workspace_bytes, bytes + other_bytes);
  if (options.report != nullptr) locate("accumulators", {{scratch.data, bytes}});
}

void CallResources::finish() {
  if (options.report == nullptr) return;
  locate("B", b_arrays);
  if (!c_arrays.empty()) locate("C", c_arrays);
  *options.report = std::move(report);
}

void CallResources::locate(const char* part, const std::vector<Range>& ranges) {
  try {
    Report::Residence& total = report.memory[part] = {};
    for (const Range& range : ranges) Topology::current().locate(range.data, range.bytes, total);
  } catch (const std::bad_alloc&) {
    // The caller's matrix may have been written by now, so the call must not fail for its report.
  }
}

}  // namespace mspgemm::impl
