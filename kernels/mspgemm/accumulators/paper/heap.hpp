#pragma once

#include <mspgemm/accumulators/operands.hpp>

namespace mspgemm::impl::MSPGEMM_IMPL_ISA::paper {

/// The paper's heap scheme: a min-heap of iterators merges the rows of B, and the result is merged with the mask.
template <class Operands>
class Heap {
 public:
  using Ordinal = typename Operands::Ordinal;
  using Row = typename Operands::Row;

  KOKKOS_INLINE_FUNCTION Heap(const Operands& operands, ScratchLayout& layout)
      : operands_(operands), heap_(layout.take<Iterator>(operands.limits.a)) {
    if (operands.complement) return;
    n_inspect_ = operands.options.algorithm == Algorithm::HeapDot ? SIZE_MAX : operands.options.heap_inspect;
  }

  KOKKOS_INLINE_FUNCTION std::size_t multiply(const Row& row, const typename Operands::Output& out) {
    std::size_t live = 0;
    operands_.for_each_b_row(row, [&](std::size_t p, Span b) {
      Iterator iterator{0, p, b};
      if (inspect(iterator, row, 0)) heap_[live++] = iterator;
    });
    for (std::size_t at = live / 2; at-- > 0;) sift_down(at, heap_[at], live);

    std::size_t size = 0;
    for (std::size_t m = 0; live != 0;) {
      Iterator least = heap_[0];
      while (m < row.mask_size && row.mask[m] < least.column) ++m;
      if (m == row.mask_size && !operands_.complement) break;
      if ((m < row.mask_size && row.mask[m] == least.column) != operands_.complement) {
        append(operands_.semiring, out, size, least.column, operands_.product(least.p, least.rest.begin));
      }
      ++least.rest.begin;
      if (!inspect(least, row, m)) least = heap_[--live];
      sift_down(0, least, live);
    }
    return size;
  }

 private:
  /// What is left of the row of B that entry `p` of A selects.
  struct Iterator {
    Ordinal column;
    std::size_t p;
    Span rest;

    /// Ties go by `p`, which fixes the order of each sum.
    KOKKOS_INLINE_FUNCTION bool operator<(const Iterator& other) const {
      return column != other.column ? column < other.column : p < other.p;
    }
  };

  /// The paper's insert procedure: skips columns that the next NInspect mask entries, from `m` on, rule out.
  /// Returns whether the iterator belongs in the heap.
  KOKKOS_INLINE_FUNCTION bool inspect(Iterator& iterator, const Row& row, std::size_t m) const {
    Span& rest = iterator.rest;
    for (std::size_t to_inspect = n_inspect_; rest.size() != 0;) {
      iterator.column = operands_.b.entries[rest.begin];
      if (to_inspect == 0) return true;
      if (m == row.mask_size) return false;
      if (iterator.column == row.mask[m]) return true;
      if (iterator.column < row.mask[m]) {
        ++rest.begin;
      } else {
        ++m;
        --to_inspect;
      }
    }
    return false;
  }

  KOKKOS_INLINE_FUNCTION void sift_down(std::size_t at, const Iterator iterator, std::size_t live) {
    for (std::size_t child = 2 * at + 1; child < live; child = 2 * at + 1) {
      if (child + 1 < live && heap_[child + 1] < heap_[child]) ++child;
      if (iterator < heap_[child]) break;
      heap_[at] = heap_[child];
      at = child;
    }
    heap_[at] = iterator;
  }

  const Operands& operands_;
  std::size_t n_inspect_ = 0;
  Iterator* heap_;
};

/// The same with no limit on NInspect.
template <class Operands>
using HeapDot = Heap<Operands>;
inline constexpr unsigned heap_traits = 0;
inline constexpr unsigned heapdot_traits = 0;

}  // namespace mspgemm::impl::MSPGEMM_IMPL_ISA::paper
