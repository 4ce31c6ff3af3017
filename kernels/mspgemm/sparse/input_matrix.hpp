#pragma once

#include <algorithm>
#include <cstring>
#include <limits>
#include <mspgemm/sparse/check.hpp>
#include <mspgemm/sparse/crs_matrix.hpp>
#include <mspgemm/sparse/sort.hpp>
#include <mspgemm/sparse/transpose.hpp>
#include <mspgemm/support/semiring_traits.hpp>

namespace mspgemm::impl {

/// The kernels' index types for a set of matrices: the first one's ordinal, and the widest offset.
template <class First, class... Others>
using IndicesFor = std::conditional_t<
    (sizeof(typename First::ordinal_type) > 4), Index64Offset64,
    std::conditional_t<((sizeof(typename First::size_type) > 4) || ... || (sizeof(typename Others::size_type) > 4)),
                       Index32Offset64, Index32Offset32>>;

/// An index in another type. One that does not fit becomes the nearest that does, which no check accepts.
template <class To, class From>
KOKKOS_FORCEINLINE_FUNCTION To nearest(From index) {
  using Narrower = std::conditional_t<(sizeof(From) > sizeof(To)), To, From>;
  constexpr From least = std::is_signed_v<From> ? lowest<Narrower> : 0;
  constexpr From most = highest<Narrower>;
  return static_cast<To>(index <= least ? least : index >= most ? most : index);
}

template <class To, class From>
void convert_indices(const Executor& executor, const From* from, std::size_t size, To* to) {
  executor.for_ranges("mspgemm::operand::convert", size, light_grain, [&](std::size_t begin, std::size_t end) {
    for (std::size_t p = begin; p < end; ++p) to[p] = nearest<To>(from[p]);
  });
}

template <class Ordinal, class Matrix>
void check_columns_fit(const char* operand, const Matrix& matrix) {
  if (static_cast<std::int64_t>(matrix.numCols()) <= std::numeric_limits<Ordinal>::max()) return;
  reject_operand(operand, "its " + std::to_string(matrix.numCols()) + " columns do not fit the ordinal type of A");
}

template <class Matrix>
void check_values(const char* operand, const Matrix& matrix) {
  check_value_count(operand, matrix.graph.entries.extent(0), matrix.values.extent(0));
}

[[noreturn]] inline void reject_repeats(const char* operand) {
  reject_operand(operand, "a row repeats a column, and the semiring cannot add values of this type to combine them");
}

/// The `values` at `size` positions.
template <class Value, class Offset>
Array<Value> gather(const Executor& executor, const Value* values, const Offset* positions, std::size_t size) {
  Array<Value> result("mspgemm::operand::values", size);
  executor.for_ranges("mspgemm::operand::gather", size, light_grain, [&](std::size_t begin, std::size_t end) {
    for (std::size_t p = begin; p < end; ++p) result[p] = values[positions[p]];
  });
  return result;
}

/// The pattern of a caller's CrsMatrix as the kernels need it. It copies only what it must change.
template <class I>
class InputMatrix {
 public:
  using Offset = typename I::Offset;
  using Ordinal = typename I::Ordinal;

  template <class Matrix>
  InputMatrix(const Executor& executor, const char* name, const Matrix& matrix)
      : name_(name), value_count_(matrix.values.extent(0)) {
    check_columns_fit<Ordinal>(name, matrix);
    const auto own = pattern_of(matrix);
    pattern_ = {own.rows, own.columns, own.size, view(executor, own.row_map, own.rows + 1, row_map_),
                view(executor, own.entries, own.size, entries_)};
    given_ = {own.row_map, own.entries};
  }

  /// Goes on to another matrix of the same pattern, and keeps all that was derived from it.
  template <class Matrix>
  void point_at(const Matrix& matrix) {
    const auto own = pattern_of(matrix);
    if (pattern_.row_map == given_.row_map) pattern_.row_map = reinterpret_cast<const Offset*>(own.row_map);
    if (pattern_.entries == given_.entries) pattern_.entries = reinterpret_cast<const Ordinal*>(own.entries);
    given_ = {own.row_map, own.entries};
  }

  const Pattern<I>& pattern() const { return pattern_; }
  bool needed_sorting() const { return sorted_.groups.size() != 0; }
  bool had_repeats() const { return sorted_.had_repeats(); }

  /// Throws for a bad pattern, and sorts the rows if they are not.
  void check(const Executor& executor, bool reads_values) {
    if (reads_values) check_value_count(name_, pattern_.size, value_count_);
    if (check_pattern(executor, name_, pattern_)) return;
    sorted_ = sort_rows(executor, pattern_);
    pattern_ = sorted_.pattern.view();
  }

  /// The same for a matrix that is written in place, and so stays as it is. Returns whether its rows are sorted.
  bool check_as_result(const Executor& executor) const {
    if (check_pattern(executor, name_, pattern_)) return true;
    check_no_repeats(executor, name_, pattern_);
    return false;
  }

  /// From here on it stands for its transpose.
  void turn(const Executor& executor, bool reads_values) {
    turned_ = reads_values ? transpose_with_positions(executor, pattern_) : transpose(executor, pattern_);
    pattern_ = turned_.pattern.view();
  }

  /// Whether the operand needs no `check` once `other` has had one, because they are the same sorted matrix.
  bool is_covered_by(const InputMatrix& other, bool reads_values) const {
    static_assert(std::has_unique_object_representations_v<Pattern<I>>);
    return std::memcmp(&pattern_, &other.pattern_, sizeof pattern_) == 0 &&
           (!reads_values || value_count_ >= pattern_.size);
  }

  /// Replaces each column by its position in `columns`.
  void renumber(const Executor& executor, const Array<Ordinal>& columns) {
    entries_ = renumber_columns(executor, pattern_, columns);
    pattern_.entries = entries_.data();
    pattern_.columns = columns.size();
  }

  /// The matrix's `values` as `Value`, in the order of `pattern()`. `copy` holds them if they had to change, or if
  /// `must_copy`.
  template <class Value, class Source, class Semiring>
  const Value* values(const Executor& executor, const Source* values, const Semiring& semiring,
                      [[maybe_unused]] bool must_copy, Array<Value>& copy) const {
    if constexpr (std::is_same_v<Value, NoValue>) {
      return nullptr;
    } else {
      const Value* const stored = stored_values(executor, values, semiring, must_copy, copy);
      if (turned_.values.bytes() == 0) return stored;
      copy = gather(executor, stored, reinterpret_cast<const Offset*>(turned_.values.data()), pattern_.size);
      return copy.data();
    }
  }

 private:
  /// The values before any `turn`.
  template <class Value, class Source, class Semiring>
  const Value* stored_values(const Executor& executor, const Source* values, const Semiring& semiring,
                             [[maybe_unused]] bool must_copy, Array<Value>& copy) const {
    if (needed_sorting()) {
      const auto value_at = [&](std::size_t p) { return convert_value<Value>(semiring, values[p]); };
      if constexpr (std::is_same_v<Value, typename Semiring::value_type>) {
        copy = sorted_.gather(executor, value_at, [&](const Value& x, const Value& y) { return semiring.add(x, y); });
      } else {
        if (had_repeats()) reject_repeats(name_);
        copy = sorted_.gather(executor, value_at, [](const Value& x, const Value& /*y*/) { return x; });
      }
      return copy.data();
    }
    if constexpr (std::is_same_v<Value, Source>) {
      if (!must_copy) return values;
    }
    copy = {"mspgemm::operand::values", pattern_.size};
    executor.for_ranges("mspgemm::operand::copy", pattern_.size, light_grain, [&](std::size_t first, std::size_t last) {
      std::transform(values + first, values + last, copy.data() + first, [&](const Source& x) {
        if constexpr (std::is_same_v<Value, Source>) {
          return x;
        } else {
          return convert_value<Value>(semiring, x);
        }
      });
    });
    return copy.data();
  }

  template <class Given, class Index>
  static const Index* view(const Executor& executor, const Given* indices, std::size_t size, Array<Index>& copy) {
    if constexpr (sizeof(Given) == sizeof(Index)) {
      return reinterpret_cast<const Index*>(indices);
    } else {
      copy = {"mspgemm::operand::indices", size};
      convert_indices(executor, indices, size, copy.data());
      return copy.data();
    }
  }

  const char* name_;
  Pattern<I> pattern_;
  std::size_t value_count_;
  Array<Offset> row_map_;
  Array<Ordinal> entries_;
  SortedRows<I> sorted_;
  Transpose<I> turned_;
  /// The caller's own arrays.
  struct {
    const void* row_map = nullptr;
    const void* entries = nullptr;
  } given_;
};

}  // namespace mspgemm::impl
