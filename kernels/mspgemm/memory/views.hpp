#pragma once

#include <Kokkos_Core.hpp>
#include <mspgemm/memory/buffer.hpp>
#include <mspgemm/simd/cpu.hpp>

namespace mspgemm::impl {

template <class View>
View slice(const View& view, std::size_t begin, std::size_t end) {
  return Kokkos::subview(view, std::make_pair(begin, end));
}

/// An uninitialised one-dimensional View, on huge pages if it is large.
template <class View>
View allocate_view(const char* label, std::size_t size) {
  constexpr std::size_t item = sizeof(typename View::value_type);
  const std::size_t bytes = checked_bytes(label, size, item);
  View whole;
  try {
    whole =
        View(Kokkos::view_alloc(Kokkos::WithoutInitializing, std::string(label)), divide_up(padded_bytes(bytes), item));
  } catch (const std::exception&) {
    throw_allocation_failure(label, bytes);
  }
  const std::size_t skip = use_huge_pages(whole.data(), bytes) / item;
  fence_in(whole.data(), whole.extent(0) * item, whole.data() + skip, bytes);
  return slice(whole, skip, skip + size);
}

}  // namespace mspgemm::impl
