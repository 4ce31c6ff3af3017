#pragma once

// Rows are exchanged and numbered on the host, whatever the Node, and multiplied on the Node's own space. These bring
// matrices to either side. For a host Node they copy nothing.

#include <mspgemm/sparse/crs_matrix.hpp>

namespace mspgemm::impl {

template <class Matrix>
using HostDeviceOf = std::conditional_t<is_host_space<typename Matrix::execution_space>, typename Matrix::device_type,
                                        Kokkos::Device<Kokkos::DefaultHostExecutionSpace, Kokkos::HostSpace>>;

template <class Matrix>
Executor host_executor(int max_threads) {
  return make_executor(typename HostDeviceOf<Matrix>::execution_space(), max_threads);
}

template <class Device, class Local>
using MatrixOn = KokkosSparse::CrsMatrix<typename Local::value_type, typename Local::ordinal_type, Device, void,
                                         typename Local::size_type>;

template <class Device, class View>
auto view_on(const View& view) {
  if constexpr (std::is_same_v<typename Device::memory_space, typename View::memory_space>) {
    return view;
  } else {
    const auto copy =
        allocate_view<Kokkos::View<typename View::non_const_value_type*, typename View::array_layout, Device>>(
            "mspgemm::tpetra::copy", view.extent(0));
    Kokkos::deep_copy(copy, view);
    return copy;
  }
}

template <class Device, class Local>
MatrixOn<Device, Local> matrix_on(const Local& matrix) {
  const typename MatrixOn<Device, Local>::staticcrsgraph_type graph(view_on<Device>(matrix.graph.entries),
                                                                    view_on<Device>(matrix.graph.row_map));
  return {"mspgemm::matrix", matrix.numCols(), view_on<Device>(matrix.values), graph};
}

/// The same arrays, as a matrix of so many columns.
template <class Local>
Local widened(const Local& matrix, std::size_t columns) {
  return {"mspgemm::matrix", static_cast<typename Local::ordinal_type>(columns), matrix.values, matrix.graph};
}

template <class Matrix>
using HostRows = MatrixOn<HostDeviceOf<Matrix>, typename Matrix::local_matrix_device_type>;

/// This rank's rows of a Tpetra matrix, to read. Its own host view would count as a write, and be copied back.
template <class Matrix>
HostRows<Matrix> host_rows(const Matrix& matrix) {
  return matrix_on<HostDeviceOf<Matrix>>(matrix.getLocalMatrixDevice());
}

}  // namespace mspgemm::impl
