#include <algorithm>
#include <mspgemm/memory/scratch.hpp>
#include <new>

namespace mspgemm::impl {
namespace {

// Slices share no page, so that each can lie on its own thread's node.
constexpr std::size_t slice_alignment = 4096;

}  // namespace

Scratch::Scratch(Workspace& workspace, Placer placer, std::size_t bytes_per_worker, int most_workers,
                 std::size_t budget)
    : placer_(std::move(placer)),
      stride_(round_up(std::max<std::size_t>(bytes_per_worker, 1), slice_alignment)),
      workers_(static_cast<int>(std::clamp<std::size_t>(budget / stride_, 1, std::max(most_workers, 1)))) {
  if (workspace.bytes() < bytes()) {
    workspace.release();
    workspace.buffer_ = Buffer("mspgemm::workspace::accumulators", workers_, stride_);
  }
  data_ = workspace.buffer_.data();
  kind_ = placer_.reserve(bytes());
  if (kind_) placer_.unbind_later(data_, bytes());
}

std::byte* Scratch::claim(int worker) const noexcept {
  std::byte* slice = data_ + stride_ * worker;
  try {
    if (kind_) Topology::current().bind(slice, stride_, *kind_, true);
  } catch (const std::bad_alloc&) {
    // Like any failed bind, this leaves the slice where it is.
  }
  return slice;
}

}  // namespace mspgemm::impl
