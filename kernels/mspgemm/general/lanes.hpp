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
    fence();
  }

  template <class Step>
  KOKKOS_FORCEINLINE_FUNCTION void once(const Step& step) const {
    Kokkos::single(Kokkos::PerThread(team), step);
    fence();
  }

  /// `step(n, place, is_final)` returns whether item n is kept. Its last call for each is final, and has the number of
  /// those kept before. Returns the number of all, which the lanes pass through `*shared`.
  template <class Step>
  KOKKOS_FORCEINLINE_FUNCTION std::size_t scan(std::size_t size, std::size_t* shared, const Step& step) const {
    Kokkos::parallel_scan(Kokkos::ThreadVectorRange(team, size), [&](std::size_t n, std::size_t& place, bool is_final) {
      place += step(n, place, is_final) ? 1 : 0;
      if (is_final && n + 1 == size) *shared = place;
    });
    once([] {});  // Unlike a `parallel_for`, a scan does not end by making the lanes' writes visible.
    return size != 0 ? *shared : 0;
  }

  KOKKOS_FORCEINLINE_FUNCTION static std::size_t draw(std::size_t* count) {
    return Kokkos::atomic_fetch_add(count, std::size_t{1});
  }

  /// Kokkos ends a loop over lanes, and a `single`, with a fence on CUDA and SYCL, but not on HIP. A wavefront runs in
  /// step there, but without this the compiler could move one lane's read ahead of another's write.
  KOKKOS_FORCEINLINE_FUNCTION static void fence() {
#ifdef __HIP_DEVICE_COMPILE__
    __builtin_amdgcn_fence(__ATOMIC_RELEASE, "wavefront");
    __builtin_amdgcn_wave_barrier();
    __builtin_amdgcn_fence(__ATOMIC_ACQUIRE, "wavefront");
#endif
  }

  /// Sets `*place` if it is `expected`, and returns what it was.
  template <class T>
  KOKKOS_FORCEINLINE_FUNCTION static T compare_exchange(T* place, T expected, T wanted) {
    return Kokkos::atomic_compare_exchange(place, expected, wanted);
  }
};

}  // namespace mspgemm::impl::MSPGEMM_IMPL_ISA::general
