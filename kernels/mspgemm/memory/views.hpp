#pragma once

#include <Kokkos_Core.hpp>
#include <mspgemm/memory/buffer.hpp>
#include <mspgemm/simd/cpu.hpp>

namespace mspgemm::impl {

template <class View>
View slice(const View& view, std::size_t begin, std::size_t end) {
  return Kokkos::subview(view, std::make_pair(begin, end));
}

/// An uninitialised one-dimensional View of `count` groups of `group` items. On the host, a large one has huge pages.
template <class View>
View allocate_view(const char* label, std::size_t count, std::size_t group = 1) {
  constexpr bool is_host = std::is_same_v<typename View::memory_space, Kokkos::HostSpace>;
  constexpr std::size_t item = sizeof(typename View::value_type);
  // The process's limits do not bind a device.
  const bool is_checked = is_host || count > SIZE_MAX / group / item;
  const std::size_t bytes = is_checked ? checked_bytes(label, count, group * item) : count * group * item;
  View whole;
  try {
    whole = View(Kokkos::view_alloc(Kokkos::WithoutInitializing, std::string(label)),
                 divide_up(is_host ? padded_bytes(bytes) : bytes, item));
  } catch (const std::exception&) {
    throw_allocation_failure(label, bytes);
  }
  if (!is_host) return whole;
  const std::size_t skip = use_huge_pages(whole.data(), bytes) / item;
  fence_in(whole.data(), whole.extent(0) * item, whole.data() + skip, bytes);
  return slice(whole, skip, skip + count * group);
}

}  // namespace mspgemm::impl
