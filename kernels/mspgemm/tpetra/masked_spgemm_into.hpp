#pragma once

// A product of row-distributed Tpetra matrices into one that the caller owns.

#include <mspgemm/tpetra/impl/distributed_product.hpp>
#include <mspgemm/tpetra/options.hpp>

namespace mspgemm::tpetra {

/// What calls on the same maps and patterns keep from each other: which rows go between which ranks, the numbering of
/// their columns, and each rank's plan. It serves one call at a time, and must be destroyed before Tpetra is finalised.
class Handle {
 public:
  Handle() = default;
  explicit Handle(const Options& options) : options_(options) {}

  const Options& options() const { return options_; }

 private:
  struct State {
    /// A DistributedProduct of this type.
    std::shared_ptr<void> product;
    const std::type_info* type = &typeid(void);
    impl::HandleState local;
  };

  friend State& impl_state(Handle& handle) { return handle.state_; }
  Options options_;
  State state_;
};

inline namespace MSPGEMM_IMPL_ISA {

/// C = beta·C + alpha·A·B, on C's own pattern. It is collective.
///
/// All three must be fill-complete, and C stays so. They may be distributed differently, and C may be A or B. With a
/// beta of 0, C's old values are not read. An error on one rank is thrown on all, and leaves C as it was on all.
template <class Matrix>
void masked_spgemm_into(const typename Matrix::scalar_type& alpha, const Matrix& A, const Matrix& B,
                        const typename Matrix::scalar_type& beta, Matrix& C, const Options& options = {}) {
  const impl::ProfilingRegion region("mspgemm::tpetra::masked_spgemm_into");
  impl::isa::DistributedProduct<Matrix>(A, B, C, options).run(alpha, A, B, beta, C, options, nullptr);
}

/// The same, many times. The first call prepares the handle, and later ones move only values between the ranks. They
/// throw std::invalid_argument if a map or a pattern has changed.
template <class Matrix>
void masked_spgemm_into(Handle& handle, const typename Matrix::scalar_type& alpha, const Matrix& A, const Matrix& B,
                        const typename Matrix::scalar_type& beta, Matrix& C) {
  using Product = impl::isa::DistributedProduct<Matrix>;
  const impl::ProfilingRegion region("mspgemm::tpetra::masked_spgemm_into");
  const Options& options = handle.options();
  auto& state = impl_state(handle);
  if (*state.type == typeid(Product)) {
    Product& product = *static_cast<Product*>(state.product.get());
    product.check_unchanged(A, B, C, options);
    return product.run(alpha, A, B, beta, C, options, &state.local);
  }
  state = {};
  const auto product = std::make_shared<Product>(A, B, C, options);
  product->remember(A, B, C, options);
  product->run(alpha, A, B, beta, C, options, &state.local);
  state.product = product;
  state.type = &typeid(Product);
}

}  // namespace MSPGEMM_IMPL_ISA
}  // namespace mspgemm::tpetra
