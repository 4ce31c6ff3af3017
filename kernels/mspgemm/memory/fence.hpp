#pragma once

// The address sanitizer knows only whole allocations. Fences tell it of the arrays that are cut from one. They are
// there if the program has the sanitizer's runtime, so that no layout depends on a compiler's flags.

#include <cstddef>

namespace mspgemm::impl {

/// The least gap to leave after an array: 0 without the sanitizer.
std::size_t fence_bytes();

/// Lets the program touch only `bytes` from `array` on, of the `block_bytes` from `block` on.
void fence_in(const void* block, std::size_t block_bytes, const void* array, std::size_t bytes);

}  // namespace mspgemm::impl
