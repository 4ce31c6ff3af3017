#pragma once

#include <KokkosSparse_CrsMatrix.hpp>
#include <cstddef>

namespace mspgemm {

/// A sparse matrix of dense blocks, stored as KokkosSparse's BsrMatrix and SciPy's bsr_array are. Unlike a BsrMatrix,
/// it may have rectangular blocks, and it is there on Kokkos Kernels 3.4. Its copies share their arrays.
template <class Value, class Ordinal = int, class Device = Kokkos::DefaultHostExecutionSpace::device_type,
          class Offset = int>
struct BlockMatrix {
  using Points = KokkosSparse::CrsMatrix<Value, Ordinal, Device, void, Offset>;

  /// An entry for each block.
  typename Points::staticcrsgraph_type graph{};
  /// The blocks in the order of the entries, each row by row.
  typename Points::values_type values{};
  /// Counted in blocks.
  Ordinal columns = 0;
  int block_height = 1;
  int block_width = 1;
};

}  // namespace mspgemm
