#pragma once

#include <Kokkos_Core.hpp>
#include <mspgemm/simd/isa.hpp>

namespace mspgemm::impl::MSPGEMM_IMPL_ISA::general {

/// The vector lanes of one thread of a team. They all run the code between these calls, on copies of its variables, and
/// write to memory only inside them. When a call returns, every lane sees what was written in it.
template <class Member>
struct Lanes {
  const Member& team;
  bool is_reversed;

  /// Calls `step(n)` for each n below `size`, in any order or at once.
  template <class Step>
  KOKKOS_FORCEINLINE_FUNCTION void each(std::size_t size, const Step& step) const {
    const bool reverses = is_reversed;
    Kokkos::parallel_for(Kokkos::ThreadVectorRange(team, size),
                         [&](std::size_t n) { step(reverses ? size - 1 - n : n); });
  }

  template <class Step>
  KOKKOS_FORCEINLINE_FUNCTION void once(const Step& step) const {
    Kokkos::single(Kokkos::PerThread(team), step);
  }

  /// Copies the items for which `keeps(item)`, in order, and sets `*count` unless there are no items at all.
  template <class T, class Keeps>
  KOKKOS_FORCEINLINE_FUNCTION void copy_if(const T* items, std::size_t size, T* kept, std::size_t* count,
                                           const Keeps& keeps) const {
    // The scan gives each kept item a place of its own, and only the last index writes the count.
    Kokkos::parallel_scan(Kokkos::ThreadVectorRange(team, size), [&](std::size_t n, std::size_t& place, bool is_final) {
      const bool is_kept = keeps(items[n]);
      if (is_final && is_kept) kept[place] = items[n];
      place += is_kept ? 1 : 0;
      if (is_final && n + 1 == size) *count = place;
    });
    once([] {});  // Unlike a `parallel_for`, a scan does not end by making the lanes' writes visible.
  }

  /// Sets `*place` if it is `expected`, and returns what it was.
  template <class T>
  KOKKOS_FORCEINLINE_FUNCTION static T compare_exchange(T* place, T expected, T wanted) {
    return Kokkos::atomic_compare_exchange(place, expected, wanted);
  }
};

}  // namespace mspgemm::impl::MSPGEMM_IMPL_ISA::general
