#pragma once

#include <cstring>
#include <mspgemm/sparse/blocks.hpp>
#include <mspgemm/sparse/row_order.hpp>
#include <mspgemm/sparse/transpose.hpp>

namespace mspgemm::impl {

template <class... Matrices>
inline constexpr bool has_wide_offsets = ((sizeof(typename Matrices::size_type) > 4) || ...);

/// The kernels' index types for a set of matrices: the first one's ordinal, and the widest offset.
template <class First, class... Others>
using IndicesFor =
    std::conditional_t<(sizeof(typename First::ordinal_type) > 4), Index64Offset64,
                       std::conditional_t<has_wide_offsets<First, Others...>, Index32Offset64, Index32Offset32>>;

/// The same for the path that has these loops. The general one has only 64-bit offsets.
template <class Loops, class Matrix>
using IndicesOn = std::conditional_t<std::is_same_v<Loops, Executor>, IndicesFor<Matrix>,
                                     Indices<typename IndicesFor<Matrix>::Ordinal, std::uint64_t>>;

template <class Operand>
void check_values(const char* name, const Operand& operand) {
  const auto& matrix = stored(operand);
  check_value_count(name, matrix.graph.entries.extent(0), matrix.values.extent(0), block_of(matrix));
}

/// A caller's CrsMatrix as the kernels need it. It copies only what it must change, and reads the matrix only in loops.
template <class I>
class InputMatrix {
 public:
  template <class Loops, class Matrix>
  [[gnu::noinline]] InputMatrix(const Loops& loops, const char* name, const Matrix& matrix)
      : name_(name), value_count_(matrix.values.extent(0)) {
    if (static_cast<std::int64_t>(matrix.numCols()) > highest<typename I::Ordinal>)
      reject_operand(name, "its " + std::to_string(matrix.numCols()) + " columns do not fit the ordinal type of A");
    const auto own = pattern_of(matrix);
    structure = {{own.rows, own.columns, own.size}};
    if (matrix.graph.row_map.extent(0) == 0) {
      fill(loops, structure.allocate_rows(loops), own.rows + 1, typename I::Offset{0});
    } else if constexpr (sizeof(*own.row_map) != sizeof(*structure.row_map)) {
      convert_indices(loops, own.row_map, own.rows + 1, structure.allocate_rows(loops));
    }
    if constexpr (sizeof(*own.entries) != sizeof(*structure.entries))
      convert_indices(loops, own.entries, own.size, structure.allocate_entries(loops, own.size));
    point_at(matrix);
  }

  /// What the steps so far have made of the pattern.
  Structure<I> structure;

  /// Goes on to another matrix of the same pattern, and keeps all that was derived from it.
  template <class Matrix>
  void point_at(const Matrix& matrix) {
    const auto own = pattern_of(matrix);
    if (structure.own_row_map.size() == 0) structure.row_map = reinterpret_cast<const typename I::Offset*>(own.row_map);
    if (structure.own_entries.size() == 0)
      structure.entries = reinterpret_cast<const typename I::Ordinal*>(own.entries);
  }

  bool had_repeats() const { return sorted_.groups.size() != 0; }
  bool is_turned() const { return is_turned_; }

  /// Throws for a bad pattern. `longest` is that of `check_order`.
  template <class Loops>
  RowOrder check(const Loops& loops, bool reads_values, [[maybe_unused]] std::size_t longest = 0) const {
    if (reads_values) check_value_count(name_, structure.size, value_count_);
    if constexpr (std::is_same_v<Loops, Executor>) {
      return check_order(loops, name_, structure.pattern(), longest);
    } else {
      return check_pattern(loops, name_, structure.pattern()) ? RowOrder::Sorted : RowOrder::Unknown;
    }
  }

  template <class Loops>
  void check_and_sort(const Loops& loops, bool reads_values = false) {
    if (check(loops, reads_values) != RowOrder::Sorted) sort(loops, reads_values);
  }

  /// Sorts the rows, and joins repeated entries.
  template <class Loops>
  void sort(const Loops& loops, [[maybe_unused]] bool reads_values) {
    if constexpr (std::is_same_v<Loops, Executor>) {
      if (const auto distinct = sort_distinct(loops, structure.pattern(), reads_values)) {
        sorted_ = *distinct;
        sorted_.own_row_map = structure.own_row_map;
        structure = sorted_;
        return;
      }
    }
    structure = sorted_ = sort_rows(loops, structure.pattern());
  }

  /// Whether `other` has the very same pattern, so that one check serves both.
  bool is_covered_by(const InputMatrix& other, bool reads_values) const {
    static_assert(std::has_unique_object_representations_v<Pattern<I>>);
    return std::memcmp(&structure.pattern(), &other.structure.pattern(), sizeof(Pattern<I>)) == 0 &&
           (!reads_values || value_count_ >= structure.size);
  }

  /// From here on it stands for its transpose.
  template <class Loops>
  void turn(const Loops& loops, bool reads_values) {
    structure = transpose_with_sources(loops, structure.pattern(), reads_values);
    is_turned_ = true;
  }

  /// The matrix's `given` values as `Value`, in the order of the structure. `copy` holds them if they had to change, or
  /// if `must_copy`.
  template <class Value, class Loops, class Source, class Semiring>
  [[gnu::noinline]] const Value* values(const Loops& loops, const Source* given, const Semiring& semiring,
                                        [[maybe_unused]] bool must_copy, Array<Value>& copy) const {
    if constexpr (std::is_same_v<Value, NoValue>) {
      return nullptr;
    } else {
      if (had_repeats() && !std::is_same_v<Value, typename Semiring::value_type>)
        reject_operand(name_,
                       "a row repeats a column, and the semiring cannot add values of this type to combine them");
      if constexpr (std::is_same_v<Value, Source>) {
        if (!sorted_.exists() && !is_turned_ && !must_copy) return given;
      }
      copy = copy_values<Value>(loops, sorted_.exists() ? sorted_ : structure, given, semiring);
      if (sorted_.exists() && is_turned_) copy = copy_values<Value>(loops, structure, copy.data(), semiring);
      return copy.data();
    }
  }

 private:
  const char* name_;
  std::size_t value_count_;
  /// If the rows had to be sorted, how their values move.
  Structure<I> sorted_;
  bool is_turned_ = false;
};

}  // namespace mspgemm::impl
