#pragma once

// The best of each row on any execution space: a sink that counts them, and then keeps them in a heap in C's own row.

#include <mspgemm/selection/cutoff.hpp>

namespace mspgemm::impl::MSPGEMM_IMPL_ISA {

MSPGEMM_IMPL_BEGIN_ANY_CALLEE

template <class Ordinal, class T, class Score>
struct HeapWriter {
  Cutoff<T> cutoff;
  Score score;
  /// The entries of each row that have passed the threshold. While only counting, it stops at the cutoff's count.
  std::uint64_t* passed;
  const std::uint64_t* starts = nullptr;
  Ordinal* columns = nullptr;
  T* scores = nullptr;

  template <class Lanes, class Row>
  KOKKOS_INLINE_FUNCTION void take(const Lanes& lanes, const Row& row) const {
    lanes.once([&] {
      std::size_t seen = row.begins ? 0 : passed[row.index];
      for (std::size_t e = 0; e < row.size && (starts != nullptr || seen < cutoff.count); ++e) {
        const T own = static_cast<T>(score(row.values[e], static_cast<Ordinal>(row.index), row.columns[e]));
        if (!cutoff.admits(own)) continue;
        if (starts != nullptr) offer(row.index, seen, row.columns[e], own);
        ++seen;
      }
      passed[row.index] = seen;
    });
  }

  /// Once all of row i has been taken: puts it in the order of its columns.
  KOKKOS_INLINE_FUNCTION void operator()(std::size_t i) const {
    const Heap heap = heap_of(i);
    if (passed[i] <= heap.size) return;
    const auto is_later = [&](std::size_t x, std::size_t y) { return heap.columns[x] > heap.columns[y]; };
    heap.build(is_later);
    for (Heap rest = heap; --rest.size != 0; rest.sink(0, is_later)) rest.swap(0, rest.size);
  }

 private:
  /// Its root is the entry that is `above` all others.
  struct Heap {
    Ordinal* columns;
    T* scores;
    std::size_t size;

    KOKKOS_INLINE_FUNCTION void swap(std::size_t x, std::size_t y) const {
      const Ordinal column = columns[x];
      const T own = scores[x];
      columns[x] = columns[y], scores[x] = scores[y];
      columns[y] = column, scores[y] = own;
    }
    template <class Above>
    KOKKOS_INLINE_FUNCTION void sink(std::size_t at, const Above& above) const {
      for (std::size_t child = 2 * at + 1; child < size; at = child, child = 2 * at + 1) {
        if (child + 1 < size && above(child + 1, child)) ++child;
        if (!above(child, at)) return;
        swap(child, at);
      }
    }
    template <class Above>
    KOKKOS_INLINE_FUNCTION void build(const Above& above) const {
      for (std::size_t at = size / 2; at-- > 0;) sink(at, above);
    }
  };

  KOKKOS_INLINE_FUNCTION Heap heap_of(std::size_t i) const {
    return {columns + starts[i], scores + starts[i], static_cast<std::size_t>(starts[i + 1] - starts[i])};
  }

  /// Entries come in the order of their columns, so a later one loses a tie.
  KOKKOS_INLINE_FUNCTION void offer(std::size_t i, std::size_t seen, Ordinal column, const T& own) const {
    const Heap heap = heap_of(i);
    const auto is_worse = [&](std::size_t x, std::size_t y) {
      return cutoff.beats(heap.scores[y], heap.scores[x]) ||
             (!cutoff.beats(heap.scores[x], heap.scores[y]) && heap.columns[x] > heap.columns[y]);
    };
    if (seen < heap.size) {
      heap.columns[seen] = column, heap.scores[seen] = own;
      return;
    }
    if (seen == heap.size) heap.build(is_worse);
    if (heap.size == 0 || !cutoff.beats(own, heap.scores[0])) return;
    heap.columns[0] = column, heap.scores[0] = own;
    heap.sink(0, is_worse);
  }
};

MSPGEMM_IMPL_END_ANY_CALLEE

}  // namespace mspgemm::impl::MSPGEMM_IMPL_ISA
