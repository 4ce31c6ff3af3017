#pragma once

#include <mspgemm/options.hpp>
#include <mspgemm/sparse/blocks.hpp>
#include <mspgemm/sparse/input_matrix.hpp>
#include <mspgemm/support/row_use.hpp>
#include <mspgemm/weighted.hpp>

namespace mspgemm::impl {

template <class Operand, class = void>
inline constexpr bool is_dense = false;
template <class Operand>
inline constexpr bool is_dense<Operand, std::enable_if_t<Kokkos::is_view<Stored<Operand>>::value>> =
    Stored<Operand>::traits::rank == 2;

/// The CrsMatrix that has the values and the device of a matrix of any kind.
template <class Matrix, class = void>
struct CrsOf {
  using Type = typename Blocks<Matrix>::Outline;
};
template <class Matrix>
struct CrsOf<Weighted<Matrix>> {
  using Type = Matrix;
};
template <class View>
struct CrsOf<View, std::enable_if_t<is_dense<View>>> {
  using Type =
      KokkosSparse::CrsMatrix<typename View::non_const_value_type, int, typename View::device_type, void, std::size_t>;
};

/// An operand's CrsMatrix, or a stand-in for a type that is no matrix, so that a call gets as far as saying so.
template <class Operand, class Outline = typename CrsOf<Stored<Operand>>::Type>
using MatrixOf =
    std::conditional_t<is_crs_matrix<Outline>, Outline,
                       KokkosSparse::CrsMatrix<double, int, Kokkos::DefaultExecutionSpace::device_type, void, int>>;
template <class Operand>
using SpaceOf = typename MatrixOf<Operand>::execution_space;
template <class Operand>
using ValueOf = typename MatrixOf<Operand>::non_const_value_type;

template <class Mask, class A, class B>
using IndicesOf = IndicesFor<Stored<A>, Mask, Stored<B>>;

template <class Operand>
Shape shape_of(const Operand& operand) {
  Shape shape;
  if constexpr (is_dense<Operand>) {
    shape = {static_cast<std::int64_t>(stored(operand).extent(0)),
             static_cast<std::int64_t>(stored(operand).extent(1))};
  } else {
    shape = {stored(operand).numRows(), stored(operand).numCols()};
  }
  return turns(operand) ? Shape{shape.columns, shape.rows} : shape;
}

template <class Operand>
Sizes sizes_of(const char* name, const Operand& operand) {
  return {name, shape_of(outline_of(operand)), block_of(operand)};
}

template <class X, class Y>
bool share_values(const X& x, const Y& y) {
  const auto begin = [](const auto& m) { return reinterpret_cast<std::uintptr_t>(m.values.data()); };
  const auto end = [&](const auto& m) { return begin(m) + m.values.extent(0) * sizeof(*m.values.data()); };
  return begin(x) < end(y) && begin(y) < end(x);
}

template <class Mask>
void check_weighing(const Mask& M, const Options& options) {
  if (weighs(M) && options.mask != MaskMode::Keep)
    throw std::invalid_argument("Options::mask is Complement, but a weighted mask has values only at its own entries");
}

/// The values of a weighted mask, in the order of its prepared pattern; or null.
template <class Value, class Loops, class I, class Mask>
const Value* weights_of([[maybe_unused]] const Loops& loops, [[maybe_unused]] const InputMatrix<I>& input,
                        [[maybe_unused]] const Mask& M, [[maybe_unused]] Array<Value>& copy) {
  if constexpr (is_weighted<Mask>) {
    if (M.weighs) return input.values(loops, M.values.data(), PlusTimes<Value>(), false, copy);
  }
  return nullptr;
}

/// What a product asks of its operands.
struct Needs {
  Inputs inputs;
  bool reads_a;
  bool reads_b;
  /// Whether an array will span the columns.
  bool indexes_columns = false;
  /// Whether there are accumulators for it that take rows in any order.
  bool takes_any_order = false;
};

/// A call's three operands, brought to the form that either path expects.
template <class I>
class InputMatrices {
 public:
  template <class Loops, class Mask, class A, class B>
  InputMatrices(const Loops& loops, const Mask& M, const A& left, const B& right, RowUse row_use)
      : use(weighs(M) && row_use == RowUse::Sum ? RowUse::Read : row_use),
        result_columns(check_shapes(shape_of(M), shape_of(left), shape_of(right), is_result() ? "C" : "the mask M")),
        mask(loops, is_result() ? "C" : "M", M),
        a(loops, "A", stored(left)),
        b(loops, "B", stored(right)),
        is_a_transposed_(turns(left)),
        is_b_transposed_(turns(right)),
        is_weighted_(weighs(M)) {}

  RowUse use;
  std::size_t result_columns;
  InputMatrix<I> mask;
  InputMatrix<I> a;
  InputMatrix<I> b;
  /// A result keeps the order of its rows, which `Inputs::Trusted` does not promise either.
  bool may_have_unsorted_mask = is_result();
  /// Whether `prepare` found unsorted rows, and left them so.
  bool is_unsorted = false;
  /// The column of C that each one stands for after `prepare`; empty if they are unchanged, or if the use needs none.
  Array<typename I::Ordinal> given_columns;

  /// Goes on to other matrices of the same patterns.
  template <class Mask, class A, class B>
  void point_at(const Mask& M, const A& left, const B& right) {
    mask.point_at(M);
    a.point_at(stored(left));
    b.point_at(stored(right));
  }

  /// Checks and sorts them if the `needs` say so, and gives A by rows. The general path checks a result itself, since
  /// it needs a sorted copy of that too.
  template <class Loops>
  void prepare(const Loops& loops, const Needs& needs);

  Patterns<I> patterns() const {
    Patterns<I> patterns{mask.structure, a.structure, {}, {}};
    (is_b_transposed_ ? patterns.bt : patterns.b) = b.structure;
    return patterns;
  }

  /// Returns `run(a_values, b_values)`, with the values to multiply in the order of the prepared patterns. Those that A
  /// or B share with a result are copied.
  template <class Loops, class Mask, class A, class B, class Semiring, class Run>
  auto with_values(const Loops& loops, const Mask& M, const A& left, const B& right, const Semiring& semiring,
                   const Run& run) const {
    using Types = ValueTypes<Semiring, ValueOf<A>, ValueOf<B>>;
    const auto values_of = [&](const InputMatrix<I>& input, const auto& matrix, auto& copy) {
      return input.values(loops, matrix.values.data(), semiring, is_result() && share_values(matrix, M), copy);
    };
    const auto run_on = [&](auto a_copy, auto b_copy) {
      return run(values_of(a, stored(left), a_copy), values_of(b, stored(right), b_copy));
    };
    if constexpr (Types::widens) {
      if (a.had_repeats() || b.had_repeats())
        return run_on(Array<typename Types::AWide>(), Array<typename Types::BWide>());
    }
    return run_on(Array<typename Types::A>(), Array<typename Types::B>());
  }

 private:
  bool is_result() const { return use == RowUse::Update; }

  template <class Loops>
  void check(const Loops& loops, const Needs& needs) {
    // Sorting rows this short would take as long as their product does.
    const std::size_t longest = needs.takes_any_order && !is_a_transposed_ && !is_b_transposed_ ? 64 : 0;
    const RowOrder of_a = a.check(loops, needs.reads_a, longest);
    const RowOrder of_b = b.is_covered_by(a, needs.reads_b) ? of_a : b.check(loops, needs.reads_b, longest);
    const bool is_a_sorted = of_a == RowOrder::Sorted;
    const bool is_b_sorted = of_b == RowOrder::Sorted;
    if ((is_a_sorted && mask.is_covered_by(a, is_weighted_)) || (is_b_sorted && mask.is_covered_by(b, is_weighted_))) {
      may_have_unsorted_mask = false;
    } else if (!is_result()) {
      mask.check_and_sort(loops, is_weighted_);
    } else if constexpr (std::is_same_v<Loops, Executor>) {
      may_have_unsorted_mask = !check_result_pattern(loops, "C", mask.structure);
    }
    if constexpr (std::is_same_v<Loops, Executor>) {
      is_unsorted = longest != 0 && (!is_a_sorted || !is_b_sorted || may_have_unsorted_mask) &&
                    of_a != RowOrder::Unknown && of_b != RowOrder::Unknown &&
                    std::max({b.structure.rows, b.structure.columns, b.structure.size}) < INT32_MAX &&
                    longest_row_of<I>(loops, a.structure) <= longest &&
                    longest_row_of<I>(loops, b.structure) <= longest;
    }
    if (!is_a_sorted && !is_unsorted) a.sort(loops, needs.reads_a);
    if (!is_b_sorted && !is_unsorted) b.sort(loops, needs.reads_b);
  }

  bool is_a_transposed_;
  bool is_b_transposed_;
  bool is_weighted_;
};

template <class I>
template <class Loops>
void InputMatrices<I>::prepare(const Loops& loops, const Needs& needs) {
  if (needs.inputs == Inputs::Check) check(loops, needs);
  if (is_a_transposed_) a.turn(loops, needs.reads_a);

  // The columns of a transposed B are the inner dimension, which every algorithm may index.
  if (!is_b_transposed_ && !needs.indexes_columns) return;
  Structure<I>& other = is_b_transposed_ ? a.structure : mask.structure;
  if (!are_mostly_unused(b.structure.columns, b.structure.size + other.size)) return;
  const auto used = drop_unused_columns(loops, b.structure, other);
  if (!is_b_transposed_ && use != RowUse::Sum && !is_result()) given_columns = used;
}

}  // namespace mspgemm::impl
