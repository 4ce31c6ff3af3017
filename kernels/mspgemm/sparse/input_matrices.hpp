#pragma once

#include <mspgemm/options.hpp>
#include <mspgemm/sparse/input_matrix.hpp>
#include <mspgemm/support/row_use.hpp>
#include <mspgemm/transposed.hpp>

namespace mspgemm::impl {

template <class Operand>
using Stored = std::decay_t<decltype(stored(std::declval<const Operand&>()))>;

/// The same, or a stand-in for a type that is no matrix, so that a call gets as far as saying so.
template <class Operand>
using MatrixOf =
    std::conditional_t<is_crs_matrix<Stored<Operand>>, Stored<Operand>,
                       KokkosSparse::CrsMatrix<double, int, Kokkos::DefaultExecutionSpace::device_type, void, int>>;
template <class Operand>
using SpaceOf = typename MatrixOf<Operand>::execution_space;
template <class Operand>
using ValueOf = typename MatrixOf<Operand>::non_const_value_type;

template <class Mask, class A, class B>
using IndicesOf = IndicesFor<Stored<A>, Mask, Stored<B>>;

template <class Operand>
Shape shape_of(const Operand& operand) {
  const Shape shape{stored(operand).numRows(), stored(operand).numCols()};
  return is_transposed<Operand> ? Shape{shape.columns, shape.rows} : shape;
}

template <class X, class Y>
bool share_values(const X& x, const Y& y) {
  const auto begin = [](const auto& m) { return reinterpret_cast<std::uintptr_t>(m.values.data()); };
  const auto end = [&](const auto& m) { return begin(m) + m.values.extent(0) * sizeof(*m.values.data()); };
  return begin(x) < end(y) && begin(y) < end(x);
}

/// The patterns of a call's three operands, brought to the form that a plan expects.
template <class I>
class InputMatrices {
 public:
  template <class Mask, class A, class B>
  InputMatrices(const Executor& executor, const Mask& M, const A& left, const B& right, RowUse use)
      : mask((check_shapes(shape_of(M), shape_of(left), shape_of(right), use != RowUse::Update ? "the mask M" : "C"),
              executor),
             use != RowUse::Update ? "M" : "C", M),
        a(executor, "A", stored(left)),
        b(executor, "B", stored(right)),
        is_a_transposed_(is_transposed<A>),
        is_b_transposed_(is_transposed<B>),
        use_(use),
        result_columns_(M.numCols()),
        may_be_unsorted_(use == RowUse::Update) {}

  InputMatrix<I> mask;
  InputMatrix<I> a;
  InputMatrix<I> b;

  /// Goes on to other matrices of the same patterns.
  template <class Mask, class A, class B>
  void point_at(const Mask& M, const A& left, const B& right) {
    mask.point_at(M);
    a.point_at(stored(left));
    b.point_at(stored(right));
  }

  /// Checks them if `inputs` says so, and gives A by rows. `indexes_columns` says that an array will span the columns.
  void prepare(const Executor& executor, Inputs inputs, bool reads_a_values, bool reads_b_values,
               bool indexes_columns) {
    if (inputs == Inputs::Check) check(executor, reads_a_values, reads_b_values);
    if (is_a_transposed_) a.turn(executor, reads_a_values);
    compress(executor, indexes_columns);
  }

  /// A result keeps the order of its rows, which `Inputs::Trusted` does not promise either.
  bool may_have_unsorted_mask() const { return may_be_unsorted_; }

  RowUse use() const { return use_; }
  std::size_t result_columns() const { return result_columns_; }
  /// The column of C that each one stands for after `prepare`; null if they are unchanged, or if the use needs none.
  const typename I::Ordinal* given_columns() const { return columns_.data(); }

  Patterns<I> patterns() const {
    Patterns<I> patterns{mask.pattern(), a.pattern(), {}, {}};
    (is_b_transposed_ ? patterns.bt : patterns.b) = b.pattern();
    return patterns;
  }

 private:
  void check(const Executor& executor, bool reads_a_values, bool reads_b_values) {
    a.check(executor, reads_a_values);
    if (!b.is_covered_by(a, reads_b_values)) b.check(executor, reads_b_values);
    const bool is_covered = mask.is_covered_by(a, false) || mask.is_covered_by(b, false);
    if (!is_covered && use_ != RowUse::Update) mask.check(executor, false);
    may_be_unsorted_ = !is_covered && use_ == RowUse::Update && !mask.check_as_result(executor);
  }

  /// Drops the unused columns, where nearly all are.
  void compress(const Executor& executor, bool indexes_columns) {
    // The columns of a transposed B are the inner dimension, which every algorithm may index.
    if (!is_b_transposed_ && !indexes_columns) return;
    InputMatrix<I>& other = is_b_transposed_ ? a : mask;
    if (!are_mostly_unused(b.pattern().columns, b.pattern().size + other.pattern().size)) return;
    auto columns = used_columns(executor, b.pattern(), other.pattern());
    b.renumber(executor, columns);
    other.renumber(executor, columns);
    if (!is_b_transposed_ && (use_ == RowUse::Store || use_ == RowUse::Read)) columns_ = std::move(columns);
  }

  bool is_a_transposed_;
  bool is_b_transposed_;
  RowUse use_;
  std::size_t result_columns_;
  bool may_be_unsorted_;
  Array<typename I::Ordinal> columns_;
};

}  // namespace mspgemm::impl
