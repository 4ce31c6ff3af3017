#pragma once

#include <mspgemm/accumulators/paper/all.hpp>
#include <mspgemm/accumulators/tuned/automatic.hpp>
#include <mspgemm/errors.hpp>
#include <mspgemm/execution/mirror_pass.hpp>
#include <mspgemm/execution/team_product.hpp>

namespace mspgemm::impl::MSPGEMM_IMPL_ISA {

/// Runs passes over some operands on one execution space. This is the only heavy template: it holds every accumulator.
template <class Space, class Operands>
struct Passes {
  using I = typename Operands::I;
  using Value = typename Operands::Value;

  /// Runs `pass`, after what its rows are made of: the parts of split rows, or the scan of a symmetric pattern.
  static void run(const Space& space, CallResources& call, Operands operands, const Pass<I>& pass);

 private:
  static void dispatch(const Space& space, CallResources& call, const Operands& operands, const Pass<I>& pass);

  template <class Accumulator>
  static void launch(const Space& space, CallResources& call, const Operands& operands, const Pass<I>& pass) {
    using Functor = TeamProduct<Operands, Accumulator>;
    const Plan<I>& plan = pass.plan;
    const std::string label = std::string(pass.label) + "::" + mspgemm::name(plan.request.algorithm);
    std::atomic<std::size_t> next{0};
    const auto kernel = [&](const Scratch& scratch) {
      if (pass.destination.receiver != nullptr) pass.destination.receiver->begin();
      const Functor functor(operands, pass, scratch, next);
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
    call.with_scratch(Functor::bytes_per_worker(operands, pass), pass.tasks.size(), plan.request.tuning,
                      plan.derived_bytes() + parts_bytes, kernel);
    if (next < pass.tasks.size()) throw Stopped();
  }
};

template <class Space, class Operands>
void Passes<Space, Operands>::run(const Space& space, CallResources& call, Operands operands, const Pass<I>& pass) {
  const Plan<I>& plan = pass.plan;
  if (plan.whole == Choice::Mirror) {
    const MirrorPass<Operands> scanned(call, plan, operands);
    return dispatch(space, call, operands, pass);
  }
  if (plan.parts.empty()) return dispatch(space, call, operands, pass);
  const Array<typename I::Ordinal> columns("mspgemm::product::part_columns", plan.parts_bound);
  const Array<Value> values("mspgemm::product::part_values", plan.parts_bound);
  const Destination<I> destination{nullptr, columns.data(), values.data(), plan.parts_bound};
  TaskSizes sizes(plan.parts.size());
  dispatch(space, call, operands, {"mspgemm::product::parts", plan, plan.parts, sizes, destination});
  const std::vector<std::size_t> offsets = sizes.offsets();
  operands.parts = {offsets.data(), columns.data(), values.data()};
  dispatch(space, call, operands, pass);
}

template <class Space, class Operands>
void Passes<Space, Operands>::dispatch(const Space& space, CallResources& call, const Operands& operands,
                                       const Pass<I>& pass) {
// The Python package names no scheme, and compiles many products.
#ifdef MSPGEMM_IMPL_ONLY_AUTO
#define MSPGEMM_IMPL_LAUNCH(SCHEME, NAME)
#else
#define MSPGEMM_IMPL_LAUNCH(SCHEME, NAME) launch<paper::SCHEME<Operands>>,
#endif
  constexpr std::array launchers = {launch<tuned::Automatic<Operands>>, MSPGEMM_IMPL_SCHEMES(MSPGEMM_IMPL_LAUNCH)};
  launchers.at(static_cast<std::size_t>(pass.plan.request.algorithm))(space, call, operands, pass);
}

/// The symbolic phase and the commonest products, on Kokkos's usual index types, are compiled with the library.
/// A file with other flags compiles its own.
#define MSPGEMM_IMPL_COMPILED_PASSES(...) \
  template struct Passes<Kokkos::DefaultHostExecutionSpace, Operands<Index32Offset64, __VA_ARGS__>>
#ifdef MSPGEMM_IMPL_MATCHES_LIBRARY
extern MSPGEMM_IMPL_COMPILED_PASSES(PatternSemiring, NoValue, NoValue);
extern MSPGEMM_IMPL_COMPILED_PASSES(PlusPair<std::int64_t>, NoValue, NoValue);
extern MSPGEMM_IMPL_COMPILED_PASSES(PlusTimes<double>, double, double);
#endif

}  // namespace mspgemm::impl::MSPGEMM_IMPL_ISA
