#pragma once

// Makes and prints the examples' matrices. Any KokkosSparse::CrsMatrix would do.

#include <KokkosSparse_CrsMatrix.hpp>
#include <cstdio>
#include <vector>

using Space = Kokkos::DefaultHostExecutionSpace;
using Matrix = KokkosSparse::CrsMatrix<double, int, Kokkos::Device<Space, Kokkos::HostSpace>, void, std::size_t>;

/// A square matrix, in which 0 stands for no entry.
inline Matrix small_matrix(const std::vector<std::vector<double>>& rows) {
  const auto n = static_cast<int>(rows.size());
  const Matrix::row_map_type::non_const_type row_map("row_map", n + 1);
  Matrix::index_type entries("entries", rows.size() * rows.size());
  Matrix::values_type values("values", entries.size());
  std::size_t size = 0;
  for (int i = 0; i < n; ++i) {
    for (int j = 0; j < n; ++j) {
      if (rows[i][j] == 0) continue;
      entries(size) = j;
      values(size++) = rows[i][j];
    }
    row_map(i + 1) = size;
  }
  Kokkos::resize(entries, size);
  Kokkos::resize(values, size);
  return {"matrix", n, n, size, values, row_map, entries};
}

inline void print(const char* title, const Matrix& matrix) {
  std::printf("%s:", title);
  for (int i = 0; i < matrix.numRows(); ++i) {
    for (auto p = matrix.graph.row_map(i); p < matrix.graph.row_map(i + 1); ++p) {
      std::printf(" [%d,%d]=%g", i, matrix.graph.entries(p), matrix.values(p));
    }
  }
  std::printf("\n");
}
