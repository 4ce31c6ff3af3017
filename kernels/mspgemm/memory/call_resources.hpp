#pragma once

#include <mspgemm/errors.hpp>
#include <mspgemm/memory/scratch_layout.hpp>
#include <mspgemm/memory/tuning.hpp>
#include <mspgemm/support/executor.hpp>
#include <mspgemm/workspace.hpp>
#include <optional>

namespace mspgemm::impl {

/// The workers' private memory for one kernel, a slice for each, and the teams that they form.
struct Scratch {
  std::byte* data;
  std::size_t stride;
  std::optional<MemoryKind> kind;
  int workers;
  int team_size;

  /// A worker's slice, bound to memory near the calling thread, which is also the first to touch it.
  ScratchLayout claim(int worker) const noexcept;
};

/// The threads, memory and report of one call. No type of an operand affects them.
class CallResources {
 public:
  struct Range {
    const void* data;
    std::size_t bytes;
  };

  /// Refuses bad options before any work.
  CallResources(Executor threads, const Options& wanted);
  ~CallResources();

  const Executor executor;
  const Options options;
  Report report;
  /// The arrays of B and of C. They are placed once the accumulators have had first pick of the fast memory.
  std::vector<Range> b_arrays;
  std::vector<Range> c_arrays;

  /// Runs `kernel` with as many slices as there are threads and tasks, and as the budget pays for beside `other_bytes`,
  /// but at least one. A team is the largest, up to the tuning's, that divides the threads evenly.
  void with_scratch(std::size_t bytes_per_worker, std::size_t tasks, const Tuning& tuning, std::size_t other_bytes,
                    const std::function<void(const Scratch&)>& kernel);

  /// Calls `body(worker, task)` for every task. Each thread builds its worker at its first task, as `make(layout)`.
  template <class Make, class Body>
  void for_each_task(const char* label, std::size_t tasks, Tuning tuning, std::size_t other_bytes, const Make& make,
                     const Body& body) {
    using Worker = std::invoke_result_t<Make, ScratchLayout&>;
    tuning.team_size = 1;
    with_scratch(scratch_bytes(make), tasks, tuning, other_bytes, [&](const Scratch& scratch) {
      std::vector<std::unique_ptr<Worker>> workers(scratch.workers);
      executor.for_each(label, tasks, scratch.workers, [&](int w, std::size_t task) {
        throw_if_stopped(options);
        if (!workers[w]) {
          ScratchLayout layout = scratch.claim(w);
          workers[w].reset(new Worker(make(layout)));  // NOLINT(modernize-make-unique): that would move the worker
        }
        body(*workers[w], task);
      });
    });
  }

  /// The same for tasks that write to the caller's matrix, and so must not throw. `begin`, if set, is called once
  /// nothing else can fail. All tasks then run, whatever `Options::stop` says.
  template <class Make, class Body>
  void for_all_tasks(const char* label, std::size_t tasks, Tuning tuning, std::size_t other_bytes,
                     const std::function<void()>& begin, const Make& make, const Body& body) {
    tuning.team_size = 1;
    with_scratch(scratch_bytes(make), tasks, tuning, other_bytes, [&](const Scratch& scratch) {
      std::atomic<std::size_t> next{0};
      const std::function<void(std::size_t)> work = [&](std::size_t w) {
        ScratchLayout layout = scratch.claim(static_cast<int>(w));
        auto worker = make(layout);
        for (std::size_t task = next++; task < tasks; task = next++) body(worker, task);
      };
      throw_if_stopped(options);
      if (begin) begin();
      executor.for_each(label, scratch.workers, work);
    });
  }

  /// Hands over the report, while the arrays of B and of C are still there.
  void finish();
  template <class Result>
  Result finish(Result result) {
    finish();
    return result;
  }

 private:
  void locate(const char* part, const std::vector<Range>& ranges);

  Workspace own_workspace_;
};

template <class View>
CallResources::Range range_of(const View& view) {
  return {view.data(), view.extent(0) * sizeof(*view.data())};
}

}  // namespace mspgemm::impl
