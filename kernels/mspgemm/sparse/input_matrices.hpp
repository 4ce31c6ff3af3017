#pragma once

#include <mspgemm/options.hpp>
#include <mspgemm/sparse/input_matrix.hpp>
#include <mspgemm/transposed.hpp>

namespace mspgemm::impl {

template <class Operand>
using Stored = std::decay_t<decltype(stored(std::declval<const Operand&>()))>;

template <class Operand>
using SpaceOf = typename Stored<Operand>::execution_space;

/// A View that holds a value for each row or column of a product.
template <class A, class Semiring>
using SumsLike = Kokkos::View<typename Semiring::value_type*, typename Stored<A>::device_type>;

template <class A, class B>
using DefaultSemiring =
    PlusTimes<std::common_type_t<typename Stored<A>::non_const_value_type, typename Stored<B>::non_const_value_type>>;

template <class Mask, class A, class B>
using IndicesOf = IndicesFor<Stored<A>, Mask, Stored<B>>;

template <class Space, class Mask, class A, class B>
constexpr void assert_operands() {
  static_assert(is_crs_matrix<Mask>, "mspgemm: the mask M must be a KokkosSparse::CrsMatrix");
  static_assert(is_crs_matrix<Stored<A>>, "mspgemm: A must be a KokkosSparse::CrsMatrix, or transposed() of one");
  static_assert(is_crs_matrix<Stored<B>>, "mspgemm: B must be a KokkosSparse::CrsMatrix, or transposed() of one");
  static_assert(is_within_reach<Space, Mask> && is_within_reach<Space, Stored<A>> && is_within_reach<Space, Stored<B>>,
                "mspgemm: M, A and B must be in memory that the execution space can read");
  static_assert(sizeof(typename Stored<A>::ordinal_type) >= 4,
                "mspgemm: the ordinal type of A, which C shares, must have 32 or 64 bits");
}

template <class Operand>
Shape shape_of(const Operand& operand) {
  const Shape shape{stored(operand).numRows(), stored(operand).numCols()};
  return is_transposed<Operand> ? Shape{shape.columns, shape.rows} : shape;
}

/// Whether the mask is only that, or is also the matrix that gets the product.
enum class MaskRole { Mask, Result };

/// The patterns of a call's three operands, brought to the form that a plan expects.
template <class I>
class InputMatrices {
 public:
  template <class Mask, class A, class B>
  InputMatrices(const Executor& executor, const Mask& M, const A& left, const B& right, MaskRole role = MaskRole::Mask)
      : mask((check_shapes(shape_of(M), shape_of(left), shape_of(right), role == MaskRole::Mask ? "the mask M" : "C"),
              executor),
             role == MaskRole::Mask ? "M" : "C", M),
        a(executor, "A", stored(left)),
        b(executor, "B", stored(right)),
        is_a_transposed_(is_transposed<A>),
        is_b_transposed_(is_transposed<B>),
        role_(role),
        may_be_unsorted_(role == MaskRole::Result) {}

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

  /// The column that each one was before `prepare`; null if they are unchanged.
  const typename I::Ordinal* given_columns() const { return columns_.size() != 0 ? columns_.data() : nullptr; }

  /// Gives entries of C the columns that they had before `prepare`.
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
  void check(const Executor& executor, bool reads_a_values, bool reads_b_values) {
    a.check(executor, reads_a_values);
    if (!b.is_covered_by(a, reads_b_values)) b.check(executor, reads_b_values);
    const bool is_covered = mask.is_covered_by(a, false) || mask.is_covered_by(b, false);
    if (!is_covered && role_ == MaskRole::Mask) mask.check(executor, false);
    may_be_unsorted_ = !is_covered && role_ == MaskRole::Result && !mask.check_as_result(executor);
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
    if (!is_b_transposed_) columns_ = std::move(columns);
  }

  bool is_a_transposed_;
  bool is_b_transposed_;
  MaskRole role_;
  bool may_be_unsorted_;
  Array<typename I::Ordinal> columns_;
};

}  // namespace mspgemm::impl
