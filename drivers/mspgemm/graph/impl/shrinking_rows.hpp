#pragma once

#include <mspgemm/graph/impl/adjacency.hpp>

namespace mspgemm::impl {

/// The sorted rows of a graph, with each edge's number beside its column. A row may still hold edges that have gone.
/// Threads may change different rows at once.
class ShrinkingRows {
 public:
  using Edge = std::uint32_t;

  ShrinkingRows(const Executor& executor, const GraphPattern& graph, const Edge* edge_at)
      : rows_("mspgemm::truss::rows", graph.rows),
        columns_("mspgemm::truss::columns", graph.size),
        edges_("mspgemm::truss::row_edges", graph.size) {
    executor.for_ranges("mspgemm::truss::copy_rows", graph.rows, 8 * row_grain,
                        [&](std::size_t first, std::size_t last) {
                          for (std::size_t v = first; v < last; ++v)
                            rows_[v] = {static_cast<std::uint32_t>(graph.row_map[v]),
                                        static_cast<std::uint32_t>(graph.row(v).size()), 0};
                          const Span all{graph.row_map[first], graph.row_map[last]};
                          std::copy_n(graph.entries + all.begin, all.size(), columns_.data() + all.begin);
                          std::copy_n(edge_at + all.begin, all.size(), edges_.data() + all.begin);
                        });
  }

  std::size_t length(Vertex v) const { return rows_[v].length; }

  /// Notes that an edge of v has gone. Returns true once, when so many have that the row should be compacted. With
  /// `Shared`, threads may do so for one row at once.
  template <bool Shared>
  bool lose_one(Vertex v) {
    Row& row = rows_[v];
    return (Shared ? __atomic_add_fetch(&row.lost, 1, __ATOMIC_RELAXED) : ++row.lost) == row.length / 4 + 2;
  }

  template <class Keeps>
  void keep_if(Vertex v, const Keeps& keeps) {
    Vertex* const columns = columns_.data() + rows_[v].start;
    Edge* const edges = edges_.data() + rows_[v].start;
    std::uint32_t kept = 0;
    for (std::size_t n = 0, end = length(v); n < end; ++n) {
      columns[kept] = columns[n];
      kept += keeps(edges[kept] = edges[n]) ? 1 : 0;
    }
    rows_[v].length = kept, rows_[v].lost = 0;
  }

  /// Calls `visit(column, edge)` for the row.
  template <class Visit>
  [[gnu::always_inline]] void for_each(Vertex v, const Visit& visit) const {
    unrolled(span(v), [&, columns = columns_.data(), edges = edges_.data()](std::size_t p) {
      visit(columns[p], edges[p]);
      stay_scalar();
    });
  }

  void fetch(Vertex v) const {
    for (const std::size_t p : {std::size_t{rows_[v].start}, rows_[v].start + length(v) / 2})
      prefetch(columns_.data() + p), prefetch(edges_.data() + p);
  }

  /// `marks` must be zero. It then has 1 more than the number of the edge from u to each vertex, until `unmark`.
  void mark(Vertex u, Edge* marks) const {
    for_each(u, [marks](Vertex w, Edge edge) { marks[w] = edge + 1; });
  }
  void unmark(Vertex u, Edge* marks) const {
    for_each(u, [marks](Vertex w, Edge /*edge*/) { marks[w] = 0; });
  }

  /// Calls `visit(edge, other_edge)` for each neighbour of both u and v. With u's `marks`, it scans the row of v; and
  /// without, it searches the longer row for the shorter. `visit` must change neither.
  template <class Visit>
  [[gnu::always_inline]] void intersect(Vertex u, const Edge* marks, Vertex v, const Visit& visit) const {
    constexpr std::size_t batch = 256;
    const Vertex* const columns = columns_.data();
    const Edge* const edges = edges_.data();
    if (marks == nullptr)
      return for_each_common(columns, span(u), columns, span(v),
                             [&](std::size_t p, std::size_t q) { visit(edges[p], edges[q]); });
    std::array<std::uint32_t, batch> hits;
    for (Span rest = span(v); rest.begin < rest.end; rest.begin += batch) {
      std::size_t count = 0;
      unrolled({rest.begin, std::min(rest.begin + batch, rest.end)}, [&](std::size_t q) {
        hits[count] = static_cast<std::uint32_t>(q);
        count += marks[columns[q]] != 0 ? 1 : 0;
      });
      for (std::size_t h = 0; h < count; ++h) visit(marks[columns[hits[h]]] - 1, edges[hits[h]]);
    }
  }

 private:
  struct Row {
    std::uint32_t start;
    std::uint32_t length;
    std::uint32_t lost;
  };
  Span span(Vertex v) const { return {rows_[v].start, std::size_t{rows_[v].start} + rows_[v].length}; }

  Array<Row> rows_;
  Array<Vertex> columns_;
  Array<Edge> edges_;
};

}  // namespace mspgemm::impl
