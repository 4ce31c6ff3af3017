#pragma once

// Everything that can be raced. Runners keep their inputs alive.

#include <mspgemm/graph/options.hpp>
#include <mspgemm/semirings.hpp>
#include <mspgemm/transposed.hpp>

#include "inputs.hpp"
#include "race.hpp"

namespace mspgemm::perf {

struct Scheme {
  std::string name;
  graph::Options options;
};

/// What the runners that time a handle's later calls tell it to expect.
inline constexpr std::size_t many_calls = 1000;

/// `Auto` on trusted inputs, named "auto".
Scheme automatic();
/// The paper's schemes in these phases, named as "paper msa-1p".
std::vector<Scheme> paper_schemes(const std::vector<Phases>& phases);

Runner our_product(const Product& product, const Scheme& scheme);
/// The same on the general path, with trusted inputs, named "general".
Runner our_general_product(const Product& product);
Runner our_sum(const Product& product, const Scheme& scheme);
/// A numeric call on a handle that has had its symbolic one.
Runner our_numeric(const Product& product, const Scheme& scheme);
/// The product into a matrix with the mask's pattern: once; on a new handle; and on one that has been prepared.
Runner our_into(const Product& product, const Scheme& scheme);
Runner our_first_into(const Product& product, const Scheme& scheme);
Runner our_repeated_into(const Product& product, const Scheme& scheme);
/// The most that calls on a handle take together, over the same calls without one: after any of its first 32; or after
/// 2, 4, ... 32 if it is told their number.
double worst_series(const Product& product, bool is_number_given);
/// The sums of C's rows: without C, and from a C that is built first.
Runner our_row_sums(const Product& product, const Scheme& scheme);
Runner our_product_then_row_sums(const Product& product, const Scheme& scheme);
Runner our_ktruss(const graph::Graph& graph, int k, const Scheme& scheme);
Runner our_truss_numbers(const graph::Graph& graph, const Scheme& scheme);
Runner our_max_truss(const graph::Graph& graph, const Scheme& scheme);
Runner our_betweenness(const graph::Graph& graph, const std::vector<graph::Vertex>& sources, const Scheme& scheme);

/// One pass that only reads the column indices of every row of B that the product touches.
Runner read_rows_of_b(const Product& product);
/// The product in place as a user would write it: a dense array a thread, reset and read at the columns of C.
Runner plain_into(const Product& product);
/// The same for a new C, named "loop dense" and so on. None unless it is plus-times or plus-pair under a plain mask.
Runners plain_products(const Product& product);
/// Wang and Cheng's peeling from buckets, on one thread.
Runner plain_truss_numbers(const graph::Graph& graph);
/// Brandes's algorithm with one source a thread.
Runner plain_brandes(const graph::Graph& graph, const std::vector<graph::Vertex>& sources);
/// Kokkos Kernels' unmasked product, followed by the mask. None if the unmasked product might not fit in memory.
Runners kokkos_kernels_product(const Product& product);

/// GraphBLAS's saxpy and dot methods, named "graphblas saxpy" and "graphblas dot". None if the build has no GraphBLAS.
/// The applications give up between two products once they have taken `patience` seconds.
std::string graphblas_version();
void set_graphblas_threads(int threads);
Runners graphblas_product(const Product& product);
Runners graphblas_sum(const Product& product);
Runners graphblas_ktruss(const graph::Graph& graph, int k, double patience);
Runners graphblas_betweenness(const graph::Graph& graph, const std::vector<graph::Vertex>& sources, double patience);

/// An outcome that digests a matrix's entries, with their values or as ones.
template <bool WithValues = true, class Matrix>
Outcome digest_of(const Matrix& matrix) {
  return [matrix] {
    Answer answer;
    for (graph::Vertex i = 0; i < matrix.numRows(); ++i) {
      for (auto p = matrix.graph.row_map(i); p < matrix.graph.row_map(i + 1); ++p) {
        answer.digest +=
            digest_entry(i, matrix.graph.entries(p), WithValues ? static_cast<double>(matrix.values(p)) : 1);
      }
    }
    return answer;
  };
}

/// The outcome of `multiply(B, semiring)`, with the product's own B and semiring.
template <class Multiply>
Outcome over_own_semiring(const Product& p, const Multiply& multiply) {
  const auto over = [&](const auto& semiring) {
    return digest_of(p.is_b_transposed ? multiply(transposed(p.B), semiring) : multiply(p.B, semiring));
  };
  switch (p.semiring) {
    case Algebra::First: return over(PlusFirst<double>{});
    case Algebra::Min: return over(MinPlus<double>{});
    case Algebra::Pair: return over(PlusPair<std::int64_t>{});
    case Algebra::Or: return over(OrAnd<bool>{});
    default: return over(PlusTimes<double>{});
  }
}

/// A matrix with the mask's pattern and values of its own.
inline RealMatrix target_of(const Product& product) {
  return {"C", product.M.numCols(), RealMatrix::values_type("values", product.M.nnz()), product.M.graph};
}

inline Outcome outcome_of(Answer answer) {
  return [kept = std::move(answer)] { return kept; };
}

}  // namespace mspgemm::perf
