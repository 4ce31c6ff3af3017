#include <array>
#include <chrono>

#include "runners.hpp"

#ifdef MSPGEMM_HAS_GRAPHBLAS

#include "graphblas.hpp"

namespace mspgemm::perf {
namespace {

using peer::check;
using peer::Method;

template <class Run>
Runners both_methods(const Run& run) {
  return {{"graphblas saxpy", [run] { return run(Method::Saxpy); }},
          {"graphblas dot", [run] { return run(Method::Dot); }}};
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

/// A copy with one value of this type for all entries. A type that matches the semiring's spares GraphBLAS a generic
/// kernel.
peer::Matrix pattern_as(const peer::Matrix& matrix, GrB_Type type) {
  GrB_Index rows = 0;
  GrB_Index columns = 0;
  check(GrB_Matrix_nrows(&rows, matrix.get()));
  check(GrB_Matrix_ncols(&columns, matrix.get()));
  peer::Matrix ones = peer::new_matrix(type, rows, columns);
  check(GrB_Matrix_apply(ones.get(), nullptr, nullptr, GxB_ONE_BOOL, matrix.get(), nullptr));
  check(GrB_Matrix_wait(ones.get(), GrB_MATERIALIZE));
  return ones;
}

/// GraphBLAS's own semiring for a job, and which operands need their values.
struct Job {
  GrB_Semiring semiring;
  GrB_Type type;
  bool reads_a, reads_b;
};

Job job_of(Algebra algebra) {
  switch (algebra) {
    case Algebra::First: return {GxB_PLUS_FIRST_FP64, GrB_FP64, true, false};
    case Algebra::Min: return {GrB_MIN_PLUS_SEMIRING_FP64, GrB_FP64, true, true};
    case Algebra::Pair: return {GxB_PLUS_PAIR_INT64, GrB_INT64, false, false};
    case Algebra::Or: return {GxB_ANY_PAIR_BOOL, GrB_BOOL, false, false};
    default: return {GrB_PLUS_TIMES_SEMIRING_FP64, GrB_FP64, true, true};
  }
}

/// A function from the method to C.
auto multiplier(const Product& p) {
  const Job job = job_of(p.semiring);
  const auto import = [&](const RealMatrix& matrix, bool with_values) {
    const peer::Matrix imported = peer::import(matrix, with_values);
    return with_values ? imported : pattern_as(imported, job.type);
  };
  const peer::Matrix A = import(p.A, job.reads_a);
  const auto is_a = [&](const RealMatrix& other) { return other.graph.entries.data() == p.A.graph.entries.data(); };
  const peer::Matrix B = is_a(p.B) && job.reads_a == job.reads_b ? A : import(p.B, job.reads_b);
  // As in LAGraph's searches, a frontier is pushed from a sparse matrix, and pulled from a bitmap.
  peer::Matrix pulled = A;
  if (p.complement && p.has_few_cells() && p.A.numRows() < p.A.numCols()) {
    peer::set_formats(A, GxB_SPARSE);
    peer::set_formats(pulled = import(p.A, job.reads_a), GxB_BITMAP);
  }
  return [=, M = is_a(p.M) ? A : import(p.M, false)](Method method) {
    const bool pulls = method == Method::Dot;
    const bool transposes = p.is_b_transposed || (pulls && p.is_b_symmetric && !job.reads_b);
    peer::Matrix C = peer::new_matrix(job.type, p.M.numRows(), p.M.numCols());
    check(GrB_mxm(C.get(), M.get(), nullptr, job.semiring, (pulls ? pulled : A).get(), B.get(),
                  peer::describe(method, p.complement, transposes).get()));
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

/// The paper's batch. Without a `method`, each level is pushed or pulled by LAGraph's rule. The graph is symmetric, so
/// dot reads it as its own transpose, and gets its other operand as a bitmap, without which it is far slower.
Outcome run_batch(const peer::Matrix& A, GrB_Index n, const std::vector<graph::Vertex>& sources, Method method,
                  const Deadline& deadline) {
  const auto size = [](const peer::Matrix& matrix) { return static_cast<double>(peer::entries(matrix)); };
  const auto should_pull = [&](const peer::Matrix& mask, bool complement, const peer::Matrix& from) {
    const double density = size(from) / static_cast<double>(sources.size() * n);
    if (complement) return density > 0.06;
    const double excess = size(from) / size(mask);
    return (density > 0.1 && excess > 1) || (density > 0.01 && excess > 10);
  };
  const auto block = [&] { return peer::new_matrix(GrB_FP64, sources.size(), n); };
  const auto step = [&](const peer::Matrix& mask, bool complement, const peer::Matrix& from) {
    peer::Matrix to = block();
    const bool pulls = method == Method::Any ? should_pull(mask, complement, from) : method == Method::Dot;
    peer::set_formats(from, pulls ? GxB_BITMAP : GxB_SPARSE);
    check(GrB_mxm(to.get(), mask.get(), nullptr, GxB_PLUS_FIRST_FP64, from.get(), A.get(),
                  peer::describe(pulls ? Method::Dot : Method::Saxpy, complement, pulls).get()));
    return to;
  };
  const peer::Matrix paths = block();
  peer::set_formats(paths, GxB_BITMAP + GxB_FULL);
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
  std::array<int, 3> version{};
  check(GxB_Global_Option_get(static_cast<GxB_Option_Field>(peer::numbers().version), version.data()));
  return std::to_string(version[0]) + "." + std::to_string(version[1]) + "." + std::to_string(version[2]);
}

void set_graphblas_threads(int threads) {
  check(GxB_Global_Option_set(static_cast<GxB_Option_Field>(peer::numbers().threads), threads));
}

Runners graphblas_product(const Product& product) {
  Runners runners =
      both_methods([multiply = multiplier(product)](Method method) { return digest_of_peer(multiply(method), true); });
  // Under a complement, dot makes a bitmap of all of C.
  if (product.complement && !product.has_few_cells()) runners.pop_back();
  return runners;
}

Runners graphblas_sum(const Product& product) {
  return both_methods([multiply = multiplier(product)](Method method) {
    std::int64_t sum = 0;
    check(GrB_Matrix_reduce_INT64(&sum, nullptr, GrB_PLUS_MONOID_INT64, multiply(method).get(), nullptr));
    return outcome_of({static_cast<std::uint64_t>(sum)});
  });
}

Runners graphblas_ktruss(const graph::Graph& graph, int k, double patience) {
  return both_methods([=, whole = peer::import(graph.adjacency, false)](Method method) -> Outcome {
    const Deadline deadline(patience);
    for (peer::Matrix A = whole; !deadline.has_passed();) {
      const peer::Matrix C = peer::new_matrix(GrB_INT32, graph.vertices(), graph.vertices());
      check(GrB_mxm(C.get(), A.get(), nullptr, GxB_PLUS_PAIR_INT32, A.get(), A.get(),
                    peer::describe(method, false, method == Method::Dot).get()));
      check(GrB_Matrix_select_INT32(C.get(), nullptr, nullptr, GrB_VALUEGE_INT32, C.get(), k - 2, nullptr));
      if (peer::entries(C) == peer::entries(A)) return digest_of_peer(C, false);
      A = C;
    }
    return {};
  });
}

Runners graphblas_betweenness(const graph::Graph& graph, const std::vector<graph::Vertex>& sources, double patience) {
  const peer::Matrix A = pattern_as(peer::import(graph.adjacency, false), GrB_FP64);
  const auto run = [=](Method method) { return run_batch(A, graph.vertices(), sources, method, Deadline(patience)); };
  return both_methods(run) + Runners{{"graphblas mixed", [run] { return run(Method::Any); }}};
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
