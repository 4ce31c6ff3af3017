#pragma once

#include <mspgemm/execution/kokkos_shims.hpp>
#include <mspgemm/memory/placer.hpp>
#include <mspgemm/options.hpp>
#include <mspgemm/report.hpp>

namespace mspgemm {

namespace impl {

/// Visits the arrays of a matrix, those that gain most from fast memory first.
template <class Matrix, class Visit>
void for_each_array(const Matrix& matrix, const Visit& visit) {
  static_assert(is_crs_matrix<Matrix> && is_on_host<Matrix>, "mspgemm: matrix must be a CrsMatrix in host memory");
  const auto bytes = [](const auto& view) { return view.extent(0) * sizeof(*view.data()); };
  visit(matrix.graph.row_map.data(), bytes(matrix.graph.row_map));
  visit(matrix.graph.entries.data(), bytes(matrix.graph.entries));
  visit(matrix.values.data(), bytes(matrix.values));
}

}  // namespace impl

/// Where the pages of a matrix are now.
template <class Matrix>
Report::Residence locate(const Matrix& matrix) {
  Report::Residence total;
  impl::for_each_array(matrix, [&](const void* data, std::size_t bytes) {
    const Report::Residence part = impl::Topology::current().locate(data, bytes);
    total.ddr_bytes += part.ddr_bytes;
    total.hbm_bytes += part.hbm_bytes;
  });
  return total;
}

/// Moves the pages of a matrix to high-bandwidth memory or DDR, and returns where they ended up. Its type, addresses
/// and contents stay as they are. `Memory::Hbm` throws std::invalid_argument on a machine that has none.
template <class Matrix>
Report::Residence place(const Matrix& matrix, Memory memory = Memory::Auto) {
  impl::Placer placer(impl::Topology::current(), memory);
  impl::for_each_array(matrix, [&](const void* data, std::size_t bytes) {
    // The binding ends with this call, so a page that was never touched must come to be now.
    if (placer.place(data, bytes)) impl::Topology::populate(data, bytes);
  });
  return locate(matrix);
}

}  // namespace mspgemm
