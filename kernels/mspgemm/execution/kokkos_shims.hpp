#pragma once

// Every use of Kokkos here is spelled in the one way that Kokkos and Kokkos Kernels 3.4 to 4.6 all accept.

#include <KokkosSparse_CrsMatrix.hpp>
#include <Kokkos_Core.hpp>
#include <mspgemm/execution/executor.hpp>
#include <mspgemm/memory/buffer.hpp>
#include <string>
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

/// Waits for the instance's earlier work, since the caller goes on to read arrays from the host.
template <class Space>
Executor make_executor(const Space& space, int max_threads = 0) {
  static_assert(Kokkos::SpaceAccessibility<Space, Kokkos::HostSpace>::accessible,
                "mspgemm runs on host execution spaces, such as Kokkos::OpenMP and Kokkos::Serial");
  space.fence();
  const auto threads = static_cast<int>(space.concurrency());
  return Executor(max_threads > 0 && max_threads < threads ? max_threads : threads,
                  [space](const char* label, int workers, const std::function<void(int)>& body) {
                    const auto* call = &body;
                    Kokkos::parallel_for(label, Kokkos::RangePolicy<Space, Kokkos::IndexType<int>>(space, 0, workers),
                                         [call](int worker) { (*call)(worker); });
                    space.fence();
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
