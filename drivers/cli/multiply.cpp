#include <algorithm>
#include <cmath>
#include <mspgemm/io/write.hpp>
#include <mspgemm/masked_spgemm.hpp>

#include "console.hpp"
#include "job.hpp"
#include "named_semiring.hpp"
#include "serial_product.hpp"

namespace mspgemm::cli {
namespace {

using Complex = Kokkos::complex<double>;
using graph::Matrix;

/// The same pattern with `Value`s. They are narrowed only for plus_pair, which does not read them.
template <class Value>
Matrix<Value> with_values(const io::AnyMatrix& any) {
  if (const auto* same = std::get_if<Matrix<Value>>(&any)) return *same;
  const auto convert = [](const auto& matrix) {
    impl::MatrixParts<Matrix<Value>> parts;
    parts.allocate_values(matrix.nnz());
    for (std::size_t p = 0; p < matrix.nnz(); ++p) {
      if constexpr (std::is_integral_v<Value> || std::is_same_v<decltype(matrix), const Matrix<Complex>&>) {
        parts.values(p) = Value(1);
      } else {
        parts.values(p) = static_cast<double>(matrix.values(p));
      }
    }
    return Matrix<Value>("mspgemm::matrix", matrix.numCols(), parts.values, matrix.graph);
  };
  return std::visit(convert, any);
}

/// Whether every sum of products of two integer matrices surely fits 64 bits.
bool fits_integers(const Matrix<std::int64_t>& A, const Matrix<std::int64_t>& B, SemiringName semiring) {
  const auto largest_row_sum = [](const Matrix<std::int64_t>& matrix) {
    double largest = 1;
    for (graph::Vertex i = 0; i < matrix.numRows(); ++i) {
      double sum = 0;
      for (auto p = matrix.graph.row_map(i); p < matrix.graph.row_map(i + 1); ++p)
        sum += std::max(1.0, std::abs(static_cast<double>(matrix.values(p))));
      largest = std::max(largest, sum);
    }
    return largest;
  };
  const double a = largest_row_sum(A);
  const double b = largest_row_sum(B);
  return semiring == SemiringName::OrAnd || (semiring == SemiringName::MinPlus ? a + b : a * b) < 0x1.fp62;
}

bool keeps_best(const Arguments& arguments) { return arguments.best.count || arguments.best.threshold; }

template <class Value>
Best<Value> best_of(const Arguments& arguments) {
  const Best<double>& given = arguments.best;
  Best<Value> best{given.count, {}, given.smallest, show_progress};
  if (!given.threshold) return best;
  if constexpr (std::is_integral_v<Value>) {
    // No result comes near the ends of the type; see `fits_integers`.
    const double whole = given.smallest ? std::ceil(*given.threshold) : std::floor(*given.threshold);
    best.threshold = arguments.whole_threshold.value_or(static_cast<Value>(std::clamp(whole, -0x1.f8p62, 0x1.f8p62)));
  } else {
    best.threshold = *given.threshold;
  }
  return best;
}

template <class Semiring>
void multiply(Job& job, const std::array<io::AnyMatrix, 3>& operands, const Semiring& semiring) {
  using Value = typename Semiring::value_type;
  const auto as_mask = [](const auto& matrix) {
    return Matrix<std::int8_t>("mspgemm::mask", matrix.numCols(), {}, matrix.graph);
  };
  const Matrix<std::int8_t> M = std::visit(as_mask, operands[0]);
  const Matrix<Value> A = with_values<Value>(operands[1]);
  const Matrix<Value> B = with_values<Value>(operands[2]);
  Options options = static_cast<const Options&>(job.arguments.options);
  const bool complement = job.arguments.complement || job.arguments.inputs[0].empty();
  options.mask = complement ? MaskMode::Complement : MaskMode::Keep;
  const Best<Value> best = best_of<Value>(job.arguments);
  job.end_preparing();
  const Matrix<Value> C = [&] {
    if constexpr (std::is_arithmetic_v<Value>) {
      if (keeps_best(job.arguments)) return masked_spgemm_top(job.space, M, A, B, best, semiring, options);
    }
    return masked_spgemm(job.space, M, A, B, semiring, options);
  }();
  const double seconds = job.end_computing();

  job.summary.add_count("rows", C.numRows());
  job.summary.add_count("columns", C.numCols());
  job.summary.add_count("entries", C.nnz());
  job.summary.add_count("products", job.report.products);
  job.add_gflops(seconds);
  const auto row_of = [&](graph::Vertex i) { return serial_row(M, A, B, semiring, complement, i); };
  if (job.arguments.verify) job.expect_verified(has_rows(C, keeps_best(job.arguments) ? &best : nullptr, row_of));
  io::write_matrix(*job.output, C);
}

std::array<io::AnyMatrix, 3> read_operands(Job& job) {
  const auto& paths = job.arguments.inputs;
  std::array<io::AnyMatrix, 3> operands;
  const bool has_mask = !paths[0].empty();
  for (std::size_t o = has_mask ? 0 : 1; o < paths.size(); ++o) {
    const std::size_t first = std::find(paths.begin(), paths.end(), paths.at(o)) - paths.begin();
    operands.at(o) = first < o ? operands.at(first) : io::read_matrix(job.space, paths.at(o), job.arguments.reading);
  }
  const auto shape = [&](std::size_t o) {
    return std::visit([](const auto& matrix) { return impl::shape_of(matrix); }, operands.at(o));
  };
  if (!has_mask) {
    impl::MatrixParts<Matrix<std::int64_t>> nothing;
    nothing.size_rows(impl::make_executor(job.space, 0), shape(1).rows, [](std::size_t /*i*/) { return 0; });
    operands[0] = nothing.assemble(shape(2).columns);
  }
  try {
    impl::check_shapes(shape(0), shape(1), shape(2));
  } catch (const std::invalid_argument& error) {
    throw io::InputError(std::string(error.what()) + (has_mask ? " (M: " + paths[0] + ", A: " : " (A: ") + paths[1] +
                         ", B: " + paths[2] + ")");
  }
  job.end_reading();
  return operands;
}

}  // namespace

void run_multiply(Job& job) {
  const auto operands = read_operands(job);
  const SemiringName name = job.arguments.semiring;
  if (name == SemiringName::PlusPair) return multiply(job, operands, PlusPair<std::int64_t>{});
  if (std::holds_alternative<Matrix<Complex>>(operands[1]) || std::holds_alternative<Matrix<Complex>>(operands[2])) {
    if (name == SemiringName::MinPlus || name == SemiringName::MaxTimes) {
      throw io::InputError(
          "A or B is complex, and complex numbers have no minimum or maximum; choose another --semiring");
    }
    if (keeps_best(job.arguments))
      throw io::InputError("A or B is complex, and complex numbers have no order, which --top and --threshold need");
    return multiply(job, operands, NamedSemiring<Complex>{name});
  }
  const auto* a = std::get_if<Matrix<std::int64_t>>(&operands[1]);
  const auto* b = std::get_if<Matrix<std::int64_t>>(&operands[2]);
  if (a != nullptr && b != nullptr) {
    if (fits_integers(*a, *b, name)) return multiply(job, operands, NamedSemiring<std::int64_t>{name});
    say("note: the result may pass 64-bit integers, so it is computed in doubles");
  }
  name == SemiringName::PlusTimes ? multiply(job, operands, PlusTimes<double>{})
                                  : multiply(job, operands, NamedSemiring<double>{name});
}

}  // namespace mspgemm::cli
