#pragma once

#include <cstddef>
#include <memory>

namespace mspgemm {

namespace impl {
class Buffer;
class CallResources;
}  // namespace impl

/// Keeps the accumulators' memory between products, which saves its page faults.
/// It serves one call at a time, of any types and sizes, and must be destroyed before Kokkos is finalised.
class Workspace {
 public:
  /// The bytes held now.
  std::size_t bytes() const;
  void release() { buffer_.reset(); }

 private:
  friend class impl::CallResources;
  struct Delete {
    void operator()(impl::Buffer* buffer) const;
  };
  std::unique_ptr<impl::Buffer, Delete> buffer_;
};

}  // namespace mspgemm
