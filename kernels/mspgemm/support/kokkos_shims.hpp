#pragma once

// Launching kernels, spelled in the one way that Kokkos 3.4 to 4.6 all accept.

#include <sched.h>

#include <Kokkos_Core.hpp>
#include <algorithm>
#include <chrono>
#include <mspgemm/support/executor.hpp>
#include <mspgemm/support/tools.hpp>
#include <stdexcept>

#ifdef __has_feature
#if __has_feature(thread_sanitizer)
#include <sanitizer/tsan_interface.h>
#define MSPGEMM_IMPL_THREAD_SANITIZER
#endif
#endif

namespace mspgemm::impl {

template <class Space>
inline constexpr bool is_host_space = Kokkos::SpaceAccessibility<Space, Kokkos::HostSpace>::accessible;

/// With its deprecated code on, Kokkos 4's OpenMP has a static `concurrency`, which answers for the default instance
/// unless it is handed another.
template <class Space, class = void>
inline constexpr bool has_static_concurrency = false;
template <class Space>
inline constexpr bool has_static_concurrency<Space, std::void_t<decltype(Space::concurrency(Space()))>> = true;

template <class Space>
int concurrency_of(const Space& space) {
  if constexpr (has_static_concurrency<Space>) {
    return Space::concurrency(space);
  } else {
    return static_cast<int>(space.concurrency());
  }
}

/// Later versions of Kokkos 4 lock an instance while one of its kernels runs, and take that lock to free any View.
template <class Space>
auto refuse_inside_kernel(const Space& space, int /*preferred*/)
    -> decltype(space.impl_internal_space_instance()->m_instance_mutex.unlock()) {
  auto& mutex = space.impl_internal_space_instance()->m_instance_mutex;
  // Another thread of the caller's own parallel region holds it only for a moment.
  const auto deadline = std::chrono::steady_clock::now() + std::chrono::seconds(2);
  while (!mutex.try_lock()) {
    if (std::chrono::steady_clock::now() > deadline) {
      throw std::logic_error("mspgemm was called inside a Kokkos kernel, where this Kokkos cannot free a View");
    }
    sched_yield();
  }
  mutex.unlock();
}
template <class Space>
void refuse_inside_kernel(const Space& /*space*/, ...) {}

/// Whether the calling thread can launch kernels on a host space.
template <class Space>
bool can_launch([[maybe_unused]] const Space& space) {
#ifdef KOKKOS_ENABLE_OPENMP
  if (omp_get_level() != 0) {
    refuse_inside_kernel(Kokkos::DefaultHostExecutionSpace(), 0);
    refuse_inside_kernel(space, 0);
    return false;
  }
#if KOKKOS_VERSION < 40000
  // Only the thread that started Kokkos 3 has its pool.
  if constexpr (std::is_same_v<Space, Kokkos::OpenMP>) return Kokkos::OpenMP::impl_is_initialized();
#endif
#endif
  return true;
}

/// The threads of `space` that the calling thread can put to work. With one, no kernel is launched at all.
template <class Space>
int launchable_threads(const Space& space) {
  return can_launch(space) ? concurrency_of(space) : 1;
}

/// For work that has no form but kernels.
template <class Space>
void require_launching([[maybe_unused]] const Space& space) {
  if constexpr (is_host_space<Space>) {
    if (!can_launch(space)) throw std::logic_error("Path::Portable launches Kokkos kernels, which this thread cannot");
  }
}

/// While it lives, OpenMP starts every thread that Kokkos asks for, whatever OMP_DYNAMIC says. Kokkos takes that for
/// granted, and a team would wait for ever for a missing member.
struct AllThreadsStart : Scoped {
#ifdef KOKKOS_ENABLE_OPENMP
  const int was_dynamic = omp_get_dynamic();
  AllThreadsStart() { omp_set_dynamic(0); }
  ~AllThreadsStart() { omp_set_dynamic(was_dynamic); }
#endif
};

/// The thread sanitizer cannot see Kokkos's barrier, which is made of fences, so it is told under the team's `token`.
template <class Member>
KOKKOS_INLINE_FUNCTION void team_barrier(const Member& team, [[maybe_unused]] const void* token) {
#ifdef MSPGEMM_IMPL_THREAD_SANITIZER
  __tsan_release(const_cast<void*>(token));
  team.team_barrier();
  __tsan_acquire(const_cast<void*>(token));
#else
  team.team_barrier();
#endif
}

/// The most threads in a team of this policy. Where not even the smallest team has room for its scratch, that is 0 on
/// most back ends, but HIP throws.
template <class Policy, class Functor>
int largest_team_of(const Policy& policy, const Functor& functor, bool has_scratch) {
  try {
    return policy.team_size_max(functor, Kokkos::ParallelForTag());
  } catch (const std::runtime_error&) {
    if (!has_scratch) throw;
    return 0;
  }
}

/// Waits for the instance's earlier work, since the caller goes on to read arrays from the host.
template <class Space>
Executor make_executor(const Space& space, int max_threads = 0) {
  static_assert(is_host_space<Space>,
                "mspgemm: this call runs on host execution spaces, such as Kokkos::OpenMP and Kokkos::Serial");
  const int threads = launchable_threads(space);
  space.fence();
  const auto launch = [space](Executor::Loop loop, const char* label, int count, const Executor::Functor& functor) {
    [[maybe_unused]] const AllThreadsStart all_threads{};
    const Kokkos::RangePolicy<Space, Kokkos::IndexType<int>> policy(space, 0, count);
    const auto scan = [&functor](int index, std::uint64_t& sum, bool is_final) { functor(index, sum, is_final); };
    const auto reduce = [&functor](int index, std::uint64_t& sum) { functor(index, sum, true); };
    std::uint64_t total = 0;
    switch (loop) {
      case Executor::Loop::For: Kokkos::parallel_for(label, policy, [&](int index) { reduce(index, total); }); break;
      case Executor::Loop::Reduce: Kokkos::parallel_reduce(label, policy, reduce, total); break;
      case Executor::Loop::Scan: Kokkos::parallel_scan(label, policy, scan, total); break;
    }
    space.fence();
    return total;
  };
  return Executor(threads, max_threads, launch);
}
extern template Executor make_executor(const Kokkos::DefaultHostExecutionSpace&, int);

}  // namespace mspgemm::impl
