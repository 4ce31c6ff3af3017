#pragma once

#include <atomic>
#include <mspgemm/graph/impl/shrinking_rows.hpp>

namespace mspgemm::impl {

/// The edges that are due to be removed, in a list at each vertex. An edge waits at its end with the longer row, so
/// that this is marked once for many edges, and only the shorter rows are scanned.
class DueEdges {
 public:
  using Edge = ShrinkingRows::Edge;
  static constexpr Edge none = UINT32_MAX;

  struct Ends {
    /// While the edge is due, it waits at `u`, before the `next`.
    Vertex u, v;
    Edge next;
  };
  struct alignas(8) List {
    Edge first;
    /// The entries to scan for it, up to a bound.
    std::uint32_t work;
  };
  static constexpr List empty{none, 0};

  DueEdges(const Executor& executor, std::size_t vertices, std::size_t edges)
      : ends("mspgemm::truss::ends", edges), lists_("mspgemm::truss::lists", vertices) {
    executor.each("mspgemm::truss::clear", vertices,
                  [this](std::size_t v) { new (&lists_[v]) std::atomic<List>(empty); });
  }

  Array<Ends> ends;

  struct Added {
    List list;
    bool is_taken;
  };
  /// With `Shared`, threads may add at once, and a list that has grown to be a task of its own is handed to the caller.
  template <bool Shared>
  Added add(Edge e, const ShrinkingRows& rows) {
    constexpr std::size_t least_task = 16384;
    Ends& own = ends[e];
    if (rows.length(own.u) < rows.length(own.v)) std::swap(own.u, own.v);
    std::atomic<List>& kept = lists_[own.u];
    for (List old = kept.load(std::memory_order_relaxed);;) {
      own.next = old.first;
      const List list{e, static_cast<std::uint32_t>(std::min<std::size_t>(old.work + rows.length(own.v), UINT32_MAX))};
      const bool is_taken = Shared && list.work >= least_task + 16 * rows.length(own.u);
      if (!Shared) kept.store(list, std::memory_order_relaxed);
      if (!Shared || kept.compare_exchange_weak(old, is_taken ? empty : list, std::memory_order_relaxed))
        return {list, is_taken};
    }
  }

  List take(Vertex u) {
    const List list = lists_[u].load(std::memory_order_relaxed);
    lists_[u].store(empty, std::memory_order_relaxed);
    return list;
  }

  /// Calls `visit(edge, v)` along a list, and fetches the next one's row meanwhile.
  template <class Visit>
  [[gnu::always_inline]] void for_each(List list, const ShrinkingRows& rows, const Visit& visit) const {
    for (Edge e = list.first; e != none; e = ends[e].next) {
      if (ends[e].next != none) rows.fetch(ends[ends[e].next].v);
      visit(e, ends[e].v);
    }
  }

 private:
  Array<std::atomic<List>> lists_;
};

}  // namespace mspgemm::impl
