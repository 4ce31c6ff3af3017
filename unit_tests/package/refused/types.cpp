// Each call has one argument of a type that is refused. The comment after it is what the compiler must say.

#include <mspgemm/masked_spgemm.hpp>
#include <vector>

namespace {

template <class Value, class Ordinal = int, class Offset = int>
using Matrix = KokkosSparse::CrsMatrix<Value, Ordinal, Kokkos::DefaultHostExecutionSpace, void, Offset>;

struct NoSum {
  using value_type = double;
};

struct TakesNoDoubles : mspgemm::PlusTimes<double> {
  static double multiply(const char* /*a*/, const char* /*b*/) { return 0; }
};

}  // namespace

int main() {
  using mspgemm::transposed;
  const Matrix<double> X;
  const Matrix<double, short> S;
  Matrix<double, int, std::size_t> wide;
  const std::vector<double> dense;
  mspgemm::Handle handle;
  mspgemm::masked_spgemm(transposed(X), X, X);   // the mask M must be a KokkosSparse::CrsMatrix, a StaticCrsGraph
  mspgemm::masked_spgemm(X, dense, X);           // A must be a KokkosSparse::CrsMatrix
  mspgemm::masked_spgemm_reduce(X, X, X.graph);  // B must be a KokkosSparse::CrsMatrix
  mspgemm::masked_spgemm(S, S, S);               // the ordinal type of A, which C shares, must have 32 or 64 bits
  mspgemm::masked_spgemm_reduce_rows(X, X, X, NoSum());      // the semiring must be a copyable type
  mspgemm::masked_spgemm_reduce(X, X, X, TakesNoDoubles());  // semiring.multiply must take a value of A and one of B
  mspgemm::masked_spgemm_into(1, X, X, 0, dense);            // C must be a KokkosSparse::CrsMatrix
  mspgemm::masked_spgemm_into(1, X, X, 0, Matrix<const double>());  // C must hold the semiring's value_type
  mspgemm::masked_spgemm_symbolic(handle, X, X, X, wide);           // C must have the ordinal and offset types of A
  const Matrix<Kokkos::complex<double>> Z;
  const mspgemm::Best<Kokkos::complex<double>> unordered;
  mspgemm::masked_spgemm_top(X, Z, Z, unordered);                // the values of Best<T> have no order
  mspgemm::masked_spgemm_top(X, Z, Z, mspgemm::Best<double>());  // the semiring's values must convert to the T
  const mspgemm::BlockMatrix<double> K;
  mspgemm::triple_product(X, X, dense);               // R, A and P must each be a KokkosSparse::CrsMatrix
  mspgemm::spgemm(K, X);                              // if one operand is a block matrix, all must be
  mspgemm::spgemm(K, K, mspgemm::MinPlus<double>());  // block matrices must all hold one type of number
  mspgemm::masked_spgemm(X, K, K);                    // the mask M of block matrices must be one too
  const Kokkos::View<double**, Kokkos::HostSpace> D;
  const Kokkos::View<double*, Kokkos::HostSpace> reals;
  mspgemm::masked_gemm(X, X, X);            // X and Y must be rank-2 Kokkos::Views
  mspgemm::product_at(reals, reals, D, D);  // the rows and the columns must be rank-1 Kokkos::Views
  mspgemm::masked_spgemm(mspgemm::weighted(X), X, X,
                         mspgemm::PlusPair<int>());          // the semiring's value_type must be a number that holds
  mspgemm::masked_spgemm(mspgemm::weighted(X.graph), X, X);  // weighted() takes a KokkosSparse::CrsMatrix
}
