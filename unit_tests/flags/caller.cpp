#include "flags/caller.hpp"

#include <mspgemm/graph/betweenness.hpp>
#include <mspgemm/graph/ktruss.hpp>
#include <mspgemm/graph/triangles.hpp>
#include <mspgemm/masked_block_product.hpp>
#include <mspgemm/masked_spgemm.hpp>
#include <numeric>

namespace mspgemm::test {
namespace {

using graph::Space;
using Matrix = Caller::Matrix;

Matrix plus_times(const Matrix& M, const Matrix& A, const Matrix& B, const Options& options) {
  return masked_spgemm(M, A, B, options);
}

Matrix min_plus(const Matrix& M, const Matrix& A, const Matrix& B, const Options& options) {
  return masked_spgemm(M, A, B, MinPlus<double>{}, options);
}

std::int64_t count(const Matrix& M, const Matrix& A, const Matrix& B, const Options& options) {
  return masked_spgemm_reduce(M, A, B, PlusPair<std::int64_t>{}, options);
}

void symbolic(Handle& handle, const Matrix& M, const Matrix& A, const Matrix& B, Matrix& C) {
  masked_spgemm_symbolic(Space(), handle, M, A, B, C);
}

void numeric(Handle& handle, const Matrix& M, const Matrix& A, const Matrix& B, const Matrix& C) {
  masked_spgemm_numeric(Space(), handle, M, A, B, C);
}

double block_sum(const Matrix& A) {
  const DenseBlock<8> X(A.numCols());
  std::fill_n(X.pattern.data(), X.pattern.size(), 0xff);
  std::fill_n(X.values.data(), X.values.size(), 1);
  Options options;
  options.mask = MaskMode::Complement;
  const auto Y = masked_block_product(Space(), BlockPattern("mask", A.numRows()), A, X, options);
  return std::accumulate(Y.values.data(), Y.values.data() + Y.values.size(), 0.0);
}

std::int64_t triangles(const graph::Graph& graph, const Options& options) {
  return graph::count_triangles(Space(), graph, options);
}

std::size_t truss_edges(const graph::Graph& graph, int k, const Options& options) {
  return graph::ktruss(Space(), graph, k, options).edges();
}

std::vector<double> betweenness(const graph::Graph& graph, const Options& options) {
  return graph::betweenness(Space(), graph, graph::sample_sources(graph, SIZE_MAX), graph::Options(options));
}

}  // namespace

extern const Caller CALLER = {CALLER_NAME, CALLER_SIMD, plus_times, min_plus,    count,      symbolic,
                              numeric,     block_sum,   triangles,  truss_edges, betweenness};

}  // namespace mspgemm::test
