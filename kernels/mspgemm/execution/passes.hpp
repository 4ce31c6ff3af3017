#pragma once

#include <mspgemm/accumulators/paper/all.hpp>
#include <mspgemm/accumulators/tuned/automatic.hpp>
#include <mspgemm/errors.hpp>
#include <mspgemm/execution/csr_writer.hpp>
#include <mspgemm/execution/team_product.hpp>
#include <mspgemm/strategies/all.hpp>

namespace mspgemm::impl::MSPGEMM_IMPL_ISA {

/// Runs passes over some operands on one execution space. This is the heavy template: it holds every accumulator.
template <class Space, class Operands>
struct Passes {
  using I = typename Operands::I;
  using Value = typename Operands::Value;
  using Pass = impl::Pass<I, Value>;

  /// Runs `pass` by the plan's strategy or scheme, after the parts of any split rows.
  static void run(const Space& space, CallResources& call, Operands operands, const Pass& pass);

 private:
  using Functor = TeamProduct<Operands>;

  /// `added_bytes` is the memory of what a strategy has added to the operands.
  [[gnu::noinline]] static void launch(const Space& space, CallResources& call, const Operands& operands,
                                       typename Functor::Lend lend, const Pass& pass, std::size_t added_bytes = 0) {
    const Plan<I>& plan = pass.plan;
    const std::string label = std::string(pass.receiver.label) + "::" + mspgemm::name(plan.request.algorithm);
    std::atomic<std::size_t> next{0};
    const auto kernel = [&](const Scratch& scratch) {
      if (pass.receiver.begin) pass.receiver.begin();
      const Functor functor(operands, lend, pass, scratch, next);
      if (scratch.workers == 1) {
        const SerialKernel alone(label.c_str());
        return functor.run_alone();
      }
      [[maybe_unused]] const AllThreadsStart all_threads{};
      Kokkos::TeamPolicy<Space> teams(space, scratch.workers / scratch.team_size, scratch.team_size);
      Kokkos::parallel_for(label, teams.set_chunk_size(1), functor);
      space.fence();
    };
    const std::size_t parts_bytes = plan.parts_bound * (sizeof(Value) + sizeof(typename I::Ordinal));
    call.with_scratch(Functor::bytes_per_worker(operands, lend, pass), pass.tasks.size(), plan.request.tuning,
                      plan.derived_bytes() + added_bytes + parts_bytes, kernel);
    if (next < pass.tasks.size()) throw Stopped();
  }

  template <class Strategy>
  static void launch_strategy(const Space& space, CallResources& call, const Operands& operands, const Pass& pass) {
    if constexpr (Strategy::serves) {
      auto given = Strategy::begin(call, operands, pass.plan.derived_bytes());
      launch(space, call, given, TaskRowsBy<Operands, Strategy, decltype(given)>::lend, pass, given.added_bytes());
    } else {
      report_broken_bound("the rows for a strategy of another semiring", operands.a.rows, 0);
    }
  }
};

template <class Space, class Operands>
void Passes<Space, Operands>::run(const Space& space, CallResources& call, Operands operands, const Pass& pass) {
  const Plan<I>& plan = pass.plan;
#define MSPGEMM_IMPL_LAUNCH_STRATEGY(CHOICE, NAME) \
  if (plan.strategy == Choice::CHOICE) return launch_strategy<tuned::CHOICE<Operands>>(space, call, operands, pass);
  MSPGEMM_IMPL_STRATEGIES(MSPGEMM_IMPL_LAUNCH_STRATEGY)

// The Python package names no scheme, and compiles many products.
#ifdef MSPGEMM_IMPL_ONLY_AUTO
#define MSPGEMM_IMPL_LAUNCH(SCHEME, NAME)
#else
#define MSPGEMM_IMPL_LAUNCH(SCHEME, NAME) TaskRowsBy<Operands, paper::SCHEME<Operands>>::lend,
#endif
  constexpr std::array lenders = {TaskRowsBy<Operands, tuned::Automatic<Operands>>::lend,
                                  MSPGEMM_IMPL_SCHEMES(MSPGEMM_IMPL_LAUNCH)};
  const auto lend = lenders.at(static_cast<std::size_t>(plan.request.algorithm));
  if (plan.parts.empty()) return launch(space, call, operands, lend, pass);

  const Array<typename I::Ordinal> columns("mspgemm::product::part_columns", plan.parts_bound);
  const Array<Value> values("mspgemm::product::part_values", plan.parts_bound);
  TaskOffsets offsets(plan.parts.size());
  const auto writer =
      csr_writer<I>("mspgemm::product::parts", offsets, nullptr, plan.parts_bound, columns.data(), values.data());
  const Value* const weights = std::exchange(operands.weights, nullptr);
  launch(space, call, operands, lend, {plan, plan.parts, writer, false});
  operands.weights = weights;
  keep_bound("the entries of the split rows' parts", offsets.total(), plan.parts_bound);
  std::vector<std::size_t> starts(plan.parts.size() + 1);
  for (std::size_t part = 0; part < starts.size(); ++part) starts[part] = offsets.start(part);
  operands.parts = {starts.data(), columns.data(), values.data()};
  launch(space, call, operands, lend, pass);
}

}  // namespace mspgemm::impl::MSPGEMM_IMPL_ISA
