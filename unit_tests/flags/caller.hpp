#pragma once

// The same calls, from files of one program that are compiled with different flags.

#include <mspgemm/graph/graph.hpp>
#include <mspgemm/options.hpp>
#include <vector>

namespace mspgemm {
class Handle;
}

namespace mspgemm::test {

struct Caller {
  using Matrix = graph::Matrix<double>;
  using Product = Matrix (*)(const Matrix& M, const Matrix& A, const Matrix& B, const Options& options);

  const char* name;
  /// The vector path that its flags allow.
  const char* simd;
  Product plus_times;
  Product min_plus;
  std::int64_t (*count)(const Matrix& M, const Matrix& A, const Matrix& B, const Options& options);
  void (*symbolic)(Handle& handle, const Matrix& M, const Matrix& A, const Matrix& B, Matrix& C);
  void (*numeric)(Handle& handle, const Matrix& M, const Matrix& A, const Matrix& B, const Matrix& C);
  /// The sum of a block product with all ones.
  double (*block_sum)(const Matrix& A);
  std::int64_t (*triangles)(const graph::Graph& graph, const Options& options);
  std::size_t (*truss_edges)(const graph::Graph& graph, int k, const Options& options);
  std::vector<double> (*betweenness)(const graph::Graph& graph, const Options& options);
};

extern const Caller fast_math_caller, baseline_caller, avx2_caller, avx512_caller;

}  // namespace mspgemm::test
