#pragma once

// Many products on one pattern: a symbolic call finds the pattern of C, and each numeric call fills its values.

#include <mspgemm/reuse/handle_state.hpp>

namespace mspgemm {

/// What numeric calls keep from the symbolic one and from each other. It serves one call at a time, and must be
/// destroyed before Kokkos is finalised.
class Handle {
 public:
  Handle() = default;
  explicit Handle(const Options& options) : options_(options) {}

  const Options& options() const { return options_; }

 private:
  friend impl::HandleState& impl_state(Handle& handle) { return handle.state_; }
  Options options_;
  impl::HandleState state_;
};

inline namespace MSPGEMM_IMPL_ISA {

/// Gives C the pattern of M .* (A·B), with values of zero. On an exception, C and the handle stay as they were.
template <class Space, class Mask, class AMatrix, class BMatrix, class CMatrix>
void masked_spgemm_symbolic(const Space& space, Handle& handle, const Mask& M, const AMatrix& A, const BMatrix& B,
                            CMatrix& C) {
  impl::assert_result<AMatrix, CMatrix>();
  const impl::ProfilingRegion region("mspgemm::masked_spgemm_symbolic");
  using Result = impl::MatrixLike<AMatrix, typename CMatrix::value_type>;
  impl::HandleState state;
  const auto build = [&](impl::CallResources& call, const auto& inputs, const auto& plan, const auto& operands) {
    const impl::Array<std::uint32_t> counts("mspgemm::record::counts", plan.tasks.size());
    auto parts = impl::isa::build<Result, false>(space, call, inputs, plan, operands, counts.data());
    state.counted = impl::count_by_rows(plan.tasks, counts);
    state.is_canonical = !inputs.a.needed_sorting() && !inputs.b.needed_sorting();
    return parts;
  };
  auto parts = impl::isa::plan_and_run(space, M, A, B, impl::PatternSemiring{}, handle.options(), false, build);
  const impl::Executor executor = impl::make_executor(space, handle.options().max_threads);
  parts.fill_values(executor, {});
  const Result result = parts.assemble(M.numCols());
  const auto sign = [&](const auto& matrix) { return impl::signature_of(executor, handle.options().inputs, matrix); };
  state.signatures = {sign(M), sign(A), sign(B), sign(result)};
  C = result;
  impl_state(handle) = std::move(state);
}

/// Overwrites the values of the C that the symbolic call made. M, A and B must have the patterns that they had then:
/// `Inputs::Check` throws std::invalid_argument if they do not.
template <class Space, class Mask, class AMatrix, class BMatrix, class CMatrix,
          class Semiring = PlusTimes<typename CMatrix::non_const_value_type>>
void masked_spgemm_numeric(const Space& space, Handle& handle, const Mask& M, const AMatrix& A, const BMatrix& B,
                           const CMatrix& C, const Semiring& semiring = {}) {
  impl::assert_operands<Mask, AMatrix, BMatrix>();
  impl::assert_result<AMatrix, CMatrix>();
  static_assert(std::is_same_v<typename CMatrix::value_type, typename Semiring::value_type>,
                "mspgemm: C must hold the semiring's value_type");
  const impl::ProfilingRegion region("mspgemm::masked_spgemm_numeric");
  impl::HandleState& state = impl_state(handle);
  Options options = handle.options();
  options.mask = MaskMode::Keep;
  if (options.workspace == nullptr) options.workspace = &state.workspace;
  if (state.is_canonical) options.inputs = Inputs::Trusted;
  impl::CallResources call(impl::make_executor(space, options.max_threads), options);
  state.check_unchanged(call.executor, handle.options().inputs, M, A, B, C);
  const auto& b = impl::stored(B);
  const auto lacks_values = [](const auto& matrix) { return matrix.values.extent(0) < matrix.graph.entries.extent(0); };
  if (lacks_values(C) || (impl::reads_a<Semiring> && lacks_values(A)) || (impl::reads_b<Semiring> && lacks_values(b))) {
    throw std::invalid_argument("masked_spgemm_numeric: A, B or C has fewer values than entries");
  }

  impl::InputMatrices<impl::IndicesFor<AMatrix, Mask, impl::Stored<BMatrix>>> inputs(call.executor, C, A, B);
  const bool overlaps = impl::shares_values(C, A) || impl::shares_values(C, b);
  const auto refill = [&](const auto* a_values, const auto* b_values) {
    impl::isa::refill(space, call, state, inputs.patterns(), semiring, a_values, b_values, C.values.data(), overlaps);
  };
  impl::isa::with_values(call, inputs, semiring, A.values.data(), b.values.data(), refill);
}

}  // namespace MSPGEMM_IMPL_ISA
}  // namespace mspgemm
