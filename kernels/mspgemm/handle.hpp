#pragma once

// Many products on one pattern: a symbolic call finds the pattern of C, and each numeric call fills its values.

#include <memory>
#include <mspgemm/execution/reuse.hpp>
#include <mspgemm/options.hpp>

namespace mspgemm {

class Handle;

namespace impl {
inline HandleState& state_of(Handle& handle);
}

/// What numeric calls keep from the symbolic one and from each other. It serves one call at a time, and must be
/// destroyed before Kokkos is finalised.
class Handle {
 public:
  Handle() = default;
  explicit Handle(const Options& options) : options_(options) {}

  const Options& options() const { return options_; }

 private:
  friend impl::HandleState& impl::state_of(Handle& handle);
  Options options_;
  impl::HandleState state_;
};

inline impl::HandleState& impl::state_of(Handle& handle) { return handle.state_; }

inline namespace MSPGEMM_IMPL_ISA {

/// Gives C the pattern of M .* (A·B), with values of zero. On an exception, C and the handle stay as they were.
template <class Space, class Mask, class AMatrix, class BMatrix, class CMatrix>
void masked_spgemm_symbolic(const Space& space, Handle& handle, const Mask& M, const AMatrix& A, const BMatrix& B,
                            CMatrix& C) {
  impl::isa::Reuse::symbolic(space, handle.options(), impl::state_of(handle), M, A, B, C);
}

/// Overwrites the values of the C that the symbolic call made. M, A and B must have the patterns that they had then:
/// `Inputs::Check` throws std::invalid_argument if they do not.
template <class Space, class Mask, class AMatrix, class BMatrix, class CMatrix,
          class Semiring = PlusTimes<typename CMatrix::non_const_value_type>>
void masked_spgemm_numeric(const Space& space, Handle& handle, const Mask& M, const AMatrix& A, const BMatrix& B,
                           const CMatrix& C, const Semiring& semiring = {}) {
  impl::isa::Reuse::numeric(space, handle.options(), impl::state_of(handle), M, A, B, C, semiring);
}

}  // namespace MSPGEMM_IMPL_ISA
}  // namespace mspgemm
