#pragma once

#include <atomic>
#include <functional>
#include <mspgemm/accumulators/problem.hpp>
#include <mspgemm/execution/courier.hpp>
#include <mspgemm/execution/kokkos_shims.hpp>
#include <mspgemm/memory/promise.hpp>
#include <mspgemm/memory/scratch.hpp>
#include <vector>

namespace mspgemm::impl::MSPGEMM_IMPL_ISA {

/// One pass over a list of tasks. A phase, a reduction and a repeated numeric call differ only in where results go.
template <class I>
struct Pass {
  const char* label;
  const std::vector<Task>& tasks;
  TaskSizes& sizes;
  Destination<I> destination;
  /// If set, each task's values are added up into its element, and nothing is delivered.
  void* sums = nullptr;
};

/// The TeamPolicy functor that runs every accumulator. A team draws one task for each member; the slabs of a shared
/// row are drawn together, so that the members read the same rows of B at the same time.
template <class Problem, class Accumulator>
class TeamProduct {
 public:
  using I = typename Problem::I;
  using Value = typename Problem::Value;

  TeamProduct(const Problem& problem, const Pass<I>& pass, const Scratch& scratch, std::atomic<std::size_t>& next)
      : problem_(&problem), pass_(&pass), scratch_(&scratch), next_(&next) {}

  static std::size_t bytes_per_worker(const Problem& problem, const Pass<I>& pass) {
    Carver carver;
    [[maybe_unused]] const Worker worker(problem, pass, carver);
    return carver.used();
  }

  template <class Member>
  void operator()(const Member& member) const {
    work(member.league_rank() * member.team_size() + member.team_rank(), [&] {
      std::size_t first = 0;
      Kokkos::single(
          Kokkos::PerTeam(member), [&](std::size_t& drawn) { drawn = next_->fetch_add(member.team_size()); }, first);
      return first < pass_->tasks.size() ? first + member.team_rank() : no_more;
    });
  }

  /// Runs every task on the calling thread, which may be one that Kokkos cannot launch from.
  void run_alone() const {
    work(0, [&] {
      const std::size_t task = (*next_)++;
      return task < pass_->tasks.size() ? task : no_more;
    });
  }

 private:
  static constexpr std::size_t no_more = SIZE_MAX;

  /// `draw` gives a task, or one past the last to a member that must sit out its team's turn.
  [[gnu::noinline]] void work(int index, const std::function<std::size_t()>& draw) const {
    Carver carver(scratch_->claim(index));
    Worker worker(*problem_, *pass_, carver);
    for (std::size_t task = draw(); task != no_more; task = draw()) {
      if (task < pass_->tasks.size()) worker.run(task);
    }
    worker.finish();
  }

  class Worker {
   public:
    Worker(const Problem& problem, const Pass<I>& pass, Carver& carver)
        : problem_(problem),
          pass_(pass),
          courier_(*problem.plan, pass.tasks, pass.sizes, pass.destination, sizeof(Value), carver),
          accumulator_(problem, carver) {}

    void run(std::size_t t) {
      const auto slot = courier_.acquire();
      const typename Problem::Output out{slot.columns, reinterpret_cast<Value*>(slot.values)};
      const std::size_t size = multiply(pass_.tasks[t], out);
      keep_bound("the entries of a task", size, pass_.tasks[t].bound);
      if (pass_.sums == nullptr) return courier_.submit(t, size);
      Value sum = problem_.semiring.zero();
      for (std::size_t e = 0; e < size; ++e) sum = problem_.semiring.add(sum, out.values[e]);
      static_cast<Value*>(pass_.sums)[t] = sum;
    }

    void finish() { courier_.finish(); }

   private:
    std::size_t multiply(const Task& task, const typename Problem::Output& out) {
      const Pattern<I> mask = problem_.mask;
      const Choice* const choices = problem_.plan->choices.data();
      auto* const row_map = task.ends_rows ? pass_.destination.row_map : nullptr;
      std::size_t size = 0;
      for (std::size_t i = task.rows.begin, end = task.rows.end; i < end; ++i) {
        if (choices[i] != Choice::Skip) {
          Span allowed = mask.row(i);
          typename Problem::Row row{i, nullptr, 0, problem_.a.row(i), false, {0, mask.columns}, choices[i]};
          if (task.is_piece) {
            allowed = cut(mask.entries, allowed, task.columns);
            row = {i, nullptr, 0, task.a, task.columns.size() != mask.columns, task.columns, task.choice};
          }
          row.mask = mask.entries + allowed.begin;
          row.mask_size = allowed.size();
          if ((row.mask_size != 0 || problem_.complement) && row.a.size() != 0) {
            size += accumulator_.multiply(row, {out.columns + size, out.values + size});
          }
        }
        if (row_map != nullptr) row_map[i + 1] = static_cast<typename I::Offset>(size);
      }
      return size;
    }

    const Problem& problem_;
    const Pass<I>& pass_;
    Courier<I> courier_;
    Accumulator accumulator_;
  };

  const Problem* problem_;
  const Pass<I>* pass_;
  const Scratch* scratch_;
  std::atomic<std::size_t>* next_;
};

}  // namespace mspgemm::impl::MSPGEMM_IMPL_ISA
