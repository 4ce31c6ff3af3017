#pragma once

// The masked sparse product C = M .* (A·B). This header brings in the whole of the kernels' interface.

#include <mspgemm/errors.hpp>
#include <mspgemm/execution/pipeline.hpp>
#include <mspgemm/handle.hpp>
#include <mspgemm/masked_spgemm_into.hpp>
#include <mspgemm/options.hpp>
#include <mspgemm/report.hpp>
#include <mspgemm/semirings.hpp>
#include <mspgemm/transposed.hpp>
#include <mspgemm/workspace.hpp>

namespace mspgemm {
inline namespace MSPGEMM_IMPL_ISA {

/// C = M .* (A·B) over a semiring, on an execution space instance that can read the operands.
///
/// C(i,j) exists exactly when the mask allows it and some k has both A(i,k) and B(k,j) stored. C has sorted rows, the
/// semiring's value type and the index types of A. A may be `transposed(At)`, and B `transposed(Bt)`.
///
/// Throws std::invalid_argument for bad operands or options, std::overflow_error if C does not fit its offset type,
/// and OutOfMemory.
template <class Space, class Mask, class AMatrix, class BMatrix, class Semiring, impl::IfSpace<Space> = 0,
          class Value = typename Semiring::value_type>
impl::MatrixLike<impl::Stored<AMatrix>, Value> masked_spgemm(const Space& space, const Mask& M, const AMatrix& A,
                                                             const BMatrix& B, const Semiring& semiring,
                                                             const Options& options = {}) {
  const impl::ProfilingRegion region("mspgemm::masked_spgemm");
  using C = impl::MatrixLike<impl::Stored<AMatrix>, Value>;
  const auto tuned = [&](const auto& on) {
    const auto build = [&](auto&&... planned) { return impl::isa::build<C, true>(on, planned...); };
    return impl::isa::plan_and_run(on, M, A, B, semiring, options, impl::isa::Goal::Matrix, build)
        .assemble(M.numCols());
  };
  const auto general = [&](const auto& on) {
    return impl::isa::general::multiply<C, true>(on, M, A, B, semiring, options);
  };
  return impl::on_path<C>(space, options, tuned, general);
}

/// The same over plus-times.
template <class Space, class Mask, class AMatrix, class BMatrix, impl::IfSpace<Space> = 0>
auto masked_spgemm(const Space& space, const Mask& M, const AMatrix& A, const BMatrix& B, const Options& options = {}) {
  return masked_spgemm(space, M, A, B, impl::DefaultSemiring<AMatrix, BMatrix>{}, options);
}

/// The same on the default instance of A's execution space.
template <class Mask, class AMatrix, class BMatrix, class Semiring, impl::IfSpace<Mask, false> = 0,
          class = typename Semiring::value_type>
auto masked_spgemm(const Mask& M, const AMatrix& A, const BMatrix& B, const Semiring& semiring,
                   const Options& options = {}) {
  return masked_spgemm(impl::SpaceOf<AMatrix>(), M, A, B, semiring, options);
}

template <class Mask, class AMatrix, class BMatrix, impl::IfSpace<Mask, false> = 0>
auto masked_spgemm(const Mask& M, const AMatrix& A, const BMatrix& B, const Options& options = {}) {
  return masked_spgemm(impl::SpaceOf<AMatrix>(), M, A, B, options);
}

/// The semiring's sum of the entries of M .* (A·B), without building it; `semiring.zero()` if there are none.
template <class Space, class Mask, class AMatrix, class BMatrix, class Semiring, impl::IfSpace<Space> = 0>
typename Semiring::value_type masked_spgemm_reduce(const Space& space, const Mask& M, const AMatrix& A,
                                                   const BMatrix& B, const Semiring& semiring,
                                                   const Options& options = {}) {
  const impl::ProfilingRegion region("mspgemm::masked_spgemm_reduce");
  const auto tuned = [&](const auto& on) {
    const auto reduce = [&](impl::CallResources& call, const auto& /*inputs*/, const auto& plan, const auto& operands) {
      return impl::isa::reduce(on, call, plan, operands);
    };
    return impl::isa::plan_and_run(on, M, A, B, semiring, options, impl::isa::Goal::Sums, reduce);
  };
  const auto general = [&](const auto& on) { return impl::isa::general::reduce(on, M, A, B, semiring, options); };
  return impl::on_path<typename Semiring::value_type>(space, options, tuned, general);
}

/// The same on the default instance of A's execution space.
template <class Mask, class AMatrix, class BMatrix, class Semiring, impl::IfSpace<Mask, false> = 0>
typename Semiring::value_type masked_spgemm_reduce(const Mask& M, const AMatrix& A, const BMatrix& B,
                                                   const Semiring& semiring, const Options& options = {}) {
  return masked_spgemm_reduce(impl::SpaceOf<AMatrix>(), M, A, B, semiring, options);
}

/// The semiring's sum of each row of M .* (A·B), as a Kokkos::View, without building it. An empty row gives `zero()`.
template <class Space, class Mask, class AMatrix, class BMatrix, class Semiring, impl::IfSpace<Space> = 0>
impl::SumsLike<AMatrix, Semiring> masked_spgemm_reduce_rows(const Space& space, const Mask& M, const AMatrix& A,
                                                            const BMatrix& B, const Semiring& semiring,
                                                            const Options& options = {}) {
  const impl::ProfilingRegion region("mspgemm::masked_spgemm_reduce_rows");
  using Sums = impl::SumsLike<AMatrix, Semiring>;
  const auto tuned = [&](const auto& on) {
    const auto reduce = [&](impl::CallResources& call, const auto& /*inputs*/, const auto& plan, const auto& operands) {
      return impl::isa::reduce_rows<Sums>(on, call, plan, operands);
    };
    return impl::isa::plan_and_run(on, M, A, B, semiring, options, impl::isa::Goal::Sums, reduce);
  };
  const auto general = [&](const auto& on) {
    return impl::isa::general::reduce_rows<Sums>(on, M, A, B, semiring, options);
  };
  return impl::on_path<Sums>(space, options, tuned, general);
}

/// The same for each column.
template <class Space, class Mask, class AMatrix, class BMatrix, class Semiring, impl::IfSpace<Space> = 0>
impl::SumsLike<AMatrix, Semiring> masked_spgemm_reduce_columns(const Space& space, const Mask& M, const AMatrix& A,
                                                               const BMatrix& B, const Semiring& semiring,
                                                               const Options& options = {}) {
  const impl::ProfilingRegion region("mspgemm::masked_spgemm_reduce_columns");
  using Sums = impl::SumsLike<AMatrix, Semiring>;
  const auto tuned = [&](const auto& on) {
    const auto reduce = [&](auto&&... planned) { return impl::isa::reduce_columns<Sums>(on, planned..., M.numCols()); };
    return impl::isa::plan_and_run(on, M, A, B, semiring, options, impl::isa::Goal::ColumnSums, reduce);
  };
  const auto general = [&](const auto& on) {
    return impl::isa::general::reduce_columns<Sums>(on, M, A, B, semiring, options);
  };
  return impl::on_path<Sums>(space, options, tuned, general);
}

/// The same two on the default instance of A's execution space.
template <class Mask, class AMatrix, class BMatrix, class Semiring, impl::IfSpace<Mask, false> = 0>
auto masked_spgemm_reduce_rows(const Mask& M, const AMatrix& A, const BMatrix& B, const Semiring& semiring,
                               const Options& options = {}) {
  return masked_spgemm_reduce_rows(impl::SpaceOf<AMatrix>(), M, A, B, semiring, options);
}

template <class Mask, class AMatrix, class BMatrix, class Semiring, impl::IfSpace<Mask, false> = 0>
auto masked_spgemm_reduce_columns(const Mask& M, const AMatrix& A, const BMatrix& B, const Semiring& semiring,
                                  const Options& options = {}) {
  return masked_spgemm_reduce_columns(impl::SpaceOf<AMatrix>(), M, A, B, semiring, options);
}

}  // namespace MSPGEMM_IMPL_ISA
}  // namespace mspgemm
