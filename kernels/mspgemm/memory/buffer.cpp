#include <sys/mman.h>

#include <cstdlib>
#include <mspgemm/errors.hpp>
#include <mspgemm/memory/buffer.hpp>
#include <mspgemm/memory/limits.hpp>
#include <mspgemm/memory/topology.hpp>
#include <mspgemm/support/tools.hpp>
#include <string>

// Weak, and so null in a program without the sanitizer.
extern "C" {
// NOLINTNEXTLINE(bugprone-reserved-identifier, readability-identifier-naming, readability-redundant-declaration)
[[gnu::weak]] void __asan_poison_memory_region(const volatile void* address, std::size_t bytes);
// NOLINTNEXTLINE(bugprone-reserved-identifier, readability-identifier-naming, readability-redundant-declaration)
[[gnu::weak]] void __asan_unpoison_memory_region(const volatile void* address, std::size_t bytes);
}

namespace mspgemm::impl {

// A huge page costs about as much to fault in as a third of its small pages.
constexpr std::size_t least_huge_array = huge_page_bytes / 2;

std::size_t checked_bytes(const char* label, std::size_t count, std::size_t size) {
  if (size == 0 || count <= always_affordable_bytes / size) return count * size;
  const std::size_t memory = Topology::current().memory_bytes();
  if (count > memory / size) {
    throw OutOfMemory(std::string(label) + " needs " + std::to_string(count) + " items of " + std::to_string(size) +
                      " bytes, but this process may use " + std::to_string(memory) + " bytes of memory");
  }
  return count * size;
}

void throw_allocation_failure(const char* label, std::size_t bytes) {
  throw OutOfMemory("out of memory: could not allocate " + std::to_string(bytes) + " bytes for " + label);
}

std::size_t fence_bytes() { return &__asan_poison_memory_region != nullptr ? cache_line_bytes : 0; }

void fence_in(const void* block, std::size_t block_bytes, const void* array, std::size_t bytes) {
  if (fence_bytes() == 0) return;
  __asan_poison_memory_region(block, block_bytes);
  __asan_unpoison_memory_region(array, bytes);
}

std::size_t padded_bytes(std::size_t bytes) {
  return fence_bytes() + (bytes < least_huge_array ? bytes : round_up(bytes, huge_page_bytes) + huge_page_bytes);
}

std::size_t use_huge_pages(void* allocation, std::size_t bytes) {
  if (bytes < least_huge_array) return 0;
  const auto address = reinterpret_cast<std::uintptr_t>(allocation);
  const std::size_t skip = round_up(address, huge_page_bytes) - address;
#ifdef MADV_HUGEPAGE
  // Only advice: without huge pages the memory works all the same.
  madvise(static_cast<std::byte*>(allocation) + skip, round_up(bytes, huge_page_bytes), MADV_HUGEPAGE);
#endif
  return skip;
}

Buffer::Buffer(const char* label, std::size_t count, std::size_t size) : bytes_(checked_bytes(label, count, size)) {
  if (bytes_ == 0) return;
  const std::size_t allocated = padded_bytes(bytes_) + cache_line_bytes;
  auto* const allocation = static_cast<std::byte*>(std::malloc(allocated));
  if (allocation == nullptr) throw_allocation_failure(label, bytes_);
  announce_allocation(label, allocation, bytes_);
  std::byte* const aligned = allocation + -reinterpret_cast<std::uintptr_t>(allocation) % cache_line_bytes;
  memory_.reset(aligned + use_huge_pages(aligned, bytes_), [label, allocation, bytes = bytes_](std::byte* /*array*/) {
    announce_release(label, allocation, bytes);
    std::free(allocation);
  });
  fence_in(allocation, allocated, data(), bytes_);
}

Buffer::Buffer(const Buffer& other) noexcept = default;
Buffer::Buffer(Buffer&& other) noexcept = default;
Buffer& Buffer::operator=(const Buffer& other) noexcept = default;
Buffer& Buffer::operator=(Buffer&& other) noexcept = default;
Buffer::~Buffer() = default;

}  // namespace mspgemm::impl
