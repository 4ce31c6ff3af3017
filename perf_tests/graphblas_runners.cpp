#include <chrono>

#include "runners.hpp"

#ifdef MSPGEMM_HAS_GRAPHBLAS

#include "graphblas.hpp"

namespace mspgemm::perf {
namespace {

using peer::check;

template <class Run>
Runners both_methods(const Run& run) {
  return {{"graphblas saxpy", [run] { return run(GxB_AxB_SAXPY); }},
          {"graphblas dot", [run] { return run(GxB_AxB_DOT); }}};
}

Outcome digest_of_peer(const peer::Matrix& matrix, bool with_values) {
  check(GrB_Matrix_wait(matrix.get(), GrB_MATERIALIZE));
  return [=] {
    Answer answer;
    peer::for_each_entry(matrix, [&](GrB_Index i, GrB_Index j, double value) {
      answer.digest += digest_entry(i, j, with_values ? value : 1);
    });
    return answer;
  };
}

/// A function from the method to C.
auto multiplier(const Product& p) {
  const peer::Matrix A = peer::import(p.A, !p.counts);
  const auto import = [&](const RealMatrix& other, bool with_values) {
    return other.graph.entries.data() == p.A.graph.entries.data() ? A : peer::import(other, with_values);
  };
  return [p, A, B = import(p.B, !p.counts), M = import(p.M, false)](GrB_Desc_Value method) {
    peer::Matrix C = peer::new_matrix(p.counts ? GrB_INT64 : GrB_FP64, p.M.numRows(), p.M.numCols());
    check(GrB_mxm(C.get(), M.get(), nullptr, p.counts ? GxB_PLUS_PAIR_INT64 : GrB_PLUS_TIMES_SEMIRING_FP64, A.get(),
                  B.get(), peer::describe(method, p.complement).get()));
    return C;
  };
}

class Deadline {
 public:
  explicit Deadline(double seconds) : seconds_(seconds) {}
  bool has_passed() const {
    return std::chrono::duration<double>(std::chrono::steady_clock::now() - start_).count() > seconds_;
  }

 private:
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
  double seconds_;
};

/// The paper's batch. The graph is symmetric, so dot reads it as its own transpose, and gets its other operand as a
/// bitmap, without which it is far slower.
Outcome run_batch(const peer::Matrix& A, GrB_Index n, const std::vector<graph::Vertex>& sources, GrB_Desc_Value method,
                  const Deadline& deadline) {
  const bool pulls = method == GxB_AxB_DOT;
  const auto block = [&] { return peer::new_matrix(GrB_FP64, sources.size(), n); };
  const auto step = [&](const peer::Matrix& mask, bool complement, const peer::Matrix& from) {
    peer::Matrix to = block();
    check(GxB_Matrix_Option_set(from.get(), GxB_SPARSITY_CONTROL, pulls ? GxB_BITMAP : GxB_SPARSE));
    check(GrB_mxm(to.get(), mask.get(), nullptr, GxB_PLUS_FIRST_FP64, from.get(), A.get(),
                  peer::describe(method, complement, pulls).get()));
    return to;
  };
  const peer::Matrix paths = block();
  check(GxB_Matrix_Option_set(paths.get(), GxB_SPARSITY_CONTROL, GxB_BITMAP + GxB_FULL));
  peer::Matrix frontier = block();
  for (std::size_t s = 0; s < sources.size(); ++s) check(GrB_Matrix_setElement_FP64(frontier.get(), 1, s, sources[s]));
  std::vector<peer::Matrix> levels;
  while (peer::entries(frontier) != 0) {
    if (deadline.has_passed()) return {};
    levels.push_back(peer::new_matrix(GrB_BOOL, sources.size(), n));
    check(GrB_Matrix_apply(levels.back().get(), nullptr, nullptr, GxB_ONE_BOOL, frontier.get(), nullptr));
    check(GrB_Matrix_assign(paths.get(), nullptr, GrB_PLUS_FP64, frontier.get(), GrB_ALL, sources.size(), GrB_ALL, n,
                            nullptr));
    frontier = step(paths, true, frontier);
  }
  // `totals` holds 1 + δ.
  const peer::Matrix totals = block();
  check(GrB_Matrix_assign_FP64(totals.get(), nullptr, nullptr, 1, GrB_ALL, sources.size(), GrB_ALL, n, nullptr));
  for (std::size_t depth = levels.size() - 1; depth > 1; --depth) {
    if (deadline.has_passed()) return {};
    const peer::Matrix shares = block();
    check(GrB_Matrix_eWiseMult_BinaryOp(shares.get(), levels[depth].get(), nullptr, GrB_DIV_FP64, totals.get(),
                                        paths.get(), GrB_DESC_RS));
    const peer::Matrix sums = step(levels[depth - 1], false, shares);
    check(GrB_Matrix_eWiseMult_BinaryOp(totals.get(), nullptr, GrB_PLUS_FP64, GrB_TIMES_FP64, sums.get(), paths.get(),
                                        nullptr));
  }
  const peer::Matrix halves = peer::new_matrix(GrB_FP64, 1, sources.size());
  const peer::Matrix scores = peer::new_matrix(GrB_FP64, 1, n);
  check(GrB_Matrix_assign_FP64(halves.get(), nullptr, nullptr, 0.5, GrB_ALL, 1, GrB_ALL, sources.size(), nullptr));
  check(GrB_Matrix_apply_BinaryOp2nd_FP64(totals.get(), nullptr, nullptr, GrB_MINUS_FP64, totals.get(), 1, nullptr));
  check(GrB_mxm(scores.get(), nullptr, nullptr, GrB_PLUS_TIMES_SEMIRING_FP64, halves.get(), totals.get(), nullptr));
  Answer answer{0, std::vector<double>(n)};
  peer::for_each_entry(scores, [&](GrB_Index /*row*/, GrB_Index v, double score) { answer.reals[v] = score; });
  return outcome_of(answer);
}

}  // namespace

std::string graphblas_version() {
  return std::to_string(GxB_IMPLEMENTATION_MAJOR) + "." + std::to_string(GxB_IMPLEMENTATION_MINOR) + "." +
         std::to_string(GxB_IMPLEMENTATION_SUB);
}

void set_graphblas_threads(int threads) {
  peer::start();
  check(GxB_Global_Option_set(GxB_GLOBAL_NTHREADS, threads));
}

Runners graphblas_product(const Product& product) {
  return both_methods(
      [multiply = multiplier(product)](GrB_Desc_Value method) { return digest_of_peer(multiply(method), true); });
}

Runners graphblas_sum(const Product& product) {
  return both_methods([multiply = multiplier(product)](GrB_Desc_Value method) {
    std::int64_t sum = 0;
    check(GrB_Matrix_reduce_INT64(&sum, nullptr, GrB_PLUS_MONOID_INT64, multiply(method).get(), nullptr));
    return outcome_of({static_cast<std::uint64_t>(sum)});
  });
}

Runners graphblas_ktruss(const graph::Graph& graph, int k, double patience) {
  return both_methods([=, whole = peer::import(graph.adjacency, false)](GrB_Desc_Value method) -> Outcome {
    const Deadline deadline(patience);
    for (peer::Matrix A = whole; !deadline.has_passed();) {
      const peer::Matrix C = peer::new_matrix(GrB_INT32, graph.vertices(), graph.vertices());
      check(GrB_mxm(C.get(), A.get(), nullptr, GxB_PLUS_PAIR_INT32, A.get(), A.get(),
                    peer::describe(method, false, method == GxB_AxB_DOT).get()));
      check(GrB_Matrix_select_INT32(C.get(), nullptr, nullptr, GrB_VALUEGE_INT32, C.get(), k - 2, nullptr));
      if (peer::entries(C) == peer::entries(A)) return digest_of_peer(C, false);
      A = C;
    }
    return {};
  });
}

Runners graphblas_betweenness(const graph::Graph& graph, const std::vector<graph::Vertex>& sources, double patience) {
  // Its type matches the semiring's, which spares GraphBLAS a generic kernel.
  const peer::Matrix A = peer::new_matrix(GrB_FP64, graph.vertices(), graph.vertices());
  check(GrB_Matrix_apply(A.get(), nullptr, nullptr, GxB_ONE_FP64, peer::import(graph.adjacency, false).get(), nullptr));
  return both_methods(
      [=](GrB_Desc_Value method) { return run_batch(A, graph.vertices(), sources, method, Deadline(patience)); });
}

}  // namespace mspgemm::perf

#else

namespace mspgemm::perf {

std::string graphblas_version() { return "none"; }
void set_graphblas_threads(int /*threads*/) {}
Runners graphblas_product(const Product& /*product*/) { return {}; }
Runners graphblas_sum(const Product& /*product*/) { return {}; }
Runners graphblas_ktruss(const graph::Graph& /*graph*/, int /*k*/, double /*patience*/) { return {}; }
Runners graphblas_betweenness(const graph::Graph& /*graph*/, const std::vector<graph::Vertex>& /*sources*/,
                              double /*patience*/) {
  return {};
}

}  // namespace mspgemm::perf

#endif
