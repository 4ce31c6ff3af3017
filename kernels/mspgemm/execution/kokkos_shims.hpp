#pragma once

// Every use of Kokkos here is spelled in the one way that Kokkos and Kokkos Kernels 3.4 to 4.6 all accept.

#include <KokkosSparse_CrsMatrix.hpp>
#include <Kokkos_Core.hpp>
#include <chrono>
#include <mspgemm/execution/executor.hpp>
#include <mspgemm/execution/kokkos_calls.hpp>
#include <mspgemm/memory/buffer.hpp>
#include <mspgemm/memory/fence.hpp>
#include <mspgemm/simd/cpu.hpp>
#include <stdexcept>
#include <string>
#include <thread>
#include <type_traits>

namespace mspgemm::impl {

template <class T>
inline constexpr bool is_crs_matrix = false;
template <class Scalar, class Ordinal, class Device, class Traits, class Size>
inline constexpr bool is_crs_matrix<KokkosSparse::CrsMatrix<Scalar, Ordinal, Device, Traits, Size>> = true;

template <class T>
inline constexpr bool is_execution_space = Kokkos::is_execution_space<T>::value;

template <class Matrix>
inline constexpr bool is_on_host =
    Kokkos::SpaceAccessibility<Kokkos::HostSpace, typename Matrix::memory_space>::accessible;

/// The matrix with the index types and device of `Like` that holds `Value`.
template <class Like, class Value>
using MatrixLike = KokkosSparse::CrsMatrix<Value, typename Like::non_const_ordinal_type, typename Like::device_type,
                                           void, typename Like::non_const_size_type>;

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
    std::this_thread::yield();
  }
  mutex.unlock();
}
template <class Space>
void refuse_inside_kernel(const Space& /*space*/, ...) {}

/// The threads of `space` that the calling thread can put to work. With one, no kernel is launched at all.
template <class Space>
int launchable_threads(const Space& space) {
  if (is_in_parallel_region()) {
    refuse_inside_kernel(Kokkos::DefaultHostExecutionSpace(), 0);
    refuse_inside_kernel(space, 0);
    return 1;
  }
#if defined(KOKKOS_ENABLE_OPENMP) && KOKKOS_VERSION < 40000
  // Only the thread that started Kokkos 3 has its pool.
  if (std::is_same_v<Space, Kokkos::OpenMP> && !Kokkos::OpenMP::impl_is_initialized()) return 1;
#endif
  return static_cast<int>(space.concurrency());
}

/// Runs one kernel to its end.
template <class Policy, class Functor>
void run_kernel(const char* label, const Policy& policy, const Functor& functor) {
  const AllThreadsStart all_threads;
  Kokkos::parallel_for(label, policy, functor);
  policy.space().fence();
}

/// Waits for the instance's earlier work, since the caller goes on to read arrays from the host.
template <class Space>
Executor make_executor(const Space& space, int max_threads = 0) {
  static_assert(Kokkos::SpaceAccessibility<Space, Kokkos::HostSpace>::accessible,
                "mspgemm runs on host execution spaces, such as Kokkos::OpenMP and Kokkos::Serial");
  const int threads = launchable_threads(space);
  space.fence();
  return Executor(threads, max_threads, [space](const char* label, int workers, const std::function<void(int)>& body) {
    const auto* call = &body;
    run_kernel(label, Kokkos::RangePolicy<Space, Kokkos::IndexType<int>>(space, 0, workers),
               [call](int worker) { (*call)(worker); });
  });
}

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

/// The three arrays of a CrsMatrix while they are being filled.
template <class Matrix>
struct MatrixParts {
  using RowMap = typename Matrix::row_map_type::non_const_type;
  using Entries = typename Matrix::index_type;
  using Values = typename Matrix::values_type;

  RowMap row_map;
  Entries entries;
  Values values;

  void allocate_rows(std::size_t rows) { row_map = allocate_view<RowMap>("mspgemm::matrix::row_map", rows + 1); }
  void allocate_entries(std::size_t size) { entries = allocate_view<Entries>("mspgemm::matrix::entries", size); }
  void allocate_values(std::size_t size) { values = allocate_view<Values>("mspgemm::matrix::values", size); }

  Matrix assemble(std::size_t columns) const {
    using Ordinal = typename Matrix::ordinal_type;
    return Matrix("mspgemm::matrix", static_cast<Ordinal>(row_map.extent(0) - 1), static_cast<Ordinal>(columns),
                  static_cast<typename Matrix::size_type>(entries.extent(0)), values, row_map, entries);
  }
};

}  // namespace mspgemm::impl
