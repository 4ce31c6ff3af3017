#pragma once

#include <memory>
#include <mspgemm/support/bits.hpp>

namespace mspgemm::impl {

inline constexpr std::size_t cache_line_bytes = 64;
inline constexpr std::size_t huge_page_bytes = std::size_t{2} << 20U;

/// `count * size`. Throws OutOfMemory if that is more than this process may use.
std::size_t checked_bytes(const char* label, std::size_t count, std::size_t size);

[[noreturn]] void throw_allocation_failure(const char* label, std::size_t bytes);

/// The address sanitizer knows only whole allocations. A fence lets the program touch only `bytes` from `array` on, of
/// the `block_bytes` from `block` on, and needs a gap of `fence_bytes()` after the array. That is 0 unless the program
/// has the sanitizer's runtime, so no layout depends on a compiler's flags.
void fence_in(const void* block, std::size_t block_bytes, const void* array, std::size_t bytes);
std::size_t fence_bytes();

/// The bytes to allocate so that an array of `bytes` can lie on whole huge pages, and have a fence.
std::size_t padded_bytes(std::size_t bytes);

/// Asks for huge pages under an allocation of `padded_bytes(bytes)`, and returns how far into it the array starts.
std::size_t use_huge_pages(void* allocation, std::size_t bytes);

/// Uninitialised memory that its copies share.
class Buffer {
 public:
  Buffer() = default;
  /// Host memory that Kokkos Tools see under its label, which must be a literal. Its pages land where they are first
  /// touched. It is not Kokkos's own, since freeing that waits for every instance of every space in Kokkos 4.
  Buffer(const char* label, std::size_t count, std::size_t size = 1);
  Buffer(std::shared_ptr<std::byte> memory, std::size_t bytes) : memory_(std::move(memory)), bytes_(bytes) {}

  // Out of line, since a call holds dozens of them, and their reference counts would be most of its code.
  Buffer(const Buffer& other) noexcept;
  Buffer(Buffer&& other) noexcept;
  Buffer& operator=(const Buffer& other) noexcept;
  Buffer& operator=(Buffer&& other) noexcept;
  ~Buffer();

  std::byte* data() const { return memory_.get(); }
  std::size_t bytes() const { return memory_ ? bytes_ : 0; }

 private:
  std::shared_ptr<std::byte> memory_;
  std::size_t bytes_ = 0;
};

/// A Buffer with a type.
template <class T>
struct Array : Buffer {
  static_assert(std::is_trivially_destructible_v<T>);
  Array() = default;
  Array(const char* label, std::size_t size) : Buffer(label, size, sizeof(T)) {}
  explicit Array(Buffer buffer) : Buffer(std::move(buffer)) {}

  T* data() const { return reinterpret_cast<T*>(Buffer::data()); }
  std::size_t size() const { return bytes() / sizeof(T); }
  T* begin() const { return data(); }
  T* end() const { return data() + size(); }
  T& operator[](std::size_t i) const { return data()[i]; }
};

}  // namespace mspgemm::impl
