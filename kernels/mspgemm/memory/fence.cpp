#include <mspgemm/memory/buffer.hpp>
#include <mspgemm/memory/fence.hpp>

// Weak, and so null in a program without the sanitizer.
extern "C" {
// NOLINTNEXTLINE(bugprone-reserved-identifier, readability-identifier-naming, readability-redundant-declaration)
[[gnu::weak]] void __asan_poison_memory_region(const volatile void* address, std::size_t bytes);
// NOLINTNEXTLINE(bugprone-reserved-identifier, readability-identifier-naming, readability-redundant-declaration)
[[gnu::weak]] void __asan_unpoison_memory_region(const volatile void* address, std::size_t bytes);
}

namespace mspgemm::impl {

std::size_t fence_bytes() { return &__asan_poison_memory_region != nullptr ? cache_line_bytes : 0; }

void fence_in(const void* block, std::size_t block_bytes, const void* array, std::size_t bytes) {
  if (fence_bytes() == 0) return;
  __asan_poison_memory_region(block, block_bytes);
  __asan_unpoison_memory_region(array, bytes);
}

}  // namespace mspgemm::impl
