#pragma once

#include <mspgemm/execution/worker.hpp>
#include <mspgemm/support/kokkos_shims.hpp>

namespace mspgemm::impl::MSPGEMM_IMPL_ISA {

/// The TeamPolicy functor that runs every accumulator. A team draws one task for each member; the slabs of a shared
/// row are drawn together, so that the members read the same rows of B at the same time.
template <class Operands>
class TeamProduct {
 public:
  using Pass = impl::Pass<typename Operands::I, typename Operands::Value>;
  using Lend = typename TaskRows<Operands>::Lend;

  TeamProduct(const Operands& operands, Lend lend, const Pass& pass, const Scratch& scratch,
              std::atomic<std::size_t>& next)
      : operands_(&operands), lend_(lend), pass_(&pass), scratch_(&scratch), next_(&next) {}

  static std::size_t bytes_per_worker(const Operands& operands, Lend lend, const Pass& pass) {
    return scratch_bytes([&](ScratchLayout& layout) {
      [[maybe_unused]] const Worker<Operands> worker(operands, pass, layout);
      lend(operands, layout, [](TaskRows<Operands>& /*accumulator*/) {});
    });
  }

  template <class Member>
  void operator()(const Member& member) const {
    work(member.league_rank() * member.team_size() + member.team_rank(), [&] {
      std::size_t first = 0;
      Kokkos::single(
          Kokkos::PerTeam(member), [&](std::size_t& drawn) { drawn = take_tasks(member.team_size()); }, first);
      return first < pass_->tasks.size() ? first + member.team_rank() : no_more;
    });
  }

  /// Runs every task on the calling thread, which may be one that Kokkos cannot launch from.
  void run_alone() const {
    work(0, [&] {
      const std::size_t task = take_tasks(1);
      return task < pass_->tasks.size() ? task : no_more;
    });
  }

 private:
  static constexpr std::size_t no_more = SIZE_MAX;

  /// The first of so many. Tasks are taken in order, so none that is running waits for one that a stop leaves out.
  std::size_t take_tasks(std::size_t count) const {
    return is_stopped(operands_->options) && !pass_->in_place ? no_more : next_->fetch_add(count);
  }

  /// `draw` gives a task, or one past the last to a member that must sit out its team's turn.
  [[gnu::noinline]] void work(int index, const std::function<std::size_t()>& draw) const {
    ScratchLayout layout = scratch_->claim(index);
    Worker<Operands> worker(*operands_, *pass_, layout);
    // Flush before the team barrier, or a receiver that takes turns deadlocks.
    const bool may_keep_tasks = scratch_->team_size == 1 || pass_->receiver.waits != Waits::ForTurns;
    const auto run_tasks = [&](TaskRows<Operands>& accumulator) {
      for (std::size_t task = draw(); task != no_more; task = draw()) {
        if (task < pass_->tasks.size()) worker.run(task, accumulator);
        if (!may_keep_tasks) worker.flush();
      }
    };
    lend_(*operands_, layout, std::cref(run_tasks));  // By reference, since a kernel must not allocate.
    worker.flush();
  }

  const Operands* operands_;
  Lend lend_;
  const Pass* pass_;
  const Scratch* scratch_;
  std::atomic<std::size_t>* next_;
};

}  // namespace mspgemm::impl::MSPGEMM_IMPL_ISA
