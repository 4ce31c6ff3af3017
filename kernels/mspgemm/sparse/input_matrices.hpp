#pragma once

#include <mspgemm/sparse/input_matrix.hpp>
#include <mspgemm/transposed.hpp>

namespace mspgemm::impl {

template <class BOperand>
using Stored = std::decay_t<decltype(stored(std::declval<const BOperand&>()))>;

template <class A, class BOperand>
using DefaultSemiring =
    PlusTimes<std::common_type_t<typename A::non_const_value_type, typename Stored<BOperand>::non_const_value_type>>;

template <class Mask, class A, class BOperand>
constexpr void assert_operands() {
  static_assert(is_crs_matrix<Mask>, "mspgemm: the mask M must be a KokkosSparse::CrsMatrix");
  static_assert(is_crs_matrix<A>, "mspgemm: A must be a KokkosSparse::CrsMatrix");
  static_assert(is_crs_matrix<Stored<BOperand>>,
                "mspgemm: B must be a KokkosSparse::CrsMatrix, or transposed() of one");
  static_assert(is_on_host<Mask> && is_on_host<A> && is_on_host<Stored<BOperand>>,
                "mspgemm: M, A and B must be in memory that the host can read");
  static_assert(sizeof(typename A::ordinal_type) >= 4,
                "mspgemm: the ordinal type of A, which C shares, must have 32 or 64 bits");
}

template <class BOperand>
Shape shape_of(const BOperand& operand) {
  const Shape shape{stored(operand).numRows(), stored(operand).numCols()};
  return is_transposed<BOperand> ? Shape{shape.columns, shape.rows} : shape;
}

/// The patterns of a call's three operands, brought to the form that a plan expects.
template <class I>
class InputMatrices {
 public:
  template <class Mask, class A, class BOperand>
  InputMatrices(const Executor& executor, const Mask& M, const A& a_matrix, const BOperand& B)
      : mask((check_shapes(shape_of(M), shape_of(a_matrix), shape_of(B)), executor), "M", M),
        a(executor, "A", a_matrix),
        b(executor, "B", stored(B)),
        is_b_transposed_(is_transposed<BOperand>) {}

  InputMatrix<I> mask;
  InputMatrix<I> a;
  InputMatrix<I> b;

  void check(const Executor& executor, bool reads_a_values, bool reads_b_values) {
    a.check(executor, reads_a_values);
    if (!b.is_covered_by(a, reads_b_values)) b.check(executor, reads_b_values);
    if (!mask.is_covered_by(a, false) && !mask.is_covered_by(b, false)) mask.check(executor, false);
  }

  /// Drops the unused columns where there are so many that an array over them would dwarf the entries.
  void compress(const Executor& executor, bool indexes_columns) {
    // The columns of a transposed B are the inner dimension, which every algorithm may index.
    if (!is_b_transposed_ && !indexes_columns) return;
    InputMatrix<I>& other = is_b_transposed_ ? a : mask;
    constexpr std::size_t always_affordable = 65536;
    if (b.pattern().columns <= 8 * (b.pattern().size + other.pattern().size) + always_affordable) return;
    auto columns = used_columns(executor, b.pattern(), other.pattern());
    b.renumber(executor, columns);
    other.renumber(executor, columns);
    if (!is_b_transposed_) columns_ = std::move(columns);
  }

  /// Gives entries of C the columns that they had before `compress`.
  void restore_columns(const Executor& executor, typename I::Ordinal* entries, std::size_t size) const {
    if (columns_.size() == 0) return;
    executor.for_ranges("mspgemm::operand::restore", size, light_grain, [&](std::size_t begin, std::size_t end) {
      for (std::size_t p = begin; p < end; ++p) entries[p] = columns_[entries[p]];
    });
  }

  Patterns<I> patterns() const {
    Patterns<I> patterns{mask.pattern(), a.pattern(), {}, {}};
    (is_b_transposed_ ? patterns.bt : patterns.b) = b.pattern();
    return patterns;
  }

 private:
  bool is_b_transposed_;
  Array<typename I::Ordinal> columns_;
};

}  // namespace mspgemm::impl
