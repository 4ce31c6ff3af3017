#pragma once

#include <cstddef>
#include <mspgemm/memory/buffer.hpp>

namespace mspgemm {

namespace impl {
class Scratch;
}

/// Keeps the accumulators' memory between products, which saves its page faults.
/// It serves one call at a time, of any types and sizes, and must be destroyed before Kokkos is finalised.
class Workspace {
 public:
  /// The bytes held now.
  std::size_t bytes() const { return buffer_.bytes(); }
  void release() { buffer_ = {}; }

 private:
  friend class impl::Scratch;
  impl::Buffer buffer_;
};

}  // namespace mspgemm
