// The calls that the manual shows, on small matrices. It prints the sum of each result.

#include <array>
#include <mspgemm/masked_block_product.hpp>
#include <mspgemm/masked_spgemm.hpp>
#include <mspgemm/placement.hpp>
#include <numeric>

#include "small_matrix.hpp"

template <class View>
double sum(const View& view) {
  return std::accumulate(view.data(), view.data() + view.size(), 0.0);
}

void products(const Matrix& M, const Matrix& A, const Matrix& B) {
  const Space space;
  mspgemm::Options options;
  options.mask = mspgemm::MaskMode::Complement;

  auto C = mspgemm::masked_spgemm(M, A, B);
  auto D = mspgemm::masked_spgemm(M, A, mspgemm::transposed(B));
  auto E = mspgemm::masked_spgemm(space, M, A, B, mspgemm::PlusTimes<double>{}, options);
  std::printf("products: %g %g %g\n", sum(C.values), sum(D.values), sum(E.values));

  auto total = mspgemm::masked_spgemm_reduce(M, A, B);
  auto by_row = mspgemm::masked_spgemm_reduce_rows(M, A, B);
  auto by_column = mspgemm::masked_spgemm_reduce_columns(M, A, B);
  auto diagonal = mspgemm::masked_spgemm_reduce_rows(mspgemm::weighted(A), A, B);
  std::printf("sums: %g %g %g %g\n", total, by_row(0), by_column(0), diagonal(0));

  const double alpha = 2, beta = 1;
  mspgemm::masked_spgemm_into(alpha, A, B, beta, C);
  mspgemm::masked_spgemm_into(A, B, C, mspgemm::PlusTimes<double>{}, mspgemm::Update::Accumulate);
  std::printf("into: %g\n", sum(C.values));
}

void best_of_each_row(const Matrix& X, const Matrix& Y) {
  mspgemm::Best<double> best;
  best.count = 10;
  best.threshold = 0.8;
  auto C = mspgemm::masked_spgemm_top(mspgemm::no_mask, X, mspgemm::transposed(Y), best);
  std::printf("best: %g\n", sum(C.values));
}

void given_places(const Matrix& M, const Matrix& A, const Matrix& B) {
  const Kokkos::View<double**, Kokkos::HostSpace> W("W", 4, 2), H("H", 4, 2);
  std::iota(W.data(), W.data() + W.size(), 1);
  std::iota(H.data(), H.data() + H.size(), -2);
  std::array<int, 2> first{0, 2}, second{3, 0};
  const Kokkos::View<int*, Kokkos::HostSpace> rows(first.data(), 2), columns(second.data(), 2);

  auto C = mspgemm::masked_gemm(M, W, mspgemm::transposed(H));
  mspgemm::masked_gemm_into(2.0, W, mspgemm::transposed(H), 1.0, C);
  auto values = mspgemm::product_at(rows, columns, A, B);
  std::printf("places: %g %g\n", sum(C.values), sum(values));
}

void multigrid(const Matrix& A, const Matrix& S, const Matrix& T) {
  auto P = mspgemm::spgemm(S, T);
  auto Ac = mspgemm::triple_product(mspgemm::transposed(P), A, P);

  mspgemm::Handle handle;
  mspgemm::triple_product_into(handle, 1.0, mspgemm::transposed(P), A, P, 0.0, Ac);
  std::printf("multigrid: %g\n", sum(Ac.values));

  Ac = small_matrix({{1, 0, 0, 0}, {0, 1, 0, 0}, {0, 0, 0, 0}, {0, 0, 0, 0}});
  mspgemm::Report report;
  mspgemm::Options options;
  options.report = &report;
  options.count_dropped = true;
  mspgemm::triple_product_into(1.0, mspgemm::transposed(P), A, P, 0.0, Ac, options);
  if (report.dropped != 0) Ac = mspgemm::triple_product(mspgemm::transposed(P), A, P);
  std::printf("made again: %g\n", sum(Ac.values));
}

/// A and P have one block each, full of ones.
void blocks() {
  using Blocks = mspgemm::BlockMatrix<double, int, Matrix::device_type, std::size_t>;
  const auto graph = small_matrix({{1}}).graph;
  const Matrix::values_type ones("ones", 9), values("values", 18);
  Kokkos::deep_copy(ones, 1);
  Kokkos::deep_copy(values, 1);
  const int block_columns = 1;
  const Blocks A{graph, ones, block_columns, 3, 3};

  const Blocks P{graph, values, block_columns, 3, 6};
  auto Ac = mspgemm::triple_product(mspgemm::transposed(P), A, P);
  std::printf("blocks: %g\n", sum(Ac.values));
}

void search_step(const Matrix& A) {
  const Space space;
  mspgemm::Options options;
  options.mask = mspgemm::MaskMode::Complement;
  const mspgemm::DenseBlock<32> frontier(4);
  frontier.pattern(1) = 1;
  frontier.values(1, 0) = 1;
  const mspgemm::BlockPattern visited = frontier.pattern;

  mspgemm::DenseBlock<32> next = mspgemm::masked_block_product(space, visited, A, frontier, options);
  std::printf("search: %g\n", sum(next.values));
}

int main(int argc, char** argv) {
  const Kokkos::ScopeGuard guard(argc, argv);
  const Matrix A = small_matrix({{2, -1, 0, 0}, {-1, 2, -1, 0}, {0, -1, 2, -1}, {0, 0, -1, 2}});
  const Matrix B = small_matrix({{1, 2, 0, 0}, {0, 1, 3, 4}, {5, 0, 1, 1}, {0, 0, 0, 1}});
  const Matrix T = small_matrix({{1, 0, 0, 0}, {1, 0, 0, 0}, {0, 1, 0, 0}, {0, 1, 0, 0}});
  products(A, A, B);
  best_of_each_row(A, B);
  given_places(A, A, B);
  multigrid(A, B, T);
  blocks();
  search_step(A);

  const auto where = mspgemm::place(A, mspgemm::Memory::Auto);
  std::printf("placed: %zu bytes in HBM, by version %s\n", where.hbm_bytes, mspgemm::version());
}
