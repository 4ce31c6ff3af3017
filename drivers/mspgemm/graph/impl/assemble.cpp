#include <algorithm>
#include <mspgemm/graph/impl/assemble.hpp>
#include <mspgemm/graph/impl/row_sorter.hpp>
#include <mspgemm/graph/impl/select.hpp>
#include <numeric>
#include <utility>

namespace mspgemm::impl {
namespace {

// A bucket and its spare copy fit an L2, and the buckets' write streams fit it too.
constexpr std::size_t pairs_per_bucket = 16384;
constexpr unsigned most_bucket_bits = 11;

unsigned bits_for(std::size_t count) { return count <= 1 ? 0 : highest_bit(count - 1) + 1; }

}  // namespace

Assembler::Assembler(const Executor& executor, std::size_t vertices, std::size_t items, std::size_t pairs)
    : vertices_(vertices),
      bucket_shift_(bits_for(vertices) -
                    std::min({bits_for(vertices), most_bucket_bits, bits_for(pairs / pairs_per_bucket)})),
      buckets_((vertices >> bucket_shift_) + 1),
      grain_(items / std::clamp<std::size_t>(pairs / light_grain, 1, std::size_t{8} * executor.threads()) + 1),
      cursors_(divide_up(items, grain_) * buckets_) {}

Arc* Assembler::allocate_arcs() {
  std::size_t total = 0;
  for (std::size_t bucket = 0; bucket < buckets_; ++bucket) {
    bucket_starts_.push_back(total);
    for (std::size_t c = bucket; c < cursors_.size(); c += buckets_) total += std::exchange(cursors_[c], total);
  }
  bucket_starts_.push_back(total);
  arcs_ = {"mspgemm::graph::pairs", total + cache_line_bytes};
  return arcs_.data();
}

MatrixParts<Adjacency> Assembler::sort_buckets(const Executor& executor) const {
  MatrixParts<Adjacency> parts;
  parts.allocate_rows(vertices_);
  auto* const row_map = parts.row_map.data();
  const auto first_row = [&](std::size_t bucket) { return std::min(bucket << bucket_shift_, vertices_); };
  // A bucket's sorted rows take the place of its arcs.
  const auto sorted = [this](std::size_t bucket) {
    return reinterpret_cast<Vertex*>(arcs_.data() + bucket_starts_[bucket]);
  };
  struct alignas(cache_line_bytes) Worker {
    RowSorter sorter;
    std::vector<Vertex> columns{};
  };
  std::vector<Worker> workers(executor.threads(), {RowSorter(vertices_)});
  executor.for_each("mspgemm::graph::sort_pairs", buckets_, executor.threads(), [&](int w, std::size_t bucket) {
    const Arc* const arcs = arcs_.data() + bucket_starts_[bucket];
    const std::size_t size = bucket_starts_[bucket + 1] - bucket_starts_[bucket];
    const Span rows{first_row(bucket), first_row(bucket + 1)};
    Worker& worker = workers[w];
    if (worker.columns.size() < size) worker.columns.resize(size);
    Vertex* const columns = worker.columns.data();
    auto* const ends = row_map + 1;
    std::fill(ends + rows.begin, ends + rows.end, 0);
    for (std::size_t a = 0; a < size; ++a) ++ends[arcs[a].from];
    for (std::size_t i = rows.begin, total = 0; i < rows.end; ++i) total += std::exchange(ends[i], total);
    for (std::size_t a = 0; a < size; ++a) columns[ends[arcs[a].from]++] = arcs[a].to;
    Vertex* out = sorted(bucket);
    for (std::size_t i = rows.begin, begin = 0; i < rows.end; ++i) {
      const std::size_t end = ends[i];
      out += ends[i] = worker.sorter.sort(columns + begin, end - begin, out);
      begin = end;
    }
  });

  parts.allocate_entries(executor.accumulate_sizes(row_map, vertices_));
  executor.for_each("mspgemm::graph::copy_pairs", buckets_, [&](std::size_t bucket) {
    const Span span{row_map[first_row(bucket)], row_map[first_row(bucket + 1)]};
    std::copy_n(sorted(bucket), span.size(), parts.entries.data() + span.begin);
  });
  return parts;
}

MatrixParts<Adjacency> relabel(const Executor& executor, const GraphPattern& graph, const std::vector<Vertex>& rank,
                               std::size_t kept, bool lower_only) {
  constexpr std::size_t ahead = 4;
  const Array<Vertex> order("mspgemm::graph::order", graph.rows);
  executor.for_ranges("mspgemm::graph::invert_ranks", graph.rows, light_grain,
                      [&](std::size_t first, std::size_t last) {
                        for (std::size_t v = first; v < last; ++v) order[rank[v]] = static_cast<Vertex>(v);
                      });
  const auto select = [graph, kept, lower_only, ranks = rank.data(), vertex_at = order.data(),
                       sorter = RowSorter(graph.rows)](std::size_t r, Vertex* out) mutable {
    prefetch(graph.row_map + vertex_at[std::min(r + 2 * ahead, graph.rows - 1)]);
    prefetch(graph.entries + graph.row_map[vertex_at[std::min(r + ahead, graph.rows - 1)]]);
    const Span row = graph.row(vertex_at[r]);
    const auto end = static_cast<Vertex>(lower_only ? r : kept);
    std::size_t size = 0;
    for (std::size_t p = row.begin; p < row.end; ++p) size += (out[size] = ranks[graph.entries[p]]) < end ? 1 : 0;
    return sorter.sort(out, size, out);
  };
  return select_rows<Adjacency>(
      executor, kept, [&](std::size_t r) { return graph.row(order[r]).size(); }, select);
}

}  // namespace mspgemm::impl
