#pragma once

#include <mspgemm/accumulators/operands.hpp>
#include <mspgemm/execution/ordered_row_writer.hpp>
#include <mspgemm/support/kokkos_shims.hpp>

namespace mspgemm::impl::MSPGEMM_IMPL_ISA {

/// The TeamPolicy functor that runs every accumulator. A team draws one task for each member; the slabs of a shared
/// row are drawn together, so that the members read the same rows of B at the same time.
template <class Operands, class Accumulator>
class TeamProduct {
 public:
  using I = typename Operands::I;
  using Value = typename Operands::Value;

  TeamProduct(const Operands& operands, const Pass<I>& pass, const Scratch& scratch, std::atomic<std::size_t>& next)
      : operands_(&operands), pass_(&pass), scratch_(&scratch), next_(&next) {}

  static std::size_t bytes_per_worker(const Operands& operands, const Pass<I>& pass) {
    return scratch_bytes([&](ScratchLayout& layout) { [[maybe_unused]] const Worker worker(operands, pass, layout); });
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
    ScratchLayout layout = scratch_->claim(index);
    Worker worker(*operands_, *pass_, layout);
    for (std::size_t task = draw(); task != no_more; task = draw()) {
      if (task < pass_->tasks.size()) worker.run(task);
    }
    worker.finish();
  }

  class Worker {
   public:
    Worker(const Operands& operands, const Pass<I>& pass, ScratchLayout& layout)
        : operands_(operands), pass_(pass), writer_(pass, sizeof(Value), layout), accumulator_(operands, layout) {}

    void run(std::size_t t) {
      const auto slot = writer_.acquire();
      const typename Operands::Output out{slot.columns, reinterpret_cast<Value*>(slot.values)};
      const std::size_t size = multiply(pass_.tasks[t], out);
      keep_bound("the entries of a task", size, pass_.tasks[t].bound);
      if (!pass_.plan.request.reduce) writer_.submit(t, size);
      if (pass_.sums == nullptr) return;
      Value sum = operands_.semiring.zero();
      for (std::size_t e = 0; e < size; ++e) sum = operands_.semiring.add(sum, out.values[e]);
      static_cast<Value*>(pass_.sums)[t] = sum;
    }

    void finish() { writer_.finish(); }

   private:
    std::size_t multiply(const Task& task, const typename Operands::Output& out) {
      const Pattern<I> mask = operands_.mask;
      const Choice* const choices = pass_.plan.choices.data();
      auto* const row_map = task.ends_rows ? pass_.destination.row_map : nullptr;
      std::size_t size = 0;
      for (std::size_t i = task.rows.begin, end = task.rows.end; i < end; ++i) {
        if (choices[i] != Choice::Skip) {
          Span allowed = mask.row(i);
          typename Operands::Row row{i, nullptr, 0, operands_.a.row(i), false, {0, mask.columns}, choices[i]};
          if (task.is_piece) {
            allowed = cut(mask.entries, allowed, task.columns);
            row = {i, nullptr, 0, task.a, task.columns.size() != mask.columns, task.columns, task.choice};
          }
          row.mask = mask.entries + allowed.begin;
          row.mask_size = allowed.size();
          if ((row.mask_size != 0 || operands_.complement) && row.a.size() != 0) {
            size += accumulator_.multiply(row, {out.columns + size, out.values + size});
          }
        }
        if (row_map != nullptr) row_map[i + 1] = static_cast<typename I::Offset>(size);
      }
      return size;
    }

    const Operands& operands_;
    const Pass<I>& pass_;
    OrderedRowWriter<I> writer_;
    Accumulator accumulator_;
  };

  const Operands* operands_;
  const Pass<I>* pass_;
  const Scratch* scratch_;
  std::atomic<std::size_t>* next_;
};

}  // namespace mspgemm::impl::MSPGEMM_IMPL_ISA
