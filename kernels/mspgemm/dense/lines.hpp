#pragma once

// A product with a dense operand is a dot product at each place: of a line of X, which is a row, and a line of Y, which
// is a column.

#include <mspgemm/simd/isa.hpp>
#include <mspgemm/sparse/input_matrices.hpp>

namespace mspgemm::impl {

template <class T>
struct DenseLines {
  static constexpr bool is_sparse = false;

  const T* data;
  std::size_t count;
  std::size_t length;
  std::size_t line_stride;
  std::size_t item_stride;

  KOKKOS_FORCEINLINE_FUNCTION const T& at(std::size_t line, std::size_t k) const {
    return data[line * line_stride + k * item_stride];
  }
  bool are_contiguous() const { return item_stride == 1 || length <= 1; }

  template <class Value>
  bool overlap(const Value* values, std::size_t size) const {
    const auto address = [](const void* place) { return reinterpret_cast<std::uintptr_t>(place); };
    return count != 0 && length != 0 && address(data) < address(values + size) &&
           address(values) < address(&at(count - 1, length - 1) + 1);
  }
};

template <class I, class T>
struct SparseLines : Pattern<I> {
  static constexpr bool is_sparse = true;

  const T* values;
};

/// Lines, and the copies that they lie in if they are not the caller's.
template <class Lines>
struct HeldLines {
  Lines lines;
  std::vector<Buffer> copies{};
};

MSPGEMM_IMPL_BEGIN_ANY_CALLEE

/// Contiguous copies of the lines.
template <class Loops, class T>
HeldLines<DenseLines<T>> pack(const Loops& loops, const DenseLines<T> old) {
  // A tile takes whole cache lines from both layouts.
  constexpr std::size_t tile = 16;
  const Array<T> copy = allocate<T>(loops, "mspgemm::dense::packed", old.count * old.length);
  T* const items = copy.data();
  const auto copy_lines = KOKKOS_LAMBDA(std::size_t n) {
    const std::size_t end = old.count < (n + 1) * tile ? old.count : (n + 1) * tile;
    for (std::size_t first = 0; first < old.length; first += tile) {
      const std::size_t last = old.length < first + tile ? old.length : first + tile;
      for (std::size_t line = n * tile; line < end; ++line) {
        for (std::size_t k = first; k < last; ++k) items[line * old.length + k] = old.at(line, k);
      }
    }
  };
  loops.each("mspgemm::dense::pack", divide_up(old.count, tile), copy_lines,
             divide_up(huge_page_bytes / sizeof(T), tile * old.length + 1));
  return {{items, old.count, old.length, old.length, 1}, {copy}};
}

namespace MSPGEMM_IMPL_ISA {

/// The two factors, of which at most one is sparse.
template <class Semiring, class XLines, class YLines>
struct Factors {
  using Value = typename Semiring::value_type;

  Semiring semiring;
  XLines x;
  YLines y;

  /// The terms of a place are numbered by the inner index, or by the entries of the sparse factor.
  KOKKOS_FORCEINLINE_FUNCTION Span terms([[maybe_unused]] std::size_t i, [[maybe_unused]] std::size_t j) const {
    if constexpr (XLines::is_sparse) {
      return x.row(i);
    } else if constexpr (YLines::is_sparse) {
      return y.row(j);
    } else {
      return {0, x.length};
    }
  }

  KOKKOS_FORCEINLINE_FUNCTION Value term(std::size_t i, std::size_t j, std::size_t t) const {
    return semiring.multiply(factor<reads_a<Semiring>>(x, i, y, t), factor<reads_b<Semiring>>(y, j, x, t));
  }

  KOKKOS_FORCEINLINE_FUNCTION Value dot(std::size_t i, std::size_t j) const {
    const Span all = terms(i, j);
    Value sum = semiring.zero();
    for (std::size_t t = all.begin; t < all.end; ++t) sum = semiring.add(sum, term(i, j, t));
    return sum;
  }

  /// The mean number of terms of a place.
  std::size_t length() const {
    if constexpr (XLines::is_sparse) {
      return divide_up(x.size, x.rows + 1);
    } else if constexpr (YLines::is_sparse) {
      return divide_up(y.size, y.rows + 1);
    } else {
      return x.length;
    }
  }

 private:
  template <bool IsRead, class Own, class Other>
  KOKKOS_FORCEINLINE_FUNCTION static auto factor([[maybe_unused]] const Own& own, [[maybe_unused]] std::size_t line,
                                                 [[maybe_unused]] const Other& other, [[maybe_unused]] std::size_t t) {
    if constexpr (!IsRead) {
      return NoValue();
    } else if constexpr (Own::is_sparse) {
      return own.values[t];
    } else if constexpr (Other::is_sparse) {
      return own.at(line, other.entries[t]);
    } else {
      return own.at(line, t);
    }
  }
};

}  // namespace MSPGEMM_IMPL_ISA

MSPGEMM_IMPL_END_ANY_CALLEE

/// The rows of an operand, or with `ByColumns` its columns. A sparse one is read as `Item`s, and is checked if
/// `inputs` says so. What shares memory with the `result` is copied.
template <bool ByColumns, class Item, class Loops, class Operand, class Semiring, class Result>
auto lines_of(const Loops& loops, [[maybe_unused]] const char* name, const Operand& operand,
              [[maybe_unused]] const Semiring& semiring, [[maybe_unused]] Inputs inputs, const Result& result) {
  const auto& own = stored(operand);
  const bool is_turned = ByColumns != turns(operand);
  if constexpr (is_dense<Operand>) {
    const DenseLines<ValueOf<Operand>> lines{own.data(), own.extent(is_turned ? 1 : 0), own.extent(is_turned ? 0 : 1),
                                             own.stride(is_turned ? 1 : 0), own.stride(is_turned ? 0 : 1)};
    return lines.overlap(result.values.data(), result.values.extent(0))
               ? pack(loops, lines)
               : HeldLines<DenseLines<ValueOf<Operand>>>{lines};
  } else {
    using I = IndicesOn<Loops, Stored<Operand>>;
    constexpr bool reads = !std::is_same_v<Item, NoValue>;
    InputMatrix<I> input(loops, name, own);
    if (inputs == Inputs::Check) input.check_and_sort(loops, reads);
    if (is_turned) input.turn(loops, reads);
    Array<Item> copy;
    const Item* const values = input.values(loops, own.values.data(), semiring, share_values(own, result), copy);
    const Structure<I>& made = input.structure;
    return HeldLines<SparseLines<I, Item>>{{made.pattern(), values}, {made.own_row_map, made.own_entries, copy}};
  }
}

}  // namespace mspgemm::impl
