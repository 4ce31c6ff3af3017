#pragma once

// SuiteSparse:GraphBLAS, for the benchmarks and the tests that compare with it.

#include <complex>
#include <memory>
#include <stdexcept>
#include <string>
#include <vector>

extern "C" {
#include <GraphBLAS.h>
}

namespace mspgemm::peer {

inline void check(GrB_Info info) {
  if (info != GrB_SUCCESS) throw std::runtime_error("GraphBLAS failed with status " + std::to_string(info));
}

inline void start() {
  static const GrB_Info info = GrB_init(GrB_NONBLOCKING);
  check(info);
}

/// Version 8 renumbered the options. The library may be of a later version than the header, so it is asked which
/// numbers it has.
struct Numbers {
  int version, threads, sparsity, method, dot, saxpy;
};
inline Numbers numbers() {
  start();
  unsigned major = 0;
  unsigned minor = 0;
  check(GrB_getVersion(&major, &minor));
  // That is the version of the standard, whose 2.1 came with version 9.
  if (major > 2 || minor > 0) return {7005, 7086, 7036, 7090, 7083, 7085};
  return {GxB_LIBRARY_VERSION, GxB_GLOBAL_NTHREADS, GxB_SPARSITY_CONTROL, GxB_AxB_METHOD, GxB_AxB_DOT, GxB_AxB_SAXPY};
}

enum class Method { Any, Saxpy, Dot };

using Matrix = std::shared_ptr<std::remove_pointer_t<GrB_Matrix>>;
using Descriptor = std::shared_ptr<std::remove_pointer_t<GrB_Descriptor>>;

inline Matrix own(GrB_Matrix matrix) {
  return {matrix, [](GrB_Matrix owned) { GrB_Matrix_free(&owned); }};
}

inline Matrix new_matrix(GrB_Type type, GrB_Index rows, GrB_Index columns) {
  start();
  GrB_Matrix matrix = nullptr;
  check(GrB_Matrix_new(&matrix, type, rows, columns));
  return own(matrix);
}

inline void set_formats(const Matrix& matrix, int formats) {
  check(GxB_Matrix_Option_set(matrix.get(), static_cast<GxB_Option_Field>(numbers().sparsity), formats));
}

inline GrB_Index entries(const Matrix& matrix) {
  GrB_Index count = 0;
  check(GrB_Matrix_nvals(&count, matrix.get()));
  return count;
}

/// A copy of a CrsMatrix, by rows. Without its values it has one value for all entries, GraphBLAS's quickest form.
template <class CrsMatrix>
Matrix import(const CrsMatrix& source, bool with_values) {
  start();
  const auto& csr = source.graph;
  const std::vector<GrB_Index> row_map(csr.row_map.data(), csr.row_map.data() + csr.row_map.extent(0));
  std::vector<GrB_Index> columns(csr.entries.data(), csr.entries.data() + source.nnz());
  std::vector<double> values(source.values.data(), source.values.data() + source.nnz());
  columns.push_back(0);
  values.push_back(0);
  GrB_Matrix imported = nullptr;
  check(GrB_Matrix_import_FP64(&imported, GrB_FP64, source.numRows(), source.numCols(), row_map.data(), columns.data(),
                               values.data(), row_map.size(), columns.size(), values.size(), GrB_CSR_FORMAT));
  // A matrix that GraphBLAS makes itself gets its narrowest indices.
  Matrix matrix = new_matrix(with_values ? GrB_FP64 : GrB_INT64, source.numRows(), source.numCols());
  check(GrB_Matrix_apply(matrix.get(), nullptr, nullptr, with_values ? GrB_IDENTITY_FP64 : GxB_ONE_INT64,
                         own(imported).get(), nullptr));
  check(GrB_Matrix_wait(matrix.get(), GrB_MATERIALIZE));
  return matrix;
}

/// A structural mask that replaces the output.
inline Descriptor describe(Method method, bool complement, bool transpose_b = false) {
  start();
  GrB_Descriptor descriptor = nullptr;
  check(GrB_Descriptor_new(&descriptor));
  check(GrB_Descriptor_set(descriptor, GrB_MASK, GrB_STRUCTURE));
  check(GrB_Descriptor_set(descriptor, GrB_OUTP, GrB_REPLACE));
  if (method != Method::Any) {
    check(GxB_Desc_set(descriptor, static_cast<GrB_Desc_Field>(numbers().method),
                       method == Method::Dot ? numbers().dot : numbers().saxpy));
  }
  if (complement) check(GrB_Descriptor_set(descriptor, GrB_MASK, GrB_COMP));
  if (transpose_b) check(GrB_Descriptor_set(descriptor, GrB_INP1, GrB_TRAN));
  return {descriptor, [](GrB_Descriptor owned) { GrB_Descriptor_free(&owned); }};
}

/// Calls `visit(row, column, value)` for each entry.
template <class Visit>
void for_each_entry(const Matrix& matrix, const Visit& visit) {
  GrB_Index count = entries(matrix);
  std::vector<GrB_Index> rows(count + 1);
  std::vector<GrB_Index> columns(count + 1);
  std::vector<double> values(count + 1);
  check(GrB_Matrix_extractTuples_FP64(rows.data(), columns.data(), values.data(), &count, matrix.get()));
  for (GrB_Index e = 0; e < count; ++e) visit(rows[e], columns[e], values[e]);
}

}  // namespace mspgemm::peer
