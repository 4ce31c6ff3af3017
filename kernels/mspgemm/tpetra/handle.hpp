#pragma once

#include <mspgemm/reuse/handle_state.hpp>
#include <mspgemm/tpetra/options.hpp>

namespace mspgemm::tpetra {

/// What calls on the same maps and patterns keep from each other: which rows go between which ranks, the numbering of
/// their columns, and each rank's plan. It serves one call at a time, and must be destroyed before Tpetra is finalised.
class Handle {
 public:
  Handle() = default;
  explicit Handle(const Options& options) : options_(options) {}

  Handle(Handle&&) = default;
  Handle& operator=(Handle&&) = default;

  const Options& options() const { return options_; }

 private:
  friend impl::Kept& impl_state(Handle& handle) { return handle.product_; }
  Options options_;
  /// A DistributedProduct.
  impl::Kept product_;
};

}  // namespace mspgemm::tpetra
