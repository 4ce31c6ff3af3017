#pragma once

#include <unistd.h>

#include <cstddef>
#include <cstdint>

namespace mspgemm::impl {

inline std::size_t page_bytes() { return static_cast<std::size_t>(sysconf(_SC_PAGESIZE)); }

/// The whole pages inside a range.
struct Pages {
  Pages(const void* data, std::size_t size) {
    const std::size_t page = page_bytes();
    const std::size_t skip = -reinterpret_cast<std::uintptr_t>(data) % page;
    if (size < skip + page) return;
    begin = const_cast<std::byte*>(static_cast<const std::byte*>(data)) + skip;
    bytes = (size - skip) / page * page;
  }
  std::byte* begin = nullptr;
  std::size_t bytes = 0;
};

}  // namespace mspgemm::impl
