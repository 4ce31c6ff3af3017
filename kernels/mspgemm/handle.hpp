#pragma once

// Many products on one pattern: a symbolic call finds the pattern of C, and each numeric call fills its values.

#include <mspgemm/reuse/handle_state.hpp>

namespace mspgemm {

/// What calls on the same patterns keep from each other. It serves one call at a time, and must be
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
  impl::assert_result<Space, AMatrix, CMatrix>();
  const impl::ProfilingRegion region("mspgemm::masked_spgemm_symbolic");
  using Result = impl::MatrixLike<impl::Stored<AMatrix>, typename CMatrix::value_type>;
  const Options& options = handle.options();
  const impl::PatternSemiring pattern;
  const auto tuned = [&](const auto& on) {
    const auto build = [&](auto&&... planned) { return impl::isa::build<Result, false>(on, planned...); };
    auto parts = impl::isa::plan_and_run(on, M, A, B, pattern, options, impl::isa::Goal::Matrix, build);
    parts.fill_values(impl::make_executor(on, options.max_threads), {});
    return parts.assemble(M.numCols());
  };
  const auto general = [&](const auto& on) {
    return impl::isa::general::multiply<Result, false>(on, M, A, B, pattern, options);
  };
  const auto result = impl::on_path<Result>(space, options, tuned, general);
  impl::HandleState state;
  state.numeric.signatures = impl::isa::signatures_of(space, options, M, A, B, result);
  C = result;
  impl_state(handle) = std::move(state);
}

/// Overwrites the values of the C that the symbolic call made. M, A and B must have the patterns that they had then:
/// `Inputs::Check` throws std::invalid_argument if they do not.
template <class Space, class Mask, class AMatrix, class BMatrix, class CMatrix,
          class Semiring = PlusTimes<typename CMatrix::non_const_value_type>>
void masked_spgemm_numeric(const Space& space, Handle& handle, const Mask& M, const AMatrix& A, const BMatrix& B,
                           const CMatrix& C, const Semiring& semiring = {}) {
  impl::assert_operands<Space, Mask, AMatrix, BMatrix>();
  impl::assert_result<Space, AMatrix, CMatrix>();
  const impl::ProfilingRegion region("mspgemm::masked_spgemm_numeric");
  impl::HandleState& state = impl_state(handle);
  if (state.numeric.signatures.empty())
    throw std::invalid_argument("masked_spgemm_numeric needs a handle that has been through masked_spgemm_symbolic");
  // C is the mask from here on: so there is no complement, and no work for what gave no entry.
  Options options = handle.options();
  options.mask = MaskMode::Keep;
  impl::check_unchanged(state.numeric.signatures, impl::isa::signatures_of(space, options, M, A, B, C), "MABC",
                        "its pattern is not the one that masked_spgemm_symbolic saw; call that again");
  impl::isa::multiply_again(space, state.numeric, state.workspace, A, B, C, semiring,
                            impl::isa::Updated(semiring, Update::Overwrite), options);
}

}  // namespace MSPGEMM_IMPL_ISA
}  // namespace mspgemm
