#pragma once

#include <mspgemm/memory/call_resources.hpp>
#include <mspgemm/memory/placer.hpp>
#include <mspgemm/sparse/crs_matrix.hpp>

namespace mspgemm {

namespace impl {

/// Those that gain most from fast memory come first.
template <class Matrix>
std::array<CallResources::Range, 3> arrays_of(const Matrix& matrix) {
  static_assert(is_crs_matrix<Matrix> && is_on_host<Matrix>, "mspgemm: matrix must be a CrsMatrix in host memory");
  return {range_of(matrix.graph.row_map), range_of(matrix.graph.entries), range_of(matrix.values)};
}

}  // namespace impl

/// Where the pages of a matrix are now.
template <class Matrix>
Report::Residence locate(const Matrix& matrix) {
  Report::Residence total;
  for (const auto& array : impl::arrays_of(matrix)) impl::Topology::current().locate(array.data, array.bytes, total);
  return total;
}

/// Moves the pages of a matrix to high-bandwidth memory or DDR, and returns where they ended up. Its type, addresses
/// and contents stay as they are. `Memory::Hbm` throws std::invalid_argument on a machine that has none.
template <class Matrix>
Report::Residence place(const Matrix& matrix, Memory memory = Memory::Auto) {
  impl::Placer placer(impl::Topology::current(), memory);
  for (const auto& [data, bytes] : impl::arrays_of(matrix)) {
    // The binding ends with this call, so a page that was never touched must come to be now.
    if (placer.place(data, bytes)) impl::Topology::populate(data, bytes);
  }
  return locate(matrix);
}

}  // namespace mspgemm
