#pragma once

#include <mspgemm/accumulators/automatic.hpp>
#include <mspgemm/accumulators/explicit_complement.hpp>
#include <mspgemm/accumulators/hash.hpp>
#include <mspgemm/accumulators/heap.hpp>
#include <mspgemm/accumulators/inner.hpp>
#include <mspgemm/accumulators/mca.hpp>
#include <mspgemm/accumulators/msa.hpp>
#include <mspgemm/execution/context.hpp>
#include <mspgemm/execution/team_product.hpp>
#include <string>

namespace mspgemm::impl::MSPGEMM_IMPL_ISA {

/// Runs passes of one problem on one execution space. This is the only heavy template: it holds every accumulator.
template <class Space, class Problem>
struct Passes {
  using I = typename Problem::I;
  using Value = typename Problem::Value;

  /// Runs `pass`, after the parts of any split rows.
  static void run(const Space& space, Context& context, Problem problem, const Pass<I>& pass);

 private:
  static void dispatch(const Space& space, Context& context, const Problem& problem, const Pass<I>& pass);

  template <class Accumulator>
  static void launch(const Space& space, Context& context, const Problem& problem, const Pass<I>& pass) {
    using Functor = TeamProduct<Problem, Accumulator>;
    const Plan<I>& plan = *problem.plan;
    const std::size_t other_bytes =
        plan.derived_bytes() + plan.parts_bound * (sizeof(Value) + sizeof(typename I::Ordinal));
    const Scratch scratch = context.open_scratch(Functor::bytes_per_worker(problem, pass), pass.tasks.size(),
                                                 plan.request.tuning, other_bytes);
    const int team_size = context.team_size(scratch, plan.request.tuning);
    std::atomic<std::size_t> next{0};
    const Functor functor(problem, pass, scratch, next);
    const std::string label = std::string(pass.label) + "::" + mspgemm::name(plan.request.algorithm);
    if (scratch.workers() == 1) {
      const SerialKernel kernel(label.c_str());
      functor.run_alone();
    } else {
      run_kernel(label.c_str(),
                 Kokkos::TeamPolicy<Space>(space, scratch.workers() / team_size, team_size).set_chunk_size(1), functor);
    }
    context.close_scratch(scratch, team_size, other_bytes);
  }
};

template <class Space, class Problem>
void Passes<Space, Problem>::run(const Space& space, Context& context, Problem problem, const Pass<I>& pass) {
  const Plan<I>& plan = *problem.plan;
  if (plan.parts.empty()) return dispatch(space, context, problem, pass);
  const Array<typename I::Ordinal> columns("mspgemm::product::part_columns", plan.parts_bound);
  const Array<Value> values("mspgemm::product::part_values", plan.parts_bound);
  TaskSizes sizes(plan.parts.size());
  dispatch(space, context, problem,
           {"mspgemm::product::parts", plan.parts, sizes, {nullptr, columns.data(), values.data(), plan.parts_bound}});
  const std::vector<std::size_t> offsets = sizes.offsets();
  problem.parts = {offsets.data(), columns.data(), values.data()};
  dispatch(space, context, problem, pass);
}

template <class Space, class Problem>
void Passes<Space, Problem>::dispatch(const Space& space, Context& context, const Problem& problem,
                                      const Pass<I>& pass) {
  switch (problem.plan->request.algorithm) {
    case Algorithm::Auto: return launch<Automatic<Problem>>(space, context, problem, pass);
    case Algorithm::Msa: return launch<Spgevm<Problem, Msa>>(space, context, problem, pass);
    case Algorithm::Hash: return launch<Spgevm<Problem, Hash>>(space, context, problem, pass);
    case Algorithm::Mca: return launch<ExplicitComplement<Problem, Mca>>(space, context, problem, pass);
    case Algorithm::Heap:
    case Algorithm::HeapDot: return launch<Heap<Problem>>(space, context, problem, pass);
    case Algorithm::Inner: return launch<ExplicitComplement<Problem, Inner>>(space, context, problem, pass);
  }
}

/// The symbolic phase and the commonest products, on Kokkos's usual index types, are compiled with the library.
/// A file with other flags compiles its own.
#define MSPGEMM_IMPL_COMPILED_PASSES(...) \
  template struct Passes<Kokkos::DefaultHostExecutionSpace, Problem<Mixed, __VA_ARGS__>>
#ifdef MSPGEMM_IMPL_MATCHES_LIBRARY
extern MSPGEMM_IMPL_COMPILED_PASSES(PatternSemiring, NoValue, NoValue);
extern MSPGEMM_IMPL_COMPILED_PASSES(PlusPair<std::int64_t>, NoValue, NoValue);
extern MSPGEMM_IMPL_COMPILED_PASSES(PlusTimes<double>, double, double);
#endif

}  // namespace mspgemm::impl::MSPGEMM_IMPL_ISA
