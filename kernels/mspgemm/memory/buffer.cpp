#include <sys/mman.h>

#include <cstdint>
#include <mspgemm/errors.hpp>
#include <mspgemm/execution/kokkos_calls.hpp>
#include <mspgemm/memory/buffer.hpp>
#include <mspgemm/memory/topology.hpp>
#include <string>

namespace mspgemm::impl {
namespace {

// A huge page costs about as much to fault in as a third of its small pages.
constexpr std::size_t least_huge_array = huge_page_bytes / 2;

}  // namespace

std::size_t checked_bytes(const char* label, std::size_t count, std::size_t size) {
  const std::size_t memory = Topology::current().memory_bytes();
  if (size != 0 && count > memory / size) {
    throw OutOfMemory(std::string(label) + " needs " + std::to_string(count) + " items of " + std::to_string(size) +
                      " bytes, but the machine has " + std::to_string(memory) + " bytes of memory");
  }
  return count * size;
}

void throw_allocation_failure(const char* label, std::size_t bytes) {
  throw OutOfMemory("out of memory: could not allocate " + std::to_string(bytes) + " bytes for " + label);
}

std::size_t padded_bytes(std::size_t bytes) {
  return bytes < least_huge_array ? bytes : round_up(bytes, huge_page_bytes) + huge_page_bytes;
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
  allocation_.reset(static_cast<std::byte*>(allocate_host(label, padded_bytes(bytes_))));
  if (!allocation_) throw_allocation_failure(label, bytes_);
  skip_ = use_huge_pages(allocation_.get(), bytes_);
}

void Buffer::Free::operator()(std::byte* allocation) const { free_host(allocation); }

}  // namespace mspgemm::impl
