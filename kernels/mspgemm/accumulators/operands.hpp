#pragma once

// The interface that all accumulators meet. Each is a class template over the Operands below, with
//
//   Accumulator(const Operands&, ScratchLayout&);       takes its arrays from a worker's scratch memory
//   std::size_t multiply(const Row&, const Output&);    gives one sorted row of C, and returns its length
//
// The constructor is called without memory too, to add up the sizes, so it must not touch its arrays.
//
// A worker asks for the rows of a task in order, leaving out those with an empty row of A or of a plain mask. Each
// row's output starts where that of the row before ends. So `multiply` may also
//
// - read what it gave for the row before, if that is of the same task;
// - write `most_spilled` entries past its last.
//
// It gives an entry only where the mask allows a product, except as `Row::in_place` and `RowUse::Sum` say. It adds a
// column's products in the order of A's entries. stretch.hpp has a second form of `multiply`, for several rows a call.

#include <mspgemm/accumulators/accumulator_plan.hpp>
#include <mspgemm/memory/scratch_layout.hpp>
#include <mspgemm/selection/cutoff.hpp>
#include <mspgemm/simd/hints.hpp>
#include <mspgemm/simd/isa.hpp>
#include <mspgemm/support/semiring_traits.hpp>

namespace mspgemm::impl::MSPGEMM_IMPL_ISA {

/// One row of the product, or a piece of it: the paper's v = m .* (u·B).
template <class Ordinal>
struct Row {
  std::size_t index;
  const Ordinal* mask;
  std::size_t mask_size;
  /// The entries of A that make up u.
  Span a;
  /// If `is_cut`, only these columns are wanted, and `mask` has only those.
  bool is_cut;
  Span columns;
  Choice choice = Choice::Named;
  /// Where the task's rows end.
  std::size_t rows_end = 0;
  /// Whether `mask` is a sorted copy, and so not among the mask's own entries.
  bool is_copy = false;
  /// Whether the row's output has a place for each mask entry, and the next row's begins after those. If the semiring
  /// has an exact zero, an accumulator may then give a value for every one of them, and no columns.
  bool in_place = false;

  const Span* cut() const { return is_cut ? &columns : nullptr; }
};

template <class Ordinal, class Value>
struct Output {
  Ordinal* columns;
  Value* values;
};

MSPGEMM_IMPL_BEGIN_ANY_CALLEE

/// Adds a term to a row of `size` entries whose terms come in the order of their columns.
template <class Semiring, class Ordinal, class Value>
KOKKOS_FORCEINLINE_FUNCTION void append(const Semiring& semiring, const Output<Ordinal, Value>& out, std::size_t& size,
                                        Ordinal column, const Value& term) {
  if (size != 0 && out.columns[size - 1] == column) {
    out.values[size - 1] = semiring.add(out.values[size - 1], term);
  } else {
    out.columns[size] = column;
    out.values[size++] = term;
  }
}

/// The finished parts of the plan's split rows.
template <class Ordinal, class Value>
struct Parts {
  const std::size_t* offsets = nullptr;
  const Ordinal* columns = nullptr;
  const Value* values = nullptr;
};

/// The part of the Operands that no semiring changes.
template <class I>
struct PlannedPatterns : Patterns<I> {
  const AccumulatorPlan<I>* plan;
  /// The rest are copies, for code that may not follow a pointer to the host.
  Options options;
  Limits limits;
  bool complement;
  bool prefetching;
  /// Where each row of B starts, after any packed hub columns.
  const typename I::Offset* b_starts = nullptr;
  /// Each row's products, under a complemented mask.
  const typename I::Offset* row_products = nullptr;
  /// If empty columns were dropped, the column of C that each one stands for.
  const typename I::Ordinal* given_columns = nullptr;
};

/// The operands as accumulators see them. A value type is NoValue where the semiring does not read it.
template <class IndexTypes, class SemiringType, class AValueType, class BValueType>
struct Operands : PlannedPatterns<IndexTypes> {
  using I = IndexTypes;
  using Ordinal = typename I::Ordinal;
  using Semiring = SemiringType;
  using Value = typename Semiring::value_type;
  using AValue = AValueType;
  using BValue = BValueType;
  using Row = isa::Row<Ordinal>;
  using Output = isa::Output<Ordinal, Value>;
  using Symbolic = Operands<I, PatternSemiring, NoValue, NoValue>;

  Semiring semiring;
  const AValue* a_values = nullptr;
  /// B's values in the order of `b`, and of `bt`. One of them may be null.
  const BValue* b_values = nullptr;
  const BValue* bt_values = nullptr;
  Parts<Ordinal, Value> parts{};
  /// Under `RowUse::Best`, if entries are ranked by their values as they are.
  const Cutoff<Value>* cutoff = nullptr;
  /// The values of a weighted mask.
  const Value* weights = nullptr;

  /// The memory of what a strategy has added to them.
  static constexpr std::size_t added_bytes() { return 0; }

  /// Whether a row may be given as a value for each mask entry, reached or not.
  KOKKOS_FORCEINLINE_FUNCTION static bool may_pad(const Row& row) { return has_exact_zero<Semiring> && row.in_place; }

  KOKKOS_INLINE_FUNCTION Symbolic symbolic() const { return {*this, {}}; }

  template <class T>
  KOKKOS_FORCEINLINE_FUNCTION static T at([[maybe_unused]] const T* values, [[maybe_unused]] std::size_t position) {
    if constexpr (std::is_same_v<T, NoValue>) {
      return {};
    } else {
      return values[position];
    }
  }

  /// Multiplies an entry of a finished row by its weight. It is likely to be the `e`-th of the mask's entries `own`.
  KOKKOS_FORCEINLINE_FUNCTION void weigh([[maybe_unused]] Span own, [[maybe_unused]] std::size_t e,
                                         [[maybe_unused]] Ordinal column, [[maybe_unused]] Value& value) const {
    if constexpr (is_number<Value>) {
      const Ordinal* const entries = this->mask.entries;
      const std::size_t m = entries[own.begin + e] == column ? own.begin + e : first_at_least(entries, own, column);
      value = wrapping_multiply(weights[m], value);
    }
  }

  /// The product of entry `p` of A and entry `q` of B.
  KOKKOS_FORCEINLINE_FUNCTION Value product(std::size_t p, std::size_t q) const {
    return semiring.multiply(at(a_values, p), at(b_values, q));
  }

  [[gnu::always_inline]] void add(Value& sum, std::size_t p, std::size_t q) const {
    sum = add_product(semiring, sum, at(a_values, p), at(b_values, q));
  }
  /// Adds entry `p` of A times B(k,j), which is entry `q` of the transpose. If only the pattern was transposed, the
  /// value is looked up in B.
  [[gnu::always_inline]] void add_pulled(Value& sum, std::size_t p, std::size_t q, Ordinal j) const {
    if (reads_b<Semiring> && bt_values == nullptr) return add(sum, p, position_in_b(p, j));
    sum = add_product(semiring, sum, at(a_values, p), at(bt_values, q));
  }
  /// The sum of `column` in a row of `size` entries whose terms come in the order of their columns.
  [[gnu::always_inline]] Value& last_sum(const Output& out, std::size_t& size, Ordinal column) const {
    if (size == 0 || out.columns[size - 1] != column) out.columns[size] = column, out.values[size++] = semiring.zero();
    return out.values[size - 1];
  }
  [[gnu::noinline, gnu::pure]] std::size_t position_in_b(std::size_t p, Ordinal j) const {
    return first_at_least(this->b.entries, this->b.row(this->a.entries[p]), j);
  }

  /// Calls `visit(p, b)` for each entry `p` of u and its entries `b` of B. It fetches ahead in two stages, into the
  /// rows that follow: first where a row of B starts, then the row, with its values if `AllValues` will be read.
  template <bool AllValues = false, class Visit>
  KOKKOS_FORCEINLINE_FUNCTION void for_each_b_row(const Row& row, const Visit& visit) const {
    constexpr std::size_t ahead = 8;
    constexpr std::size_t line = cache_line_bytes / sizeof(Ordinal);
    // Copies in registers: to the compiler, any store in `visit` could change the members.
    const Ordinal* const ks = this->a.entries;
    const Ordinal* const js = this->b.entries;
    const auto* const starts = this->b_starts;
    const auto* const ends = this->b.row_map + 1;
    const bool is_cut = row.is_cut;
    const bool fetch = this->prefetching && row.a.end + 2 * ahead <= this->a.size;
    for (std::size_t p = row.a.begin, end = row.a.end; p < end; ++p) {
      if (fetch) {
        prefetch(starts + ks[p + 2 * ahead]);
        const Span soon{starts[ks[p + ahead]], ends[ks[p + ahead]]};
        prefetch(js + soon.begin);
        prefetch(js + (soon.size() < line ? soon.end : soon.begin + line));
        if constexpr (AllValues) prefetch(js + (soon.size() < 2 * line ? soon.end : soon.begin + 2 * line));
        if constexpr (AllValues && !std::is_same_v<BValue, NoValue>) {
          prefetch(b_values + soon.begin);
          prefetch(b_values + soon.begin + soon.size() / 2);
          prefetch(b_values + soon.end);
        }
      }
      const Span whole{starts[ks[p]], ends[ks[p]]};
      visit(p, is_cut ? cut(js, whole, row.columns) : whole);
    }
  }
};

MSPGEMM_IMPL_END_ANY_CALLEE

}  // namespace mspgemm::impl::MSPGEMM_IMPL_ISA
