#pragma once

#include <mspgemm/memory/views.hpp>
#include <mspgemm/simd/isa.hpp>
#include <mspgemm/support/kokkos_shims.hpp>

namespace mspgemm::impl::MSPGEMM_IMPL_ISA::general {

using Offset = std::uint64_t;

/// Flat loops on any execution space, as an Executor has them for a host. Each has ended when it returns.
template <class Space>
struct Kernels {
  explicit Kernels(const Space& on) : space(on) { require_launching(space); }

  Space space;
  AllThreadsStart all_threads{};

  auto below(std::size_t size) const {
    return Kokkos::RangePolicy<Space, Kokkos::IndexType<std::int64_t>>(space, 0, static_cast<std::int64_t>(size));
  }

  template <class Body>
  void each(const char* label, std::size_t size, const Body& body, std::size_t /*grain*/ = 0) const {
    Kokkos::parallel_for(label, below(size), body);
    space.fence();
  }

  /// Turns the sizes in `offsets[1..count]` into running totals, and returns the last.
  std::size_t accumulate_sizes(Offset* offsets, std::size_t count) const;

  /// Uninitialised memory of the space. Kernels take plain pointers into it, as the accumulators do.
  Buffer allocate(const char* label, std::size_t count, std::size_t size) const;

  template <class T>
  Array<T> copy_to_host(const T* items, std::size_t size) const {
    return Array<T>(copy_bytes_to_host(items, size * sizeof(T)));
  }
  Buffer copy_bytes_to_host(const void* data, std::size_t bytes) const;
};

template <class Space>
std::size_t Kernels<Space>::accumulate_sizes(Offset* offsets, std::size_t count) const {
  Offset total = 0;
  const auto step = KOKKOS_LAMBDA(std::size_t i, Offset & sum, bool is_final) {
    sum += i != 0 ? offsets[i] : 0;
    if (is_final) offsets[i] = sum;
  };
  Kokkos::parallel_scan("mspgemm::general::scan", below(count + 1), step, total);
  space.fence();
  return total;
}

template <class Space>
Buffer Kernels<Space>::allocate(const char* label, std::size_t count, std::size_t size) const {
  using Bytes = Kokkos::View<char*, typename Space::memory_space>;
  if (count == 0) return {};
  const auto view = std::make_shared<Bytes>(allocate_view<Bytes>(label, count, size));
  return Buffer({view, reinterpret_cast<std::byte*>(view->data())}, view->extent(0));
}

template <class Space>
Buffer Kernels<Space>::copy_bytes_to_host(const void* data, std::size_t bytes) const {
  using Unmanaged = Kokkos::MemoryTraits<Kokkos::Unmanaged>;
  using From = Kokkos::View<const char*, typename Space::memory_space, Unmanaged>;
  using To = Kokkos::View<char*, Kokkos::HostSpace, Unmanaged>;
  Buffer copy("mspgemm::general::host_copy", bytes);
  if (bytes == 0) return copy;
  Kokkos::deep_copy(space, To(reinterpret_cast<char*>(copy.data()), bytes),
                    From(static_cast<const char*>(data), bytes));
  space.fence();
  return copy;
}

}  // namespace mspgemm::impl::MSPGEMM_IMPL_ISA::general
