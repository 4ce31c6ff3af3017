#pragma once

// Arrays in an execution space's own memory, and flat loops over them. Every loop has ended when it returns.

#include <mspgemm/memory/views.hpp>
#include <mspgemm/simd/isa.hpp>
#include <mspgemm/support/kokkos_shims.hpp>

namespace mspgemm::impl::MSPGEMM_IMPL_ISA::general {

/// Uninitialised memory that its copies share. Kernels take plain pointers into it, as the accumulators do.
template <class Space, class T>
class Vector {
 public:
  Vector() = default;
  Vector(const char* label, std::size_t size) : bytes_(allocate_view<Bytes>(label, size, sizeof(T))) {}

  T* data() const { return reinterpret_cast<T*>(bytes_.data()); }

 private:
  /// One View type for all, since each takes long to compile.
  using Bytes = Kokkos::View<char*, typename Space::memory_space>;
  Bytes bytes_;
};

template <class Space>
auto below(const Space& space, std::size_t size) {
  return Kokkos::RangePolicy<Space, Kokkos::IndexType<std::int64_t>>(space, 0, static_cast<std::int64_t>(size));
}

template <class Space, class Body>
void for_each(const Space& space, const char* label, std::size_t size, const Body& body) {
  Kokkos::parallel_for(label, below(space, size), body);
  space.fence();
}

template <class Space, class T>
void fill(const Space& space, T* items, std::size_t size, const T& value) {
  for_each(
      space, "mspgemm::general::fill", size, KOKKOS_LAMBDA(std::size_t i) { items[i] = value; });
}

template <class Space>
Vector<Space, std::uint64_t> zeros(const Space& space, const char* label, std::size_t size) {
  Vector<Space, std::uint64_t> counts(label, size);
  fill(space, counts.data(), size, std::uint64_t{0});
  return counts;
}

/// Turns the first `size` counts into where each begins, puts their total after them, and returns that.
template <class Space>
std::uint64_t scan(const Space& space, std::uint64_t* counts, std::size_t size) {
  std::uint64_t total = 0;
  const auto step = KOKKOS_LAMBDA(std::size_t i, std::uint64_t & before, bool is_final) {
    const std::uint64_t count = i < size ? counts[i] : 0;
    if (is_final) counts[i] = before;
    before += count;
  };
  Kokkos::parallel_scan("mspgemm::general::scan", below(space, size + 1), step, total);
  space.fence();
  return total;
}

template <class Space, class T>
void copy_to_host(const Space& space, const T* items, std::size_t size, T* copy) {
  using Unmanaged = Kokkos::MemoryTraits<Kokkos::Unmanaged>;
  using From = Kokkos::View<const char*, typename Space::memory_space, Unmanaged>;
  using To = Kokkos::View<char*, Kokkos::HostSpace, Unmanaged>;
  if (size == 0) return;
  Kokkos::deep_copy(space, To(reinterpret_cast<char*>(copy), size * sizeof(T)),
                    From(reinterpret_cast<const char*>(items), size * sizeof(T)));
  space.fence();
}

}  // namespace mspgemm::impl::MSPGEMM_IMPL_ISA::general
